"""Whether a list's prices were held against its supplier's own document."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from tariffs.pricing.prices import PriceList
from tariffs.wording import formats

# How the shipped offers name their source. Any other list may have been typed from the original.
_SECOND_HAND_SOURCE = "ERÚ's comparison site"


def _came_second_hand(price_list: PriceList) -> bool:
    return price_list.source.en.startswith(_SECOND_HAND_SOURCE)


def is_second_hand(price_list: PriceList) -> bool:
    return price_list.verified_on is None and _came_second_hand(price_list)


def verification(price_list: PriceList) -> str:
    if price_list.verified_on:
        message = _("Prices verified against the supplier's own document on %(date)s.")
        return message % {"date": formats.day(price_list.verified_on)}
    if is_second_hand(price_list):
        return _("Second-hand prices, not verified against the supplier's own document.")
    return _("We have no record of verifying these prices against the supplier's own document.")


def source(price_list: PriceList) -> str:
    """The shipped source says that the prices are unchecked, which a verification outdates."""
    if price_list.verified_on and _came_second_hand(price_list):
        return _("the supplier's document for the prices, and ERÚ's comparison site for the terms")
    return formats.text(price_list.source)


def second_hand_age(days: int) -> str:
    if days <= 0:
        return _("Second-hand prices.")
    message = ngettext(
        "Second-hand prices, %(days)d day old.", "Second-hand prices, %(days)d days old.", days
    )
    return message % {"days": days}
