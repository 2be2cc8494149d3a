"""Offers that were taken off the market, and that a file would put back."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date

from django.utils.translation import gettext as _

from tariffs.editing.refresh import Place, places_of
from tariffs.editing.store import PRICE_LISTS
from tariffs.models import Status
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import PriceList
from tariffs.wording import formats

from .plan import UNCHANGED, Entry
from .table import Report

_Offer = tuple[tuple[str, str], Place]  # a product in one area and category


def _offers(item: PriceList) -> list[_Offer]:
    return [(item.product_key, place) for place in places_of(item)]


def _last_day(item: PriceList) -> date:
    return item.valid_to or date.max


class _Endings:
    """The first day off the market of each offer, and of each supplier that has nothing left."""

    def __init__(self, published: Collection[PriceList], withdrawn: Iterable[PriceList]) -> None:
        # A list that was withdrawn before its start counts as one that ended just then.
        never_started = [
            replace(item, valid_to=item.valid_from - ONE_DAY, discontinued=True)
            for item in sorted(withdrawn, key=lambda item: item.valid_from, reverse=True)
        ]
        by_end = sorted(published, key=lambda item: (_last_day(item), item.discontinued))
        self._last_of_offer = {
            offer: item for item in never_started + by_end for offer in _offers(item)
        }
        self._last_of_supplier = {item.product_key[0]: item for item in never_started + by_end}

    def outlasted_by(self, item: PriceList) -> date | None:
        lasts = [self._last_of_offer.get(offer) for offer in _offers(item)]
        lasts.append(self._last_of_supplier.get(item.product_key[0]))
        ends = [_last_day(last) for last in lasts if last and last.discontinued]
        return min((end + ONE_DAY for end in ends if end < _last_day(item)), default=None)


def with_comebacks_marked(
    entries: list[Entry], published: Collection[PriceList], report: Report
) -> list[Entry]:
    """`published` is the state before the import. Each supplier gets one warning."""
    withdrawn = PRICE_LISTS.read(PRICE_LISTS.model.objects.filter(status=Status.WITHDRAWN))
    endings, marked = _Endings(published, withdrawn.values()), []
    products: dict[tuple[str, date], set[str]] = defaultdict(set)
    for entry in entries:
        is_written = entry.status != UNCHANGED and not entry.withdraw
        if is_written and (day := endings.outlasted_by(entry.value)):
            products[entry.value.supplier, day].add(entry.value.product)
            note = _("Back on offer, although it was ended from %(date)s.")
            entry = replace(entry, changes=[note % {"date": formats.day(day)}, *entry.changes])
        marked.append(entry)
    for (supplier, day), names in products.items():
        message = _(
            "The file puts back what %(supplier)s no longer offers from %(date)s: %(products)s. "
            "If the file is older than that news, delete these rows from it."
        )
        facts = {"supplier": supplier, "date": formats.day(day)}
        report.add_for_file(
            message % (facts | {"products": ", ".join(sorted(names))}), is_warning=True
        )
    return marked
