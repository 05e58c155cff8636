"""The `refrac` command."""

from refrac_pipeline.cli.commands import app, main

__all__ = ["app", "main"]
