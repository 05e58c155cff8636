"""The mathematics of refrac: arrays and frozen dataclasses in and out."""
