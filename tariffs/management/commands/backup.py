from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from gascompare.backups import write_backup
from tariffs.management.base import EnglishCommand


class Command(EnglishCommand):
    help = "Writes prices, history and accounts to one file, for SQLite or PostgreSQL."
    needs_setup = False  # the backup before an upgrade is of a database not yet migrated

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            rows = write_backup(options["file"])
        except (OSError, ValueError) as error:
            raise CommandError(f"No backup was written: {error}") from None
        self.stdout.write(f"Wrote {rows} rows to {options['file']}.")
