"""What a visitor must know about one price list, in sentences."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from tariffs.models.offers import Caveat, OpenTo
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.pricer import bill_or_none
from tariffs.pricing.prices import HOUSEHOLD, PriceList

from . import formats

_CAVEATS = dict(Caveat.choices)
_AUDIENCES = dict(OpenTo.choices)


def months(count: int) -> str:
    return ngettext("%(count)d month", "%(count)d months", count) % {"count": count}


def fixation(price_list: PriceList) -> str:
    if not price_list.fixation_months:
        return _("No fixation")
    return _("Fixed for %(months)s") % {"months": months(price_list.fixation_months)}


def contract(price_list: PriceList) -> str:
    if price_list.contract_months is None:
        return _("Open-ended contract")
    return _("Contract for %(months)s") % {"months": months(price_list.contract_months)}


def reasons(comparison: Comparison, price_list: PriceList) -> list[str]:
    """Why it can't be ordered."""
    return [_reason(comparison, price_list, code) for code in comparison.reasons(price_list)]


def _reason(comparison: Comparison, price_list: PriceList, code: str) -> str:
    if code == "expired":
        return _("Expired on %(date)s.") % {"date": formats.day(price_list.valid_to)}
    if code == "unchecked":
        return _("Not checked since %(date)s.") % {"date": formats.day(price_list.checked_on)}
    if code == "other_area":
        areas = [area for area in comparison.basis.catalogue.areas if area.code in price_list.areas]
        return _("Only for the area %(areas)s.") % {"areas": ", ".join(a.name for a in areas)}
    if code == "other_category":
        if HOUSEHOLD in price_list.categories:
            return _("Only for households.")
        return _("Only for small businesses.")
    return f"{_AUDIENCES[price_list.open_to]}."


def caveats(comparison: Comparison, price_list: PriceList) -> list[str]:
    found = [str(_CAVEATS.get(code, code)) for code in price_list.caveats]
    found += about_the_price(comparison, price_list)
    if price_list.open_to != "all" and not comparison.reasons(price_list):
        found.append(f"{_AUDIENCES[price_list.open_to]}.")
    return found


def about_the_price(comparison: Comparison, price_list: PriceList) -> list[str]:
    """The caveats that matter to someone who already has the product, too."""
    basis, found = comparison.basis, []
    if price_list.is_spot and basis.spot:
        message = _("An estimate: it follows the spot price, assumed to be %(price)s.")
        found.append(message % {"price": formats.czk_per_mwh(basis.spot.czk_per_mwh)})
    if note := formats.text(price_list.note_at(basis.mwh)):
        found.append(note)
    if set(comparison.reasons(price_list)) <= {"restricted"}:
        found += _price_changes(comparison, price_list)
    return found


def _price_changes(comparison: Comparison, price_list: PriceList) -> list[str]:
    ahead = comparison.year_ahead
    if ahead.ends_unannounced(price_list):
        message = _("These prices end on %(date)s, and we don't know the next ones.")
        return [message % {"date": formats.day(price_list.valid_to)}]
    later = ahead.later_lists(price_list)
    if not later:
        return []
    bill = bill_or_none(ahead, price_list)
    facts = {"date": formats.day(later[0].valid_from), "total": formats.czk(bill and bill.total)}
    if bill is None:
        return [_("New prices from %(date)s; we can't price the next twelve months.") % facts]
    if price_list.fixation_months >= 12:
        message = _(
            "New prices from %(date)s, but a contract signed before keeps these: "
            "the next twelve months cost %(total)s."
        )
        return [message % facts]
    return [_("New prices from %(date)s: the next twelve months cost %(total)s.") % facts]
