from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _

from tariffs import models
from tariffs.editing.store import TARIFFS
from tariffs.importers.regulated import RegulatedImporter
from tariffs.wording import formats

from ._operator_fee import fee_page
from .band_forms import BandInline
from .filters import StateFilter
from .sheet_forms import TariffForm
from .sheets import SheetAdmin


class RegulatedBandInline(BandInline):
    model = models.RegulatedBand


@admin.register(models.RegulatedTariff)
class RegulatedTariffAdmin(SheetAdmin):
    store = TARIFFS
    importer = RegulatedImporter
    form = TariffForm
    inlines = [RegulatedBandInline]
    search_fields = ["area__name", "area__code", "source", "source_cs"]
    list_filter = [StateFilter, "status", "area"]
    list_display = ["area", "validity", "reach", "checked", "status"]
    fields = [
        "status",
        "area",
        ("valid_from", "valid_to"),
        "market_operator_czk_per_mwh",
        "capacity_divisor",
        "kwh_per_m3",
        "checked_on",
        "source",
        "source_cs",
    ]

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(lambda request: fee_page(self, request))
        return [path("fee/", view, name=self.route("fee")), *super().get_urls()]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).select_related("area").prefetch_related("bands")

    @admin.display(description=_("Last band"))
    def reach(self, row: models.RegulatedTariff) -> str:
        bands = list(row.bands.all())
        return formats.edges(bands[-1].from_mwh, bands[-1].to_mwh) if bands else formats.DASH
