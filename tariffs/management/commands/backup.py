from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.db import DatabaseError

from gascompare import _jobs
from gascompare._database import whereabouts
from gascompare._dated_backups import remove_older, write_dated
from gascompare.backups import write_backup
from tariffs.management.base import EnglishCommand


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text)):
        raise ArgumentTypeError(f"must be a whole number from 1, not {text!r}")
    return int(text)


class Command(EnglishCommand):
    help = "Writes prices, history and accounts to one file, for SQLite or PostgreSQL."
    needs_setup = False  # the backup before an upgrade is of a database not yet migrated

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", type=Path, nargs="?", help="A backup there is replaced once the new is whole."
        )
        parser.add_argument(
            "--into", type=Path, metavar="FOLDER", help="Write a dated backup there instead."
        )
        parser.add_argument(
            "--keep",
            type=_count,
            metavar="N",
            help="With --into, remove all but the latest N dated backups. Default: remove none.",
        )

    def _scheduled_job(self, options: dict[str, Any]) -> _jobs.Job | None:
        return _jobs.BACKUP if options.get("into") and not options.get("file") else None

    def handle(self, *args: Any, **options: Any) -> None:
        path, folder, keep = options["file"], options["into"], options["keep"]
        if bool(path) == bool(folder):
            raise CommandError("Give either a file or --into FOLDER.")
        if keep and not folder:
            raise CommandError("--keep needs --into FOLDER.")
        try:
            path, rows = write_dated(folder) if folder else (path, write_backup(path))
        except (OSError, ValueError, DatabaseError) as error:
            raise CommandError(f"No backup was written: {error}") from None
        self.stdout.write(f"Wrote {rows} rows to {path}.")
        self.stdout.write(f"They are from {whereabouts()}.")
        if keep:
            self._remove_older(path, keep)

    def _remove_older(self, newest: Path, keep: int) -> None:
        try:
            for path in remove_older(newest, keep):
                self.stdout.write(f"Removed {path}.")
        except OSError as error:
            raise CommandError(f"The backup is whole, but older ones remain: {error}") from None
