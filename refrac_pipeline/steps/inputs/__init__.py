"""The project's files as tables."""
