"""Telling a table's columns apart where no known sum does it."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import permutations

from tariffs.pricing.money import plain, to_haler
from tariffs.pricing.prices import CAPACITY_ABOVE_MWH, Band
from tariffs.pricing.units import looks_per_kwh

from . import _vocabulary as words
from .arithmetic import PER_THOUSAND_M3_ABOVE, Known, is_with_vat
from .scan import Figure
from .tables import PastedRow, Section, Values

ROLES = PRICE, FEE, CAPACITY = ("czk_per_mwh", "czk_per_month", "czk_per_m3_capacity")
LOWEST_PRICE = 450
_PER_KWH = (Decimal("0.05"), 15)
# Distribution costs far more in the first band than in the last; no supplier's price falls so much.
_DISTRIBUTION_FALLS = Decimal("1.8")
_LEAST_BANDS = 4
_MARKET_OPERATOR_FEES = (1, 15)
_UNIT_HEADINGS = {CAPACITY: words.PER_M3, FEE: words.PER_MONTH, PRICE: words.PER_MWH}


@dataclass(frozen=True)
class Column:
    rows: list[PastedRow]
    values: Values
    heading: str

    def at(self, mwh: Decimal) -> Decimal | None:
        pairs = zip(self.rows, self.values, strict=True)
        return next((v for row, v in pairs if row.from_mwh < mwh <= (row.to_mwh or mwh)), None)

    def covers(self, mwh: Decimal) -> bool:
        return any(row.from_mwh < mwh <= (row.to_mwh or mwh) for row in self.rows)

    @property
    def lower(self) -> list[Decimal]:
        """The values up to 63 MWh, where every column has one meaning."""
        pairs = zip(self.rows, self.values, strict=True)
        return [v for row, v in pairs if v is not None and row.from_mwh < CAPACITY_ABOVE_MWH]

    @property
    def role(self) -> str:
        """By its heading's unit, or else by the size of its figures."""
        named = [role for role, unit in _UNIT_HEADINGS.items() if words.found(unit, self.heading)]
        values = self.lower
        if not values:
            return CAPACITY
        if len(named) == 1 and named != [CAPACITY]:
            return named[0]
        is_per_kwh = all(_PER_KWH[0] < v < _PER_KWH[1] for v in values) and any(
            v % 1 for v in values
        )
        return PRICE if is_per_kwh or min(values) >= LOWEST_PRICE else FEE


def as_price(value: Decimal) -> Decimal:
    return plain(value * 1000 if looks_per_kwh(value) else value)


def as_capacity(value: Decimal) -> Decimal:
    return plain(value / 1000 if value > PER_THOUSAND_M3_ABOVE else value)


def with_vat_columns(section: Section, vat_factor: Decimal) -> set[int]:
    """Those that are another column plus VAT."""
    columns = section.columns

    def is_twin(gross: Values, net: Values) -> bool:
        pairs = [(g, n) for g, n in zip(gross, net, strict=True) if g or n]
        return bool(pairs) and all(
            g and n and g > n and is_with_vat(g, n, vat_factor) for g, n in pairs
        )

    return {n for n, column in enumerate(columns) if any(is_twin(column, net) for net in columns)}


def net_columns(section: Section, vat_factor: Decimal) -> list[Column]:
    gross, columns = with_vat_columns(section, vat_factor), section.columns
    net = [n for n in section.numeric_columns if n not in gross]
    return [Column(section.rows, columns[n], section.headings[n]) for n in net]


def unexplained(columns: list[Column], known: Known) -> list[Column]:
    def is_explained(column: Column) -> bool:
        values = [value for value in column.values if value is not None]
        return sum(known.explains(Figure(value, 0, 0)) for value in values) > len(values) * 0.6

    return [column for column in columns if not is_explained(column)]


def _falls_like_distribution(values: list[Decimal]) -> bool:
    prices = [as_price(value) for value in values]
    return (
        len(set(prices)) >= _LEAST_BANDS
        and prices == sorted(prices, reverse=True)
        and prices[0] > prices[-1] * _DISTRIBUTION_FALLS > 0
    )


def _rises_like_distribution(values: list[Decimal]) -> bool:
    distinct = set(values)
    has_haler = sum(bool(value % 1) for value in distinct) > len(distinct) / 2
    return (
        len(distinct) >= _LEAST_BANDS and values == sorted(values) and has_haler and values[0] > 30
    )


def _smallest(columns: list[Column]) -> Column | None:
    """A total follows the distribution's shape too, but is larger."""
    return min(columns, key=lambda column: as_price(column.lower[-1]), default=None)


def distribution_in(
    columns: list[Column], gas_tax: Decimal
) -> tuple[list[Band], Decimal | None] | None:
    """An unknown tariff's bands up to 63 MWh, and OTE's fee if it has a column."""
    whole = [
        c for c in columns if len(c.lower) == sum(r.from_mwh < CAPACITY_ABOVE_MWH for r in c.rows)
    ]
    price = _smallest([column for column in whole if _falls_like_distribution(column.lower)])
    rising = [column for column in whole if _rises_like_distribution(column.lower)]
    # A supplier's fee may rise too. Distribution's takes more steps, and is not the sum.
    sums = (
        [
            total
            for a, b, total in permutations(whole, 3)
            if total in rising and _adds_up(a, b, total)
        ]
        if len(whole) < 20
        else []
    )
    fee = max(
        (c for c in rising if c not in sums),
        key=lambda c: (len(set(c.lower)), -c.lower[-1]),
        default=None,
    )
    if price is None or fee is None or price.rows != fee.rows:
        return None
    least, most = _MARKET_OPERATOR_FEES
    constants = {c.lower[0] for c in whole if len(set(c.lower)) == 1}
    if looks_per_kwh(price.lower[0]):  # the supplier's own price then looks like such a fee
        constants = {to_haler(value * 1000) for value in constants}
    fees = [value for value in constants if least < value < most and value % 1 and value != gas_tax]
    rows = zip(price.rows, price.lower, fee.lower, strict=False)
    bands = [Band(row.from_mwh, row.to_mwh, as_price(p), plain(f)) for row, p, f in rows]
    return bands, min(fees, default=None)


def _adds_up(one: Column, other: Column, total: Column) -> bool:
    rows = zip(one.lower, other.lower, total.lower, strict=False)
    return (
        any(one.lower)
        and any(other.lower)
        and all(abs(a + b - t) < Decimal("0.02") for a, b, t in rows)
    )
