"""What a refrac adds to a well."""
