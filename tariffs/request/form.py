"""Reading the public parameters."""

import datetime
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs.pricing.catalogue import Catalogue, latest_started
from tariffs.pricing.current import without_vat
from tariffs.pricing.filters import FIXATION_LIMITS, LONGEST_FIXATION, Filters
from tariffs.pricing.prices import CATEGORIES, HOUSEHOLD
from tariffs.pricing.query import ChartChoice, Query, TypedPrices
from tariffs.pricing.units import czk_per_mwh_from
from tariffs.reading import figures
from tariffs.reading.fields import (
    CodeField,
    CodesField,
    DayField,
    FigureField,
    FlagField,
    read_code,
)

from . import locate
from ._answers import vat_unsaid
from ._situation import CONTRACT_FIELDS as CONTRACT_FIELDS
from ._situation import SituationFields
from .consumption import ConsumptionFields

MAX_PICKS = 4
PRICE: dict[str, Any] = {"required": False, "min_value": 0, "max_value": 100_000}
PLACE_FIELDS = ("area", "postcode", "eic")
CURRENT_FIELDS = (
    "current",
    "current_price",
    "current_monthly",
    "current_vat",
    "penalty",
    "current_supplier",
    "my_advance",
)
CHART_FIELDS = ("curve", "chart_view", "chart_range")
FILTER_FIELDS = ("fixation", "no_commitment", "pricing", "supplier", "best")
_FACTOR_RANGE = gettext_lazy("Enter the kWh in one m³, from 9 to 13. It is usually about 10.5.")


def _ids(values: list[str] | None) -> tuple[str, ...]:
    """Repeated, or separated by commas."""
    return tuple(dict.fromkeys(" ".join(values or ()).replace(",", " ").lower().split()))


