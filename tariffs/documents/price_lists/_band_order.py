"""Which of the sums that hold belongs to which band."""

from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from .arithmetic import Printed
from .columns import LOWEST_PRICE
from .readings import BandReading, Found
from .scan import Figure

# A rounded total could be met by chance, so its price must stand in the same row.
SAME_ROW_FIGURES = 8


class Sum(NamedTuple):
    """One printed figure, and the printed totals that it adds up to."""

    found: Found
    totals: list[Printed]
    places: list[Figure]  # where the figure itself is printed


def without_chance(found: list[list[Sum]], gas_tax: Decimal, net: set[Figure]) -> list[list[Sum]]:
    """Among hundreds of figures some add up by chance. Where several do, keeps the likelier."""
    tests = _signs_of_a_true_sum([sums[0] for sums in found if len(sums) == 1], net)
    kept = []
    for sums in found:
        # Businesses' price may be printed with the gas tax too.
        values = {each.found.value for each in sums}
        sums = [each for each in sums if (each.found.value or 0) - gas_tax not in values]
        for test in tests:
            sums = list(filter(test, sums)) or sums
        kept.append(sorted(sums, key=lambda each: each.totals[0].figure.order))
    return kept


def _signs_of_a_true_sum(certain: list[Sum], net: set[Figure]) -> list[Callable[[Sum], bool]]:
    taken = {total.value for each in certain for total in each.totals}
    usual = median(each.found.value or Decimal(0) for each in certain) if certain else Decimal(0)
    gaps = Counter(gap for each in certain for gap in _gaps(each))
    in_a_row = {gap for gap, count in gaps.items() if count > len(certain) / 2}
    return [
        lambda each: each.found.value not in taken and each.totals[0].value not in taken,
        lambda each: each.places[0] in net,
        lambda each: usual < LOWEST_PRICE or (each.found.value or 0) > usual / 2,
        lambda each: bool(in_a_row & _gaps(each)),
    ]


def _gaps(added: Sum) -> set[int]:
    """How far a total stands from its figure, which is the same in each row of a table."""
    return {total.figure.order - place.order for total in added.totals for place in added.places}


def _by_total(sums: list[Sum]) -> list[Found]:
    """A figure for each printed total, in their order."""
    totals = sorted((total.figure.order, each) for each in sums for total in each.totals)
    return [each.found for _order, each in totals]


def assigned(
    groups: list[list[BandReading]], found: list[list[Sum]], end: int
) -> dict[BandReading, list[Found]]:
    """Each band's figure for each step. A group's bands share a regulated band, and so its sums."""
    rows = list(zip(groups, found, map(_by_total, found), strict=True))
    steps = min((len(sums) for bands, sums, _prices in rows if len(bands) == 1 and sums), default=1)
    has_a_total_each = any(len(prices) == len(bands) > 1 for bands, _sums, prices in rows)
    last = next((sums for sums in reversed(found) if sums), None)
    result: dict[BandReading, list[Found]] = {}
    for bands, sums, prices in rows:
        needed = len(bands) * steps
        if len(prices) == needed:
            result |= {band: prices[n * steps : (n + 1) * steps] for n, band in enumerate(bands)}
        elif len(sums) == steps and (len(prices) > needed or not has_a_total_each):
            result |= {band: [each.found for each in sums] for band in bands}
        elif sums is last and len(sums) == steps == 1 and _is_cut_off(sums[0], end):
            result |= dict.fromkeys(bands[: len(prices)], prices[:1])
    return result


def _is_cut_off(last: Sum, end: int) -> bool:
    return last.totals[-1].figure.order + SAME_ROW_FIGURES > end
