"""Making room for a product's new prices, only in the areas and categories that they are for.

A list has one period for all that it covers. So the old list ends everywhere, under its id, and a
copy carries its prices on wherever the new list doesn't reach.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from tariffs import models
from tariffs.catalogue.identity import prices_and_terms
from tariffs.models.offers import draft_slug
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import PriceList
from tariffs.wording import formats

from . import history
from .store import PRICE_LISTS


class Handover(NamedTuple):
    """What becomes of one published list."""

    pk: int
    old: PriceList
    left: PriceList | None  # what its row holds afterwards; None: it is withdrawn
    carried_on: list[PriceList]  # new rows with its prices
    rewrites: bool  # it loses prices from its own first day, and they were not just carried on


def handovers(new: PriceList, published: Mapping[int, PriceList]) -> list[Handover]:
    """One for each list that is in force where and when `new` starts. It writes nothing."""
    return [
        _handover(pk, old, new, published.values())
        for pk, old in sorted(published.items())
        if old.product_key == new.product_key
        and old.areas & new.areas
        and old.categories & new.categories
        and old.valid_from <= new.valid_from <= (old.valid_to or date.max)
    ]


def _handover(pk: int, old: PriceList, new: PriceList, others: Iterable[PriceList]) -> Handover:
    rest = _outside(replace(old.since(new.valid_from), id=""), new)
    if old.valid_from < new.valid_from:
        ended = replace(old, valid_to=new.valid_from - ONE_DAY, discontinued=False)
        return Handover(pk, old, ended, rest, rewrites=False)
    narrowed = replace(rest[0], id=old.id) if rest else None
    is_a_copy = any(_carries_on(old, earlier) for earlier in others)
    return Handover(pk, old, narrowed, rest[1:], rewrites=not is_a_copy)


def _outside(old: PriceList, new: PriceList) -> list[PriceList]:
    parts = [
        replace(old, areas=old.areas - new.areas),
        replace(old, areas=old.areas & new.areas, categories=old.categories - new.categories),
    ]
    return [part for part in parts if part.areas and part.categories]


def _carries_on(later: PriceList, earlier: PriceList) -> bool:
    return (
        earlier.valid_to is not None
        and (later.valid_from - earlier.valid_to) == ONE_DAY
        and later.areas <= earlier.areas
        and later.categories <= earlier.categories
        and prices_and_terms(later) == prices_and_terms(earlier.since(later.valid_from))
    )


def after(published: Mapping[int, PriceList], planned: list[Handover]) -> list[PriceList]:
    """The lists as the handovers would leave them, to validate the new one against."""
    left = dict[int, PriceList | None](published) | {step.pk: step.left for step in planned}
    return [*filter(None, left.values()), *(part for step in planned for part in step.carried_on)]


def hand_over(planned: list[Handover], user: Any = None) -> str:
    """Writes them with their history. Call it in the transaction that publishes the new list.

    Returns the id of a list that is replaced whole, if any, for the new list to keep links working.
    """
    freed_id = ""
    for step in planned:
        row = models.PriceList.objects.filter(pk=step.pk)
        if step.left is None:
            row.update(status=models.Status.WITHDRAWN)
            if not freed_id:
                row.update(slug=draft_slug())
                freed_id = step.old.id
            comment = _("Replaced from its first day by a new list.")
        elif step.left.valid_to == step.old.valid_to:
            PRICE_LISTS.write([(step.pk, step.left)])
            comment = _("A new list took over some of its areas or categories.")
        else:
            row.update(valid_to=step.left.valid_to, discontinued=False)
            comment = _("Ended on %(date)s by a new period.")
            comment %= {"date": formats.day(step.left.valid_to)}
        new_rows = [(None, part) for part in step.carried_on]
        copies = PRICE_LISTS.write(new_rows) if new_rows else []
        copied = _("Carries on the prices of %(id)s where the new list doesn't apply.")
        comments = dict.fromkeys(copies, copied % {"id": step.old.id})
        history.record(PRICE_LISTS, {step.pk: comment} | comments, user)
    return freed_id


def extended(new: PriceList, old: PriceList) -> PriceList:
    """The new prices for all that the old list covers, which only a person may ask for."""
    return replace(new, areas=new.areas | old.areas, categories=new.categories | old.categories)
