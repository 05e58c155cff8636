"""refrac.toml: how its sections are gathered and read."""
