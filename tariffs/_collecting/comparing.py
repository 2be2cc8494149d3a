"""One document's list against the product's published ones. Nothing here writes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta

from django.utils.translation import gettext_lazy as _

from tariffs.documents.price_lists.readings import BandReading, ListReading
from tariffs.editing._matching import matching_lists, silent_above
from tariffs.editing.publishing import for_new_prices
from tariffs.pricing.basis import SMALL_BUSINESS_MAX_MWH
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import CAPACITY_ABOVE_MWH, HOUSEHOLD, Band, PriceList, Step

from .sightings import CHANGED, CONFIRMED, IGNORED, NEW, UNREADABLE, Offer

Lists = Mapping[int, PriceList]
# Early in a year, lists that are still on sale print last year's regulated prices.
_OLD_TARIFF_AFTER = timedelta(days=180)


@dataclass(frozen=True, slots=True)
class Verdict:
    outcome: str
    sentences: tuple[object, ...]
    equal: tuple[int, ...] = ()  # the published lists that it confirms
    contradicted: tuple[int, ...] = ()
    old: int | None = None  # the one that the draft follows
    draft: PriceList | None = None
    is_safe: bool = False  # its prices are proved, and nothing about it needs a second look


def has_ended(reading: ListReading, today: date) -> bool:
    """It says so, or it prints the regulated prices of a year that is long over."""
    if reading.valid_to:
        return reading.valid_to < today
    printed = reading.tariff or reading.new_tariff
    last_day = printed.valid_to if printed and printed.valid_from != date.min else None
    is_recent = reading.valid_from and today - reading.valid_from < _OLD_TARIFF_AFTER
    return bool(last_day and last_day + _OLD_TARIFF_AFTER < today and not is_recent)


def is_superseded(reading: ListReading, others: list[ListReading], today: date) -> bool:
    """A later list of the product has started wherever this one applies."""
    later = [
        other
        for other in others
        if reading.valid_from
        and other.valid_from
        and reading.valid_from < other.valid_from <= today
        if not other.categories or {*reading.categories} <= {*other.categories}
    ]
    covered = {area for other in later for area in other.areas}
    return bool(later) and ({*reading.areas} <= covered or not covered)


def _shared(ours: frozenset[str], printed: list[str]) -> frozenset[str]:
    return ours & {*printed} if printed else ours


def _is_about(reading: ListReading, ours: PriceList) -> bool:
    return bool(_shared(ours.areas, reading.areas) and _shared(ours.categories, reading.categories))


def _up_to(bands: list[BandReading], ours: PriceList) -> list[BandReading]:
    """Most of our lists stop at 63 MWh, and a band beyond ours contradicts nothing."""
    top = ours.bands[-1].to_mwh if ours.bands else None
    kept = [band for band in bands if top is None or band.from_mwh < top]
    last = kept[-1]
    return [*kept[:-1], replace(last, to_mwh=top)] if top and (last.to_mwh or top) >= top else kept


def _has_its_prices(offer: Offer, ours: PriceList, today: date) -> bool:
    reading = offer.reading
    narrowed = replace(
        reading,
        areas=sorted(_shared(ours.areas, reading.areas)),
        categories=sorted(_shared(ours.categories, reading.categories)),
        bands=_up_to(reading.bands, ours),
        later_prices=[_up_to(step, ours) for step in reading.later_prices],
    )
    return matching_lists(narrowed, {0: ours}, today) is not None


def _is_proved(reading: ListReading) -> bool:
    """Two of the three areas have no regulated prices above 63 MWh to prove that band by."""
    bands = [band for step in (reading.bands, *reading.later_prices) for band in step]
    return all(band.is_proved for band in bands if band.from_mwh < CAPACITY_ABOVE_MWH)


def _stops_short(offer: Offer, ours: PriceList) -> bool:
    top = silent_above(tuple(band.as_band() for band in offer.reading.bands), ours)
    return top is not None and top < SMALL_BUSINESS_MAX_MWH


def verdict_on(offer: Offer, lists: Lists, today: date) -> Verdict:
    """`lists` are the product's published ones, ended too."""
    reading = offer.reading
    if not lists:
        return _new(offer, today)
    day = max(reading.valid_from or today, today)
    about = {pk: ours for pk, ours in lists.items() if _is_about(reading, ours)}
    in_force = {pk: o for pk, o in about.items() if o.valid_from <= day <= (o.valid_to or day)}
    equal = {
        pk: ours
        for pk, ours in in_force.items()
        if (reading.valid_from or date.min) <= ours.valid_from
        and _has_its_prices(offer, ours, today)
    }
    if equal and (
        equal == in_force or (not reading.categories and _covers_its_areas(reading, equal))
    ):
        return _same(offer, equal)
    differing = {pk: ours for pk, ours in in_force.items() if pk not in equal}
    if _is_history(offer, about, differing, today):
        return Verdict(IGNORED, (_("It is an older list of this product."),))
    verdict = _changed(offer, differing or about or lists, lists, today)
    confirmed = _same(offer, equal).equal if equal else ()
    contradicted = tuple(differing) if day == today else ()
    return replace(verdict, equal=confirmed, contradicted=contradicted)


def _covers_its_areas(reading: ListReading, equal: Lists) -> bool:
    return {*reading.areas} <= {area for ours in equal.values() for area in ours.areas}


def _same(offer: Offer, equal: Lists) -> Verdict:
    if not _is_proved(offer.reading):
        return Verdict(UNREADABLE, (_("Its prices seem to be ours, but no sum proves them."),))
    whole = tuple(pk for pk, ours in equal.items() if not _stops_short(offer, ours))
    if not whole:
        return Verdict(UNREADABLE, (_("Its prices are ours, but it lacks our highest band."),))
    return Verdict(CONFIRMED, (_("Its prices are proved, and equal to ours."),), equal=whole)


