"""Published sheets in order of time, to find overlaps and predecessors quickly."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from operator import attrgetter

from django.utils.translation import gettext as _

from tariffs.catalogue.identity import Key, Sheet
from tariffs.pricing.prices import Tariff
from tariffs.wording import formats

from .problems import Problem

_start = attrgetter("valid_from")


def _timeline_keys(sheet: Sheet) -> list[Key]:
    if isinstance(sheet, Tariff):
        return [(sheet.area,)]
    product = sheet.product_key
    return [(*product, a, c) for a in sorted(sheet.areas) for c in sorted(sheet.categories)]


def _coincide(one: Sheet, other: Sheet) -> bool:
    ends = (one.valid_to or date.max, other.valid_to or date.max)
    return max(one.valid_from, other.valid_from) <= min(ends)


class Timelines:
    """One timeline per area's tariffs, and one per product, area and category."""

    def __init__(self, sheets: Iterable[Sheet]) -> None:
        self._lines: dict[Key, list[Sheet]] = defaultdict(list)
        for sheet in sorted(sheets, key=_start):
            for key in _timeline_keys(sheet):
                self._lines[key].append(sheet)

    def _neighbours(self, sheet: Sheet) -> Iterator[Sheet]:
        for key in _timeline_keys(sheet):
            line = self._lines.get(key, [])
            place = bisect_left(line, sheet.valid_from, key=_start)
            yield from (
                other for other in line[max(place - 1, 0) : place + 2] if other is not sheet
            )

    def previous(self, sheet: Sheet) -> Sheet | None:
        earlier = (other for other in self._neighbours(sheet) if _start(other) < _start(sheet))
        return max(earlier, key=_start, default=None)

    def overlapping(self, sheet: Sheet) -> list[Sheet]:
        return list({id(o): o for o in self._neighbours(sheet) if _coincide(sheet, o)}.values())

    def in_other_areas(self, tariff: Tariff) -> list[Tariff]:
        """The other areas' tariffs that share a day with this one."""
        others = (other for line in self._lines.values() for other in line)
        return [
            other
            for other in others
            if isinstance(other, Tariff) and other.area != tariff.area and _coincide(tariff, other)
        ]

    def overlaps(self, sheet: Sheet) -> Iterator[Problem]:
        periods = {(other.valid_from, other.valid_to): None for other in self.overlapping(sheet)}
        for start, end in periods:
            if isinstance(sheet, Tariff):
                message = _("The validity overlaps this area's tariff valid %(period)s.")
            else:
                message = _(
                    "The validity overlaps the list of %(name)s valid %(period)s "
                    "for the same area and category."
                )
            advice = _("The earlier one must end before the later one starts.")
            facts = {"period": formats.period(start, end), "name": getattr(sheet, "name", "")}
            yield Problem("valid_from", f"{message % facts} {advice}", code="overlap")
