"""Backups that open on either database and in every later release.

Unlike `dumpdata`, a backup names the migrations it was made under. Restoring rebuilds that
schema, loads the rows, and then migrates forward like any upgrade.
"""

import gzip
import json
import zlib
from base64 import b64encode
from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path
from typing import Any
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from ._database import whereabouts
from ._files import replacing

FORMAT = "gascompare-backup-1"
PASSING_APPS = {"sessions", "axes"}
PASSING_MODELS = {"tariffs.pendingimport", "tariffs.cataloguestamp", "tariffs.uploadedfile"}
# A row of these can hold megabytes, so they are read and written one at a time.
_BULKY_MODELS = {"tariffs.collecteddocument", "tariffs.collectrun"}
BATCH = 2000
_DAMAGE = (OSError, EOFError, zlib.error, ValueError, LookupError, TypeError, ValidationError)

Migrations = list[tuple[str, str]]


class CannotRestore(Exception):
    pass


def _models(loader: MigrationLoader, migrations: Migrations) -> dict[str, Any]:
    """The models as they were under these migrations."""
    apps = loader.project_state(migrations).apps
    return {m._meta.label_lower: m for m in apps.get_models(include_auto_created=True)}


def _rows_at_once(label: str) -> int:
    return 1 if label in _BULKY_MODELS else BATCH


def _as_text(value: object) -> str:
    """As the field's `to_python` reads it back."""
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _applied_migrations() -> Migrations:
    if migrations := sorted(MigrationLoader(connection).applied_migrations):
        return migrations
    raise ValueError(f"The database is empty. Looked in {whereabouts()}.")


def write_backup(path: Path) -> int:
    migrations = _applied_migrations()
    if path.exists() and not _is_backup(path):
        raise ValueError(f"{path} exists and is not a backup.")
    if not path.parent.is_dir():
        raise ValueError(f"There is no folder {path.parent}.")
    models, count = _models(MigrationLoader(connection), migrations), 0
    # The file holds password hashes, so it is private; and it appears only when whole.
    with (
        replacing(path) as draft,
        gzip.open(draft, "wt", encoding="utf-8") as file,
        transaction.atomic(),
    ):
        if connection.vendor == "postgresql":
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        print(json.dumps({"format": FORMAT, "migrations": migrations}), file=file)
        for label, model in models.items():
            if label in PASSING_MODELS or model._meta.app_label in PASSING_APPS:
                continue
            rows = model._base_manager.order_by("pk").values()
            for row in rows.iterator(_rows_at_once(label)):
                print(json.dumps([label, row], default=_as_text), file=file)
                count += 1
    return count


def _lines(path: Path) -> Iterator[Any]:
    with gzip.open(path, "rt", encoding="utf-8") as file:
        yield from map(json.loads, file)


def _is_backup(path: Path) -> bool:
    try:
        # Reading a pipe or a terminal would wait for ever.
        return path.is_file() and "migrations" in next(_lines(path), {})
    except _DAMAGE:
        return False


def restore_backup(path: Path, *, replace: bool) -> int:
    try:
        lines = _lines(path)
        header: dict[str, Any] = next(lines, {})
        if header["format"] != FORMAT:
            raise CannotRestore("This backup is in a format of a newer release.")
        migrations = [(app, name) for app, name in header["migrations"]]
        executor = _checked_executor(migrations, replace=replace)
        # One transaction, so that a damaged file leaves the schema as it was too.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _migrate_to(executor, migrations)
            count = _load(_models(executor.loader, migrations), lines)
            connection.check_constraints()
    except (*_DAMAGE, DatabaseError) as error:
        raise CannotRestore(f"{path} is not a whole gascompare backup ({error}).") from None
    call_command("migrate", interactive=False, verbosity=0)
    return count


def _checked_executor(migrations: Migrations, *, replace: bool) -> MigrationExecutor:
    executor = MigrationExecutor(connection)
    loader = executor.loader
    applied = set(loader.applied_migrations)
    if not set(migrations) <= set(loader.graph.nodes) | applied:
        raise CannotRestore("This backup is from a newer release. Upgrade first.")
    if applied and not replace:
        now = _models(loader, sorted(applied))
        if any(now[m]._base_manager.exists() for m in ("tariffs.area", "auth.user") if m in now):
            raise CannotRestore("The database is not empty. Add --replace to discard its data.")
    return executor


def _migrate_to(executor: MigrationExecutor, migrations: Migrations) -> None:
    graph, applied = executor.loader.graph, executor.loader.applied_migrations
    order = dict.fromkeys(n for leaf in graph.leaf_nodes() for n in graph.forwards_plan(leaf))
    if newer := [node for node in reversed(order) if node in applied and node not in migrations]:
        _empty_tables(_models(executor.loader, sorted(applied)))  # newer rows may not fit
        connection.check_constraints()
        executor.migrate(newer, plan=[(graph.nodes[node], True) for node in newer])
    missing = [node for node in order if node in migrations and node not in applied]
    executor.migrate(missing, plan=[(graph.nodes[node], False) for node in missing])
    connection.check_constraints()  # on PostgreSQL, this defers the new foreign keys again


def _empty_tables(models: dict[str, Any]) -> None:
    tables = [model._meta.db_table for model in models.values()]
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables))


def _load(models: dict[str, Any], lines: Iterator[Any]) -> int:
    count, style = 0, no_style()
    _empty_tables(models)
    with connection.cursor() as cursor:
        for label, pairs in groupby(lines, key=lambda line: line[0]):
            model = models[label]
            fields = {field.attname: field for field in model._meta.concrete_fields}
            while batch := [row for _label, row in islice(pairs, _rows_at_once(label))]:
                typed = ({n: fields[n].to_python(v) for n, v in row.items()} for row in batch)
                count += len(model._base_manager.bulk_create(model(**row) for row in typed))
        models["tariffs.cataloguestamp"]._base_manager.create(pk=1, value=uuid4())
        for statement in connection.ops.sequence_reset_sql(style, list(models.values())):
            cursor.execute(statement)
    return count
