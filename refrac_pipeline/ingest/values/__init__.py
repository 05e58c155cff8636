"""Dates, numbers, ids and units as people write them."""
