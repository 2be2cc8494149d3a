"""Tables copied from a supplier's PDF or web page."""
