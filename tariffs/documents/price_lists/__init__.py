"""A price list's text becomes figures and tables. Its own sums then say which is which."""
