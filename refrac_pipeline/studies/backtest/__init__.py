"""The planning methods, compared on prices that they have not seen."""
