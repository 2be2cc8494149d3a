"""Reading and checking a visitor's invoice. Nothing here may store, cache or log its text."""
