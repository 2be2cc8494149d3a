"""How the periods of an invoice's lines lie against one another."""

from collections.abc import Iterable
from itertools import pairwise

from tariffs.pricing.days import ONE_DAY

from .rows import Span


def overlap(first: Span | None, second: Span | None) -> bool:
    return bool(first and second and first[0] <= second[1] and second[0] <= first[1])


def cover(spans: Iterable[Span | None], period: Span | None) -> bool:
    """Each day of the period is in exactly one span."""
    every = list(spans)
    dated = sorted(filter(None, every))
    if not dated or len(dated) < len(every) or (dated[0][0], dated[-1][1]) != period:
        return False
    return all(later[0] - earlier[1] == ONE_DAY for earlier, later in pairwise(dated))
