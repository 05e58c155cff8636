"""Price histories and price decks."""
