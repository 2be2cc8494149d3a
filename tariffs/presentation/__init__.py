"""From a Comparison to words, tables, charts, JSON and spreadsheets. Nothing here prices."""