class QueryForm(SituationFields, ConsumptionFields):
    field_order = PLACE_FIELDS

    area = forms.CharField(label=gettext_lazy("Distribution area"), required=False)
    postcode = forms.CharField(label=gettext_lazy("Postcode"), required=False)
    eic = forms.CharField(label=gettext_lazy("EIC code"), required=False)
    category = CodeField(CATEGORIES, HOUSEHOLD, label=gettext_lazy("Customer"))
    date = DayField(label=gettext_lazy("Prices on the date"), required=False)
    ztp = FlagField(label=gettext_lazy("Someone in the household has a ZTP/P card"))
    tax_exempt = FlagField(label=gettext_lazy("The business is exempt from gas tax"))
    existing = FlagField(label=gettext_lazy("Include offers for existing customers only"))
    kwh_per_m3 = FigureField(
        figures.read_conversion_factor,
        label=gettext_lazy("Conversion factor (kWh per m³)"),
        validators=[MinValueValidator(9, _FACTOR_RANGE), MaxValueValidator(13, _FACTOR_RANGE)],
    )
    spot = FigureField(
        figures.read_gas_price, label=gettext_lazy("Spot price (Kč/MWh without VAT)")
    )
    together = FlagField(label=gettext_lazy("Rank reference lists together with the offers"))
    horizon = CodeField(("12m",), label=gettext_lazy("Rank by the next twelve months"))

    fixation = CodesField(
        (*FIXATION_LIMITS, LONGEST_FIXATION), label=gettext_lazy("Price fixation")
    )
    no_commitment = FlagField(label=gettext_lazy("No commitment (open-ended contract)"))
    pricing = CodeField(("fixed", "spot"), label=gettext_lazy("Type of price"))
    supplier = forms.CharField(label=gettext_lazy("Supplier"), required=False)
    best = FlagField(label=gettext_lazy("Only each supplier's cheapest offer"))

    current = forms.CharField(label=gettext_lazy("My current product"), required=False)
    current_price = FigureField(
        figures.read_gas_price, label=gettext_lazy("Price of the gas (Kč/MWh)")
    )
    current_monthly = FigureField(
        figures.read_monthly_fee, label=gettext_lazy("Supplier's monthly fee (Kč)")
    )
    current_vat = FlagField(label=gettext_lazy("These prices include VAT"))
    penalty = FigureField(
        figures.read_sum,
        label=gettext_lazy("Exit penalty (Kč)"),
        validators=[MaxValueValidator(10**7)],
    )
    current_supplier = forms.CharField(label=gettext_lazy("My current supplier"), required=False)
    my_advance = FigureField(
        figures.read_advance,
        label=gettext_lazy("The monthly advance I pay now (Kč)"),
        validators=[MaxValueValidator(10**7)],
    )
    confirm = FlagField(label=gettext_lazy("The figures are right"))

    pick = forms.Field(
        label=gettext_lazy("Side by side"), required=False, widget=forms.MultipleHiddenInput
    )
    curve = forms.Field(
        label=gettext_lazy("Curves shown"), required=False, widget=forms.MultipleHiddenInput
    )
    chart_view = CodeField(("per_kwh",), label=gettext_lazy("What the chart shows"))
    chart_range = CodeField(("all",), label=gettext_lazy("The chart's range"))

    def __init__(self, catalogue: Catalogue, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.catalogue = catalogue
        self._czk_per_m3: Decimal | None = None

    def clean_area(self) -> str:
        typed = self.cleaned_data["area"]
        return typed and read_code(typed, tuple(area.code for area in self.catalogue.areas))

    def clean_supplier(self) -> str:
        return locate.supplier_named(self.catalogue, self.cleaned_data["supplier"])

    def clean_current_supplier(self) -> str:
        return locate.supplier_named(self.catalogue, self.cleaned_data["current_supplier"])

    def clean_pick(self) -> tuple[str, ...]:
        picks = _ids(self.cleaned_data["pick"])
        if len(picks) > MAX_PICKS:
            raise ValidationError(_("Tick four offers at most."))
        return picks

    def clean_curve(self) -> tuple[str, ...]:
        return _ids(self.cleaned_data["curve"])

    def clean(self) -> None:
        self._locate()
        self.check_consumption()
        self.check_situation(self.day)
        self._convert_prices()
        self._check_current()
        self._check_current_supplier()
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

    def _convert_prices(self) -> None:
        """Leaves Kč/MWh and Kč a month, whatever units were typed."""
        data = self.cleaned_data
        typed = {n: data[n] for n in ("spot", "current_price", "current_monthly") if data.get(n)}
        tariff = latest_started(self.catalogue.tariffs_of(data.get("area", "")), self.day)
        # Without a tariff the request is refused anyway, so any factor serves.
        factor = data.get("kwh_per_m3") or (tariff.kwh_per_m3 if tariff else Decimal(10))
        for name, price in typed.items():
            data[name] = czk_per_mwh_from(price.czk, price.unit, factor)
            if data[name] > PRICE["max_value"]:
                self.add_error(name, _("This is far too high. Check the figure and its unit."))
        if "current_price" in typed and typed["current_price"].unit == "m3":
            self._czk_per_m3 = typed["current_price"].czk
        if "spot" in typed and typed.pop("spot").with_vat:
            self.add_error("spot", _("Enter the spot price without VAT."))
        if not self.errors.keys() & {"current_price", "current_monthly", "current_vat"}:
            self._settle_vat({name: price.with_vat for name, price in typed.items()})

    def _settle_vat(self, said: dict[str, bool | None]) -> None:
        """The tick speaks for both prices, and words after a figure only for that one."""
        data = self.cleaned_data
        if data["current_vat"]:
            if False in said.values():
                message = _("This says that both prices include VAT, but one is typed without it.")
                self.add_error("current_vat", message)
            return
        gross = [name for name in said if said[name]]
        others = [name for name in said if not said[name] and data[name]]  # zero is zero either way
        if not (gross and others):
            data["current_vat"] = bool(gross)
        elif said[others[0]] is None:
            self.add_error(others[0], vat_unsaid(others[0], self.data[others[0]]))
        else:
            self._take_vat_off(gross[0])

    def _take_vat_off(self, name: str) -> None:
        # Without a rate the request is refused anyway.
        if tax := latest_started(self.catalogue.taxes, self.day):
            self.cleaned_data[name] = without_vat(self.cleaned_data[name], tax)
        if name == "current_price":
            self._czk_per_m3 = None  # links must carry the net price, not the typed one

    def _check_current(self) -> None:
        if self.errors.keys() & CURRENT_FIELDS:
            return
        data = self.cleaned_data
        product, price, monthly = data["current"], data["current_price"], data["current_monthly"]
        typed = price is not None or monthly is not None
        if product and typed:
            self.add_error("current", _("Either pick a product or type its prices, not both."))
        elif typed and price is None:
            self.add_error("current_price", _("Enter the price of the gas too."))
        elif typed and monthly is None:
            self.add_error("current_monthly", _("Enter the monthly fee too, or 0 if it has none."))
        elif not (product or typed):
            for name in ("penalty", "my_advance"):
                if data[name] is not None:
                    self.add_error(name, _("Pick your current product or type its prices too."))

    def _check_current_supplier(self) -> None:
        named = self.cleaned_data.get("current_supplier")
        picked = self.catalogue.started_list(self.cleaned_data.get("current", "").lower(), self.day)
        if named and picked and picked.supplier != named:
            message = _("The product you picked is from %(supplier)s. Change one of the two.")
            self.add_error("current_supplier", message % {"supplier": picked.supplier})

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
            typed = TypedPrices(
                data["current_price"],
                data["current_monthly"],
                data["current_vat"],
                self._czk_per_m3,
            )
        same_names = "area unit category ztp tax_exempt existing kwh_per_m3 spot my_advance"
        return Query(
            day=self.day,
            consumption=data["consumption"] or Decimal(0),
            source=self.source(),
            **{name: data[name] for name in CONTRACT_FIELDS},
            year_ahead=bool(data["horizon"]),
            together=data["together"],
            filters=Filters(**{name: data[name] for name in FILTER_FIELDS}),
            current=typed or data["current"].lower() or None,
            penalty=data["penalty"],
            picks=data["pick"],
            current_supplier=data["current_supplier"],
            confirm=data["confirm"],
            chart=ChartChoice(data["curve"], bool(data["chart_view"]), bool(data["chart_range"])),
            **{name: data[name] for name in same_names.split()},
        )
