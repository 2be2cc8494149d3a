"""The fixtures' records as values."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.conf import settings

from tariffs.catalogue import sheets
from tariffs.catalogue.identity import Sheet
from tariffs.models import Status

FIXTURES = ("areas", "rates", "regulated", "offers", "sources")
Record = dict[str, Any]


def read_fixtures() -> list[Record]:
    folder = settings.FIXTURE_DIRS[0]
    return [r for name in FIXTURES for r in json.loads((folder / f"{name}.json").read_bytes())]


def _typed(records: list[Record], label: str) -> Iterator[Record]:
    """Each record's fields as Python values, with defaults; relations stay natural keys."""
    plain_fields = [f for f in apps.get_model(label)._meta.concrete_fields if not f.is_relation]
    for record in records:
        if record["model"] == label:
            given = record["fields"]
            yield given | {
                f.name: f.to_python(given.get(f.name, f.get_default())) for f in plain_fields
            }


def _bands(records: list[Record], label: str) -> dict[tuple[str, ...], Any]:
    bands: dict[tuple[str, ...], Any] = defaultdict(list)
    for row in _typed(records, label):
        bands[tuple(row["sheet"])].append((row.get("step_from"), sheets.band_from(row)))
    return bands


def tariffs_in(records: list[Record]) -> Iterator[tuple[Sheet, bool]]:
    """Each, and whether it is published."""
    bands = _bands(records, "tariffs.regulatedband")
    for row in _typed(records, "tariffs.regulatedtariff"):
        [area] = row["area"]
        yield (
            sheets.tariff_from(
                row, area, sheets.in_steps(bands[area, str(row["valid_from"]), row["status"]])[0]
            ),
            row["status"] == Status.PUBLISHED,
        )


def price_lists_in(records: list[Record]) -> Iterator[tuple[Sheet, bool]]:
    """Each, and whether it is published."""
    bands = _bands(records, "tariffs.priceband")
    for row in _typed(records, "tariffs.pricelist"):
        names = dict(zip(("supplier_name", "product_name"), row["product"], strict=True))
        areas = frozenset(code for [code] in row["areas"])
        yield (
            sheets.price_list_from(row | names, areas, *sheets.in_steps(bands[row["slug"],])),
            row["status"] == Status.PUBLISHED,
        )
