from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from tariffs.importers.market import series
from tariffs.importers.market.services import SERVICES, Outage
from tariffs.management.base import EnglishCommand, day
from tariffs.pricing.days import add_months

FIRST_RUN_MONTHS = 13


class Command(EnglishCommand):
    help = "Stores OTE's daily gas index and ČNB's EUR rate. Safe to repeat."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--from", dest="first", type=day, help="Default: the last stored day, or 13 months ago."
        )
        parser.add_argument("--to", dest="last", type=day, help="Default: today.")
        parser.add_argument("--timeout", type=float, default=20, help="Seconds for each request.")

    def handle(self, *args: Any, **options: Any) -> None:
        today = timezone.localdate()
        last = options["last"] or today
        if options["first"] and options["first"] > last:
            raise CommandError("--from is after --to.")
        if not 0 < options["timeout"] <= 600:
            raise CommandError("--timeout must be above 0 and at most 600.")
        failures = []
        for service in SERVICES:
            first = options["first"] or series.last_stored(service.series)
            first = first or add_months(last, -FIRST_RUN_MONTHS)
            stored = 0
            try:
                for values in service.months(first, last, today, options["timeout"]):
                    stored += series.store(service.series, values)
            except Outage as outage:
                failures.append(str(outage))
            self.stdout.write(f"{service.name}: {stored} days new or changed.")
        if failures:
            raise CommandError(f"{'; '.join(failures)} (what was stored is unharmed)")
