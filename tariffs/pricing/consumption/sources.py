"""What a visitor may know instead of a year's consumption."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ..days import ONE_DAY, add_months

SHORT_UNDER_MONTHS = 10
LONGEST_PERIOD_DAYS = 3653

# Our own rough model, in kWh a year. docs/consumption.md says where the figures are from.
COOKING_PER_PERSON = 200
HOT_WATER_PER_PERSON = 1430
INSULATIONS = ("none", "partial", "insulated", "low_energy")
HEATING_PER_M2 = {"house": (220, 150, 100, 50), "flat": (140, 110, 80, 45)}


@dataclass(frozen=True, slots=True)
class Period:
    first_day: date
    last_day: date
    heated: bool = True

    @property
    def is_short(self) -> bool:
        return add_months(self.first_day, SHORT_UNDER_MONTHS) > self.last_day + ONE_DAY


@dataclass(frozen=True, slots=True)
class Measured:
    amount: Decimal
    unit: str
    period: Period | None = None  # None: a year
    readings: tuple[Decimal, Decimal] | None = None  # of the meter, if they gave the amount


@dataclass(frozen=True, slots=True)
class Home:
    cooking: bool = False
    hot_water: bool = False
    people: Decimal | None = None
    heating: str = ""  # what gas heats: a house, a flat or nothing
    floor_area: Decimal | None = None
    insulation: str = ""

    @property
    def kwh_by_use(self) -> dict[str, Decimal]:
        people, uses = self.people or Decimal(0), {}
        if self.cooking:
            uses["cooking"] = people * COOKING_PER_PERSON
        if self.hot_water:
            uses["hot_water"] = people * HOT_WATER_PER_PERSON
        if self.heating and self.floor_area:
            per_m2 = HEATING_PER_M2[self.heating][INSULATIONS.index(self.insulation)]
            uses["heating"] = self.floor_area * per_m2
        return uses


@dataclass(frozen=True, slots=True)
class Advance:
    czk: Decimal  # a month, with VAT


Source = Measured | Home | Advance
