"""The recommendation in words, and its place in the market as a picture."""

from bisect import bisect_left
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from tariffs.pricing.comparison import Comparison
from tariffs.pricing.ranking import RankedOffer
from tariffs.wording import formats

from . import _provenance
from .tags import OBJECTIONS

STRIP_WIDTH = 200
_STRIP_SHADES = 3
_PILE_ENDS = tuple((place + Decimal("0.5")) / STRIP_WIDTH for place in range(STRIP_WIDTH + 1))


def passed_over(comparison: Comparison) -> str:
    count, objections = comparison.advice.passed_over, comparison.advice.objections
    if not count:
        return ""
    why = [
        str(OBJECTIONS.get(code, code)).lower() + (f" ({times}×)" if count > 1 else "")
        for code, times in objections.most_common()
    ]
    message = ngettext(
        "We passed over %(count)d cheaper offer: %(why)s.",
        "We passed over %(count)d cheaper offers: %(why)s.",
        count,
    )
    return message % {"count": count, "why": ", ".join(why)}


def against_median(comparison: Comparison, row: RankedOffer) -> str:
    median, count = comparison.median_total, len(comparison.market)
    if median is None or count < 2:
        return _("It is the only offer that we can price.")
    distance = row.bill.total - median
    if distance < 0:
        message = _("%(amount)s less than the median of %(count)d offers.")
    elif distance > 0:
        message = _("%(amount)s more than the median of %(count)d offers.")
    else:
        message = _("The same as the median of %(count)d offers.")
    return message % {"amount": formats.crowns(abs(distance)), "count": count}


def age(comparison: Comparison, row: RankedOffer) -> str:
    checked = row.price_list.checked_on
    days = (comparison.query.day - checked).days
    if _provenance.is_second_hand(row.price_list):
        return _provenance.second_hand_age(days)
    if days <= 0:
        return _("Prices seen on %(date)s.") % {"date": formats.day(checked)}
    message = ngettext("Prices seen %(days)d day ago.", "Prices seen %(days)d days ago.", days)
    return message % {"days": days}


def strip(comparison: Comparison, row: RankedOffer) -> dict[str, Any] | None:
    """A mark for every total, cheapest on the left. Where marks pile up, they are drawn darker."""
    totals = comparison.market.totals
    if totals[0] == totals[-1]:
        return None
    low, span = totals[0], totals[-1] - totals[0]
    ends = [bisect_left(totals, low + span * end) for end in _PILE_ENDS]
    piles = dict(enumerate(end - start for start, end in pairwise([0, *ends])))
    step = max(piles.values()) / _STRIP_SHADES
    layers = [
        "".join(f"M{place} 4v12" for place, count in piles.items() if count > step * layer)
        for layer in range(_STRIP_SHADES)
    ]
    return {"layers": layers, "marked_x": str(round((row.bill.total - low) * STRIP_WIDTH / span))}
