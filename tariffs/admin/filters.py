from datetime import date
from typing import Any

from django.contrib import admin
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tariffs import models
from tariffs.catalogue.sheets import CATEGORY_FIELDS
from tariffs.presentation import _tariff_gaps
from tariffs.pricing.advice.flags import STALE_AFTER
from tariffs.wording import labels

EXPIRING_WITHIN = _tariff_gaps.EXPIRING_WITHIN
LONG_UNCHECKED = STALE_AFTER


def not_ended(rows: QuerySet[Any], today: date) -> QuerySet[Any]:
    return rows.filter(status=models.Status.PUBLISHED).exclude(valid_to__lt=today)


def expiring(rows: QuerySet[Any], today: date) -> QuerySet[Any]:
    """Ending soon, with no successor for at least one of its areas and categories."""
    ending = not_ended(rows, today).filter(valid_to__lte=today + EXPIRING_WITHIN)
    if rows.model is models.RegulatedTariff:
        later = rows.model.objects.published().filter(
            area=OuterRef("area"), valid_from__gt=OuterRef("valid_from")
        )
        return ending.exclude(Exists(later))
    links = models.PriceList.areas.through.objects
    uncovered = Q()
    for category in CATEGORY_FIELDS.values():
        successors = models.PriceList.objects.published().filter(
            product=OuterRef("pricelist__product"),
            valid_from__gt=OuterRef("pricelist__valid_from"),
            areas=OuterRef("area"),
            **{category: True},
        )
        uncovered |= Q(~Exists(successors), **{f"pricelist__{category}": True})
    lacks_successor = Exists(links.filter(uncovered, pricelist=OuterRef("pk")))
    return ending.filter(lacks_successor, discontinued=False)


def unchecked(rows: QuerySet[Any], today: date) -> QuerySet[Any]:
    stale = not_ended(rows, today).exclude(checked_on__gte=today - LONG_UNCHECKED)
    return stale.filter(discontinued=False) if rows.model is models.PriceList else stale


class StateFilter(admin.SimpleListFilter):
    title = _("validity")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [
            ("valid", _("Valid now")),
            ("expiring", _("Ending within 45 days, no successor")),
            ("unchecked", _("Not checked for 60 days")),
            ("ended", _("Ended")),
        ]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        today = timezone.localdate()
        states = {
            "valid": not_ended(queryset, today).filter(valid_from__lte=today),
            "expiring": expiring(queryset, today),
            "unchecked": unchecked(queryset, today),
            "ended": queryset.filter(valid_to__lt=today),
        }
        return states.get(self.value() or "", queryset)


class CategoryFilter(admin.SimpleListFilter):
    title = _("categories")
    parameter_name = "category"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return list(labels.CATEGORIES.items())

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        field = CATEGORY_FIELDS.get(self.value() or "")
        return queryset.filter(**{field: True}) if field else queryset
