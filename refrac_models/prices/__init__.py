"""Gas and oil price models, and the scenarios and lattices that they give."""
