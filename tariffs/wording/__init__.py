"""Formats and names that pages, the admin and the validator share."""
