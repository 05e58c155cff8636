"""What every view of a plan says first: what to do, what it costs, what could go wrong and what to find out."""
