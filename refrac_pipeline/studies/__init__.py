"""Work that spans several plans, and the example projects."""
