"""What the reader makes of an invoice."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Generic, NamedTuple, TypeVar

from .rows import Span, TextRow

T = TypeVar("T")
OK, DIFFERS, UNCHECKED = "ok", "differs", "unchecked"
RIGHT, WRONG, PARTLY = "right", "wrong", "partly"
# The links of a bill, from the meter to the balance. Each is the code of one or more checks.
CHAIN = ("readings", "energy", "quantity", "line", "months", "regulated", "sum", "vat", "balance")
FLAGS = (
    *("estimated_reading", "extra_service", "band_consumption_differs"),
    *("corrective", "renews", "above_price_list"),
)


@dataclass(frozen=True, slots=True)
class Read(Generic[T]):
    value: T
    rows: tuple[TextRow, ...] = ()  # where it stands
    how: str = ""  # if it isn't simply printed there


def value_of(read: Read[T] | None) -> T | None:
    return read.value if read else None


class Check(NamedTuple):
    code: str
    result: str
    message: str
    czk: Decimal | None = None  # charged too much; negative if too little
    rows: tuple[TextRow, ...] = ()  # the invoice's lines that it rests on


class Flag(NamedTuple):
    """Something to point out that is no error."""

    code: str
    message: str


class Choice(NamedTuple):
    words: str
    kwh: Decimal


class ConsumptionDoubt(NamedTuple):
    """A question that the visitor must answer before any consumption is compared."""

    question: str
    choices: tuple[Choice, ...]
    is_yearly: bool  # otherwise the choices are for the billed period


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
    flags: list[Flag] = field(default_factory=list)
    renews_until: Read[date] | None = None
    advances: Read[Decimal] | None = None
    balance: Read[Decimal] | None = None  # as printed; positive is arrears
    doubt: ConsumptionDoubt | None = None

    @property
    def verdict(self) -> str:
        if any(check.result == DIFFERS for check in self.checks):
            return WRONG
        is_whole = {check.code for check in self.checks} >= set(CHAIN)
        return RIGHT if is_whole and all(check.result == OK for check in self.checks) else PARTLY

    @property
    def lacks_prices(self) -> bool:
        return not (self.czk_per_mwh or self.czk_per_month)
