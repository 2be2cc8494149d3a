"""Writing a Query as URL parameters that read back as the same Query."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from tariffs.pricing.prices import PriceList
from tariffs.pricing.query import Query, TypedPrices
from tariffs.pricing.units import looks_per_kwh
from tariffs.reading.numbers import write_number

from .consumption import consumption_parameters
from .form import CONTRACT_FIELDS, FILTER_FIELDS

Pairs = list[tuple[str, str]]


def parameters(query: Query) -> dict[str, Any]:
    typed = query.current if isinstance(query.current, TypedPrices) else None
    return {
        "area": query.area,
        **consumption_parameters(query),
        "category": query.category,
        "date": query.day,
        "ztp": query.ztp,
        "tax_exempt": query.tax_exempt,
        "existing": query.existing,
        "kwh_per_m3": query.kwh_per_m3,
        "spot": _gas_price(query.spot),
        "together": query.together,
        "horizon": "12m" if query.year_ahead else None,
        **{name: getattr(query.filters, name) for name in FILTER_FIELDS},
        "current": None if typed else query.current,
        **price_parameters(typed),
        "penalty": query.penalty,
        "current_supplier": query.current_supplier,
        "my_advance": query.my_advance,
        "confirm": query.confirm,
        **{name: getattr(query, name) for name in CONTRACT_FIELDS},
        "pick": query.picks,
        "curve": query.chart.curves,
        "chart_view": query.chart.per_kwh and "per_kwh",
        "chart_range": query.chart.whole_range and "all",
    }


def price_parameters(typed: TypedPrices | None) -> dict[str, Any]:
    price = typed and _gas_price(typed.czk_per_mwh)
    if typed and typed.czk_per_m3 is not None:
        price = f"{write_number(typed.czk_per_m3)} Kč/m³"
    return {
        "current_price": price,
        "current_monthly": typed and typed.czk_per_month,
        "current_vat": typed and typed.with_vat,
    }


def _gas_price(czk_per_mwh: Decimal | None) -> Decimal | str | None:
    """Without its unit, a very low price would be refused when it is read back."""
    if czk_per_mwh and looks_per_kwh(czk_per_mwh):
        return f"{write_number(czk_per_mwh)} Kč/MWh"
    return czk_per_mwh


def as_pairs(values: dict[str, Any]) -> Pairs:
    return [(name, text) for name, value in values.items() for text in _texts(value)]


def _texts(value: Any) -> list[str]:
    if isinstance(value, Decimal):
        return [write_number(value)]
    if not value:
        return []
    if isinstance(value, tuple):
        return list(value)
    if isinstance(value, date):
        return [value.isoformat()]
    return ["1" if value is True else str(value)]


def _encode_each(values: dict[str, Any]) -> dict[str, str]:
    texts = {name: _texts(value) for name, value in values.items()}
    return {
        name: urlencode({name: text}, doseq=True) if text else "" for name, text in texts.items()
    }


class Links:
    """Links between the pages of one comparison. They hold the date only if the visitor gave it."""

    def __init__(self, query: Query, *, dated: bool) -> None:
        self.day = query.day
        self.values = parameters(query) | ({} if dated else {"date": None})

    def pairs(self, without: Collection[str] = ()) -> Pairs:
        return [pair for pair in self._pairs if pair[0] not in without]

    @cached_property
    def _pairs(self) -> Pairs:
        return as_pairs(self.values)

    def query_string(self, **changes: Any) -> str:
        return "&".join(filter(None, (self._encoded | _encode_each(changes)).values()))

    @cached_property
    def _encoded(self) -> dict[str, str]:
        return _encode_each(self.values)

    @cached_property
    def _unchanged(self) -> str:
        return self.query_string()

    @cached_property
    def _ranking_path(self) -> str:
        return reverse("compare")

    def ranking(self, **changes: Any) -> str:
        return f"{self._ranking_path}?{self.query_string(**changes)}"

    def page(self, route: str, **changes: Any) -> str:
        return f"{reverse(route)}?{self.query_string(**changes)}"

    @cached_property
    def _bill_prefix(self) -> str:
        # Reversed once, not once a row.
        return reverse("bill", args=["id"]).removesuffix("id/")

    def bill(self, price_list: PriceList) -> str:
        return f"{self._bill_prefix}{price_list.id}/?{self._unchanged}"

    def switch(self, price_list: PriceList) -> str:
        return f"{reverse('switch', args=[price_list.id])}?{self._unchanged}"
