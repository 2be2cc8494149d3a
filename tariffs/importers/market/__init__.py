"""The daily gas index, exchange rates and load-profile values."""
