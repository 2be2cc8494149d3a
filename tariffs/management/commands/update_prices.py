from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from tariffs.editing.shipped import BadFixture, read_fixtures, take_shipped
from tariffs.management.base import EnglishCommand


class Command(EnglishCommand):
    help = "Takes newer shipped prices. What staff edited, deleted or entered themselves stays."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--dry-run", action="store_true", help="Show what would change.")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            outcome = take_shipped(read_fixtures(), dry_run=options["dry_run"])
        except BadFixture as error:
            raise CommandError(f"The shipped prices are wrong: {error}") from None
        groups = {
            "added": outcome.added,
            "updated": outcome.updated,
            "kept yours": outcome.kept,
            "withdrawn": outcome.withdrawn,
        }
        for verb, titles in groups.items():
            for title in titles:
                self.stdout.write(f"{verb}: {title}")
        counts = ", ".join(f"{verb}: {len(titles)}" for verb, titles in groups.items())
        ending = "A dry run: nothing was written." if options["dry_run"] else "Done."
        self.stdout.write(f"{counts.capitalize()}. {ending}")
