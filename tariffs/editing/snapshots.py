"""Rows as plain JSON, with their areas and bands, and writing them back."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any

from django.db.models import DecimalField

from tariffs.pricing.money import plain

from .bulk import insert
from .history import serialized
from .store import store_of

Snapshot = dict[str, Any]


@lru_cache(maxsize=4096)
def _same_on_any_database(number: str | None) -> str | None:
    return number and str(plain(Decimal(number)))


def _rows(rows: Any) -> dict[int, Snapshot]:
    options = rows.model._meta
    decimals = [field.name for field in options.fields if isinstance(field, DecimalField)]
    found = dict(serialized(rows))
    for fields in found.values():
        fields |= {name: _same_on_any_database(fields[name]) for name in decimals}
        fields |= {name: str(value) for name, value in fields.items() if isinstance(value, date)}
        fields |= {field.name: sorted(fields[field.name]) for field in options.many_to_many}
    return found


def take(model: Any, pks: Collection[int]) -> dict[int, Snapshot]:
    found = _rows(model.objects.filter(pk__in=pks))
    if store := store_of(model):
        for fields in found.values():
            fields["bands"] = []
        for _pk, band in sorted(_rows(store.band_model.objects.filter(sheet__in=pks)).items()):
            found[band.pop("sheet")]["bands"].append(band)
    return found


def is_unchanged(then: Snapshot, now: Snapshot | None) -> bool:
    """Fields that a later release has added count only if they are set."""

    def filled(fields: Snapshot) -> Snapshot:
        return {name: value for name, value in fields.items() if value and name != "bands"}

    def bands(fields: Snapshot) -> list[str]:
        return sorted(str(sorted(filled(band).items())) for band in fields.get("bands", ()))

    return now is not None and filled(then) == filled(now) and bands(then) == bands(now)


def put_back(model: Any, snapshots: dict[int, Snapshot]) -> None:
    options, pks = model._meta, list(snapshots)
    fields = [field for field in options.concrete_fields if not field.primary_key]
    rows = [
        model(pk=pk, **{f.attname: f.to_python(was[f.name]) for f in fields if f.name in was})
        for pk, was in snapshots.items()
    ]
    model.objects.bulk_create(
        rows, update_conflicts=True, unique_fields=["id"], update_fields=[f.name for f in fields]
    )
    for field in options.many_to_many:
        link, column = field.remote_field.through, field.m2m_column_name()
        link.objects.filter(**{f"{column}__in": pks}).delete()
        pairs = ((pk, other) for pk, was in snapshots.items() for other in was[field.name])
        insert(link, (column, field.m2m_reverse_name()), pairs)
    if store := store_of(model):
        store.band_model.objects.filter(sheet__in=pks).delete()
        store.band_model.objects.bulk_create(
            store.band_model(sheet_id=pk, **band)
            for pk, was in snapshots.items()
            for band in was["bands"]
        )
