"""The plan of record: approving a plan, and how one plan differs from another."""
