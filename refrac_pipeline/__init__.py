"""Everything that touches the world: files, settings, Dagster and the command line."""
