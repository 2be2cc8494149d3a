"""Plotly figures as plain dictionaries: graph_objects would take longer than the whole page."""

from collections.abc import Sequence
from decimal import Decimal
from html import escape
from itertools import cycle
from typing import Any

from django.utils.translation import gettext as _

from tariffs.pricing.comparison import Comparison
from tariffs.pricing.curves import Curves, breaks, curves_for
from tariffs.pricing.prices import PriceList
from tariffs.pricing.ranking import Ranking

from . import formats, labels

# Okabe and Ito's colour-blind-safe palette, without its faint yellow.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#000000", "#56B4E9")
DASHES = ("8,4", "3,3", "12,3,3,3", "5,6", "14,5")
INK, GRID = "#1b1f23", "#d9dee3"
CURVES_A_GROUP = 5
LETTERS = "ABCD"
# A reference list this many times dearer would flatten the offers, so it doesn't set the scale.
OFF_SCALE = Decimal("1.5")
ZOOMED_BELOW_MWH = 3


def _layout(**more: Any) -> dict[str, Any]:
    return {
        "separators": ("," if formats.is_czech() else ".") + formats.NBSP,
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "showlegend": False,
        "dragmode": False,
        "hovermode": "closest",
        "margin": {"l": 8, "r": 12, "t": 24, "b": 8},
        **more,
    }


def _axis(title: str, **more: Any) -> dict[str, Any]:
    return {"title": {"text": title}, "automargin": True, "fixedrange": True, **more}


def _as_text(name: str) -> str:
    """Plotly reads its labels as a subset of HTML."""
    return escape(name, quote=False)


def _hover_name(price_list: PriceList) -> str:
    return f"{_as_text(price_list.supplier)}<br>{_as_text(price_list.product)}"


def _drawn(values: Sequence[Decimal | None], lifted: set[int]) -> list[float | None]:
    """A null before each new band lifts the pen, so a jump is never drawn as a slope."""
    drawn: list[float | None] = []
    for index, value in enumerate(values):
        if index in lifted:
            drawn.append(None)
        drawn.append(None if value is None else float(value))
    return drawn


def ranking_chart(comparison: Comparison) -> dict[str, Any] | None:
    rows = comparison.offers[:CURVES_A_GROUP] + comparison.reference[:CURVES_A_GROUP]
    dear = [
        index
        for index, row in enumerate(rows)
        if comparison.offers
        and comparison.reasons(row.price_list)
        and row.bill.total > rows[0].bill.total * OFF_SCALE
    ]
    return curve_chart(comparison, [row.price_list for row in rows], off_scale=dear)


def curve_chart(
    comparison: Comparison, price_lists: list[PriceList], off_scale: Sequence[int] = ()
) -> dict[str, Any] | None:
    """The figure with its three views, a legend and a table. Differences are from the first."""
    if not price_lists:
        return None
    curves = curves_for(comparison.basis, price_lists)
    lifted = breaks(curves)
    x = _drawn(curves.points, lifted)
    dashes = cycle(DASHES)
    legend = [
        {
            "name": item.name,
            "colour": colour,
            "dash": next(dashes) if comparison.reasons(item) else "",
        }
        for item, colour in zip(price_lists, cycle(COLOURS))
    ]
    traces = [
        _trace(item, x, _drawn(curve.totals, lifted), entry["colour"], entry["dash"])
        for item, curve, entry in zip(price_lists, curves.curves, legend, strict=True)
    ]
    views = {
        "annual": {"title": _("Kč a year with VAT"), "format": ",.2f", "unit": "Kč"},
        "difference": {
            "title": _("Difference in Kč a year"),
            "format": "+,.2f",
            "unit": "Kč",
            "y": [_drawn(curve.differences, lifted) for curve in curves.curves],
        },
        "per_kwh": {
            "title": _("Kč per kWh with VAT"),
            "format": ",.4f",
            "unit": "Kč/kWh",
            "y": [_drawn(curve.czk_per_kwh, lifted) for curve in curves.curves],
        },
    }
    mwh = comparison.basis.mwh
    figure = {"data": traces, "layout": _curve_layout(curves, float(mwh))}
    return {
        "spec": {
            "figure": figure,
            "views": views,
            "consumption": float(mwh),
            "offScale": off_scale,
        },
        "zoomed": mwh < ZOOMED_BELOW_MWH,
        "legend": legend,
        "table": _curve_table(curves, mwh),
    }


def _trace(price_list: PriceList, x: Any, y: Any, colour: str, dash: str) -> dict[str, Any]:
    pattern = ",".join(f"{length}px" for length in dash.split(",")) if dash else "solid"
    return {
        "type": "scatter",
        "mode": "lines",
        "name": _hover_name(price_list),
        "x": x,
        "y": y,
        "line": {"color": colour, "width": 2, "dash": pattern, "simplify": False},
    }


def _curve_layout(curves: Curves, mwh: float) -> dict[str, Any]:
    end = float(curves.points[-1])
    ticks = sorted({*curves.edges, curves.points[-1]})
    x_axis = _axis(
        _("MWh a year"),
        range=[0, end],
        tickvals=[float(tick) for tick in ticks],
        ticktext=[formats.number(tick, 2) for tick in ticks],
        tickangle=0,
        gridcolor="#aab2ba",
        zeroline=False,
    )
    mark = {"x0": mwh, "x1": mwh, "y0": 0, "y1": 1, "yref": "paper"}
    label = {"x": mwh, "y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
    return _layout(
        xaxis=x_axis,
        yaxis=_axis(_("Kč a year with VAT"), gridcolor=GRID, tickformat=",~f"),
        shapes=[{"type": "line", "line": {"color": INK, "width": 2}, **mark}],
        annotations=[{"text": _("You"), **label}],
    )


def _curve_table(curves: Curves, mwh: Decimal) -> dict[str, Any]:
    shown = {*curves.edges, mwh}
    columns = [index for index, point in enumerate(curves.points) if point in shown]
    return {
        "headings": [formats.mwh(curves.points[index], 3) for index in columns],
        "rows": [
            (curve.price_list.name, formats.czk_each(curve.totals[index] for index in columns))
            for curve in curves.curves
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
            "hovertext": [_hover_name(price_list) for price_list in priced.price_lists],
            "hovertemplate": "%{hovertext}<br>%{fullData.name}: %{x:,.2f} Kč<extra></extra>",
            "marker": {"color": colour, "line": {"color": "#ffffff", "width": 1}},
        }
        for (part, label), colour in zip(labels.PARTS.items(), COLOURS, strict=False)
    ]
    layout = _layout(
        barmode="relative",
        xaxis=_axis(_("Kč a year with VAT"), gridcolor=GRID, tickformat=",~f", tickangle=0),
        yaxis=_axis("", type="category", autorange="reversed"),
    )
    legend = list(zip(labels.PARTS.values(), COLOURS, strict=False))
    return {"spec": {"figure": {"data": traces, "layout": layout}}, "legend": legend}
