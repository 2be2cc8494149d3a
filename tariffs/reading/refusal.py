class Refused(Exception):
    """The file as a whole can't be read. The message names the cause."""
