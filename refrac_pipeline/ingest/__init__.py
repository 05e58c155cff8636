"""The user's files: how each is understood, and what of them was known before a given month."""
