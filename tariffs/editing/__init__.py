"""Changing the catalogue: storing sheets, their history, publishing, shipped prices."""
