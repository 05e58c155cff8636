"""The lists of wells and of past refracs."""
