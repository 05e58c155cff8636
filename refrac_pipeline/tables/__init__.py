"""The result tables, one schema each."""
