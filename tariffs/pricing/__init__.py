"""Every figure the product shows. Plain Python: no Django, no clock, no I/O."""
