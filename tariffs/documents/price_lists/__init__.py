"""Reading a price list. `reader.py` runs the stages and names each one's file."""
