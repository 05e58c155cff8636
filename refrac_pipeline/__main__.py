"""`python -m refrac_pipeline` is the `refrac` command."""

from refrac_pipeline.cli import main

if __name__ == "__main__":
    main()
