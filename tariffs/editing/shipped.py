"""The prices that come with the product: the first load, and taking newer ones."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core import serializers
from django.db import transaction

from tariffs import models
from tariffs.catalogue import sheets
from tariffs.catalogue.identity import Sheet, fingerprint, key_of
from tariffs.pricing.prices import Tariff
from tariffs.validation import Timelines, check

from . import history
from .differences import title
from .store import PRICE_LISTS, TARIFFS, Store

FIXTURES = ("areas", "rates", "regulated", "offers")
SHEET_MODELS = {
    "tariffs.pricelist",
    "tariffs.priceband",
    "tariffs.regulatedtariff",
    "tariffs.regulatedband",
}
Record = dict[str, Any]


class BadFixture(Exception):
    pass


@dataclass
class Outcome:
    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)  # staff's version stays


def read_fixtures() -> list[Record]:
    folder = settings.FIXTURE_DIRS[0]
    return [r for name in FIXTURES for r in json.loads((folder / f"{name}.json").read_bytes())]


def take_shipped(records: list[Record], *, dry_run: bool = False) -> Outcome:
    """Adds what is new and updates what staff never touched. Their edits and deletions stay."""
    outcome = Outcome()
    with transaction.atomic():
        models.CatalogueStamp.lock()
        delivered = dict(models.ShippedRecord.objects.values_list("key", "fingerprint"))
        before = dict(delivered)
        _add_plain_rows([r for r in records if r["model"] not in SHEET_MODELS], delivered, outcome)
        _take_sheets(TARIFFS, list(_tariffs(records)), delivered, outcome)
        _take_sheets(PRICE_LISTS, list(_price_lists(records)), delivered, outcome)
        models.ShippedRecord.objects.bulk_create(
            [
                models.ShippedRecord(key=k, fingerprint=v)
                for k, v in delivered.items() - before.items()
            ],
            update_conflicts=True,
            unique_fields=["key"],
            update_fields=["fingerprint"],
        )
        transaction.set_rollback(dry_run)
    return outcome


def _add_plain_rows(records: list[Record], delivered: dict[str, str], outcome: Outcome) -> None:
    """Areas, rates and names are delivered once, and are the staff's from then on."""
    for record in records:
        model: Any = apps.get_model(record["model"])
        parts = [record["fields"][lookup.split("__")[0]] for lookup in model.natural_lookups]
        key = json.dumps([record["model"], *parts], ensure_ascii=False)
        if key in delivered:
            continue
        delivered[key] = ""
        try:
            [row] = serializers.deserialize("python", [record])
        except serializers.base.DeserializationError:
            continue  # staff renamed its supplier
        if row.object.pk is None:
            row.save()
            outcome.added.append(f"{model._meta.verbose_name}: {row.object}")


def _typed(records: list[Record], label: str) -> Iterator[Record]:
    """Each record's fields as Python values, with defaults; relations stay natural keys."""
    own = [f for f in apps.get_model(label)._meta.concrete_fields if not f.is_relation]
    for record in records:
        if record["model"] == label:
            given = record["fields"]
            yield given | {f.name: f.to_python(given.get(f.name, f.get_default())) for f in own}


def _bands(records: list[Record], label: str) -> dict[tuple[str, ...], Any]:
    bands: dict[tuple[str, ...], Any] = defaultdict(tuple)
    for row in _typed(records, label):
        bands[tuple(row["sheet"])] += (sheets.band_from(row),)
    return bands


def _tariffs(records: list[Record]) -> Iterator[Sheet]:
    bands = _bands(records, "tariffs.regulatedband")
    for row in _typed(records, "tariffs.regulatedtariff"):
        [area] = row["area"]
        yield sheets.tariff_from(row, area, bands[area, str(row["valid_from"]), row["status"]])


def _price_lists(records: list[Record]) -> Iterator[Sheet]:
    bands = _bands(records, "tariffs.priceband")
    for row in _typed(records, "tariffs.pricelist"):
        names = dict(zip(("supplier_name", "product_name"), row["product"], strict=True))
        areas = frozenset(code for [code] in row["areas"])
        yield sheets.price_list_from(row | names, areas, bands[row["slug"],])


def _record_key(sheet: Sheet) -> str:
    return " ".join(key_of(sheet)) if isinstance(sheet, Tariff) else sheet.id


def _errors(sheet: Sheet, timelines: Timelines) -> list[str]:
    return [p.in_words(sheet.bands) for p in check(sheet, timelines) if not p.is_warning]


def _take_sheets(
    store: Store, shipped: list[Sheet], delivered: dict[str, str], outcome: Outcome
) -> None:
    among_themselves = Timelines(shipped)
    for sheet in shipped:
        if errors := _errors(sheet, among_themselves):
            raise BadFixture(f"{title(sheet)}: {' '.join(errors)}")
    published = store.published()
    stored = {_record_key(sheet): (pk, sheet) for pk, sheet in published.items()}
    wanted: list[tuple[int | None, Sheet]] = []
    for sheet in shipped:
        key = _record_key(sheet)
        pk, ours = stored.get(key, (None, None))
        if delivered.get(key) == fingerprint(sheet):
            continue
        if delivered.get(key) == (ours and fingerprint(ours)):
            wanted.append((pk, sheet))
        elif ours is None or fingerprint(ours) != fingerprint(sheet):
            outcome.kept.append(title(sheet))
    changes = _without_clashes(wanted, published, outcome)
    if changes:
        history.record(store, dict.fromkeys(store.write(changes), "Dodané ceny / Shipped prices"))
    for pk, sheet in changes:
        (outcome.updated if pk else outcome.added).append(title(sheet))
        delivered[_record_key(sheet)] = fingerprint(sheet)


def _without_clashes(
    wanted: list[tuple[int | None, Sheet]], published: dict[int, Sheet], outcome: Outcome
) -> list[tuple[int | None, Sheet]]:
    """Drops sheets that would overlap the staff's own. One dropped can make another clash."""
    areas = set(models.Area.objects.values_list("code", flat=True))
    while True:
        replaced = {pk for pk, _sheet in wanted}
        staying = Timelines(sheet for pk, sheet in published.items() if pk not in replaced)
        clashing = [
            (pk, sheet)
            for pk, sheet in wanted
            if any(staying.overlaps(sheet))
            or not areas >= ({sheet.area} if isinstance(sheet, Tariff) else sheet.areas)
        ]
        if not clashing:
            return wanted
        outcome.kept += [title(sheet) for _pk, sheet in clashing]
        wanted = [change for change in wanted if change not in clashing]
