"""The entry point of both `manage.py` and the installed `gascompare` command."""

import atexit
import gc
import os
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

from . import __version__


def main() -> None:
    if sys.argv[1:] in (["--version"], ["version"]):
        print(f"gascompare {__version__}")
        return
    if sys.argv[1:2] != ["serve"]:
        # A command ends soon, so it can collect garbage less often. A server would grow.
        gc.set_threshold(20_000)
    atexit.register(gc.freeze)  # the collections on exit take a quarter of a second
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gascompare.settings")
    try:
        # Django would hide a bad setting behind "Unknown command".
        from django.conf import settings

        settings.INSTALLED_APPS  # noqa: B018
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    execute_from_command_line(sys.argv)
