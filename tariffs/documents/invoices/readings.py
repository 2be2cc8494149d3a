"""What the reader makes of an invoice."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Generic, NamedTuple, TypeVar

from .rows import Row, Span

T = TypeVar("T")
OK, DIFFERS, UNCHECKED = "ok", "differs", "unchecked"


@dataclass(frozen=True, slots=True)
class Read(Generic[T]):
    value: T
    rows: tuple[Row, ...] = ()  # where it stands
    how: str = ""  # if it isn't simply printed there


def value_of(read: Read[T] | None) -> T | None:
    return read.value if read else None


class Check(NamedTuple):
    code: str
    result: str
    message: str
    czk: Decimal | None = None  # charged too much; negative if too little


class Total(NamedTuple):
    net: Decimal
    vat: Decimal
    gross: Decimal | None


@dataclass
class Site:
    code_ending: str = ""  # enough of the EIC to tell it from the other sites
    area: Read[str] | None = None
    period: Read[Span] | None = None
    kwh: Read[Decimal] | None = None
    printed_annual_kwh: Read[Decimal] | None = None
    annual_kwh: Decimal | None = None  # printed, or else scaled
    supplier: Read[str] | None = None
    product: Read[str] | None = None
    czk_per_mwh: Read[Decimal] | None = None
    czk_per_month: Read[Decimal] | None = None
    category: Read[str] | None = None
    tax_exempt: bool = False
    contract: Read[str] | None = None
    contract_end: Read[date] | None = None
    total: Total | None = None
    checks: list[Check] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    @property
    def lacks_prices(self) -> bool:
        return not (self.czk_per_mwh or self.czk_per_month)
