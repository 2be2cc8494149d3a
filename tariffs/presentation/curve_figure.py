"""The cost curves as one Plotly figure: the cost above, and the difference from the first below."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from textwrap import wrap
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from tariffs.pricing.advice.market import middle_half
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.curves import Curves, Values, breaks, differences, per_kwh
from tariffs.pricing.prices import PriceList
from tariffs.wording import formats

from .plots import GRID, INK, as_text, axis, hover_name, layout

# Marks the annotations that name lines. On a phone, a key below the chart takes their place.
LINE_NAME = "line-name"
# The stylesheet gives the SVG the same margins.
_MARGIN = {"l": 58, "r": 104, "t": 36, "b": 44}
_UPPER, _LOWER = (0.65, 1), (0, 0.58)
_LABEL_LETTERS = 17
_BAND_FILL, _BAND_INK = "rgba(120, 140, 165, 0.25)", "#505a63"
# A line of a label, as a share of the lower panel's height. The stylesheet fixes that height.
_LABEL_LINE = 14 / 235
_SIGNED = {"tickformat": "+,~f", "labelalias": {"+0": "0"}}

Json = dict[str, Any]


class Stroke(NamedTuple):
    name: str
    colour: str
    dash: str
    is_current: bool = False

    @property
    def width(self) -> float:
        if self.is_current:
            return 4
        return 1.5 if self.dash else 2.5


class _Label(NamedTuple):
    y: float
    x: float
    lines: list[str]
    colour: str


class CurveFigure:
    def __init__(
        self,
        comparison: Comparison,
        curves: Curves,
        strokes: list[Stroke],
        off_scale: Sequence[int] = (),
    ) -> None:
        self.comparison, self.curves, self.strokes = comparison, curves, strokes
        self.per_kwh = comparison.query.chart.per_kwh
        self.lifted = breaks(curves)
        self.x = self._drawn(curves.points)
        self.on_scale = [c for index, c in enumerate(curves.curves) if index not in off_scale]
        spans = middle_half(comparison.basis, curves.points, comparison.market.totals)
        sides: list[Values] = [[span and span[side] for span in spans] for side in (0, 1)]
        self.band = [per_kwh(side, curves.points) for side in sides] if self.per_kwh else sides
        self.band_differences = [differences(side, curves.curves[0].totals) for side in sides]

    def figure(self) -> Json:
        costs, gaps = [], []
        unit = ",.4f} Kč/kWh" if self.per_kwh else ",.2f} Kč"
        for curve, stroke in zip(self.curves.curves, self.strokes, strict=True):
            values = curve.czk_per_kwh if self.per_kwh else curve.totals
            costs.append(self._line(curve.price_list, stroke, values, "y", unit))
            gaps.append(self._line(curve.price_list, stroke, curve.differences, "y2", "+,.2f} Kč"))
        bands = self._shade(self.band, "y") + self._shade(self.band_differences, "y2")
        return {"data": bands + costs + gaps, "layout": self._layout()}

    def key(self) -> list[tuple[str, str, str, str]]:
        """The short name, colour, width and dashes of each line, and of the shaded band."""
        entries = [
            (" ".join(lines), stroke.colour, str(stroke.width), stroke.dash or "none")
            for lines, stroke in zip(self._names, self.strokes, strict=True)
        ]
        if any(low is not None for low in self.band[0]):
            entries.append((_("middle half of the offers"), _BAND_FILL, "10", "none"))
        return entries

    def _drawn(self, values: Sequence[Decimal | None]) -> list[float | None]:
        """A null before each new band lifts the pen, so a jump is never drawn as a slope."""
        drawn: list[float | None] = []
        for index, value in enumerate(values):
            if index in self.lifted:
                drawn.append(None)
            drawn.append(None if value is None else float(value))
        return drawn

    def _line(self, item: PriceList, stroke: Stroke, values: Values, panel: str, unit: str) -> Json:
        dash = ",".join(f"{length}px" for length in stroke.dash.split(",")) if stroke.dash else ""
        return {
            "type": "scatter",
            "mode": "lines",
            "name": as_text(stroke.name) if stroke.is_current else hover_name(item),
            "x": self.x,
            "y": self._drawn(values),
            "yaxis": panel,
            "line": {"color": stroke.colour, "width": stroke.width, "dash": dash or "solid"},
            "hovertemplate": "%{fullData.name}<br>%{x:,.3~f} MWh: %{y:" + unit + "<extra></extra>",
        }

    def _shade(self, sides: list[Values], panel: str) -> list[Json]:
        known = [
            (float(x), float(low), float(high))
            for x, low, high in zip(self.curves.points, *sides, strict=True)
            if low is not None and high is not None
        ]
        if not known:
            return []
        xs, lows, highs = zip(*known, strict=True)
        outline = {"x": xs + xs[::-1], "y": lows + highs[::-1], "yaxis": panel}
        style = {"mode": "none", "fill": "toself", "fillcolor": _BAND_FILL, "hoverinfo": "skip"}
        return [{"type": "scatter", **outline, **style}]

    def _range(self, series: list[Values], since: Decimal = Decimal(0)) -> list[float]:
        first = bisect_left(self.curves.points, since)
        values = [value for row in series for value in row[first:] if value is not None]
        low, high = float(min(values, default=0)), float(max(values, default=0))
        pad = (high - low) * 0.08 or 1
        return [low - pad, high + pad]

    def _layout(self) -> Json:
        mwh, end = self.comparison.basis.mwh, self.curves.points[-1]
        if self.per_kwh:  # it soars near zero, so that end doesn't set the scale
            title = _("Kč per kWh with VAT")
            upper = self._range([c.czk_per_kwh for c in self.on_scale] + self.band, mwh / 4)
        else:
            title = _("Kč a year with VAT")
            upper = self._range([c.totals for c in self.on_scale] + self.band)
        lower = self._range([c.differences for c in self.on_scale] + self.band_differences)
        ticks = sorted({*self.curves.edges, end})
        base = as_text(" ".join(self._names[0]))
        above_heading = {"y": 1, "yref": "paper", "yanchor": "bottom", "yshift": 17}
        you = {"x": float(mwh), "text": _("You"), **above_heading}
        mark = {"x0": float(mwh), "x1": float(mwh), "y0": 0, "y1": 1.04, "yref": "paper"}
        labels, margin_from = self._labels(), float(end) * 0.8
        annotations = [
            you,
            _heading(title, _UPPER),
            _heading(_("Difference from %(name)s") % {"name": base}, _LOWER),
            # A name well inside the plot must not push those in the margin off their lines.
            *_spread([label for label in labels if label.x > margin_from], *lower),
            *_spread([label for label in labels if label.x <= margin_from], *lower),
        ]
        return layout(
            margin=_MARGIN,
            xaxis=axis(
                _("MWh a year"),
                anchor="y2",
                automargin=False,
                range=[0, float(end)],
                tickvals=[float(tick) for tick in ticks],
                ticktext=[formats.number(tick, 2) for tick in ticks],
                tickangle=0,
                gridcolor="#c3cad1",
                zeroline=False,
            ),
            yaxis=axis("", domain=_UPPER, **_scale(upper, 5), tickformat=",~f"),
            yaxis2=axis("", domain=_LOWER, **_scale(lower, 7), **_SIGNED),
            shapes=[{"type": "line", "line": {"color": INK, "width": 1.5}, **mark}],
            annotations=[{"showarrow": False, **annotation} for annotation in annotations],
        )

    @cached_property
    def _names(self) -> list[list[str]]:
        """Short enough for a phone's margin: the supplier, unless it has several curves."""
        items = [curve.price_list for curve in self.curves.curves]
        counts = Counter(item.supplier for item in items)
        names = []
        for item, stroke in zip(items, self.strokes, strict=True):
            if stroke.is_current:
                name = _("Your product") if item.id else _("Your prices in this band")
                names.append(wrap(name, _LABEL_LETTERS))
                continue
            name = item.supplier
            if counts[name] > 1:
                name = f"{name.split()[0]} {item.product}"
            if self.comparison.reasons(item):
                name += f" {(item.valid_to or item.valid_from).year}"
            names.append(wrap(name, _LABEL_LETTERS, max_lines=2, placeholder="…"))
        return names

    def _labels(self) -> list[_Label]:
        middle: Values = [
            None if low is None or high is None else (low + high) / 2
            for low, high in zip(*self.band_differences, strict=True)
        ]
        series = [*(curve.differences for curve in self.curves.curves), middle]
        names = [*self._names, wrap(_("middle half of the offers"), _LABEL_LETTERS)]
        colours = [*(stroke.colour for stroke in self.strokes), _BAND_INK]
        labels = []
        for values, lines, colour in zip(series, names, colours, strict=True):
            known = [
                (y, x) for x, y in zip(self.curves.points, values, strict=True) if y is not None
            ]
            if known:
                y, x = known[-1]
                labels.append(_Label(float(y), float(x), lines, colour))
        return labels


