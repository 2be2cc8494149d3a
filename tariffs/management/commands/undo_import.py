from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from django.db import transaction
from django.utils import timezone

from tariffs.editing.undo import InTheWay, undo
from tariffs.importers.plan import counts_in_words
from tariffs.management.base import EnglishCommand
from tariffs.models import ImportRecord

LISTED = 30


def _described(record: ImportRecord) -> str:
    when = f"{timezone.localtime(record.imported_at):%Y-%m-%d %H:%M}"
    name = record.name
    if record.is_ending:
        name += f" no longer offered from {record.market_on}"
    return f"{record.pk}: {name}, {when} ({counts_in_words(record.counts)})"


class Command(EnglishCommand):
    help = "Takes back an import or an ending, unless what it wrote has been changed since."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("number", nargs="?", type=int, help="Default: the latest import.")
        parser.add_argument("--list", action="store_true", help="Show the imports' numbers.")
        parser.add_argument("--dry-run", action="store_true", help="Only see if it can be undone.")

    def handle(self, *args: Any, **options: Any) -> None:
        records, number = ImportRecord.objects.filter(undone_at=None), options["number"]
        if options["list"]:
            self.stdout.write("\n".join(map(_described, records[:LISTED])) or "There is none.")
            return
        imports = records.exclude(kind=ImportRecord.ENDING)  # an ending is undone only by number
        record = (imports if number is None else ImportRecord.objects.filter(pk=number)).first()
        if record is None:
            raise CommandError("There is no such import to undo. Try --list.")
        try:
            with transaction.atomic():
                undo(record)
                transaction.set_rollback(options["dry_run"])
        except InTheWay as error:
            lines = [f"Import {record.pk} can't be undone.", *error.obstacles]
            raise CommandError("\n".join(lines)) from None
        verb = "Would undo" if options["dry_run"] else "Undid"
        self.stdout.write(f"{verb} import {_described(record)}")
