"""Values that are allowed but probably mistyped."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal

from django.utils import timezone
from django.utils.translation import gettext as _

from tariffs.catalogue.identity import Sheet
from tariffs.presentation import formats
from tariffs.pricing.prices import Band, PriceList, Tariff, band_for
from tariffs.pricing.units import looks_per_kwh

from .problems import Problem

LOOKS_PER_THOUSAND_M3_ABOVE = 5000
LOOKS_LIKE_KWH_EDGE_ABOVE = 1000
HIGH_CZK_PER_MWH = 15_000
HIGH_CZK_PER_MONTH = 3000
HIGH_DISCOUNT = 500
CAPACITY_STARTS_MWH = 63
BIG_JUMP = Decimal("0.3")
COMPARABLE_WITHIN = timedelta(days=366)


def _warning(field: str, message: str, band: int | None = None) -> Problem:
    return Problem(field, message, band, is_warning=True)


def slips(sheet: Sheet, previous: Sheet | None) -> Iterator[Problem]:
    for index, band in enumerate(sheet.bands):
        for field, message in _band_slips(band):
            yield _warning(field, message, index)
    if isinstance(sheet, PriceList):
        if sheet.checked_on > timezone.localdate():
            yield _warning("checked_on", _("This day is in the future."))
        if (sheet.ztp_discount_czk_per_mwh or 0) > HIGH_DISCOUNT:
            yield _warning("ztp_discount_czk_per_mwh", _("This is unusually high."))
    elif sheet.market_operator_czk_per_mwh < Decimal("0.1"):
        yield _warning("market_operator_czk_per_mwh", _("This looks like Kč/kWh, not Kč/MWh."))
    if previous and sheet.valid_from - (previous.valid_to or sheet.valid_from) < COMPARABLE_WITHIN:
        yield from jumps(sheet, previous)
        if isinstance(sheet, Tariff) and sheet.bands == previous.bands:
            yield _warning("bands", _("All prices are the same as in the previous period."))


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


def jumps(sheet: Sheet, previous: Sheet) -> Iterator[Problem]:
    """One warning for each price column, at the first band that jumps."""
    if getattr(sheet, "pricing", None) != getattr(previous, "pricing", None):
        return
    olds = [band_for(previous.bands, band.to_mwh or band.from_mwh + 1) for band in sheet.bands]
    # Small fees move by large percentages, so a fee must also move by real money.
    for field, least in (("czk_per_mwh", 0), ("czk_per_month", 100), ("czk_per_m3_capacity", 0)):
        pairs = zip((getattr(old, field, None) for old in olds), sheet.bands, strict=True)
        found = [
            (index, before, now)
            for index, (before, band) in enumerate(pairs)
            if before and (now := getattr(band, field))
            if abs(now - before) > max(before * BIG_JUMP, least)
        ]
        if found:
            (index, before, now), *more = found
            prices = {"before": formats.price(before), "now": formats.price(now)}
            message = _("A big jump, from %(before)s to %(now)s.") % prices
            if more:
                message += " " + _("Later bands jump too: %(count)s.") % {"count": len(more)}
            yield _warning(field, message, index)
