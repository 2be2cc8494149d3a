from typing import Any

from django.contrib.auth.management.commands import createsuperuser

from tariffs.management.base import _require_database


class Command(createsuperuser.Command):
    """Django's own, which in the wrong data directory would end in a traceback."""

    def execute(self, *args: Any, **options: Any) -> Any:
        _require_database(needs_setup=True)
        return super().execute(*args, **options)
