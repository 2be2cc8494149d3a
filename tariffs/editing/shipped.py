"""The prices that come with the product: the first load, and taking newer ones."""

from django.db import transaction

from tariffs import models
from tariffs.catalogue.renames import Renames

from .delivery import BadFixture, Delivery, Outcome
from .fixtures import FIXTURES, Record, price_lists_in, read_fixtures, tariffs_in
from .shipped_rows import take_rows
from .shipped_sheets import ShippedSheets
from .store import PRICE_LISTS, TARIFFS

__all__ = ["FIXTURES", "BadFixture", "Outcome", "Record", "read_fixtures", "take_shipped"]

SHEET_MODELS = {
    "tariffs.pricelist",
    "tariffs.priceband",
    "tariffs.regulatedtariff",
    "tariffs.regulatedband",
}


def take_shipped(records: list[Record], *, dry_run: bool = False) -> Outcome:
    """Makes what staff never touched match the release. Their edits and deletions stay."""
    with transaction.atomic():
        models.CatalogueStamp.lock()
        before = dict(models.ShippedRecord.objects.values_list("key", "fingerprint"))
        delivery = Delivery(dict(before), Renames(PRICE_LISTS.published().values()))
        take_rows([r for r in records if r["model"] not in SHEET_MODELS], delivery)
        ShippedSheets(TARIFFS, list(tariffs_in(records)), delivery).take()
        ShippedSheets(PRICE_LISTS, list(price_lists_in(records)), delivery).take()
        models.ShippedRecord.objects.filter(key__in=before.keys() - delivery.delivered).delete()
        models.ShippedRecord.objects.bulk_create(
            [
                models.ShippedRecord(key=key, fingerprint=value)
                for key, value in delivery.delivered.items() - before.items()
            ],
            update_conflicts=True,
            unique_fields=["key"],
            update_fields=["fingerprint"],
        )
        transaction.set_rollback(dry_run)
    return delivery.outcome
