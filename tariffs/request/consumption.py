"""The parameters that give the consumption, in any of its ways."""

from copy import copy
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator, StepValueValidator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs.pricing.consumption.sources import (
    HEATING_PER_M2,
    INSULATIONS,
    LONGEST_PERIOD_DAYS,
    Advance,
    Home,
    Measured,
    Period,
    Source,
)
from tariffs.pricing.query import UNITS, Query
from tariffs.reading import figures
from tariffs.reading.fields import CodeField, DayField, FigureField, FlagField
from tariffs.reading.numbers import read_number

from ._answers import end_below_start

METER_FIELDS = ("meter_start", "meter_end")
PERIOD_FIELDS = ("period_from", "period_to", "no_heating", *METER_FIELDS)
HOME_FIELDS = ("cooking", "hot_water", "people", "heating", "floor_area", "insulation")
ESTIMATE_FIELDS = (*HOME_FIELDS, "advance")
CONSUMPTION_FIELDS = ("consumption", "unit", *PERIOD_FIELDS, *ESTIMATE_FIELDS)
_USES = ("cooking", "hot_water", "heating")


def _between(least: int, most: int) -> list[Any]:
    return [MinValueValidator(least), MaxValueValidator(most)]


class ConsumptionFields(forms.Form):
    unit = CodeField(UNITS, "kwh", label=gettext_lazy("Unit"))
    consumption = forms.CharField(label=gettext_lazy("Consumption a year"), required=False)

    period_from = DayField(label=gettext_lazy("First day of the period"), required=False)
    period_to = DayField(label=gettext_lazy("Last day of the period"), required=False)
    no_heating = FlagField(label=gettext_lazy("I don't heat with gas"))
    meter_start = FigureField(figures.read_meter, label=gettext_lazy("First reading (m³)"))
    meter_end = FigureField(figures.read_meter, label=gettext_lazy("Second reading (m³)"))

    cooking = FlagField(label=gettext_lazy("Cooking"))
    hot_water = FlagField(label=gettext_lazy("Hot water"))
    people = FigureField(
        read_number,
        label=gettext_lazy("People in the home"),
        validators=[*_between(1, 100), StepValueValidator(1)],
    )
    heating = CodeField(tuple(HEATING_PER_M2), label=gettext_lazy("Do you heat with gas?"))
    floor_area = FigureField(
        figures.read_floor_area,
        label=gettext_lazy("Heated floor area (m²)"),
        validators=_between(5, 10_000),
    )
    insulation = CodeField(INSULATIONS, label=gettext_lazy("Insulation"))
    advance = FigureField(figures.read_advance, label=gettext_lazy("Monthly advance (Kč with VAT)"))

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        if self.data.get("consumption") == "other":
            # Without scripts, radio buttons and the box beside them can't share a name.
            typed = copy(self.data)
            typed["consumption"] = typed.get("other_consumption", "")  # type: ignore[index]
            self.data = typed
        if any(name in self.data for name in PERIOD_FIELDS):
            self.fields["consumption"].label = _("Consumption in the period")

    def clean_consumption(self) -> Decimal | None:
        data = self.cleaned_data
        if not data["consumption"]:
            return None
        has_dates = any(self.data.get(name) for name in ("period_from", "period_to"))
        number, data["unit"] = figures.read_consumption(
            data["consumption"], data.get("unit", "kwh"), for_period=has_dates
        )
        return number

    def _given(self, *names: str) -> list[str]:
        values = {name: self.cleaned_data.get(name) for name in names}
        return [n for n, value in values.items() if value or isinstance(value, Decimal)]

    def _require(self, *names: str) -> None:
        for name in names:
            if not self._given(name):
                self.add_error(name, _("We need this too."))

    def check_consumption(self) -> None:
        if self.errors.keys() & CONSUMPTION_FIELDS:
            return
        groups = [("consumption",), METER_FIELDS, _USES, ("advance",)]
        ways = [given[0] for group in groups if (given := self._given(*group))]
        if len(ways) > 1:
            other = {"other": self.fields[ways[0]].label}
            self.add_error(ways[1], _("Fill in either this or “%(other)s”, not both.") % other)
        elif self._given(*_USES, "advance") or (not ways and "people" in self.data):
            self._check_estimate()
        elif not ways and self._given(*PERIOD_FIELDS):
            self.add_error("consumption", _("Enter the consumption, or both meter readings."))
        elif not ways:
            self.add_error("consumption", _("Enter how much gas you use in a year."))
        else:
            self._check_measured()

    def _check_estimate(self) -> None:
        if dates := self._given("period_from", "period_to"):
            self.add_error(dates[0], _("An estimate is for a whole year, so it takes no period."))
        elif not self._given(*_USES, "advance"):
            self.add_error("cooking", _("Say what you use gas for, or enter your advance."))
        if self._given("cooking", "hot_water"):
            self._require("people")
        if self._given("heating"):
            self._require("floor_area", "insulation")

    def _check_measured(self) -> None:
        for pair in (METER_FIELDS, ("period_from", "period_to")):
            if self._given(*pair):
                self._require(*pair)
        start, end, first, last = map(
            self.cleaned_data.get, (*METER_FIELDS, "period_from", "period_to")
        )
        if start is not None and end is not None and end < start:
            self.add_error("meter_end", end_below_start(start, end))
        if first and last and last < first:
            self.add_error("period_to", _("The period ends before it starts."))
        elif first and last and (last - first).days > LONGEST_PERIOD_DAYS:
            self.add_error("period_from", _("The period is over ten years. Check the year."))

    def source(self) -> Source | None:
        data, period = self.cleaned_data, None
        if data["advance"] is not None:
            return Advance(data["advance"])
        if self._given(*_USES):
            return Home(**{name: data[name] for name in HOME_FIELDS})
        if data["period_from"]:
            period = Period(data["period_from"], data["period_to"], not data["no_heating"])
        if self._given(*METER_FIELDS):
            start, end = data["meter_start"], data["meter_end"]
            return Measured(end - start, "m3", period, (start, end))
        return Measured(data["consumption"], data["unit"], period) if period else None


def consumption_parameters(query: Query) -> dict[str, Any]:
    match query.source:
        case Measured(amount, unit, period, readings):
            values: dict[str, Any] = {"consumption": amount, "unit": unit}
            if readings:
                values = dict(zip(METER_FIELDS, readings, strict=True))
            if period:
                values |= {"period_from": period.first_day, "period_to": period.last_day}
                values["no_heating"] = not period.heated
            return values
        case Home() as home:
            return asdict(home)
        case Advance(czk):
            return {"advance": czk}
    return {"consumption": query.consumption, "unit": query.unit}
