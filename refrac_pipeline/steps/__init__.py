"""The steps of a plan. Each is a function from upstream tables and its own settings to its tables."""
