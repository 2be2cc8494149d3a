"""An offer's terms and doubts as short tags, each with the sentence that explains it."""

from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs.pricing.advice.flags import guarantee
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.prices import PriceList
from tariffs.wording import formats, labels

from . import caveats

GOOD, PLAIN, WARNING = "good", "plain", "warning"

# Worded to stand for any offer, so that they can be counted too.
OBJECTIONS = {
    **labels.CAVEATS,
    "commitment_beyond_fixation": gettext_lazy("Binds you longer than its price"),
    "price_rises": gettext_lazy("Rise announced"),
    "stale": gettext_lazy("Not checked lately"),
    "interval_meter": gettext_lazy("Needs interval metering"),
    "not_for_you": gettext_lazy("Not for you"),
    "spot": gettext_lazy("Spot price, an estimate"),
}
_AUDIENCES = {
    "new": gettext_lazy("New customers only"),
    "existing": gettext_lazy("Existing customers only"),
    "ztp": gettext_lazy("ZTP/P card holders only"),
}
_REASONS = {
    "unchecked": OBJECTIONS["stale"],
    "other_area": gettext_lazy("Another area"),
    "other_category": gettext_lazy("Other customers"),
}


class Tag(NamedTuple):
    code: str
    tone: str
    text: str


def tags(comparison: Comparison, price_list: PriceList) -> list[Tag]:
    if reasons := comparison.reasons(price_list):
        return _unavailable(comparison, price_list, reasons[0])
    found = [_guarantee(price_list)]
    for code in comparison.judge.objections(price_list):
        if code == "commitment_beyond_fixation":
            text = _("Binds for %(months)d mo.") % {"months": price_list.contract_months}
            if price_list.contract_until:
                text = _("Binds until %(date)s") % {"date": formats.day(price_list.contract_until)}
            found.append(Tag(code, WARNING, text))
        elif code != "spot":
            found.append(Tag(code, WARNING, str(OBJECTIONS.get(code, code))))
    if price_list.steps:
        found.append(Tag("steps", PLAIN, _("Price in steps")))
    if price_list.bonus_czk:
        text = _("One-off bonus %(amount)s") % {"amount": formats.crowns(price_list.bonus_czk)}
        found.append(Tag("bonus", PLAIN, text))
    if comparison.year_ahead.ends_unannounced(price_list):
        text = _("Prices end %(date)s") % {"date": formats.day(price_list.valid_to)}
        found.append(Tag("ending", PLAIN, text))
    if price_list.open_to != "all":
        found.append(Tag("open_to", PLAIN, str(_AUDIENCES[price_list.open_to])))
    return found


def _guarantee(price_list: PriceList) -> Tag:
    code = guarantee(price_list)
    if code == "fixed" and price_list.fixed_until:
        return Tag(code, GOOD, caveats.fixation(price_list))
    if code == "fixed":
        return Tag(
            code, GOOD, _("Price fixed %(months)d mo.") % {"months": price_list.fixation_months}
        )
    if code == "spot":
        return Tag(code, WARNING, str(OBJECTIONS[code]))
    return Tag(code, PLAIN, _("Price may change"))


def _unavailable(comparison: Comparison, price_list: PriceList, reason: str) -> list[Tag]:
    if reason == "expired" and price_list.valid_to:
        text = _("Ended in %(year)d") % {"year": price_list.valid_to.year}
    else:
        text = str(_REASONS.get(reason) or _AUDIENCES[price_list.open_to])
    found = [Tag("reasons", PLAIN, text)]
    if comparison.query.together:
        found.insert(0, Tag("unavailable", WARNING, _("Can't be ordered")))
    return [*found, _guarantee(price_list)] if price_list.is_spot else found


def explained(comparison: Comparison, price_list: PriceList) -> list[tuple[Tag, str]]:
    """The tags with their sentences, and `stale` even where the whole market is."""
    found = tags(comparison, price_list)
    judge = comparison.judge
    if judge.market_is_stale and "stale" in judge.flags(price_list):
        found.append(Tag("stale", WARNING, str(OBJECTIONS["stale"])))
    return [(tag, caveats.explanation(comparison, price_list, tag.code)) for tag in found]
