"""Taking the shipped areas, postcodes, rates, names and sources."""

import json
from hashlib import sha256
from typing import Any

from django.apps import apps
from django.core import serializers

from tariffs import models
from tariffs.catalogue.sheets import tidied
from tariffs.validation.names import KnownSuppliers

from .delivery import Delivery
from .fixtures import Record

# Price lists and links depend on the other models, so their rows stay when a release drops them.
_REMOVABLE = (
    "tariffs.postcoderange",
    "tariffs.taxrate",
    "tariffs.spotassumption",
    "tariffs.source",
)


def _key_fields(model: Any) -> list[str]:
    return [lookup.split("__")[0] for lookup in model.natural_lookups]


def _key(record: Record) -> str:
    parts = [record["fields"][name] for name in _key_fields(apps.get_model(record["model"]))]
    return json.dumps([record["model"], *parts], ensure_ascii=False)


def _fingerprint(model: Any, fields: dict[str, Any]) -> str:
    """Of a record's filled-in values, apart from those that name it. Empty if it has none."""
    values = {
        field.name: str(tidied(value))
        for field in model._meta.concrete_fields
        if not field.primary_key and field.name not in _key_fields(model)
        if (value := field.to_python(fields.get(field.name, field.get_default()))) not in (None, "")
    }
    values |= {f.name: str(sorted(map(list, fields[f.name]))) for f in model._meta.many_to_many}
    return sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:12] if values else ""


def _fingerprint_of(row: Any) -> str:
    [record] = serializers.serialize("python", [row], use_natural_foreign_keys=True)
    return _fingerprint(type(row), record["fields"])


def _title(row: Any) -> str:
    return f"{row._meta.verbose_name}: {row}"


def take_rows(records: list[Record], delivery: Delivery) -> None:
    keys = [_key(record) for record in records]
    for key in sorted(delivery.delivered.keys() - keys):
        if key.startswith("[") and json.loads(key)[0] in _REMOVABLE:
            _remove(key, delivery)
    for key, record in zip(keys, records, strict=True):
        shipped = _fingerprint(apps.get_model(record["model"]), record["fields"])
        if delivery.delivered.get(key) != shipped:
            _take(key, _renamed(record, delivery), shipped, delivery)


def _remove(key: str, delivery: Delivery) -> None:
    label, *values = json.loads(key)
    model: Any = apps.get_model(label)
    if model is models.Source:
        values[0] = _supplier_now(values[0][0], delivery)
    row = model.objects.filter(**dict(zip(model.natural_lookups, values, strict=True))).first()
    if row and _fingerprint_of(row) != delivery.delivered[key]:
        delivery.outcome.kept.append(_title(row))
        return
    if row:
        delivery.outcome.withdrawn.append(_title(row))
        row.delete()
    del delivery.delivered[key]


def _supplier_now(name: str, delivery: Delivery) -> str:
    """As staff spell it, if they renamed the supplier or entered it before it was shipped."""
    known = KnownSuppliers(models.Supplier.objects.values_list("name", flat=True))
    return known.spelling(delivery.renames.supplier(name))


def _renamed(record: Record, delivery: Delivery) -> Record:
    fields = dict(record["fields"])
    if record["model"] == "tariffs.supplier":
        fields["name"] = _supplier_now(fields["name"], delivery)
    elif record["model"] == "tariffs.source":
        fields["supplier"] = [_supplier_now(fields["supplier"][0], delivery)]
    elif record["model"] == "tariffs.product":
        supplier, fields["name"] = delivery.renames.names(fields["supplier"][0], fields["name"])
        fields["supplier"] = [_supplier_now(supplier, delivery)]
    return record | {"fields": fields}


def _take(key: str, record: Record, shipped: str, delivery: Delivery) -> None:
    outcome, delivered = delivery.outcome, delivery.delivered
    try:
        [new] = serializers.deserialize("python", [record])
    except serializers.base.DeserializationError:
        return  # staff deleted what it belongs to
    row = type(new.object)._default_manager.filter(pk=new.object.pk).first()
    if row is None and key in delivered:
        return  # staff deleted it
    ours = _fingerprint_of(row) if row else ""
    if row is None or ours != shipped:
        if ours != delivered.get(key, "") or _covers_staffs_postcodes(new.object, delivered):
            outcome.kept.append(_title(new.object))
            return
        new.save()
        (outcome.updated if row else outcome.added).append(_title(new.object))
    delivered[key] = shipped


def _covers_staffs_postcodes(new: Any, delivered: dict[str, str]) -> bool:
    if not isinstance(new, models.PostcodeRange):
        return False
    others = models.PostcodeRange.objects.filter(first__lte=new.last, last__gte=new.first)
    return any(
        _fingerprint_of(row) != delivered.get(json.dumps([row._meta.label_lower, row.first]))
        for row in others.exclude(pk=new.pk)
    )
