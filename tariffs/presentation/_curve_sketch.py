"""The curves' Plotly figure as the parts of an SVG, for print and until plotly.js has drawn.

Places are shares of the plot area, so lines stretch with the page and letters don't. They are
strings, since a template would localise a number.
"""

from collections.abc import Iterable
from html import unescape
from math import ceil, floor
from typing import Any

from .curve_figure import LINE_NAME, Json

_SIDE = 1000  # of a panel's viewBox
# The least share of the axis between two tick labels, on a phone and on a wider page.
_NARROW_GAP, _WIDE_GAP = 0.085, 0.05


def sketch(figure: Json) -> dict[str, Any]:
    frame = figure["layout"]
    end = frame["xaxis"]["range"][1]
    you, *headings = (note for note in frame["annotations"] if note.get("name") != LINE_NAME)
    names = (note for note in frame["annotations"] if note.get("name") == LINE_NAME)
    panels = zip(("", "2"), headings, strict=True)
    return {
        "panels": [_panel(figure, suffix, heading["text"]) for suffix, heading in panels],
        "x_ticks": _x_ticks(frame["xaxis"]),
        "x_title": frame["xaxis"]["title"]["text"],
        "you_x": _percent(you["x"] / end),
        "you": you["text"],
        "names": [_name(note, end) for note in names],
    }


def _percent(share: float) -> str:
    return f"{share:.1%}"


def _panel(figure: Json, suffix: str, heading: str) -> dict[str, Any]:
    frame = figure["layout"]
    axis, end = frame[f"yaxis{suffix}"], frame["xaxis"]["range"][1]
    (bottom, top), (low, high), step = axis["domain"], axis["range"], axis["dtick"]
    traces = [trace for trace in figure["data"] if trace["yaxis"] == f"y{suffix}"]
    paths = [(_path(trace, end, low, high), trace.get("line")) for trace in traces]
    ticks = [index * step for index in range(ceil(low / step), floor(high / step) + 1)]
    depths = [(high - tick) / (high - low) for tick in ticks]
    texts = _tick_texts(ticks, axis["tickformat"].startswith("+"), frame["separators"])
    grid = [f"M0 {depth * _SIDE:.0f}H{_SIDE}" for depth in depths]
    grid += [f"M{tick / end * _SIDE:.0f} 0V{_SIDE}" for tick in frame["xaxis"]["tickvals"]]
    places = (_percent(1 - top + depth * (top - bottom)) for depth in depths)
    return {
        "top": _percent(1 - top),
        "height": _percent(top - bottom),
        "heading": unescape(heading),
        "grid": "".join(grid),
        "band": "".join(path for path, line in paths if not line),
        "lines": [(path, *_pen(line)) for path, line in paths if line],
        "ticks": list(zip(places, texts, strict=True)),
    }


def _pen(line: Json) -> tuple[str, str, str]:
    return line["color"], str(line["width"]), line["dash"].replace("solid", "none")


def _path(trace: Json, end: float, low: float, high: float) -> str:
    """A null lifts the pen, as it does in Plotly."""
    across, down = _SIDE / end, _SIDE / (high - low)
    steps, command = [], "M"
    for x, y in zip(trace["x"], trace["y"], strict=True):
        if y is None:
            command = "M"
        else:
            steps.append(f"{command}{round(x * across)} {round((high - y) * down)}")
            command = "L"
    return "".join(steps)


def _tick_texts(ticks: Iterable[float], signed: bool, separators: str) -> list[str]:
    decimal_mark, thousands = separators[0], separators[1]
    marks = str.maketrans({".": decimal_mark, ",": thousands, "-": "\N{MINUS SIGN}"})
    form = "+,.10g" if signed else ",.10g"
    return [format(tick, form).translate(marks) if tick else "0" for tick in ticks]


def _x_ticks(axis: Json) -> list[tuple[str, str, str]]:
    """Band edges crowd near zero, so a label is left out, or kept for wide pages, by its room."""
    ticks = []
    last_narrow = last_wide = -1.0
    for value, text in zip(axis["tickvals"], axis["ticktext"], strict=True):
        share = value / axis["range"][1]
        if share - last_wide < _WIDE_GAP:
            continue
        fits_phone = share - last_narrow >= _NARROW_GAP
        last_narrow, last_wide = share if fits_phone else last_narrow, share
        ticks.append((_percent(share), text, "" if fits_phone else "wide"))
    return ticks


def _name(note: Json, end: float) -> tuple[str, ...]:
    """A line's name has one row or two. The template escapes what Plotly needed escaped."""
    first, _break, second = note["text"].partition("<br>")
    place = _percent(note["x"] / end), _percent(1 - note["y"])
    rows = unescape(first), unescape(second.replace("<br>", " "))
    return *place, note["font"]["color"], "-3" if second else "4", *rows
