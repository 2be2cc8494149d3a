"""What we recommend and what we question. It changes no total, rank or order."""
