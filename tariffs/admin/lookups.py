"""The admin pages of everything that has no bands."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet, URLField
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tariffs import models
from tariffs.editing import history
from tariffs.importers.market.files import MarketImporter
from tariffs.validation.sheets import is_web_link
from tariffs.wording import formats

from .actions import no_longer_offered
from .base import TypedValues
from .guarded import GuardedAdmin
from .lookup_forms import LookupForm
from .transfer import TransferPages


def number_column(model: Any, name: str) -> Any:
    def column(row: Any) -> str:
        return formats.number(getattr(row, name))

    column.__name__ = name
    label = model._meta.get_field(name).verbose_name
    return admin.display(column, description=label, ordering=name)


class LookupAdmin(GuardedAdmin):
    form = LookupForm

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if change and history.last_change(obj) is None:
            history.record_row(obj, str(_("Before the first edit")))
        super().save_model(request, obj, form, change)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        if summary := self.summary(form):
            history.record_row(form.instance, summary, request.user)


@admin.register(models.Area)
class AreaAdmin(LookupAdmin):
    list_display = ["name", "code", "earlier_names", "eic_prefixes"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["code"] if obj else []


@admin.register(models.Supplier)
class SupplierAdmin(LookupAdmin):
    list_display = ["name", "legal_name", "website"]
    search_fields = ["name", "legal_name"]
    formfield_overrides = {URLField: {"assume_scheme": "https"}}
    actions = [no_longer_offered]


@admin.register(models.Product)
class ProductAdmin(LookupAdmin):
    list_display = ["name", "supplier", "note_cs"]
    list_select_related = ["supplier"]
    search_fields = ["name", "supplier__name"]
    autocomplete_fields = ["supplier"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["supplier"] if obj else []


@admin.register(models.Source)
class SourceAdmin(LookupAdmin):
    fields = ["supplier", "url", "on_sale"]
    list_display = ["supplier", "page", "links_only_lists_on_sale", "origin"]
    list_filter = ["is_suggested", "on_sale"]
    list_select_related = ["supplier"]
    search_fields = ["supplier__name", "url"]
    autocomplete_fields = ["supplier"]
    actions = ["keep"]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj.is_suggested = False  # saving a page keeps it
        super().save_model(request, obj, form, change)

    @admin.display(description=_("address"), ordering="url")
    def page(self, row: models.Source) -> str:
        context = {"url": row.url, "is_link": is_web_link(row.url)}
        return render_to_string("admin/tariffs/source_link.html", context)

    @admin.display(description=_("links only lists on sale"), ordering="on_sale")
    def links_only_lists_on_sale(self, row: models.Source) -> str:
        return gettext("Yes") if row.on_sale else gettext("Not known")

    @admin.display(description=_("status"), ordering="is_suggested")
    def origin(self, row: models.Source) -> str:
        return gettext("Found automatically") if row.is_suggested else gettext("Kept")

    @admin.action(description=_("Keep the selected pages"), permissions=["change"])
    def keep(self, request: HttpRequest, rows: QuerySet[models.Source]) -> None:
        count = rows.filter(is_suggested=True).update(is_suggested=False)
        self.message_user(request, gettext("Pages kept: %(count)s.") % {"count": count})


@admin.register(models.TaxRate)
class TaxRateAdmin(LookupAdmin):
    fields = ["valid_from", *models.TaxRate.usual_ranges, "source", "source_cs"]
    list_display = [
        "valid_from",
        *(number_column(models.TaxRate, name) for name in models.TaxRate.usual_ranges),
    ]


@admin.register(models.SpotAssumption)
class SpotAssumptionAdmin(LookupAdmin):
    fields = ["valid_from", "czk_per_mwh", "source", "source_cs"]
    list_display = ["valid_from", number_column(models.SpotAssumption, "czk_per_mwh"), "source"]


@admin.register(models.MonthlyShare)
class MonthlyShareAdmin(LookupAdmin):
    fields = ["month", "percent", "source", "source_cs"]
    list_display = ["month", number_column(models.MonthlyShare, "percent")]


@admin.register(models.PostcodeRange)
class PostcodeRangeAdmin(LookupAdmin):
    list_display = ["__str__", "area_names"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related("areas")

    @admin.display(description=_("possible areas"))
    def area_names(self, row: models.PostcodeRange) -> str:
        return ", ".join(area.name for area in row.areas.all())


@admin.register(models.MarketDay)
class MarketDayAdmin(TypedValues, TransferPages):
    importer = MarketImporter
    date_hierarchy = "day"
    list_display = [
        "day",
        number_column(models.MarketDay, "index_eur_per_mwh"),
        number_column(models.MarketDay, "czk_per_eur"),
        number_column(models.MarketDay, "tdd"),
    ]
