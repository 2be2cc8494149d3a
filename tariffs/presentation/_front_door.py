"""What the home page says before anything is asked: what we hold, and what typical homes pay."""

from contextlib import suppress
from datetime import date
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from tariffs.pricing.availability import CHECK_HOLDS
from tariffs.pricing.basis import CannotPrice
from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.comparison import Comparison, compare
from tariffs.pricing.query import Query
from tariffs.pricing.standing import TYPICAL_KWH
from tariffs.wording import labels

from . import _old_data, _provenance, advice, notices, tags


class Holdings(NamedTuple):
    offers: int  # products, each once however many areas it has a list for
    suppliers: int
    lists: int
    verified: int
    second_hand: int
    newest_days: int
    oldest_days: int

    @property
    def unrecorded(self) -> int:
        return self.lists - self.verified - self.second_hand

    @property
    def age(self) -> str:
        if not self.oldest_days:
            return _("We saw all the prices today.")
        days = str(self.oldest_days)
        if self.newest_days < self.oldest_days:
            days = f"{self.newest_days}–{days}"
        message = ngettext(
            "We last saw the prices %(days)s day ago.",
            "We last saw the prices %(days)s days ago.",
            self.oldest_days,
        )
        return message % {"days": days}


def front_door(catalogue: Catalogue, today: date) -> dict[str, Any]:
    typical = catalogue.remembered(_typical_comparisons, catalogue, today, most=1)
    # The comparisons' own warnings, so that this page is never surer than they are.
    warnings = [sentence for found in typical.values() for sentence in _warnings(found)]
    return {
        "holdings": catalogue.remembered(_holdings, catalogue, today, most=1),
        "area": catalogue.areas[0] if typical else None,
        "homes": [_home(use, comparison) for use, comparison in typical.items()],
        "warnings": list(dict.fromkeys(warnings)),
    }


def _warnings(comparison: Comparison) -> list[str]:
    others = [item for item in notices.warnings(comparison) if item.code not in _old_data.CODES]
    return [*_old_data.sentences(comparison), *(item.message for item in others)]


def _holdings(catalogue: Catalogue, today: date) -> Holdings | None:
    """Only lists that a comparison could offer: one unchecked for a year no longer counts."""
    lists = [item for item in catalogue.in_force(today) if today - item.checked_on <= CHECK_HOLDS]
    if not lists:
        return None
    ages = [max(0, (today - item.checked_on).days) for item in lists]
    return Holdings(
        offers=len({item.product_key for item in lists}),
        suppliers=len({item.supplier for item in lists}),
        lists=len(lists),
        verified=sum(item.verified_on is not None for item in lists),
        second_hand=sum(map(_provenance.is_second_hand, lists)),
        newest_days=min(ages),
        oldest_days=max(ages),
    )


def _typical_comparisons(catalogue: Catalogue, today: date) -> dict[str, Comparison]:
    """By use, in the area that the form lists first. Empty when no home has an offer."""
    found = {}
    for area in catalogue.areas[:1]:
        for use, kwh in TYPICAL_KWH.items():
            with suppress(CannotPrice):
                found[use] = compare(catalogue, Query(area.code, today, kwh))
    return found if any(comparison.offers for comparison in found.values()) else {}


def _home(use: str, comparison: Comparison) -> dict[str, Any]:
    recommended = comparison.advice.best
    return {
        "use": labels.USES[use],
        "query": comparison.query,
        "recommended": recommended,
        "has_offers": bool(comparison.offers),
        "age": advice.age(comparison, recommended) if recommended else "",
        "tags": tags.tags(comparison, recommended.price_list) if recommended else [],
    }
