"""Reading the public parameters."""

import datetime
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.filters import FIXATION_LIMITS, LONGEST_FIXATION, Filters
from tariffs.pricing.prices import CATEGORIES, HOUSEHOLD
from tariffs.pricing.query import UNITS, Query, TypedPrices
from tariffs.pricing.units import looks_per_kwh
from tariffs.reading.fields import (
    CodeField,
    CodesField,
    DayField,
    FlagField,
    NumberField,
    read_code,
)
from tariffs.reading.numbers import MAX_PLACES, places_of, read_number, split_unit, tidy

from . import locate

MAX_PICKS = 4
PRICE: dict[str, Any] = {"required": False, "min_value": 0, "max_value": 100_000}
PLACE_FIELDS = ("area", "postcode", "eic")
CURRENT_FIELDS = ("current", "current_price", "current_monthly", "current_vat", "penalty")
FILTER_FIELDS = ("fixation", "no_commitment", "pricing", "supplier", "best")


class QueryForm(forms.Form):
    area = forms.CharField(label=gettext_lazy("Distribution area"), required=False)
    postcode = forms.CharField(label=gettext_lazy("Postcode"), required=False)
    eic = forms.CharField(label=gettext_lazy("EIC code"), required=False)
    unit = CodeField(UNITS, "kwh", label=gettext_lazy("Unit"))
    consumption = forms.CharField(
        label=gettext_lazy("Consumption a year"),
        error_messages={"required": gettext_lazy("Enter how much gas you use in a year.")},
    )
    category = CodeField(CATEGORIES, HOUSEHOLD, label=gettext_lazy("Customer"))
    date = DayField(label=gettext_lazy("Prices on the date"), required=False)
    ztp = FlagField(label=gettext_lazy("Someone in the household has a ZTP/P card"))
    tax_exempt = FlagField(label=gettext_lazy("The business is exempt from gas tax"))
    existing = FlagField(label=gettext_lazy("Include offers for existing customers only"))
    kwh_per_m3 = NumberField(
        label=gettext_lazy("Conversion factor (kWh per m³)"),
        required=False,
        min_value=9,
        max_value=13,
        thousands_possible=False,
        error_messages=dict.fromkeys(
            ("min_value", "max_value"),
            gettext_lazy("Enter the kWh in one m³, from 9 to 13. It is usually about 10.5."),
        ),
    )
    spot = NumberField(label=gettext_lazy("Spot price (Kč/MWh without VAT)"), **PRICE)
    together = FlagField(label=gettext_lazy("Rank reference lists together with the offers"))
    horizon = CodeField(("12m",), label=gettext_lazy("Rank by the next twelve months"))

    fixation = CodesField(
        (*FIXATION_LIMITS, LONGEST_FIXATION), label=gettext_lazy("Price fixation")
    )
    no_commitment = FlagField(label=gettext_lazy("No commitment (open-ended contract)"))
    pricing = CodeField(("fixed", "spot"), label=gettext_lazy("Type of price"))
    supplier = forms.CharField(label=gettext_lazy("Supplier"), required=False)
    best = FlagField(label=gettext_lazy("Only each supplier's best offer"))

    current = forms.CharField(label=gettext_lazy("My current product"), required=False)
    current_price = NumberField(label=gettext_lazy("Price of the gas (Kč/MWh)"), **PRICE)
    current_monthly = NumberField(label=gettext_lazy("Supplier's monthly fee (Kč)"), **PRICE)
    current_vat = FlagField(label=gettext_lazy("These prices include VAT"))
    penalty = NumberField(
        label=gettext_lazy("Exit penalty (Kč)"), required=False, min_value=0, max_value=10**7
    )
    pick = forms.Field(
        label=gettext_lazy("Side by side"), required=False, widget=forms.MultipleHiddenInput
    )

    def __init__(self, catalogue: Catalogue, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.catalogue = catalogue

    def clean_area(self) -> str:
        typed = self.cleaned_data["area"]
        return typed and read_code(typed, tuple(area.code for area in self.catalogue.areas))

    def clean_consumption(self) -> Decimal:
        text, own_unit = split_unit(self.cleaned_data["consumption"])
        if own_unit:
            self.cleaned_data["unit"] = own_unit
        number = read_number(text, thousands_possible=self.cleaned_data.get("unit") != "mwh")
        if number < 0:
            raise ValidationError(_("Consumption can't be negative."))
        if places_of(number) > MAX_PLACES:
            raise ValidationError(_("This has too many decimal places."))
        return number

    def clean_supplier(self) -> str:
        typed = tidy(self.cleaned_data["supplier"]).casefold()
        if not typed:
            return ""
        for name in self.catalogue.suppliers:
            if name.casefold() == typed:
                return name
        raise ValidationError(_("We have no price list from this supplier."))

    def clean_pick(self) -> tuple[str, ...]:
        words = " ".join(self.cleaned_data["pick"] or ()).replace(",", " ").lower().split()
        picks = tuple(dict.fromkeys(words))
        if len(picks) > MAX_PICKS:
            raise ValidationError(_("Tick four offers at most."))
        return picks

    def clean(self) -> None:
        self._locate()
        self._check_current()
        picks = self.cleaned_data.get("pick", ())
        if not all(self.catalogue.started_list(list_id, self.day) for list_id in picks):
            self.add_error("pick", _("We have no such price list on this date."))

    def _locate(self) -> None:
        data = self.cleaned_data
        if self.errors.keys() & PLACE_FIELDS:
            return
        field = "eic" if data["eic"] else "postcode"
        if not data[field]:
            if not data["area"]:
                self.add_error("area", _("Choose your distribution area."))
            return
        try:
            data["area"] = self._area_from(field, data[field], data["area"])
        except ValidationError as error:
            self.add_error(field, error)

    def _area_from(self, field: str, typed: str, chosen: str) -> str:
        if field == "postcode":
            return locate.settle_area(locate.areas_by_postcode(self.catalogue, typed), chosen)
        code = locate.checked_eic(typed)
        if locate.is_local_network(code):
            raise ValidationError(
                _(
                    "This EIC code belongs to a local network, whose prices may differ from ours. "
                    "For a rough comparison, clear this field and choose the surrounding area."
                )
            )
        return locate.settle_area(locate.areas_by_eic(self.catalogue, code), chosen)

    def _check_current(self) -> None:
        if self.errors.keys() & CURRENT_FIELDS:
            return
        product, price, monthly, _vat, penalty = (self.cleaned_data[n] for n in CURRENT_FIELDS)
        typed = price is not None or monthly is not None
        if product and typed:
            self.add_error("current", _("Either pick a product or type its prices, not both."))
        elif typed and price is None:
            self.add_error("current_price", _("Enter the price of the gas too."))
        elif typed and monthly is None:
            self.add_error("current_monthly", _("Enter the monthly fee too, or 0 if it has none."))
        elif looks_per_kwh(price):
            message = _("This looks like a price per kWh. Multiply it by 1000.")
            self.add_error("current_price", message)
        elif penalty is not None and not (product or typed):
            self.add_error("penalty", _("Pick your current product or type its prices too."))

    @cached_property
    def day(self) -> datetime.date:
        return self.cleaned_data.get("date") or timezone.localdate()

    @property
    def located(self) -> bool:
        """A postcode or an EIC code has given the area, and can now leave the URL."""
        if self.errors.keys() & PLACE_FIELDS:
            return False
        return bool(self.cleaned_data["postcode"] or self.cleaned_data["eic"])

    def query(self) -> Query:
        data = self.cleaned_data
        typed = None
        if data["current_price"] is not None:
            typed = TypedPrices(data["current_price"], data["current_monthly"], data["current_vat"])
        same_names = "area consumption unit category ztp tax_exempt existing kwh_per_m3 spot"
        return Query(
            day=self.day,
            year_ahead=bool(data["horizon"]),
            together=data["together"],
            filters=Filters(**{name: data[name] for name in FILTER_FIELDS}),
            current=typed or data["current"].lower() or None,
            penalty=data["penalty"],
            picks=data["pick"],
            **{name: data[name] for name in same_names.split()},
        )
