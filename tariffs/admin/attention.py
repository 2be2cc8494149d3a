"""What the admin's home page says needs doing."""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.editing.differences import area_names, title
from tariffs.presentation._tariff_gaps import endings, missing_bands
from tariffs.presentation.tags import OBJECTIONS
from tariffs.pricing.advice.typical import typical_comparisons
from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.prices import PriceList
from tariffs.pricing.spot import default_spot_price
from tariffs.wording import formats

from .filters import expiring, not_ended, unchecked

Task = tuple[str, str]  # what, and where to do it


def tasks(catalogue: Catalogue, today: date) -> Iterator[Task]:
    tariffs_url = reverse("admin:tariffs_regulatedtariff_changelist")
    for area, row in zip(catalogue.areas, models.Area.objects.all(), strict=False):
        for message in (*endings(catalogue, area, today), *missing_bands(catalogue, area, today)):
            yield message, f"{tariffs_url}?area__id__exact={row.pk}"
    yield from _list_tasks(today)
    spot = default_spot_price(catalogue, today)
    spot_url = reverse("admin:tariffs_spotassumption_changelist")
    if spot is None:
        yield _("There is no spot price, so spot offers can't be priced."), spot_url
    elif spot.is_stale(today):
        message = _("The spot price is old, from %(date)s. Enter a new one or fetch market data.")
        yield message % {"date": formats.day(spot.as_of)}, spot_url


def _list_tasks(today: date) -> Iterator[Task]:
    rows, url = models.PriceList.objects.all(), reverse("admin:tariffs_pricelist_changelist")
    groups = [
        (
            _("Price lists ending within 45 days with no successor: %(count)s."),
            expiring(rows, today),
            "state=expiring",
        ),
        (
            _("Draft price lists: %(count)s."),
            rows.filter(status=models.Status.DRAFT),
            "status__exact=draft",
        ),
    ]
    for message, found, query in groups:
        if count := found.count():
            yield message % {"count": count}, f"{url}?{query}"


class Shaky(NamedTuple):
    """A list that advice to typical visitors rests on, and that someone should look at."""

    name: str
    url: str
    is_recommended: bool  # otherwise it would be, but for the doubt
    doubt: str


def market_health(catalogue: Catalogue, today: date) -> dict[str, Any]:
    rows = models.PriceList.objects.all()
    on_offer = not_ended(rows, today).filter(valid_from__lte=today)
    return {
        "lists": on_offer.count(),
        "stale": unchecked(on_offer, today).count(),
        "shaky": _shaky(catalogue, today),
    }


def _shaky(catalogue: Catalogue, today: date) -> list[Shaky]:
    found: dict[str, tuple[PriceList, bool, list[str]]] = {}
    for comparison in typical_comparisons(catalogue, today):
        advice, judge = comparison.advice, comparison.judge
        for row in comparison.offers[: advice.passed_over] + advice.rows:
            item, is_shown = row.price_list, row in advice.rows
            doubts = [*item.caveats, *(["stale"] if "stale" in judge.flags(item) else [])]
            # Checking can't cure an offer that is passed over for its terms.
            if doubts and (is_shown or set(judge.objections(item)) <= set(doubts)):
                was_shown = item.id in found and found[item.id][1]
                found[item.id] = item, is_shown or was_shown, doubts
    pks = dict(models.PriceList.objects.filter(slug__in=found).values_list("slug", "pk"))
    areas = area_names()
    shaky = [
        Shaky(
            title(item, areas),
            reverse("admin:tariffs_pricelist_change", args=[pks[item.id]]),
            is_shown,
            ", ".join(str(OBJECTIONS[code]).lower() for code in doubts),
        )
        for item, is_shown, doubts in found.values()
        if item.id in pks
    ]
    return sorted(shaky, key=lambda entry: not entry.is_recommended)
