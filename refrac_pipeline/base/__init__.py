"""What every other part stands on: errors, months, the table schema and storage."""
