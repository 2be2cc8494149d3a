"""What the admin's home page says of collecting and of the market's age."""

from datetime import date
from typing import Any

from django.utils import timezone

from tariffs._collecting import overview
from tariffs.pricing.catalogue import Catalogue

ENDED_SHOWN = 50


def collecting_state() -> dict[str, Any]:
    run = overview.last_visit()
    return {
        "waiting": sum(overview.waiting_counts().values()),
        "run": run,
        "run_day": run and timezone.localdate(run.created_at),
    }


def market_age(catalogue: Catalogue, today: date) -> dict[str, Any]:
    ended = overview.ended_lately(today)
    return {
        "market": overview.market_freshness(catalogue, today),
        "suppliers": overview.freshness_by_supplier(catalogue, today),
        "ended": list(ended[:ENDED_SHOWN]),
        "ended_count": ended.count(),
        "nothing_found": overview.suppliers_with_nothing_found() if overview.last_visit() else [],
    }
