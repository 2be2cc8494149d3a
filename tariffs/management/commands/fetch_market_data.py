from argparse import ArgumentParser
from datetime import date, timedelta
from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from gascompare import _jobs
from tariffs.importers.market import series
from tariffs.importers.market.services import FIRST_RUN_MONTHS, SERVICES, Outage, Service
from tariffs.management.base import EnglishCommand, day
from tariffs.pricing.days import ONE_DAY

_MAY_BE_LATE = timedelta(days=2)


class Command(EnglishCommand):
    help = "Stores OTE's daily gas index and ČNB's EUR rate. Safe to repeat."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--from",
            dest="first",
            type=day,
            help=f"Default: where the stored days stop, or {FIRST_RUN_MONTHS} months ago.",
        )
        parser.add_argument("--to", dest="last", type=day, help="Default: today.")
        parser.add_argument("--timeout", type=float, default=20, help="Seconds for each request.")

    def _scheduled_job(self, options: dict[str, Any]) -> _jobs.Job | None:
        return None if options.get("first") or options.get("last") else _jobs.MARKET_DATA

    def handle(self, *args: Any, **options: Any) -> None:
        today = timezone.localdate()
        last = options["last"] or today
        if options["first"] and options["first"] > last:
            raise CommandError("--from is after --to.")
        if not 0 < options["timeout"] <= 600:
            raise CommandError("--timeout must be above 0 and at most 600.")
        failures = []
        for service in SERVICES:
            try:
                self._fetch(service, options["first"], min(last, today), options["timeout"])
            except Outage as outage:
                failures.append(str(outage))
        if failures:
            raise CommandError(f"{'; '.join(failures)} (what was stored is unharmed)")

    def _fetch(self, service: Service, first: date | None, last: date, timeout: float) -> None:
        today, stored = timezone.localdate(), 0
        first = first or service.resumes_from(last)
        received: set[date] = set()
        try:
            for values in service.months(first, last, today, timeout):
                stored += series.store(service.series, values)
                received |= values.keys()
        finally:
            self.stdout.write(f"{service.name}: {stored} days new or changed.")
        if future := series.stored_days(service.series, today + ONE_DAY, date.max):
            self.progress(f"{service.name}: a value is stored for {min(future)}, in the future.")
        due = service.due_days(first, min(last, today - _MAY_BE_LATE))
        overdue = [day for day in due if day > max(received, default=date.min)]
        if overdue and (not received or len(overdue) >= _MAY_BE_LATE.days):
            raise Outage(f"{service.name}: its answers hold no value from {overdue[0]} on")
