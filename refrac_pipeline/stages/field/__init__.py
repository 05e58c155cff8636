"""The field's programme, from the wells' offers and the settings."""