def _scale(span: list[float], most_steps: int) -> Json:
    """Round ticks, chosen here so that Plotly and the SVG have the same ones."""
    least = (span[1] - span[0]) / most_steps
    power = 10 ** math.floor(math.log10(least))
    step = next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= least)
    return {"range": span, "tick0": 0, "dtick": step, "gridcolor": GRID, "automargin": False}


def _heading(text: str, domain: tuple[float, float]) -> Json:
    place = {"xref": "paper", "x": 0, "xanchor": "left", "yref": "paper", "y": domain[1]}
    return {"text": text, "font": {"weight": 700}, "bgcolor": "#fff", "yanchor": "bottom", **place}


def _spread(labels: list[_Label], low: float, high: float) -> list[Json]:
    """Each label at its line's end, moved just enough to clear the one below and stay in view."""
    labels = sorted(labels)
    halves = [len(label.lines) * _LABEL_LINE / 2 for label in labels]
    places: list[float] = []
    floor = 0.0
    for label, half in zip(labels, halves, strict=True):
        places.append(max(min((label.y - low) / (high - low), 1), floor + half))
        floor = places[-1] + half
    ceiling = max(1, 2 * sum(halves))
    for index in reversed(range(len(labels))):
        places[index] = min(places[index], ceiling - halves[index])
        ceiling = places[index] - halves[index]
    return [
        {
            "name": LINE_NAME,
            "text": "<br>".join(map(as_text, label.lines)),
            "x": label.x,
            "xanchor": "left",
            "align": "left",
            "y": round(place * _LOWER[1], 4),
            "yref": "paper",
            "yanchor": "middle",
            "font": {"color": label.colour, "size": 11},
        }
        for label, place in zip(labels, places, strict=True)
    ]
