"""Suppliers' published lists, read a page at a time because ended ones pile up."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from django.db.models import Count, Max, Min, Q, QuerySet

from tariffs import models
from tariffs.pricing.catalogue import folded
from tariffs.pricing.prices import PriceList

from .sheets import read_price_lists


class Holding(NamedTuple):
    """How many lists we have of one supplier."""

    name: str
    current: int
    first_start: date
    last_end: date | None


def _public(today: date) -> QuerySet[models.PriceList]:
    return models.PriceList.objects.published().filter(valid_from__lte=today)


def holdings(today: date) -> list[Holding]:
    """Alphabetically. A supplier with no list that has started is left out."""
    rows = (
        _public(today)
        .order_by()
        .values_list("product__supplier__name")
        .annotate(
            current=Count("pk", filter=Q(valid_to=None) | Q(valid_to__gte=today)),
            first_start=Min("valid_from"),
            last_end=Max("valid_to"),
        )
    )
    return sorted((Holding(*row) for row in rows), key=lambda holding: folded(holding.name))


def ended_keys(supplier: str, today: date) -> list[int]:
    """The latest to end comes first."""
    rows = _public(today).filter(product__supplier__name=supplier, valid_to__lt=today)
    return list(rows.order_by("-valid_to", "product__name", "pk").values_list("pk", flat=True))


def read_lists(keys: Iterable[int]) -> dict[int, PriceList]:
    return read_price_lists(models.PriceList.objects.published().filter(pk__in=keys))
