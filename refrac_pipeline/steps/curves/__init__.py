"""Each well's curve, from its history, its own values or its group."""
