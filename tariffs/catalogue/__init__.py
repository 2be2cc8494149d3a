"""The one place that turns database rows into the pricing module's values."""
