"""Savings against the visitor's current product, in words."""

from django.utils.translation import gettext as _

from tariffs.pricing.bill import Bill
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.prices import PriceList

from . import caveats, formats, labels


def saving(comparison: Comparison, price_list: PriceList, bill: Bill) -> str:
    amount = comparison.current.saving(bill) if comparison.current else None
    if amount is None:
        return ""
    if not amount:
        return _("The same cost")
    if comparison.reasons(price_list):  # it can't be ordered, so nothing is promised
        message = _("%(amount)s a year less") if amount > 0 else _("%(amount)s a year more")
    else:
        message = _("You save %(amount)s a year") if amount > 0 else _("You lose %(amount)s a year")
    return message % {"amount": formats.czk(abs(amount))}


def payback(comparison: Comparison, price_list: PriceList, bill: Bill) -> str:
    current = comparison.current
    if current is None or not current.penalty or comparison.reasons(price_list):
        return ""
    count = current.payback_months(bill)
    if count is None:
        return _("No saving to cover the penalty")
    if 0 < price_list.fixation_months < count:
        message = _("Covers the penalty in %(months)s, after the fixation ends")
    else:
        message = _("Covers the penalty in %(months)s")
    return message % {"months": caveats.months(count)}


def standing(comparison: Comparison) -> str:
    current = comparison.current
    if current is None:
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
    if "expired" in comparison.reasons(item):
        ended = _("That list ended on %(date)s, so check that you still pay its prices.")
        sentences.append(ended % {"date": formats.day(item.valid_to)})
    return " ".join(sentences + caveats.about_the_price(comparison, item))


def verdict(comparison: Comparison) -> str:
    current, first = comparison.current, comparison.cheapest
    amount = current.saving(first.bill) if current and first else None
    if amount is None:
        return ""
    if amount <= 0:
        return _("No offer in this ranking is cheaper.")
    return _("The cheapest offer saves you %(amount)s a year.") % {"amount": formats.czk(amount)}
