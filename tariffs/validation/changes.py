"""Changes from earlier prices that are allowed but probably mistakes."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.catalogue.identity import Sheet
from tariffs.presentation import formats
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import Tariff, band_for

from .problems import Problem, warning

BIG_JUMP = Decimal("0.3")
COMPARABLE_WITHIN = timedelta(days=366)
# Small fees move by large percentages, so they must also move by this much.
BAND_JUMPS = {"czk_per_mwh": 0, "czk_per_month": 100, "czk_per_m3_capacity": 0}
TARIFF_JUMPS = {"market_operator_czk_per_mwh": 3, "capacity_divisor": 0}


def after_period(sheet: Sheet, previous: Sheet) -> Iterator[Problem]:
    """Against the sheet that comes before it in time."""
    start, end = sheet.valid_from, previous.valid_to
    if start - (end or start) > COMPARABLE_WITHIN:
        return
    yield from _jumps(sheet, previous)
    if end and end + ONE_DAY < start:
        period = formats.period(end + ONE_DAY, start - ONE_DAY)
        yield warning("valid_from", _("This leaves no prices for %(period)s.") % {"period": period})
    if isinstance(sheet, Tariff) and sheet.bands == previous.bands:
        yield warning("bands", _("All prices are the same as in the previous period."))


def after_edit(sheet: Sheet, stored: Sheet) -> Iterator[Problem]:
    """Against its own published version."""
    yield from _jumps(sheet, stored)
    now, before = sheet.bands[-1].to_mwh, stored.bands[-1].to_mwh if stored.bands else Decimal(0)
    if now is not None and (before is None or now < before):
        message = _("The bands now end at %(limit)s; they used to reach higher.")
        yield warning("bands", message % {"limit": formats.mwh(now)})
    if isinstance(sheet, Tariff) or isinstance(stored, Tariff):
        return
    if sheet.checked_on < stored.checked_on:
        yield warning("checked_on", _("This is earlier than the last check. Is the file old?"))


def _jump(before: Decimal | None, now: Decimal | None, least: int) -> str:
    if not (before and now and abs(now - before) > max(before * BIG_JUMP, Decimal(least))):
        return ""
    prices = {"before": formats.price(before), "now": formats.price(now)}
    return _("A big jump, from %(before)s to %(now)s.") % prices


def _jumps(sheet: Sheet, earlier: Sheet) -> Iterator[Problem]:
    """One warning for each price column, at the first band that jumps."""
    if getattr(sheet, "pricing", None) != getattr(earlier, "pricing", None):
        yield warning("pricing", _("It has changed. A spot list's price is only its margin."))
        return
    for field, least in TARIFF_JUMPS.items():
        if message := _jump(getattr(earlier, field, None), getattr(sheet, field, None), least):
            yield warning(field, message)
    pairs = [(band_for(earlier.bands, b.to_mwh or b.from_mwh + 1), b) for b in sheet.bands]
    for field, least in BAND_JUMPS.items():
        for index, (old, new) in enumerate(pairs):
            if message := _jump(getattr(old, field, None), getattr(new, field), least):
                yield warning(field, message, index)
                break
