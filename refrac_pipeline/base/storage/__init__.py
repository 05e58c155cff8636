"""Keeping results so that no fault can tear them."""
