"""What a visitor must know about one price list, in sentences."""

from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from tariffs.models.offers import Caveat, OpenTo
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.pricer import bill_or_none
from tariffs.pricing.prices import HOUSEHOLD, PriceList
from tariffs.wording import formats

_CAVEATS = dict(Caveat.choices)
_AUDIENCES = dict(OpenTo.choices)
_EXPLANATIONS = {
    "fixed": gettext_lazy(
        "The supplier's price holds %(fixation)s. Regulated charges and taxes can still change."
    ),
    "changeable": gettext_lazy(
        "The supplier may raise the price with 30 days' warning. You may then leave free of charge."
    ),
    "spot": gettext_lazy("The price follows the gas exchange, so the cost is only an estimate."),
    "commitment_beyond_fixation": gettext_lazy(
        "The contract binds you %(contract)s, but the price holds only %(fixation)s."
    ),
    "commitment_without_fixation": gettext_lazy(
        "The contract binds you %(contract)s, but the price is not guaranteed at all."
    ),
    "stale": gettext_lazy("Nobody has checked these prices since %(checked)s."),
    "interval_meter": gettext_lazy(
        "The contract takes effect only once your home has interval metering "
        "(Energy Act § 11ca(3)). Most homes have a meter that is read once a year."
    ),
    "not_for_you_new": gettext_lazy(
        "It is for new customers, and you are already with %(supplier)s."
    ),
    "not_for_you_existing": gettext_lazy(
        "It is for existing customers of %(supplier)s, and you are not one."
    ),
    "open_to_new": gettext_lazy("You can't sign it if you are already with this supplier."),
    "open_to_existing": gettext_lazy("You can sign it only if you are already with this supplier."),
    "open_to_ztp": gettext_lazy("Someone in the household must have a ZTP/P card."),
    "steps": gettext_lazy(
        "The guaranteed price changes on days that are set in advance. "
        "A year at the prices on the date uses only the step in force."
    ),
    "unavailable": gettext_lazy("It is shown for orientation only."),
}


def months(count: int) -> str:
    return ngettext("%(count)d month", "%(count)d months", count) % {"count": count}


def _term(count: int, last_day: date | None) -> str:
    if last_day:
        return _("until %(date)s") % {"date": formats.day(last_day)}
    return _("for %(months)s") % {"months": months(count)}


def bonus(price_list: PriceList) -> str:
    if not price_list.bonus_czk:
        return ""
    message = _(
        "A one-off bonus of %(amount)s, which is not in the total. Condition: %(condition)s"
    )
    condition = formats.text(price_list.bonus_condition)
    return message % {"amount": formats.crowns(price_list.bonus_czk), "condition": condition}


def fixation(price_list: PriceList) -> str:
    if not price_list.fixation_months:
        return _("No fixation")
    if price_list.fixed_until:
        return _("Fixed until %(date)s") % {"date": formats.day(price_list.fixed_until)}
    return _("Fixed for %(months)s") % {"months": months(price_list.fixation_months)}


def contract(price_list: PriceList) -> str:
    if price_list.contract_months is None:
        return _("Open-ended contract")
    if price_list.contract_until:
        return _("Contract until %(date)s") % {"date": formats.day(price_list.contract_until)}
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
    found = [explanation(comparison, price_list, code) for code in price_list.caveats]
    if not comparison.reasons(price_list):
        # A rise is told with the other price changes.
        flags = [flag for flag in comparison.judge.flags(price_list) if flag != "price_rises"]
        found += [explanation(comparison, price_list, flag) for flag in flags]
    found += about_the_price(comparison, price_list)
    if price_list.open_to != "all" and not comparison.reasons(price_list):
        found.append(f"{_AUDIENCES[price_list.open_to]}.")
    return [*found, bonus(price_list)] if price_list.bonus_czk else found


def explanation(comparison: Comparison, price_list: PriceList, code: str) -> str:
    """What a tag, guarantee, flag or caveat means for this list."""
    if code in ("price_rises", "ending"):
        return " ".join(_price_changes(comparison, price_list))
    if code == "rise_expected" and (day := price_list.rise_expected_on):
        return _("A higher price is reported from %(date)s.") % {"date": formats.day(day)}
    if code == "later_start" and (day := price_list.supply_starts_on):
        return _("Supply seems to start no earlier than %(date)s.") % {"date": formats.day(day)}
    if code == "bonus":
        return bonus(price_list)
    if code == "reasons":
        return " ".join(reasons(comparison, price_list))
    if code in ("open_to", "not_for_you"):
        code = f"{code}_{price_list.open_to}"
    if code == "commitment_beyond_fixation" and not price_list.fixation_months:
        code = "commitment_without_fixation"
    return str(_EXPLANATIONS.get(code) or _CAVEATS.get(code) or code) % {
        "fixation": _term(price_list.fixation_months, price_list.fixed_until),
        "contract": _term(price_list.contract_months or 0, price_list.contract_until),
        "checked": formats.day(price_list.checked_on),
        "supplier": price_list.supplier,
    }


def about_the_price(
    comparison: Comparison, price_list: PriceList, *, with_total: bool = True
) -> list[str]:
    """The caveats that matter to someone who already has the product, too."""
    basis, found = comparison.basis, []
    if price_list.is_spot and basis.spot:
        message = _("An estimate: it follows the spot price, assumed to be %(price)s.")
        found.append(message % {"price": formats.czk_per_mwh(basis.spot.czk_per_mwh)})
    if note := formats.text(price_list.note_at(basis.mwh)):
        found.append(note)
    if set(comparison.reasons(price_list)) <= {"restricted"}:
        found += _price_changes(comparison, price_list, with_total=with_total)
    return found


def other_changes(comparison: Comparison, price_list: PriceList) -> list[str]:
    """Announced prices that no tag stands for: a fall, or one that a fixation keeps off."""
    ahead = comparison.year_ahead
    tagged = ahead.price_rises(price_list) or ahead.ends_unannounced(price_list)
    return (
        [] if tagged or comparison.reasons(price_list) else _price_changes(comparison, price_list)
    )


def _price_changes(
    comparison: Comparison, price_list: PriceList, *, with_total: bool = True
) -> list[str]:
    ahead = comparison.year_ahead
    if steps := ahead.later_steps(price_list):
        bill, higher = bill_or_none(ahead, price_list), ahead.higher_step(price_list)
        day, change = higher or steps[0], _("The next step starts on %(date)s")
        if higher:
            change = _("A higher step starts on %(date)s")
    elif ahead.ends_unannounced(price_list):
        message = _("These prices end on %(date)s, and we don't know the next ones.")
        return [message % {"date": formats.day(price_list.valid_to)}]
    elif later := ahead.repriced_lists(price_list):
        bill, day = bill_or_none(ahead, price_list), later[0].valid_from
        if bill is None:
            message = _("New prices from %(date)s; we can't price the next twelve months.")
            return [message % {"date": formats.day(day)}]
        change = _("New prices from %(date)s")
        if price_list.fixation_months >= 12:
            change = _("New prices from %(date)s, but a contract signed before keeps these")
    else:
        return []
    change %= {"date": formats.day(day)}
    if not with_total:
        return [f"{change}."]
    message = _("%(change)s: the next twelve months cost %(total)s.")
    return [message % {"change": change, "total": formats.czk(bill and bill.total)}]
