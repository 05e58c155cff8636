"""The value of drilling or refracturing one well."""
