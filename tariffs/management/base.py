"""What the project's commands share."""

import sys
from argparse import ArgumentParser, ArgumentTypeError
from contextlib import nullcontext
from datetime import date
from io import TextIOWrapper
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError
from django.db import OperationalError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import translation

from gascompare._database import whereabouts
from gascompare._jobs import Job, watched
from tariffs.importers.limits import MOST_BYTES, Refused
from tariffs.importers.plan import Importer, Plan
from tariffs.importers.table import Report
from tariffs.models import CatalogueStamp
from tariffs.reading.dates import read_date
from tariffs.reading.numbers import excerpt
from tariffs.spreadsheets import csv_text

LISTED_ENTRIES = 100


@translation.override("en")
def day(text: str) -> date:
    """The type of a date argument."""
    try:
        return read_date(text)
    except ValidationError as error:
        raise ArgumentTypeError(error.messages[0]) from None


def _require_database(*, needs_setup: bool) -> None:
    looked = f"Looked in {whereabouts()}."
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise CommandError(f"The database can't be reached: {error}\n{looked}") from None
    if needs_setup:
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            state = "not ready" if executor.loader.applied_migrations else "empty"
            raise CommandError(
                f"The database is {state}. {looked} Is that the right place? "
                "Run the `setup` command first if it is."
            )


class EnglishCommand(BaseCommand):
    """Speaks the language of the docs, whatever the site's default is."""

    needs_setup = True
    requires_system_checks: Any = []  # they would load every page's code for each command

    def execute(self, *args: Any, **options: Any) -> Any:
        for name in ("stdout", "stderr"):
            # Czech names don't fit into ASCII, and an export must not depend on the locale.
            if isinstance(stream := options.get(name) or getattr(sys, name), TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        job = self._scheduled_job(options)
        with watched(job) if job else nullcontext(), translation.override("en"):
            self._check_database()
            return super().execute(*args, **options)

    def _scheduled_job(self, options: dict[str, Any]) -> Job | None:
        """The job that this run counts as: `status` watches it, and its failure is mailed."""
        return None

    def _check_database(self) -> None:
        _require_database(needs_setup=self.needs_setup)

    def progress(self, message: str) -> None:
        self.stderr.write(message, style_func=str)


class ImportCommand(EnglishCommand):
    importer: type[Importer]

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="A CSV or XLSX file.")
        parser.add_argument("--dry-run", action="store_true", help="Show what would change.")

    def importer_for(self, options: dict[str, Any]) -> Importer:
        return self.importer()

    def handle(self, *args: Any, **options: Any) -> None:
        path: Path = options["file"]
        importer, report = self.importer_for(options), Report()
        self.progress(f"Reading {path.name}")
        try:
            with path.open("rb") as file:
                read = importer.read(file.read(MOST_BYTES + 1), report)
        except (OSError, Refused) as error:
            raise CommandError(f"{error} Nothing was written.") from None
        with transaction.atomic():
            CatalogueStamp.lock()
            plan = importer.plan(read, report)
            self._show(plan)
            if not options["dry_run"]:
                if plan.alarm and not options.get("force"):
                    raise CommandError(f"{plan.alarm} To go on, add --force. Nothing was written.")
                for done, count in importer.write(plan, excerpt(path.name)):
                    self.progress(f"Writing: {done} of {count}")
        ending = "A dry run: nothing was written." if options["dry_run"] else "Done."
        self.stdout.write(f"{plan.summary} {ending}")
        if importer.record:
            self.progress(f"To take it back, run: undo_import {importer.record.pk}")

    def _show(self, plan: Plan) -> None:
        for warning in plan.warnings:
            self.stdout.write(f"Warning: {warning}", self.style.WARNING)
        if errors := plan.errors:
            self.stderr.write("\n".join(errors))
            raise CommandError(f"Errors: {len(errors)}. Nothing was written.")
        for highlight in plan.highlights:
            self.stdout.write(highlight)
        entries = plan.listed
        for entry in entries[:LISTED_ENTRIES]:
            self.stdout.write("\n    ".join([f"{entry.status}: {entry.title}", *entry.changes]))
        if len(entries) > LISTED_ENTRIES:
            self.stdout.write(f"… and {len(entries) - LISTED_ENTRIES} more")


class ExportCommand(EnglishCommand):
    importer: type[Importer]

    def handle(self, *args: Any, **options: Any) -> None:
        with transaction.atomic():
            CatalogueStamp.lock()
            text = csv_text(self.importer().export())
        self.stdout.write(text, ending="")
