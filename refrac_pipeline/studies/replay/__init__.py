"""The moving horizon."""
