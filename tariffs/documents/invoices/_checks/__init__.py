"""Is the bill right? A check that can't be made says why, and never counts as passed."""
