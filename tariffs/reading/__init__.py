"""The one reader of typed numbers and dates, for forms and importers alike."""
