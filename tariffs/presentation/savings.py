"""Savings against the visitor's current product, in words."""

from collections.abc import Callable
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.pricing.bill import Bill, UnpricedReason, supply_band
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.days import add_months
from tariffs.pricing.money import NOTHING
from tariffs.pricing.prices import PriceList
from tariffs.pricing.query import TypedPrices
from tariffs.wording import formats, labels

from . import caveats

Money = Callable[[Decimal], str]


def saving(
    comparison: Comparison, price_list: PriceList, bill: Bill, money: Money = formats.czk
) -> str:
    amount = comparison.saving(price_list, bill)
    if amount is None:
        return ""
    if not amount:
        return _("The same cost")
    if comparison.reasons(price_list):  # it can't be ordered, so nothing is promised
        message = _("%(amount)s a year less") if amount > 0 else _("%(amount)s a year more")
    else:
        message = _("You save %(amount)s a year") if amount > 0 else _("You lose %(amount)s a year")
    return message % {"amount": money(abs(amount))}


def unit_prices(comparison: Comparison, price_list: PriceList) -> str:
    """The supplier's prices on the date, in the visitor's band."""
    band = supply_band(comparison.basis, price_list)
    if isinstance(band, UnpricedReason):
        return ""
    facts = {
        "price": formats.czk_per_mwh(band.czk_per_mwh),
        "fee": formats.czk(band.czk_per_month or NOTHING),
        "capacity": formats.price(band.czk_per_m3_capacity),
    }
    if band.czk_per_m3_capacity:
        return _("%(price)s, %(fee)s a month and %(capacity)s Kč/m³ of capacity") % facts
    return _("%(price)s and %(fee)s a month") % facts


def worked_from(comparison: Comparison, price_list: PriceList | None = None) -> str:
    """The prices behind the savings. It stands wherever one is shown."""
    current, typed = comparison.current, comparison.query.current
    if current is None or not comparison.promises_savings:
        return ""
    facts = {"yours": unit_prices(comparison, current.price_list)}
    sentences = [_("Worked out from your %(yours)s, without VAT or distribution.")]
    if isinstance(typed, TypedPrices) and typed.czk_per_m3 is not None:
        facts["typed"] = formats.price(typed.czk_per_m3)
        facts["factor"] = formats.number(comparison.basis.kwh_per_m3)
        sentences.append(_("You gave %(typed)s Kč/m³, and we count 1 m³ as %(factor)s kWh."))
    if price_list:
        facts["offered"] = unit_prices(comparison, price_list)
        sentences.append(_("The offer asks %(offered)s."))
    return " ".join(sentences) % facts


def payback(comparison: Comparison, price_list: PriceList, bill: Bill) -> str:
    current = comparison.current
    if current is None or not current.penalty or comparison.reasons(price_list):
        return ""
    if comparison.saving(price_list, bill) is None:
        return ""
    count = comparison.payback_months(price_list, bill)
    if count is None:
        return _("No saving to cover the penalty")
    query = comparison.query
    if query.contract_end and query.day <= query.contract_end < add_months(query.day, count):
        return _("Doesn't cover the penalty before your contract ends")
    if 0 < price_list.fixation_months < count:
        message = _("Covers the penalty in %(months)s, after the fixation ends")
    else:
        message = _("Covers the penalty in %(months)s")
    return message % {"months": caveats.months(count)}


def standing(comparison: Comparison) -> str:
    current = comparison.current
    if current is None or comparison.current_doubt:
        return ""
    item = current.price_list
    name = _("the prices you typed") if current.typed else item.name
    if current.bill is None:
        message = _("We can't price what you pay now (%(name)s), so we show no savings.")
        return f"{message % {'name': name}} {labels.UNPRICED[current.unpriced_reason or '']}"
    if comparison.query.year_ahead:
        message = _("If you stay (%(name)s), the next twelve months cost %(total)s: rank %(rank)s.")
    else:
        message = _("What you have now (%(name)s) costs %(total)s a year: rank %(rank)s.")
    sentences = [
        message % {"name": name, "total": formats.czk(current.bill.total), "rank": current.rank}
    ]
    if comparison.hidden_offers:
        sentences.append(_("Your filters apply."))
    if "expired" in comparison.reasons(item):
        ended = _("That list ended on %(date)s, so check that you still pay its prices.")
        sentences.append(ended % {"date": formats.day(item.valid_to)})
    details = caveats.about_the_price(comparison, item, with_total=not comparison.query.year_ahead)
    return " ".join(sentences + details)


def verdict(comparison: Comparison) -> str:
    lead = comparison.advice.lead
    if comparison.should_stay:
        return _("No offer that we would recommend is cheaper.")
    amount = lead and comparison.saving(lead.price_list, lead.bill)
    if not amount:
        return ""
    return _("This offer saves you %(amount)s a year.") % {"amount": formats.crowns(amount)}
