"""What a visitor must know about the whole comparison, in sentences."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from tariffs.pricing.advice.doubts import CurrentDoubt, doubts_spot
from tariffs.pricing.advice.flags import guarantee
from tariffs.pricing.advice.unknowns import (
    METERED_KWH_PER_M3,
    converts_approximately,
    lacks_capacity,
    total_as_metered,
)
from tariffs.pricing.basis import Basis
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.consumption._slips import doubts_consumption, likely_meant
from tariffs.pricing.consumption.sources import Measured
from tariffs.pricing.prices import CAPACITY_ABOVE_MWH
from tariffs.pricing.units import likelier_units
from tariffs.pricing.what_if import NearEdge
from tariffs.request._answers import did_you_mean
from tariffs.switching.law import law_on
from tariffs.switching.present import contract_of
from tariffs.wording import formats

from .caveats import caveats, explanation
from .consumption import how_worked_out


class Notice(NamedTuple):
    code: str
    message: str


def warnings(comparison: Comparison) -> list[Notice]:
    found, basis, query = [], comparison.basis, comparison.query
    if query.year_ahead and (end := comparison.year_ahead.regulated_end):
        message = _("We know regulated prices only until %(date)s, and carry them on after that.")
        found.append(Notice("regulated_carried_on", message % {"date": formats.day(end)}))
    if doubts_spot(basis):
        message = _("A spot price of %(price)s is far below the market. Is it in euros?")
        found.append(
            Notice("implausible_spot", message % {"price": formats.czk_per_mwh(query.spot)})
        )
    if comparison.current_doubt:
        found.append(Notice("implausible_current", _current_doubt(comparison.current_doubt)))
    if basis.regulated_outdated:
        message = _(
            "We have no regulated prices for this date, so we use those of %(period)s. "
            "They are the same for every supplier, but your real bill will differ."
        )
        period = formats.period(basis.tariff.valid_from, basis.tariff.valid_to)
        found.append(Notice("regulated_outdated", message % {"period": period}))
    if doubt := _consumption_doubt(basis):
        found.append(Notice("implausible_consumption", doubt))
    source = query.source
    if isinstance(source, Measured) and source.period and source.period.is_short:
        message = _("The period is under ten months, so your real year may differ a good deal.")
        found.append(Notice("short_period", message))
    return [*found, *_overlong_term(comparison), *_unknowns(comparison)]


def _consumption_doubt(basis: Basis) -> str:
    if not doubts_consumption(basis):
        return ""
    query = basis.query
    facts = {"typed": formats.consumption(query)}
    if units := likelier_units(query):
        meant = _(" or ").join(formats.consumption(replace(query, unit=unit)) for unit in units)
        return _("%(typed)s a year is unusual. Did you mean %(meant)s?") % (
            facts | {"meant": meant}
        )
    message = _("%(typed)s a year is far more than households use.") % facts
    return f"{message} {did_you_mean(likely_meant(basis))}".strip()


def _overlong_term(comparison: Comparison) -> Iterator[Notice]:
    contract, rule = contract_of(comparison), law_on(comparison.query.day).renewal_months
    if contract.overlong_end is None or comparison.query.moving:
        return
    if contract.end:
        message = _(
            "A household's term lasts %(months)s months at most (§ %(section)s), so yours ends on "
            "%(end)s, not on %(stated)s. Has it been renewed? Then enter the renewal's first day."
        )
    else:
        message = _(
            "A household's term lasts %(months)s months at most (§ %(section)s), so yours ends "
            "before %(stated)s. When did supply in this term start? We need that for your deadline."
        )
    facts = {
        "months": rule.figure,
        "section": formats.section(rule.section),
        "end": formats.day(contract.end),
        "stated": formats.day(contract.overlong_end),
    }
    yield Notice("term_too_long", message % facts)


def _current_doubt(doubt: CurrentDoubt) -> str:
    sentences = []
    if doubt.odd_price:
        sentences.append(
            _(
                "A gas price of %(price)s without VAT is far from the market: "
                "offers ask %(lowest)s to %(highest)s."
            )
        )
    if doubt.odd_fee:
        sentences.append(
            _(
                "A monthly fee of %(fee)s without VAT is more than any offer asks: "
                "the highest is %(highest_fee)s."
            )
        )
    facts = {
        "price": formats.czk_per_mwh(doubt.prices.czk_per_mwh),
        "lowest": formats.number(doubt.usual.lowest, 0),
        "highest": formats.number(doubt.usual.highest, 0),
        "fee": formats.czk(doubt.prices.czk_per_month),
        "highest_fee": formats.czk(doubt.usual.highest_fee),
    }
    return " ".join([*sentences, _("We show no saving until you say what the figure is.")]) % facts


def _unknowns(comparison: Comparison) -> Iterator[Notice]:
    basis, lead = comparison.basis, comparison.advice.lead
    if since := comparison.stale_since:
        message = _(
            "These prices are old: at least half of the offers were last checked %(days)d or more "
            "days ago, on or before %(date)s. Confirm the price with the supplier."
        )
        facts = {"days": (basis.query.day - since).days, "date": formats.day(since)}
        yield Notice("offers_stale", message % facts)
    if converts_approximately(basis):
        sentences = [
            _("We count 1 m³ as %(usual)s kWh, but real invoices come to about %(metered)s.")
        ]
        if total := lead and total_as_metered(basis, lead.price_list):
            sentences.append(_("At that, %(name)s would cost %(total)s."))
        sentences.append(_("For an exact figure, enter the kWh or MWh from your invoice."))
        facts = {
            "usual": formats.number(basis.kwh_per_m3),
            "metered": formats.number(METERED_KWH_PER_M3),
            "name": lead and lead.price_list.name,
            "total": formats.czk(total or None),
        }
        yield Notice("conversion_approximate", " ".join(sentences) % facts)
    shown = comparison.offers.price_lists if basis.mwh > CAPACITY_ABOVE_MWH else []
    if any(lacks_capacity(basis, item) for item in shown):
        yield Notice(
            "capacity_unknown",
            _(
                "Above 63 MWh, suppliers often charge for daily capacity too. Some of these "
                "offers have no such charge in our data, so ask the supplier before you sign."
            ),
        )


def link_preview(comparison: Comparison) -> dict[str, str]:
    """The page's title and its Open Graph text."""
    query, lead = comparison.query, comparison.advice.lead
    facts = {"consumption": formats.consumption(query), "area": comparison.basis.area.name}
    title = _("Gas for %(consumption)s a year, %(area)s") % facts
    if lead is None:
        return {"title": title, "summary": _("No offer to show.")}
    item = lead.price_list
    facts = {
        "name": item.name,
        "total": formats.czk(lead.bill.total),
        "date": formats.day(query.day),
    }
    sentences = [
        _("%(name)s: %(total)s a year with VAT, on %(date)s.") % facts,
        explanation(comparison, item, guarantee(item)),
        *caveats(comparison, item),
        *filter(None, [how_worked_out(comparison)]),
    ]
    answer = f"{item.name}, {formats.crowns(lead.bill.total)}"
    if comparison.should_stay:
        answer = _("Stay with what you have")
        sentences.insert(0, f"{answer}.")
    return {"title": f"{answer} · {title}", "summary": " ".join(sentences)}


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
