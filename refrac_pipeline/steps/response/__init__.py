"""What a refrac is expected to add to each well, and what past refracs did add."""
