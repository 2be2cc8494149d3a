"""A supplier's prices over time, as a Plotly figure and a table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import product
from typing import Any, NamedTuple

from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import PriceList, band_for
from tariffs.wording import formats

from . import plots
from ._supplier_lists import customers, price_periods

# Bands differ between lists, so the history follows one consumption: a home that heats.
HISTORY_MWH = Decimal(15)


class Stretch(NamedTuple):
    first_day: date
    last_day: date | None
    drawn_until: date
    czk_per_mwh: Decimal
    czk_per_month: Decimal | None


class Line(NamedTuple):
    product: str
    customers: str
    colour: str
    stretches: list[Stretch]


class History(NamedTuple):
    lines: list[Line]
    left_out: int
    spec: dict[str, Any]


def price_history(catalogue: Catalogue, price_lists: Iterable[PriceList]) -> History | None:
    """Of products with two or more dated prices. A spot list's margin is no price, so has none."""
    found = [pair for pair in _successions(price_lists) if len(pair[1]) > 1]
    found.sort(key=lambda pair: pair[0].valid_from, reverse=True)
    lines = [
        Line(latest.product, customers(catalogue, latest), colour, stretches)
        for (latest, stretches), colour in zip(found, plots.COLOURS, strict=False)
    ]
    return History(lines, len(found) - len(lines), {"figure": _figure(lines)}) if lines else None


def _successions(price_lists: Iterable[PriceList]) -> Iterator[tuple[PriceList, list[Stretch]]]:
    """A product's prices as one customer meets them, oldest first.

    Customers who meet the same prices share a succession. It comes with the product's latest list,
    narrowed to those customers.
    """
    by_customer, latest = defaultdict(list), {}
    for item in sorted(price_lists, key=lambda item: item.valid_from):
        if not item.is_spot:
            latest[item.product_key] = item
            for area, category in product(sorted(item.areas), sorted(item.categories)):
                by_customer[item.product_key, category, area].append(item)
    areas = defaultdict(set)
    for (key, category, area), same in by_customer.items():
        areas[key, tuple(_stretches(same)), category].add(area)
    categories = defaultdict(set)
    for (key, stretches, category), codes in areas.items():
        categories[key, stretches, frozenset(codes)].add(category)
    for (key, stretches, where), kinds in categories.items():
        yield replace(latest[key], areas=where, categories=frozenset(kinds)), list(stretches)


def _stretches(versions: list[PriceList]) -> list[Stretch]:
    """A later list takes over from the steps of the one before."""
    found = []
    last_days = [*(item.valid_from - ONE_DAY for item in versions[1:]), date.max]
    for item, cut in zip(versions, last_days, strict=True):
        for first_day, last_day, bands in price_periods(item):
            band = band_for(bands, HISTORY_MWH)
            if band and first_day <= cut:
                end = last_day and min(last_day, cut)
                # An open-ended price is known only up to the day someone last saw it.
                seen = end or max(first_day, item.checked_on)
                found.append(Stretch(first_day, end, seen, band.czk_per_mwh, band.czk_per_month))
    return found


def _figure(lines: list[Line]) -> dict[str, Any]:
    month = "%-m/%Y"
    return {
        "data": [_trace(line) for line in lines],
        "layout": plots.layout(
            xaxis=plots.axis("", type="date", tickformat=month, gridcolor=plots.GRID),
            yaxis=plots.axis("Kč/MWh", tickformat=",.0f", rangemode="tozero", gridcolor=plots.GRID),
        ),
    }


def _trace(line: Line) -> dict[str, Any]:
    points: list[tuple[str | None, float | None, str]] = []
    previous_end = None
    for first_day, last_day, drawn_until, price, _fee in line.stretches:
        if previous_end and first_day - previous_end > ONE_DAY:
            points.append((None, None, ""))  # no line across days that we have no list for
        words = (
            plots.as_text(line.product),
            formats.period(first_day, last_day),
            formats.czk_per_mwh(price),
        )
        for day in (first_day, drawn_until):
            points.append((day.isoformat(), float(price), "<br>".join(words)))
        previous_end = drawn_until
    days, prices, texts = zip(*points, strict=True)
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "x": days,
        "y": prices,
        "hovertext": texts,
        "hoverinfo": "text",
        "line": {"color": line.colour, "shape": "hv"},
        "marker": {"size": 5},
    }
