"""Production exports."""
