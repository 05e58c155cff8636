"""What a plan rests on: its sensitivities, assumptions and data issues."""
