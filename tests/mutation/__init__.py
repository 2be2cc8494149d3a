"""`make mutants`: plants one small fault at a time, and counts those that a test notices.

The faults are mutmut's. Its runner is not used, because it skips properties, where many of our
rules are, and starts pytest anew for each fault.
"""
