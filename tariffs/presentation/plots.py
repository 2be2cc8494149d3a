"""What every Plotly figure shares. Figures are plain dictionaries: graph_objects is far slower."""

from html import escape
from typing import Any

from tariffs.pricing.prices import PriceList
from tariffs.wording import formats

# Okabe and Ito's colour-blind-safe palette, without its faint yellow.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#000000", "#56B4E9")
INK, GRID = "#1b1f23", "#d9dee3"


def layout(**more: Any) -> dict[str, Any]:
    return {
        "separators": ("," if formats.is_czech() else ".") + formats.NBSP,
        "font": {"family": "system-ui, sans-serif", "size": 11, "color": INK},
        "showlegend": False,
        "dragmode": False,
        "hovermode": "closest",
        "margin": {"l": 8, "r": 12, "t": 24, "b": 8},
        **more,
    }


def axis(title: str, **more: Any) -> dict[str, Any]:
    return {"title": {"text": title}, "automargin": True, "fixedrange": True, **more}


def as_text(name: str) -> str:
    """Plotly reads its labels as a subset of HTML."""
    return escape(name, quote=False)


def hover_name(price_list: PriceList) -> str:
    return f"{as_text(price_list.supplier)}<br>{as_text(price_list.product)}"
