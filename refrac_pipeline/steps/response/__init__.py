"""What a refrac is expected to add to each well."""
