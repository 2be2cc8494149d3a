"""From a URL to a Query, and back."""
