"""From what was on offer on one day to the changes in one product's lists. Nothing here writes.

A list can cover several places, each an area with a category, and a file may cut them otherwise.
So each place's future is worked out alone, and then matched against the stored lists.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tariffs.catalogue.identity import key_of, prices_and_terms
from tariffs.pricing.availability import CHECK_HOLDS
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import Band, PriceList

from .publishing import for_new_prices

Place = tuple[str, str]
Slot = tuple[Place, date]  # a place from a day on
# Fills in what the file has no column for, from the list that it follows.
Complete = Callable[[PriceList, PriceList], PriceList]

KEPT, CLOSED, STARTED = "kept", "closed", "started"


@dataclass(frozen=True, slots=True)
class Step:
    kind: str
    pk: int | None  # the row to overwrite
    old: PriceList | None  # for a started list, the one that it follows
    new: PriceList | None  # None: it never comes into force, and is withdrawn
    filed: PriceList | None = None  # the file's list behind it
    gone: frozenset[Place] = frozenset()  # where nothing follows a closed list


class _Wanted(NamedTuple):
    sheet: PriceList
    old: PriceList | None
    filed: PriceList | None


def places_of(price_list: PriceList) -> list[Place]:
    return [(a, c) for a in sorted(price_list.areas) for c in sorted(price_list.categories)]


def as_lists(price_list: PriceList, places: Iterable[Place]) -> Iterator[PriceList]:
    """As few copies as cover exactly these places."""
    areas_of, categories_of = defaultdict(set), defaultdict(set)
    for area, category in sorted(places):
        areas_of[category].add(area)
    for category, areas in areas_of.items():
        categories_of[frozenset(areas)].add(category)
    for same_areas, categories in categories_of.items():
        yield replace(price_list, areas=same_areas, categories=frozenset(categories))


class ProductRefresh:
    def __init__(
        self, day: date, stored: dict[int, PriceList], filed: list[PriceList], complete: Complete
    ) -> None:
        """`stored` has not ended before the day, and `filed` starts on it or later."""
        self.day, self.stored, self.complete = day, stored, complete
        self.held = {slot: item for item in stored.values() for slot in self._slots(item)}
        self.wanted = {
            slot: _Wanted(item, item, None)
            for slot, item in self.held.items()
            if item.valid_from > day or item.reference
        }
        for item in filed:
            self.wanted |= {slot: self._from_file(item, slot) for slot in self._slots(item)}
        self._end_each_before_the_next()

    def _slots(self, item: PriceList) -> list[Slot]:
        return [(place, max(item.valid_from, self.day)) for place in places_of(item)]

    def _from_file(self, filed: PriceList, slot: Slot) -> _Wanted:
        same_start = self.held.get(slot)
        old = same_start or self.held.get((slot[0], self.day))
        new = replace(filed, known_from=self.day)
        if old is None:
            return _Wanted(new, None, filed)
        if same_start:
            seen = self.complete(old, filed)
            if prices_and_terms(seen) == prices_and_terms(
                old.since(slot[1])
            ) and not self._has_lapsed(old):
                return _Wanted(self._checked(old, seen), old, filed)
        new = self.complete(for_new_prices(old), new)
        if same_start and old.valid_from > self.day:  # a corrected announcement
            new = replace(new, known_from=old.known_from)
        return _Wanted(replace(new, supplier=old.supplier, product=old.product), old, filed)

    def _has_lapsed(self, old: PriceList) -> bool:
        """Checking it again would put it back into the rankings of the days that it missed."""
        return old.valid_from < self.day and old.checked_on + CHECK_HOLDS < self.day - ONE_DAY

    def _checked(self, old: PriceList, seen: PriceList) -> PriceList:
        end = seen.valid_to or old.valid_to
        return replace(
            old,
            bands=_with_stated_zeros(old.bands, seen.bands_on(old.valid_from)),
            steps=tuple(
                step._replace(bands=_with_stated_zeros(step.bands, seen.bands_on(step.valid_from)))
                for step in old.steps
            ),
            checked_on=max(old.checked_on, self.day),
            valid_to=end,
            discontinued=old.discontinued and end == old.valid_to,
            caveats=seen.caveats,
            rise_expected_on=seen.rise_expected_on,
            supply_starts_on=seen.supply_starts_on,
            bonus_condition=seen.bonus_condition,
            source_url=seen.source_url or old.source_url,
        )

    def _end_each_before_the_next(self) -> None:
        for slot, (next_place, next_start) in pairwise(sorted(self.wanted)):
            wanted = self.wanted[slot]
            if slot[0] == next_place and (wanted.sheet.valid_to or date.max) >= next_start:
                ended = replace(wanted.sheet, valid_to=next_start - ONE_DAY)
                self.wanted[slot] = wanted._replace(sheet=ended)

    def steps(self) -> list[Step]:
        unmet, steps = dict(self.wanted), []
        for pk, old in self.stored.items():
            wanted_in_slots = [unmet.get(slot) for slot in self._slots(old)]
            carried_on = [
                wanted for wanted in wanted_in_slots if wanted and wanted.sheet.id == old.id
            ]
            if (
                len(carried_on) == len(wanted_in_slots)
                and len({w.sheet.valid_to for w in carried_on}) == 1
            ):
                for slot in self._slots(old):
                    del unmet[slot]
                new = _with_all_caveats([wanted.sheet for wanted in carried_on])
                steps.append(Step(KEPT, pk, old, new, carried_on[0].filed))
            else:
                steps.append(self._closed(pk, old))
        return _in_place_where_possible(steps, list(self._started(unmet)))

    def _closed(self, pk: int, old: PriceList) -> Step:
        gone = frozenset(slot[0] for slot in self._slots(old) if slot not in self.wanted)
        ended = replace(old, valid_to=self.day - ONE_DAY, discontinued=bool(gone))
        return Step(CLOSED, pk, old, ended if old.valid_from < self.day else None, gone=gone)

    def _started(self, unmet: dict[Slot, _Wanted]) -> Iterator[Step]:
        groups: dict[_Wanted, list[Place]] = defaultdict(list)
        for (place, start), wanted in sorted(unmet.items(), key=lambda pair: pair[0]):
            known_from = self.day if start == self.day else wanted.sheet.known_from
            sheet = replace(wanted.sheet.since(start), id="", known_from=known_from)
            groups[wanted._replace(sheet=sheet)].append(place)
        for (sheet, old, filed), places in groups.items():
            for new in as_lists(sheet, places):
                yield Step(STARTED, None, old, new, filed)


def _with_all_caveats(parts: list[PriceList]) -> PriceList:
    """One list from the parts that a file cuts it into. Where dates differ, the warier holds."""
    return replace(
        parts[0],
        caveats=tuple(dict.fromkeys(code for part in parts for code in part.caveats)),
        rise_expected_on=min(filter(None, (p.rise_expected_on for p in parts)), default=None),
        supply_starts_on=max(filter(None, (p.supply_starts_on for p in parts)), default=None),
    )


def _in_place_where_possible(steps: list[Step], started: list[Step]) -> list[Step]:
    """A list that would replace one with the same start and places corrects it, under its id."""
    withdrawn = {key_of(step.old): step for step in steps if step.old and step.new is None}
    for step in started:
        twin = step.new and withdrawn.get(key_of(step.new))
        if twin and twin.old and step.new:
            steps.remove(twin)
            step = replace(step, pk=twin.pk, new=replace(step.new, id=twin.old.id))
        steps.append(step)
    return steps


def _with_stated_zeros(bands: tuple[Band, ...], seen: tuple[Band, ...]) -> tuple[Band, ...]:
    """Learning that there is no capacity charge is no new price. A blank unlearns nothing."""
    free = {(band.from_mwh, band.to_mwh) for band in seen if band.czk_per_m3_capacity == 0}
    return tuple(
        replace(band, czk_per_m3_capacity=Decimal(0))
        if band.czk_per_m3_capacity is None and (band.from_mwh, band.to_mwh) in free
        else band
        for band in bands
    )
