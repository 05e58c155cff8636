"""Each well's own decision."""
