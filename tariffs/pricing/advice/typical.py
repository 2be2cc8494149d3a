"""What typical visitors are told, for staff to keep an eye on."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from ..basis import CannotPrice
from ..catalogue import Catalogue
from ..comparison import Comparison, compare
from ..prices import CATEGORIES
from ..query import Query
from ..ranking import RankedOffer
from ..standing import TYPICAL_KWH


def typical_comparisons(catalogue: Catalogue, day: date) -> Iterator[Comparison]:
    """For each area, category and typical use that can be priced."""
    for area in catalogue.areas:
        for category in CATEGORIES:
            for kwh in TYPICAL_KWH.values():
                with suppress(CannotPrice):
                    yield compare(catalogue, Query(area.code, day, kwh, category=category))


def typical_leads(catalogue: Catalogue, day: date) -> dict[Query, RankedOffer | None]:
    return {found.query: found.advice.lead for found in typical_comparisons(catalogue, day)}
