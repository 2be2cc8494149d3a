"""Changes from earlier prices that are allowed but probably mistakes."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.catalogue.identity import Sheet, prices_and_terms
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import Band, Tariff, Tax, band_for
from tariffs.wording import formats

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
        message = _("This leaves no prices for %(period)s.") % {"period": period}
        yield warning("valid_from", message, code="gap")
    if _offer_in(sheet) == _offer_in(previous):
        message = _("All prices are the same as in the previous period.")
        yield warning("bands", message, code="unchanged")


def _offer_in(sheet: Sheet) -> object:
    return sheet.bands if isinstance(sheet, Tariff) else prices_and_terms(sheet)


def between_areas(tariff: Tariff, others: list[Tariff]) -> Iterator[Problem]:
    fee = tariff.market_operator_czk_per_mwh
    for other in (other for other in others if other.market_operator_czk_per_mwh != fee):
        message = _(
            "This fee is the same in the whole country, "
            "but another area has %(fee)s for %(period)s."
        )
        facts = {
            "fee": formats.price(other.market_operator_czk_per_mwh),
            "period": formats.period(other.valid_from, other.valid_to),
        }
        yield warning("market_operator_czk_per_mwh", message % facts)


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


def _paired_bands(sheet: Sheet, earlier: Sheet) -> list[tuple[Band | None, Band]]:
    return [(band_for(earlier.bands, b.to_mwh or b.from_mwh + 1), b) for b in sheet.bands]


def vat_slips(sheet: Sheet, earlier: Sheet, tax: Tax) -> Iterator[Problem]:
    """A price that has moved by exactly VAT in every band, give or take rounding."""
    factor, pairs = 1 + tax.vat_rate, _paired_bands(sheet, earlier)
    for field in BAND_JUMPS:
        values = ((getattr(old, field, None), getattr(new, field)) for old, new in pairs)
        prices = [(old, new) for old, new in values if old and new]
        if not prices or any(old == new for old, new in prices):
            continue
        if all(_is_rounded(old * factor, new) for old, new in prices):
            message = _("These are exactly the earlier prices plus VAT. Enter prices without VAT.")
            yield warning(field, message)
        elif all(_is_rounded(new * factor, old) for old, new in prices):
            message = _("These are exactly the earlier prices less VAT. Was it taken off twice?")
            yield warning(field, message)


def _is_rounded(exact: Decimal, printed: Decimal) -> bool:
    """To whole crowns if it has no haléře, else to within one."""
    return abs(exact - printed) <= (Decimal("0.01") if printed % 1 else Decimal("0.5"))


def _jumps(sheet: Sheet, earlier: Sheet) -> Iterator[Problem]:
    """One warning for each price column, at the first band that jumps."""
    if getattr(sheet, "pricing", None) != getattr(earlier, "pricing", None):
        yield warning("pricing", _("It has changed. A spot list's price is only its margin."))
        return
    for field, least in TARIFF_JUMPS.items():
        if message := _jump(getattr(earlier, field, None), getattr(sheet, field, None), least):
            yield warning(field, message)
    pairs = _paired_bands(sheet, earlier)
    for field, least in BAND_JUMPS.items():
        for index, (old, new) in enumerate(pairs):
            if message := _jump(getattr(old, field, None), getattr(new, field), least):
                yield warning(field, message, index)
                break
