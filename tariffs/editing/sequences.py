"""Keeping primary keys that only the history remembers from being given out again.

A restore, and on SQLite any migration that rebuilds a table, sets a sequence back to the highest
row that exists. So this runs after every `migrate`.
"""

from typing import Any

from django.db import connections
from django.db.models import BigAutoField, BigIntegerField, Max
from django.db.models.functions import Cast

_MEMORIES = ("reversion.Version", "admin.LogEntry")


def reserve_remembered_ids(apps: Any = None, using: str = "default", **kwargs: Any) -> None:
    try:
        models = apps.get_app_config("tariffs").get_models() if apps else []
        memories = [apps.get_model(label) for label in _MEMORIES] if apps else []
    except LookupError:
        return  # not migrated that far
    for model in (model for model in models if isinstance(model._meta.pk, BigAutoField)):
        of_model = {
            "content_type__app_label": "tariffs",
            "content_type__model": model._meta.model_name,
        }
        highest = Max(Cast("object_id", BigIntegerField()), default=0)
        last = max(
            m.objects.using(using).filter(**of_model).aggregate(id=highest)["id"] for m in memories
        )
        if last:
            _move_past(connections[using], model._meta.db_table, last)


def _move_past(connection: Any, table: str, last: int) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT setval(s, GREATEST(%s, nextval(s))) "
                "FROM pg_get_serial_sequence(%s, 'id') s",
                [last, table],
            )
            return
        cursor.execute(
            "UPDATE sqlite_sequence SET seq = MAX(seq, %s) WHERE name = %s", [last, table]
        )
        if not cursor.rowcount:
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])
