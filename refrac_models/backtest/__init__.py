"""Planning methods, re-planned each year and judged on prices that they have not seen."""
