"""What a visitor asks."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from .consumption.sources import Source
from .filters import Filters
from .prices import HOUSEHOLD

UNIT_NAMES = {"kwh": "kWh", "mwh": "MWh", "m3": "m³"}
UNITS = tuple(UNIT_NAMES)
TERMS = ("fixed", "term")  # contracts that run until a date, with a fixed price and without one
CONTRACTS = ("open", "spot", *TERMS)
NO_FILTERS = Filters()


@dataclass(frozen=True, slots=True)
class TypedPrices:
    """The supplier's part of what the visitor pays now, copied from an invoice."""

    czk_per_mwh: Decimal
    czk_per_month: Decimal
    with_vat: bool = False
    czk_per_m3: Decimal | None = None  # as typed, if the price was converted from it


@dataclass(frozen=True, slots=True)
class ChartChoice:
    curves: tuple[str, ...] = ()  # ids; none means our own choice
    per_kwh: bool = False
    whole_range: bool = False


USUAL_CHART = ChartChoice()


@dataclass(frozen=True, slots=True)
class Query:
    area: str
    day: date
    consumption: Decimal
    unit: str = "kwh"
    category: str = HOUSEHOLD
    ztp: bool = False
    tax_exempt: bool = False
    existing: bool = False
    kwh_per_m3: Decimal | None = None
    spot: Decimal | None = None
    year_ahead: bool = False
    together: bool = False
    filters: Filters = NO_FILTERS
    current: str | TypedPrices | None = None  # a price list's id, or prices
    penalty: Decimal | None = None
    picks: tuple[str, ...] = ()
    current_supplier: str = ""
    confirm: bool = False  # the typed figures are right, however odd
    chart: ChartChoice = USUAL_CHART
    source: Source | None = None  # what `consumption` was worked out from
    contract: str = ""  # the present one, among CONTRACTS
    contract_end: date | None = None  # its last day, if it is among TERMS
    sole_trader: bool = False
    rise_on: date | None = None  # the first day of an announced higher price
    signed_on: date | None = None
    supply_from: date | None = None  # the present term's first day
    remote: bool = False  # a switch signed online, by phone, at the door or by a broker
    moving: bool = False
    my_advance: Decimal | None = None  # Kč a month with VAT, paid now

    @property
    def has_ztp_card(self) -> bool:
        return self.ztp and self.category == HOUSEHOLD

    @property
    def pays_gas_tax(self) -> bool:
        return self.category != HOUSEHOLD and not self.tax_exempt
