# Raise it in every release: pip keeps the old code if the version stays the same.
__version__ = "1.1.0"
