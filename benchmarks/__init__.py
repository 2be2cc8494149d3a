"""`make bench`. The made-up suppliers here never reach a real catalogue."""
