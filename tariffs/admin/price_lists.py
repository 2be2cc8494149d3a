from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import ManyToManyField, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tariffs import models
from tariffs.catalogue.cache import recent_catalogue
from tariffs.catalogue.sheets import BAND_FIELDS, CATEGORY_FIELDS
from tariffs.editing.store import PRICE_LISTS, products_named
from tariffs.importers.offers import OfferImporter
from tariffs.importers.plan import Importer
from tariffs.importers.refresh import MarketRefresh
from tariffs.presentation.checks import list_checks
from tariffs.wording import formats, labels

from . import drafts
from .actions import no_longer_offered
from .band_forms import BandInline
from .filters import CategoryFilter, StateFilter
from .import_forms import OfferOptions
from .sheet_forms import PriceListForm
from .sheets import SheetAdmin


class PriceBandInline(BandInline):
    model = models.PriceBand
    fields = (*BAND_FIELDS, "step_from")

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if db_field.name == "czk_per_m3_capacity":
            kwargs["label"] = _("Capacity (Kč/m³ a year; 0 = none, empty = unknown)")
        return super().formfield_for_dbfield(db_field, request, **kwargs)


@admin.register(models.PriceList)
class PriceListAdmin(SheetAdmin):
    store = PRICE_LISTS
    importer = OfferImporter
    options_form = OfferOptions
    actions = [*SheetAdmin.actions, no_longer_offered]
    form = PriceListForm
    inlines = [PriceBandInline]
    search_fields = ["product__name", "product__supplier__name", "slug"]
    list_filter = [StateFilter, "status", "areas", CategoryFilter, "pricing", "reference"]
    list_display = ["name", "area_codes", "categories", "validity", "checked", "price", "status"]
    fieldsets = [
        (
            None,
            {
                "fields": [
                    "status",
                    "supplier_name",
                    "product_name",
                    "areas",
                    ("for_households", "for_businesses"),
                    ("valid_from", "valid_to"),
                    "pricing",
                    ("fixation_months", "fixed_until"),
                    ("contract_months", "contract_until"),
                    "open_to",
                    "checked_on",
                    "source_url",
                    "caveats",
                ]
            },
        ),
        (
            _("Caveats' dates, discount, bonus and source"),
            {
                "classes": ["collapse"],
                "fields": [
                    ("rise_expected_on", "supply_starts_on"),
                    "ztp_discount_czk_per_mwh",
                    "bonus_czk",
                    "bonus_condition",
                    "bonus_condition_cs",
                    "reference",
                    "source",
                    "source_cs",
                ],
            },
        ),
    ]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        """A new period can be extended to all that the old list covers."""
        (name, main), *rest = super().get_fieldsets(request, obj)
        follows = obj.replaces_id if obj else drafts.followed_row(self.model, request)
        if not follows or (obj and not self.has_change_permission(request, obj)):
            return [(name, main), *rest]
        fields = list(main["fields"])
        fields.insert(fields.index(("valid_from", "valid_to")), "extend")
        return [(name, {"fields": fields}), *rest]

    def importer_for(self, options: dict[str, Any]) -> Importer:
        if not options:
            return OfferImporter()
        day = date.fromisoformat(options["day"])
        return MarketRefresh(day, only_listed_suppliers=options["only_listed_suppliers"])

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows = super().get_queryset(request).select_related("product__supplier")
        return rows.prefetch_related("areas", "bands")

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        today = timezone.localdate()
        usual = {"valid_from": today, "checked_on": today, "areas": list(models.Area.objects.all())}
        return usual | super().get_changeform_initial_data(request)

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if isinstance(db_field, ManyToManyField):
            return db_field.formfield(widget=forms.CheckboxSelectMultiple)
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def render_change_form(self, request: HttpRequest, context: Any, **kwargs: Any) -> HttpResponse:  # type: ignore[override]
        context["suggestions"] = {
            "suppliers": models.Supplier.objects.values_list("name", flat=True),
            "products": sorted(set(models.Product.objects.values_list("name", flat=True))),
        }
        return super().render_change_form(request, context, **kwargs)

    def checks_of(self, row: Any) -> dict[str, Any]:
        sheet = self.store.one(row.pk)
        return {"checks": list_checks(recent_catalogue(), sheet, timezone.localdate())}

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        names = form.cleaned_data["supplier_name"], form.cleaned_data["product_name"]
        obj.product = products_named([names])[names]
        obj.discontinued = form.build().discontinued
        super().save_model(request, obj, form, change)

    @admin.display(description=_("Supplier"))
    def supplier_name(self, row: models.PriceList) -> str:
        return row.product.supplier.name

    @admin.display(description=_("Product"))
    def product_name(self, row: models.PriceList) -> str:
        return row.product.name

    @admin.display(description=_("Supplier and product"), ordering="product")
    def name(self, row: models.PriceList) -> str:
        return str(row.product)

    @admin.display(description=_("areas"))
    def area_codes(self, row: models.PriceList) -> str:
        return ", ".join(area.name for area in row.areas.all())

    @admin.display(description=_("categories"))
    def categories(self, row: models.PriceList) -> str:
        codes = [code for code, field in CATEGORY_FIELDS.items() if getattr(row, field)]
        return ", ".join(str(labels.CATEGORIES[code]) for code in codes)

    @admin.display(description=_("price (Kč/MWh)"))
    def price(self, row: models.PriceList) -> str:
        prices = sorted({band.czk_per_mwh for band in row.bands.all()})
        shown = "–".join(formats.number(price) for price in dict.fromkeys(prices[:1] + prices[-1:]))
        return f"spot + {shown}" if row.pricing == "spot" else shown
