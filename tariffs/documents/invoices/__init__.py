"""Reading and checking an invoice. `reader.py` runs the stages and names each one's file."""
