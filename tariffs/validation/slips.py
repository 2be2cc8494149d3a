"""Values that are allowed but probably mistyped."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from django.utils import timezone
from django.utils.translation import gettext as _

from tariffs.catalogue.identity import Sheet
from tariffs.pricing.prices import CAPACITY_ABOVE_MWH, Band, PriceList
from tariffs.pricing.units import TOO_FEW_CZK_PER_MWH, looks_per_kwh

from .problems import Problem, warning

LOOKS_PER_THOUSAND_M3_ABOVE = 5000
LOOKS_LIKE_KWH_EDGE_ABOVE = 1000
HIGH_CZK_PER_MWH = 15_000
HIGH_CZK_PER_MONTH = 3000
HIGH_DISCOUNT = 500
CAPACITY_STARTS_MWH = CAPACITY_ABOVE_MWH
LOW_STATED_CZK_PER_MWH = 300
USUAL_MARKET_OPERATOR_FEE = (Decimal("0.1"), Decimal(50))
BANDS_DIFFER_AT_MOST = 3
FAR_AHEAD = timedelta(days=3 * 366)


def slips(sheet: Sheet) -> Iterator[Problem]:
    today = timezone.localdate()
    for index, band in enumerate(sheet.bands):
        for field, message in _band_slips(band):
            yield warning(field, message, index)
    if sheet.valid_from > today + FAR_AHEAD:
        yield warning("valid_from", _("This is more than three years ahead."))
    if isinstance(sheet, PriceList):
        yield from _list_slips(sheet, today)
        return
    least, most = USUAL_MARKET_OPERATOR_FEE
    if not least <= sheet.market_operator_czk_per_mwh <= most:
        yield warning("market_operator_czk_per_mwh", _("This is unusual. Check the unit."))


def _list_slips(price_list: PriceList, today: date) -> Iterator[Problem]:
    if price_list.checked_on > today:
        yield warning("checked_on", _("This day is in the future."))
    if (price_list.ztp_discount_czk_per_mwh or 0) > HIGH_DISCOUNT:
        yield warning("ztp_discount_czk_per_mwh", _("This is unusually high."))
    if price_list.fixed_until and not (price_list.contract_until or price_list.contract_months):
        message = _("It is empty, so the offer counts as one with no commitment. Is that right?")
        yield warning("contract_until", message)
    dearest = max(band.czk_per_mwh for band in price_list.bands)
    for index, band in enumerate(price_list.bands):
        price = band.czk_per_mwh
        if price < TOO_FEW_CZK_PER_MWH:
            continue  # already questioned
        if price * BANDS_DIFFER_AT_MOST < dearest:
            yield warning("czk_per_mwh", _("This is far below another band's price."), index)
        elif price < LOW_STATED_CZK_PER_MWH and not price_list.is_spot:
            yield warning("czk_per_mwh", _("This is unusually low for a whole price."), index)


def _band_slips(band: Band) -> Iterator[tuple[str, str]]:
    if not band.czk_per_mwh:
        yield "czk_per_mwh", _("The price is zero.")
    elif looks_per_kwh(band.czk_per_mwh):
        yield "czk_per_mwh", _("This looks like Kč/kWh, not Kč/MWh.")
    elif band.czk_per_mwh > HIGH_CZK_PER_MWH:
        yield "czk_per_mwh", _("This is unusually high.")
    if (band.czk_per_month or 0) > HIGH_CZK_PER_MONTH:
        yield "czk_per_month", _("This is unusually high.")
    if (band.czk_per_m3_capacity or 0) > LOOKS_PER_THOUSAND_M3_ABOVE:
        yield "czk_per_m3_capacity", _("This looks like a price per 1000 m³, not per m³.")
    if (band.to_mwh or 0) > LOOKS_LIKE_KWH_EDGE_ABOVE:
        yield "to_mwh", _("This looks like kWh, not MWh.")
    if band.from_mwh < CAPACITY_STARTS_MWH:
        if band.czk_per_m3_capacity:
            yield "czk_per_m3_capacity", _("Capacity is usually charged only above 63 MWh.")
        elif band.czk_per_month is None:
            yield "czk_per_month", _("There is no monthly fee. Enter 0 if that is right.")
