"""Projects that refrac writes: an empty one, the demo and the paper's case."""
