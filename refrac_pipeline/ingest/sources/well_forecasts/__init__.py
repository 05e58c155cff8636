"""The user's own forecasts of wells."""
