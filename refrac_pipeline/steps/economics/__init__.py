"""The numbers that a budget is built from: cash flow by year, the plan by month, and reserves."""
