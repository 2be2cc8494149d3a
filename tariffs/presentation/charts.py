"""The charts of the result and side-by-side pages."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import cycle
from typing import Any

from django.utils.translation import gettext as _

from tariffs.pricing.comparison import Comparison
from tariffs.pricing.curves import Curves, curves_for, drawable_list, fitted_end, whole_end
from tariffs.pricing.prices import PriceList
from tariffs.pricing.ranking import Ranking
from tariffs.wording import formats, labels

from ._curve_sketch import sketch
from .curve_figure import CurveFigure, Stroke
from .plots import COLOURS, GRID, INK, axis, hover_name, layout

__all__ = ["COLOURS", "GRID", "INK", "curve_chart", "parts_chart", "ranking_chart"]

DASHES = ("8,4", "2,3", "10,3,2,3", "5,6", "14,5")
CURVES_A_GROUP = 3
MOST_CURVES = 10
LETTERS = "ABCD"
# A reference list this many times dearer would flatten the offers, so it doesn't set the scale.
OFF_SCALE = Decimal("1.5")
ZOOMED_BELOW_MWH = 3
# The palette again, dark enough for the labels that share a line's colour.
_LINE_COLOURS = ("#0b5cad", "#b84a00", "#007a58", "#a23f78", "#8a6100", "#000000", "#2b7a9b")
_REFERENCE_COLOUR = "#505a63"
_CURRENT_COLOUR = "#5b21b6"


def drawn_lists(comparison: Comparison) -> list[PriceList]:
    """The recommended offer, then the visitor's choice or else ours."""
    advice, query = comparison.advice, comparison.query
    started = (comparison.basis.catalogue.started_list(i, query.day) for i in query.chart.curves)
    chosen = [item for item in started if item]
    ours = [row.price_list for row in advice.rows + comparison.reference[:CURVES_A_GROUP]]
    lead = [advice.lead.price_list] if advice.lead else []
    return list(dict.fromkeys(lead + (chosen or ours)))[:MOST_CURVES]


def ranking_chart(comparison: Comparison) -> dict[str, Any] | None:
    price_lists, lead = drawn_lists(comparison), comparison.advice.lead
    limit = lead.bill.total * OFF_SCALE if lead and not comparison.query.chart.curves else None
    dear = {row.price_list.id for row in comparison.reference if limit and row.bill.total > limit}
    if current := _current_list(comparison):
        # Keyed by id, a current list that is drawn anyway keeps its place and is drawn once.
        price_lists = list({item.id: item for item in [*price_lists, current]}.values())
        dear.discard(current.id)
    off_scale = [index for index, item in enumerate(price_lists) if item.id in dear]
    return curve_chart(comparison, price_lists, off_scale, current)


def _current_list(comparison: Comparison) -> PriceList | None:
    """The gap between two lines reads as a saving, so prices in doubt get no line."""
    if comparison.current and comparison.promises_savings:
        return drawable_list(comparison.basis, comparison.current)
    return None


def _strokes(
    comparison: Comparison, price_lists: list[PriceList], current: PriceList | None
) -> list[Stroke]:
    colours, dashes = cycle(_LINE_COLOURS), cycle(DASHES)
    strokes = []
    for item in price_lists:
        if item is current:
            name = f"{_('Your product')}: {item.name}" if item.id else _("Your current prices")
            strokes.append(Stroke(name, _CURRENT_COLOUR, "", is_current=True))
        elif comparison.reasons(item):
            strokes.append(Stroke(item.name, _REFERENCE_COLOUR, next(dashes)))
        else:
            strokes.append(Stroke(item.name, next(colours), ""))
    return strokes


def curve_chart(
    comparison: Comparison,
    price_lists: list[PriceList],
    off_scale: Sequence[int] = (),
    current: PriceList | None = None,
) -> dict[str, Any] | None:
    """The figure, its legend and its table. Differences are from the first list."""
    if not price_lists:
        return None
    basis, choice = comparison.basis, comparison.query.chart
    end = whole_end(basis) if choice.whole_range else fitted_end(basis)
    curves = curves_for(basis, price_lists, end, bends=choice.per_kwh)
    strokes = _strokes(comparison, price_lists, current)
    drawing = CurveFigure(comparison, curves, strokes, off_scale)
    figure = drawing.figure()
    return {
        "spec": {"figure": figure},
        "sketch": sketch(figure),
        "key": drawing.key(),
        "off_scale": bool(off_scale),
        "whole_end": whole_end(basis) if whole_end(basis) > fitted_end(basis) else None,
        "legend": [stroke._asdict() for stroke in strokes],
        "table": _curve_table(curves, strokes, basis.mwh),
    }


def _curve_table(curves: Curves, strokes: list[Stroke], mwh: Decimal) -> dict[str, Any]:
    shown = {*curves.edges, mwh}
    columns = [index for index, point in enumerate(curves.points) if point in shown]
    return {
        "headings": [formats.mwh(curves.points[index], 3) for index in columns],
        "rows": [
            (stroke.name, formats.czk_each(curve.totals[index] for index in columns))
            for curve, stroke in zip(curves.curves, strokes, strict=True)
        ],
    }


def parts_chart(priced: Ranking) -> dict[str, Any]:
    """A stacked bar for each list. Bars get letters, since full names don't fit a phone."""
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": str(label),
            "y": list(LETTERS[: len(priced)]),
            "x": [float(bill.parts[part]) for _rank, _list, bill in priced],
            "hovertext": [hover_name(price_list) for price_list in priced.price_lists],
            "hovertemplate": "%{hovertext}<br>%{fullData.name}: %{x:,.2f} Kč<extra></extra>",
            "marker": {"color": colour, "line": {"color": "#ffffff", "width": 1}},
        }
        for (part, label), colour in zip(labels.PARTS.items(), COLOURS, strict=False)
    ]
    frame = layout(
        barmode="relative",
        xaxis=axis(_("Kč a year with VAT"), gridcolor=GRID, tickformat=",~f", tickangle=0),
        yaxis=axis("", type="category", autorange="reversed"),
    )
    legend = list(zip(labels.PARTS.values(), COLOURS, strict=False))
    return {"spec": {"figure": {"data": traces, "layout": frame}}, "legend": legend}
