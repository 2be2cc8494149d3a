"""A year's consumption for someone who doesn't know it."""
