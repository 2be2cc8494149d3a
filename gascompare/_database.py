"""Naming the database, for an operator who may have pointed a command at the wrong one."""

from django.conf import settings
from django.db import connection

from . import environment


def whereabouts() -> str:
    """Never with the user or the password."""
    config = connection.settings_dict
    if connection.vendor != "sqlite":
        server = ":".join(str(config[part]) for part in ("HOST", "PORT") if config[part])
        return f"the database {config['NAME']} on {server or 'this host'} (from DATABASE_URL)"
    if environment.text("DATABASE_URL"):
        return f"the file {config['NAME']} (from DATABASE_URL)"
    is_chosen = environment.text("GASCOMPARE_DATA_DIR")
    origin = "from GASCOMPARE_DATA_DIR" if is_chosen else "GASCOMPARE_DATA_DIR is not set"
    return f"the data directory {settings.DATA_DIR} ({origin})"
