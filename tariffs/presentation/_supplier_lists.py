"""A price list as its supplier's page describes it, for no visitor in particular."""

from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from tariffs.pricing.availability import CHECK_HOLDS
from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import Band, PriceList
from tariffs.validation.sheets import is_web_link
from tariffs.wording import formats, labels

from . import _provenance, tags


class PricePeriod(NamedTuple):
    first_day: date
    last_day: date | None
    bands: tuple[Band, ...]


class DescribedList(NamedTuple):
    price_list: PriceList
    terms: PriceList  # with the months that are left of a term that ends on a set day
    customers: str
    audience: str
    doubts: list[str]
    periods: list[PricePeriod]
    verification: str
    source: str
    source_url: str


def describe(catalogue: Catalogue, price_list: PriceList, today: date) -> DescribedList:
    return DescribedList(
        price_list=price_list,
        terms=price_list.on(price_list.valid_from),
        customers=customers(catalogue, price_list),
        audience=str(tags._AUDIENCES.get(price_list.open_to, "")),
        doubts=_doubts(price_list, today),
        periods=price_periods(price_list),
        verification=_provenance.verification(price_list),
        source=_provenance.source(price_list),
        source_url=price_list.source_url if is_web_link(price_list.source_url) else "",
    )


def customers(catalogue: Catalogue, price_list: PriceList) -> str:
    kinds = [str(name) for code, name in labels.CATEGORIES.items() if code in price_list.categories]
    areas = [area.name for area in catalogue.areas if area.code in price_list.areas]
    where = _("All areas") if len(areas) == len(catalogue.areas) else ", ".join(areas)
    return f"{', '.join(kinds)} · {where}"


def price_periods(price_list: PriceList) -> list[PricePeriod]:
    """One for each step. The last lasts as long as the fixation, or else as the list."""
    steps = price_list.all_steps
    end = price_list.valid_to
    if price_list.steps and (price_list.fixed_until or (end and end < steps[-1].valid_from)):
        end = price_list.fixed_until
    ends = [*(step.valid_from - ONE_DAY for step in steps[1:]), end]
    return [
        PricePeriod(step.valid_from, last_day, step.bands)
        for step, last_day in zip(steps, ends, strict=True)
    ]


def _doubts(price_list: PriceList, today: date) -> list[str]:
    codes = [*price_list.caveats, *(["spot"] if price_list.is_spot else [])]
    if price_list.checked_on < today - CHECK_HOLDS and today <= (price_list.valid_to or today):
        codes.append("stale")
    return [str(tags.OBJECTIONS.get(code, code)) for code in codes]


def years(first: date, last: date) -> str:
    return str(first.year) if first.year == last.year else f"{first.year}{formats.DASH}{last.year}"
