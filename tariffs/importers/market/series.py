"""Storing daily values. Each series is written alone, so one never erases another."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.db import transaction

from tariffs.models import CatalogueStamp, MarketDay

INDEX, RATE, TDD = "index_eur_per_mwh", "czk_per_eur", "tdd"

Daily = dict[date, Decimal]


def last_stored(series: str) -> date | None:
    return max(stored_days(series, date.min, date.max), default=None)


def stored_days(series: str, first: date, last: date) -> set[date]:
    rows = MarketDay.objects.filter(day__range=(first, last), **{f"{series}__isnull": False})
    return set(rows.values_list("day", flat=True))


def store(series: str, values: Mapping[date, Decimal]) -> int:
    """Returns how many days were new or different."""
    if not values:
        return 0
    with transaction.atomic():
        CatalogueStamp.lock()
        span = MarketDay.objects.filter(day__range=(min(values), max(values)))
        known = dict(span.values_list("day", series))
        rows = [
            MarketDay(day=day, **{series: v}) for day, v in values.items() if known.get(day) != v
        ]
        if rows:
            MarketDay.objects.bulk_create(
                rows, update_conflicts=True, unique_fields=["day"], update_fields=[series]
            )
    return len(rows)
