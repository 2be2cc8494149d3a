"""The published prices, as values. Prices are Kč without VAT unless a name says otherwise."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from .days import ONE_DAY, add_months, months_left

HOUSEHOLD = "household"
BUSINESS = "business"
CATEGORIES = (HOUSEHOLD, BUSINESS)
CAPACITY_ABOVE_MWH = 63


class Text(NamedTuple):
    """Staff-written text in the two interface languages."""

    en: str = ""
    cs: str = ""


NO_TEXT = Text()


@dataclass(frozen=True, slots=True)
class Band:
    """Above `from_mwh`, up to and including `to_mwh`; None is no limit. Zero is in the first."""

    from_mwh: Decimal
    to_mwh: Decimal | None
    czk_per_mwh: Decimal
    czk_per_month: Decimal | None = None
    czk_per_m3_capacity: Decimal | None = None


class Step(NamedTuple):
    """Guaranteed prices that take over from the ones before on a set day."""

    valid_from: date
    bands: tuple[Band, ...]


def band_for(bands: tuple[Band, ...], mwh: Decimal) -> Band | None:
    for band in bands:
        if band.to_mwh is None or mwh <= band.to_mwh:
            return band if mwh > band.from_mwh or not band.from_mwh else None
    return None


def edges_of(bands: tuple[Band, ...]) -> set[Decimal]:
    return {band.to_mwh for band in bands if band.to_mwh is not None}


@dataclass(frozen=True, slots=True)
class Area:
    code: str
    name: str
    earlier_names: tuple[str, ...] = ()
    territory: Text = NO_TEXT
    eic_prefixes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Supplier:
    legal_name: str = ""
    website: str = ""


@dataclass(frozen=True, slots=True)
class PostcodeRange:
    first: int
    last: int
    areas: frozenset[str]


@dataclass(frozen=True, slots=True)
class Tariff:
    """The regulated prices of one area for one period."""

    area: str
    valid_from: date
    valid_to: date | None
    market_operator_czk_per_mwh: Decimal
    capacity_divisor: Decimal
    kwh_per_m3: Decimal
    bands: tuple[Band, ...]
    source: Text = NO_TEXT


@dataclass(frozen=True, slots=True)
class Tax:
    valid_from: date
    vat_percent: Decimal
    gas_tax_czk_per_mwh: Decimal

    @property
    def vat_rate(self) -> Decimal:
        return self.vat_percent / 100


@dataclass(frozen=True, slots=True)
class SpotAssumption:
    valid_from: date
    czk_per_mwh: Decimal
    basis: Text = NO_TEXT


@dataclass(frozen=True, slots=True)
class PriceList:
    """A supplier's prices for one product and period. A spot list's Kč/MWh is its margin."""

    id: str
    supplier: str
    product: str
    areas: frozenset[str]
    categories: frozenset[str]
    valid_from: date
    valid_to: date | None
    checked_on: date
    bands: tuple[Band, ...]
    pricing: str = "fixed"
    fixation_months: int = 0
    contract_months: int | None = None
    open_to: str = "all"
    ztp_discount_czk_per_mwh: Decimal | None = None  # with VAT
    reference: bool = False
    caveats: tuple[str, ...] = ()
    source_url: str = ""
    source: Text = NO_TEXT
    note: Text = NO_TEXT
    note_above_mwh: Decimal | None = None
    rise_expected_on: date | None = None
    supply_starts_on: date | None = None
    known_from: date | None = None  # before this day it is not announced
    discontinued: bool = False
    steps: tuple[Step, ...] = ()  # after `bands`, in order
    fixed_until: date | None = None  # instead of months, whenever it is signed
    contract_until: date | None = None
    bonus_czk: Decimal | None = None  # once, with VAT; never part of a total
    bonus_condition: Text = NO_TEXT
    # The last day on which these prices were found in the supplier's own document.
    verified_on: date | None = field(default=None, compare=False)

    def on(self, day: date) -> "PriceList":
        """As it is for someone who signs on the day: the step in force, and the months left."""
        if not (self.steps or self.fixed_until or self.contract_until):
            return self
        fixation, contract = self.fixation_months, self.contract_months
        if self.fixed_until:
            down, up = months_left(day, self.fixed_until)
            fixation = down or up
        if self.contract_until:
            contract = months_left(day, self.contract_until)[1] or None
        return replace(
            self,
            bands=self.bands_on(day),
            steps=self.all_steps if self.steps else (),
            fixation_months=fixation,
            contract_months=contract,
        )

    def since(self, day: date) -> "PriceList":
        """The same offer as a list that starts on the day."""
        later = tuple(step for step in self.steps if step.valid_from > day)
        return replace(self, valid_from=day, bands=self.bands_on(day), steps=later)

    @property
    def all_steps(self) -> tuple[Step, ...]:
        if self.steps and self.steps[0].valid_from <= self.valid_from:  # `on` has put it there
            return self.steps
        return Step(self.valid_from, self.bands), *self.steps

    def bands_on(self, day: date) -> tuple[Band, ...]:
        first, *later = self.all_steps
        return next((step for step in reversed(later) if step.valid_from <= day), first).bands

    def unfixed_from(self, signed: date) -> date:
        if self.fixed_until:
            return max(signed, self.fixed_until + ONE_DAY)
        return add_months(signed, self.fixation_months)

    def binds_beyond_fixation(self, signed: date) -> bool:
        if self.contract_until:
            return self.contract_until >= self.unfixed_from(signed)
        if self.fixed_until:
            return add_months(signed, self.contract_months or 0) > self.unfixed_from(signed)
        return (self.contract_months or 0) > self.fixation_months

    @property
    def is_spot(self) -> bool:
        return self.pricing == "spot"

    @property
    def product_key(self) -> tuple[str, str]:
        """Suppliers spell one product in several letter cases."""
        return self.supplier.casefold(), self.product.casefold()

    @property
    def name(self) -> str:
        return f"{self.supplier} – {self.product}"

    def note_at(self, mwh: Decimal) -> Text:
        return self.note if self.note_above_mwh is None or mwh > self.note_above_mwh else NO_TEXT
