"""Whether a document says what we already publish. Nothing here writes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import product

from tariffs.documents.price_lists.readings import ListReading
from tariffs.pricing.prices import CATEGORIES, Band, PriceList, band_for, edges_of


@dataclass(frozen=True, slots=True)
class Match:
    lists: dict[int, PriceList]  # by primary key
    confirms_today: bool  # False: one of the two has ended, or the document's start is in doubt
    silent_above_mwh: Decimal | None  # our bands go on, neither confirmed nor removed
    silent_areas: frozenset[str]  # the lists cover them, and the document doesn't name them
    silent_categories: frozenset[str]


def matching_lists(
    reading: ListReading,
    published: Mapping[int, PriceList],
    today: date,
    *,
    open_ended: bool = False,
) -> Match | None:
    """The lists with the document's prices in every area and category that it names.

    `open_ended`: a footnote lifts the last band's limit. Suggested terms are not compared.
    """
    if reading.refusal or not reading.bands:
        return None
    key = reading.supplier.casefold(), reading.product.casefold()
    start = reading.valid_from or today
    # Our list may start on the day that we first saw it, later than the document does.
    for day in (min(max(start, today), reading.valid_to or date.max), start):
        equal = {
            pk: ours
            for pk, ours in published.items()
            if ours.product_key == key and _is_equal(reading, ours, day, open_ended)
        }
        if lists := _covering(reading, equal):
            return _match(reading, lists, today, _printed_on(reading, day, open_ended))
    return None


def same_prices(printed: tuple[Band, ...], ours: tuple[Band, ...]) -> bool:
    """As far as the printed bands reach, however either is cut."""
    edges = edges_of(printed) | edges_of(ours)
    top = printed[-1].to_mwh or max(edges, default=Decimal(0)) + 1
    return all(_at(printed, mwh) == _at(ours, mwh) for mwh in {top, *edges} if mwh <= top)


def silent_above(printed: tuple[Band, ...], ours: PriceList) -> Decimal | None:
    """Where the printed bands stop, if ours go on."""
    top, our_top = printed[-1].to_mwh, ours.bands[-1].to_mwh
    return top if top is not None and (our_top is None or our_top > top) else None


def _at(bands: tuple[Band, ...], mwh: Decimal) -> tuple[object, ...] | None:
    if (band := band_for(bands, mwh)) is None:
        return None
    return band.czk_per_mwh, band.czk_per_month or 0, band.czk_per_m3_capacity or 0


def _printed_on(reading: ListReading, day: date, open_ended: bool) -> tuple[Band, ...]:
    started = [reading.bands, *(bands for start, bands in reading.steps if start <= day)]
    *lower, last = (band.as_band() for band in started[-1])
    return *lower, replace(last, to_mwh=None) if open_ended else last


def _is_equal(reading: ListReading, ours: PriceList, day: date, open_ended: bool) -> bool:
    if not ours.valid_from <= day <= (ours.valid_to or date.max):
        return False
    if reading.pricing != ours.pricing or reading.fixed_until not in (None, ours.fixed_until):
        return False
    changes = {day, *reading.step_days, *(step.valid_from for step in ours.steps)}
    return all(
        same_prices(_printed_on(reading, change, open_ended), ours.bands_on(change))
        for change in changes
        if change >= day
    )


def _covering(reading: ListReading, equal: dict[int, PriceList]) -> dict[int, PriceList]:
    """A document that names no category is held against households' lists, else businesses'."""
    areas = reading.areas or {area for ours in equal.values() for area in ours.areas}
    for categories in [reading.categories] if reading.categories else [[c] for c in CATEGORIES]:
        places = set(product(areas, categories))
        held = {pk: places & set(product(o.areas, o.categories)) for pk, o in equal.items()}
        if places and places == set().union(*held.values()):
            return {pk: equal[pk] for pk in held if held[pk]}
    return {}


def _match(
    reading: ListReading, lists: dict[int, PriceList], today: date, printed: tuple[Band, ...]
) -> Match:
    start, found = reading.valid_from or today, lists.values()
    ends = [reading.valid_to, *(ours.valid_to for ours in found)]
    return Match(
        lists,
        confirms_today=not reading.dates_compete
        and all(end is None or end >= today for end in ends)
        # Next year's document doesn't show that this year's list still holds.
        and all(start <= max(today, ours.valid_from) for ours in found),
        silent_above_mwh=next(filter(None, (silent_above(printed, ours) for ours in found)), None),
        silent_areas=frozenset(a for ours in found for a in ours.areas) - set(reading.areas),
        silent_categories=frozenset(c for ours in found for c in ours.categories)
        - set(reading.categories),
    )
