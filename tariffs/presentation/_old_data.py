"""What is out of date in a comparison, in one notice. The API keeps a warning for each cause."""

from datetime import date

from django.utils.translation import gettext as _

from tariffs.pricing.comparison import Comparison
from tariffs.pricing.prices import PriceList
from tariffs.wording import formats

CODES = ("regulated_carried_on", "regulated_outdated", "offers_stale")


def _regulated_end(comparison: Comparison) -> date | None:
    basis = comparison.basis
    if basis.regulated_outdated:
        return basis.tariff.valid_to
    return comparison.year_ahead.regulated_end if comparison.query.year_ahead else None


def sentences(comparison: Comparison) -> list[str]:
    found = []
    if end := _regulated_end(comparison):
        message = _(
            "We have regulated prices only until %(date)s for this comparison, and use them after "
            "that too. They are the same with every supplier, so new ones will move the totals "
            "but hardly the order."
        )
        found.append(message % {"date": formats.day(end)})
    if since := comparison.stale_since:
        message = _(
            "At least half of the offers were last checked %(days)d or more days ago. A price "
            "that has changed since can change the order, so confirm it with the supplier."
        )
        found.append(message % {"days": (comparison.query.day - since).days})
    return found


def ended_since(price_list: PriceList, day: date, today: date) -> str:
    """For a link that is pinned to a day on which the list was still on offer."""
    if price_list.valid_to is None or not day <= price_list.valid_to < today:
        return ""
    if price_list.discontinued:
        message = _("%(name)s ended on %(date)s, and you can no longer order it.")
    else:
        message = _("These prices of %(name)s ended on %(date)s.")
    return message % {"name": price_list.name, "date": formats.day(price_list.valid_to)}
