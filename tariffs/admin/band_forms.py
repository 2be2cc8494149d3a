"""The bands on a sheet's page."""

import json
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import admin
from django.forms.models import BaseInlineFormSet
from django.http import HttpRequest, QueryDict

from tariffs.catalogue.sheets import BAND_FIELDS, band_from
from tariffs.importers.paste.marking import DraftBand
from tariffs.pricing.prices import Band
from tariffs.validation.bands import MOST_BANDS

from .base import TypedValues

STANDARD_EDGES = tuple(map(Decimal, ("0", "1.89", "7.56", "15", "25", "45", "63", "630")))
PASTED = "pasted"


def pasted_parameter(bands: list[DraftBand]) -> str:
    return json.dumps([[band[name] for name in BAND_FIELDS] for band in bands], default=str)


def starting_bands(request: HttpRequest, *, is_new: bool) -> list[DraftBand]:
    """Rows that a form starts with instead of the stored ones."""
    if request.method == "POST":
        return []
    try:
        rows = json.loads(request.GET[PASTED])[:MOST_BANDS]
        return [
            {name: _typed(text) for name, text in zip(BAND_FIELDS, row, strict=True)}
            for row in rows
        ]
    except (KeyError, ValueError, TypeError, ArithmeticError, RecursionError):
        pairs = zip(STANDARD_EDGES, STANDARD_EDGES[1:] if is_new else (), strict=False)
        return [{"from_mwh": low, "to_mwh": high} for low, high in pairs]


def _typed(text: str | None) -> Decimal | None:
    if text is None:
        return None
    number = Decimal(text)
    if not number.is_finite() or abs(number.adjusted()) > 40:
        raise ValueError(text)
    return number


class BandForm(forms.ModelForm[Any]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # The validator reports what is missing, and names the band.
        for field in self.fields.values():
            field.required = False
            field.widget.attrs["aria-label"] = field.label


class BandFormSet(BaseInlineFormSet[Any, Any, Any]):
    """Only reads the rows. The sheet's form validates them, and the admin stores them whole."""

    def __init__(self, data: Any = None, *args: Any, **kwargs: Any) -> None:
        super().__init__(data, *args, **kwargs)
        if self.is_bound and self._names_vanished_rows():
            self.data = self._as_new_rows(data)
        # Django gives a form no way to its inlines, so the sheet carries the link.
        self.instance.band_formset = self

    def _names_vanished_rows(self) -> bool:
        sent = {
            v for k, v in self.data.items() if k.startswith(f"{self.prefix}-") and k.endswith("-id")
        }
        return bool(sent - {"", *(str(band.pk) for band in self.get_queryset())})

    def _as_new_rows(self, data: QueryDict) -> QueryDict:
        """Keeps what was typed when someone else has replaced the stored rows meanwhile."""
        data = data.copy()
        data[f"{self.prefix}-INITIAL_FORMS"] = "0"
        for key in [key for key in data if key.startswith(f"{self.prefix}-")]:
            row = key.rpartition("-")[0]
            if key.endswith("-id") or self.data.get(f"{row}-DELETE"):
                data[key] = ""
        return data

    def clean(self) -> None:
        """Duplicates are overlaps, and the validator has better words for those."""

    def rows(self) -> list[tuple[Band, forms.BaseForm]]:
        """In order of their lower edge; empty and deleted rows are left out."""
        rows = [
            (band_from(form.cleaned_data), form)
            for form in self.forms
            if not form.cleaned_data.get("DELETE")
            and any(form.cleaned_data.get(name) is not None for name in BAND_FIELDS)
        ]
        return sorted(rows, key=lambda row: row[0].from_mwh or 0)


class BandInline(TypedValues, admin.TabularInline[Any, Any]):
    form = BandForm
    formset = BandFormSet
    fields = BAND_FIELDS
    max_num = MOST_BANDS

    def _may(self, request: HttpRequest, *actions: str) -> bool:
        """Bands are part of their sheet, so its permissions hold for them."""
        sheet = self.parent_model._meta
        return any(
            request.user.has_perm(f"{sheet.app_label}.{a}_{sheet.model_name}") for a in actions
        )

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._may(request, "view", "add", "change")

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._may(request, "add", "change")

    has_add_permission = has_delete_permission = has_change_permission

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return len(starting_bands(request, is_new=obj is None))
