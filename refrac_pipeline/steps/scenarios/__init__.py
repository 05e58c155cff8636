"""The price scenarios."""
