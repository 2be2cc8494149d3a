"""The one thing that happens without staff: marking a list as found in its supplier's document."""

from collections.abc import Collection
from datetime import date

from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from tariffs import models
from tariffs.catalogue.sheets import _prices_digest
from tariffs.models import Finding, FindingKind, FindingState, ImportedRow, Verification
from tariffs.models.offers import URL_LENGTH
from tariffs.pricing.prices import PriceList

from .findings import key_of, note
from .messages import message
from .sightings import GONE, Result, Sighting

_VISITS_TO_BE_GONE = 2


def verify(pk: int, ours: PriceList, sighting: Sighting, today: date) -> None:
    values = {"verified_on": today, "prices": _prices_digest(ours), "document": sighting.document}
    values |= {"source_url": sighting.source_url} if sighting.source_url else {}
    Verification.objects.update_or_create(price_list_id=pk, defaults=values)
    changes: dict[str, object] = {}
    if 0 < len(sighting.web_address) <= URL_LENGTH and sighting.web_address != ours.source_url:
        changes["source_url"] = sighting.web_address
    if sighting.on_sale and ours.checked_on < today:
        changes["checked_on"] = today
    if changes:
        models.PriceList.objects.filter(pk=pk).update(**changes)
        _keep_undo_possible(pk, changes)


def _keep_undo_possible(pk: int, changes: dict[str, object]) -> None:
    """An undo refuses a list that changed since its import. A nightly check is no change."""
    for row in ImportedRow.objects.filter(row_id=pk, record__kind="offers"):
        row.after |= {name: str(value) for name, value in changes.items()}
        row.save(update_fields=["after"])


def count_visit(
    supplier: models.Supplier, whole_visits: Collection[str], seen: Collection[str], today: date
) -> list[Result]:
    """`whole_visits` are the sources read without a failure, and `seen` the products met."""
    verified = Verification.objects.filter(
        Q(price_list__valid_to=None) | Q(price_list__valid_to__gte=today),
        price_list__product__supplier=supplier,
        price_list__status=models.Status.PUBLISHED,
    ).select_related("price_list__product")
    present = [row.pk for row in verified if row.price_list.product.name.casefold() in seen]
    verified.filter(pk__in=present, visits_missed__gt=0).update(visits_missed=0)
    proposals = Finding.objects.filter(kind=FindingKind.GONE, price_list__verification__in=present)
    proposals.exclude(state=FindingState.APPROVED).delete()
    missing = verified.exclude(pk__in=present).filter(source_url__in=whole_visits)
    missing.filter(visits_missed__lt=_VISITS_TO_BE_GONE).update(
        visits_missed=F("visits_missed") + 1
    )
    results = (
        _propose_ending(row, supplier) for row in missing.filter(visits_missed=_VISITS_TO_BE_GONE)
    )
    return list(filter(None, results))


def _propose_ending(missing: Verification, supplier: models.Supplier) -> Result | None:
    row, url = missing.price_list, missing.source_url
    sentences = message(_("Its document was missing from this page on two visits in a row."))
    values = {"supplier": supplier, "product": row.product.name, "price_list": row}
    finding = note(
        key_of(GONE, row.slug), None, sentences, kind=GONE, address=url, source_url=url, **values
    )
    is_open = finding.state == FindingState.OPEN
    return Result(url, GONE, supplier.name, row.product.name, sentences) if is_open else None
