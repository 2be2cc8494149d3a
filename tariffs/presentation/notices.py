"""What a visitor must know about the whole comparison, in sentences."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from tariffs.pricing.basis import Basis
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.units import likelier_unit, looks_per_kwh
from tariffs.pricing.what_if import NearEdge

from . import formats
from .caveats import caveats


class Notice(NamedTuple):
    code: str
    message: str


def warnings(comparison: Comparison) -> list[Notice]:
    found, basis, query = [], comparison.basis, comparison.query
    if query.year_ahead and (end := comparison.year_ahead.regulated_end):
        message = _("We know regulated prices only until %(date)s, and carry them on after that.")
        found.append(Notice("regulated_carried_on", message % {"date": formats.day(end)}))
    if looks_per_kwh(query.spot):
        message = _("Your spot price looks like a price per kWh. Multiply it by 1000.")
        found.append(Notice("implausible_spot", message))
    if basis.regulated_outdated:
        message = _(
            "We have no regulated prices for this date, so we use those of %(period)s. "
            "They are the same for every supplier, but your real bill will differ."
        )
        period = formats.period(basis.tariff.valid_from, basis.tariff.valid_to)
        found.append(Notice("regulated_outdated", message % {"period": period}))
    if unit := likelier_unit(query):
        message = _("%(typed)s a year is unusual. Did you mean %(meant)s?")
        typed, meant = formats.consumption(query), formats.consumption(replace(query, unit=unit))
        found.append(Notice("implausible_consumption", message % {"typed": typed, "meant": meant}))
    return found


def link_preview(comparison: Comparison) -> dict[str, str]:
    """The page's title and its Open Graph text."""
    query, first = comparison.query, comparison.cheapest
    facts = {"consumption": formats.consumption(query), "area": comparison.basis.area.name}
    title = _("Cheapest gas for %(consumption)s a year, %(area)s") % facts
    summary = _("No offer to show.")
    if first:
        facts = {"name": first.price_list.name, "total": formats.czk(first.bill.total)}
        facts["date"] = formats.day(query.day)
        summary = _("%(name)s: %(total)s a year with VAT, on %(date)s.") % facts
        summary = " ".join([summary, *caveats(comparison, first.price_list)])
    return {"title": title, "summary": summary}


def spot_origin(basis: Basis) -> str:
    """The assumed spot price, and where it comes from."""
    spot = basis.spot
    if spot is None:
        return _("We know no spot price for this date.")
    facts = {"price": formats.czk_per_mwh(spot.czk_per_mwh), "date": formats.day(spot.as_of)}
    if spot.origin == "visitor":
        return _("Spot offers are estimated at %(price)s without VAT, as you entered.") % facts
    if spot.origin == "index":
        message = _(
            "Spot offers are estimated at %(price)s without VAT, "
            "the mean of OTE's daily index over the 30 days before the date."
        )
        return message % facts
    message = _("Spot offers are estimated at %(price)s without VAT, our assumption of %(date)s.")
    if spot.is_stale(basis.query.day):
        message += " " + _("It is over a month old; the market may have moved.")
    return message % facts


def band_edge(edge: NearEdge | None) -> str:
    if edge is None:
        return ""
    near = _("You are close to the band edge at %(edge)s.") % {"edge": formats.mwh(edge.mwh)}
    if edge.jump is None:
        message = _("On its other side we can't price this offer.")
    elif edge.jump < 0:
        message = _("Just above it, this offer's annual cost falls by %(jump)s.")
    elif edge.jump > 0:
        message = _("Just above it, this offer's annual cost rises by %(jump)s.")
    else:
        message = _("This offer's annual cost does not jump there.")
    return f"{near} {message % {'jump': formats.czk(abs(edge.jump or Decimal(0)))}}"
