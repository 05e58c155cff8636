"""Whether to try a few refracs first, and the risk of the whole programme."""