def _is_history(offer: Offer, about: Lists, differing: Lists, today: date) -> bool:
    """It starts before a list that we have ended, or before one that a document has verified."""
    start = offer.reading.valid_from
    ended = [ours for ours in about.values() if (ours.valid_to or today) < today]
    if not differing:
        return any((start or date.min) <= (ours.valid_to or today) for ours in ended)
    if start is None or any(start >= ours.valid_from for ours in differing.values()):
        return False
    is_verified = (
        all(ours.verified_on for ours in differing.values()) and not offer.sighting.on_sale
    )
    earlier = (replace(ours, valid_from=start, valid_to=None) for ours in ended)
    return is_verified or any(_has_its_prices(offer, ours, today) for ours in earlier)


def _bands(offer: Offer, bands: list[BandReading], categories: frozenset[str]) -> tuple[Band, ...]:
    *lower, last = (band.as_band() for band in bands)
    is_open = offer.has_no_upper_limit and HOUSEHOLD in categories
    is_open = is_open and last.from_mwh >= CAPACITY_ABOVE_MWH
    return *lower, replace(last, to_mwh=None) if is_open else last


def _priced(offer: Offer, terms: PriceList, start: date, today: date) -> PriceList:
    reading, categories = offer.reading, terms.categories
    steps = tuple(Step(day, _bands(offer, bands, categories)) for day, bands in reading.steps)
    return replace(
        terms,
        valid_to=reading.valid_to,
        checked_on=today,
        pricing=reading.pricing,
        bands=_bands(offer, reading.bands, categories),
        steps=steps,
        valid_from=reading.valid_from or start,
        source_url=offer.sighting.web_address if len(offer.sighting.web_address) <= 500 else "",
        reference=False,
        verified_on=None,
    ).since(start)


def _new(offer: Offer, today: date) -> Verdict:
    reading = offer.reading
    terms = PriceList(
        id="",
        supplier=reading.supplier,
        product=reading.product,
        areas=frozenset(reading.areas),
        categories=frozenset(reading.categories or [HOUSEHOLD]),
        valid_from=today,
        valid_to=None,
        checked_on=today,
        bands=(),
        fixation_months=0 if reading.fixed_until else reading.fixation_months or 0,
        contract_months=reading.contract_months or None,
        fixed_until=reading.fixed_until,
        known_from=today,
    )
    sentences = (
        _("We don't have this product. Confirm its fixation, commitment and customers."),
        *_doubts(reading),
    )
    return Verdict(NEW, sentences, draft=_priced(offer, terms, reading.valid_from or today, today))


def _doubts(reading: ListReading) -> list[object]:
    doubts: list[object] = [] if reading.is_proved else [_("No sum proves some of its prices.")]
    if reading.valid_from is None:
        doubts.append(_("It gives no clear start, so the draft starts today."))
    return doubts


def _changed(offer: Offer, followed: Lists, lists: Lists, today: date) -> Verdict:
    reading = offer.reading
    pk = max(
        followed, key=lambda pk: (HOUSEHOLD in followed[pk].categories, followed[pk].valid_from)
    )
    old, printed_start = followed[pk], reading.valid_from or today
    # Days that our list has been ranked on keep its prices, unless the document starts within them.
    start = printed_start if printed_start > old.valid_from else max(today, printed_start)
    held = frozenset(category for ours in followed.values() for category in ours.categories)
    categories = _shared(held, reading.categories) if reading.categories else old.categories
    terms = replace(
        for_new_prices(old),
        areas=frozenset(reading.areas) or old.areas,
        categories=categories or frozenset(reading.categories),
        caveats=(),
        known_from=today,
    )
    draft = _before_the_next(_priced(offer, terms, start, today), lists)
    doubts = [*_doubts(reading), *_doubts_about_the_change(offer, old, followed, start)]
    is_same = _has_its_prices(offer, old, today)
    sentence = (
        _("It has our prices, from a later day.") if is_same else _("Its prices differ from ours.")
    )
    return Verdict(CHANGED, (sentence, *doubts), old=pk, draft=draft, is_safe=not doubts)


def _before_the_next(draft: PriceList, lists: Lists) -> PriceList:
    ends = [
        ours.valid_from - ONE_DAY
        for ours in lists.values()
        if ours.valid_from > draft.valid_from
        if ours.areas & draft.areas and ours.categories & draft.categories
    ]
    return replace(draft, valid_to=min(filter(None, [draft.valid_to, *ends]), default=None))


def _doubts_about_the_change(
    offer: Offer, old: PriceList, followed: Lists, start: date
) -> list[object]:
    reading = offer.reading
    is_older = (reading.valid_from or start) < old.valid_from and not offer.sighting.on_sale
    printed_terms = (
        (reading.fixation_months, old.fixation_months, old.fixed_until),
        (reading.contract_months, old.contract_months or 0, old.contract_until),
    )
    terms = {(o.fixation_months, o.contract_months, o.open_to) for o in followed.values()}
    doubts = {
        _("It starts before our list does, so it may be out of date."): is_older,
        _("It lacks our highest band."): _stops_short(offer, old),
        _("It seems to give another fixation or commitment."): any(
            printed not in (None, ours) and not until for printed, ours, until in printed_terms
        )
        or reading.fixed_until not in (None, old.fixed_until)
        or len(terms) > 1,
        _("We have no list of this product for that day and place."): not _is_about(reading, old)
        or (old.discontinued and (old.valid_to or start) < start),
    }
    return [sentence for sentence, holds in doubts.items() if holds]
