from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from gascompare.backups import CannotRestore, restore_backup
from tariffs.management.base import EnglishCommand


class Command(EnglishCommand):
    help = "Loads a backup into an empty database, all or nothing."
    needs_setup = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--replace", action="store_true", help="Discard what the database holds now."
        )

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            rows = restore_backup(options["file"], replace=options["replace"])
        except CannotRestore as error:
            raise CommandError(f"{error} Nothing was restored.") from None
        self.stdout.write(f"Restored {rows} rows. Run the `setup` command before serving.")
