"""One list may be printed for several areas, or once with VAT and once without."""

from itertools import groupby

from tariffs.pricing.prices import CAPACITY_ABOVE_MWH

from .readings import ListReading


def distinct(lists: list[ListReading]) -> list[ListReading]:
    """The usable ones first."""
    kept: list[ListReading] = []
    for reading in sorted(lists, key=_preference):
        same = next((other for other in kept if _repeats(reading, other)), None)
        if same and reading.tariff:
            same.areas += [area for area in reading.areas if area not in same.areas]
        elif not same:
            kept.append(reading)
    telling = [reading for reading in kept if _has_prices(reading) or reading.new_tariff]
    return sorted(telling or kept[:1], key=lambda reading: (bool(reading.refusal), reading.line))


def _has_prices(reading: ListReading) -> bool:
    return any(not band.price.is_missing for band in reading.bands)


def _prices(reading: ListReading) -> list[object]:
    """Whatever the bands are cut like."""
    bands = [band.as_band() for step in (reading.bands, *reading.later_prices) for band in step]
    prices = ((b.czk_per_mwh, b.czk_per_month or 0, b.czk_per_m3_capacity) for b in bands)
    return [price for price, _run in groupby(prices)]


def _preference(reading: ListReading) -> tuple[bool, bool, bool]:
    reaches_the_top = any(band.from_mwh >= CAPACITY_ABOVE_MWH for band in reading.bands)
    return bool(reading.refusal), not reaches_the_top, not reading.is_proved


def _repeats(reading: ListReading, other: ListReading) -> bool:
    """The same prices; or for the same tariff, their first bands."""
    is_another_product = reading.product != other.product and reading.tariff == other.tariff
    is_another_product = (
        is_another_product
        and bool(reading.product and other.product)
        and not reading.product_is_new
    )
    if reading.new_tariff or reading.valid_from != other.valid_from or is_another_product:
        return False
    bands, others = ([band.as_band() for band in each.bands] for each in (reading, other))
    is_a_part = reading.tariff in (None, other.tariff) and bands == others[: len(bands)]
    return _prices(reading) == _prices(other) or (is_a_part and not reading.later_prices)
