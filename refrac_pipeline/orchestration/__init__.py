"""The only code that uses Dagster: assets, their IO manager, automation and the UI."""
