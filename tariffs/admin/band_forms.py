"""The bands on a sheet's page."""

import json
from datetime import date
from decimal import Decimal
from typing import Any, ClassVar

from django import forms
from django.contrib import admin
from django.forms.models import BaseInlineFormSet
from django.http import HttpRequest, QueryDict

from tariffs.catalogue.sheets import BAND_FIELDS, band_from, in_steps
from tariffs.pricing.prices import Band, Step

from .base import TypedValues

STANDARD_EDGES = tuple(map(Decimal, ("0", "1.89", "7.56", "15", "25", "45", "63", "630")))
PASTED = "pasted"
MOST_ROWS = 110  # with more, a form would pass the number of fields that Django accepts
_PASTED_FIELDS = (*BAND_FIELDS, "step_from")


def pasted_parameter(bands: list[dict[str, Any]]) -> str:
    return json.dumps(
        [[band.get(name) for name in _PASTED_FIELDS] for band in bands],
        default=str,
        separators=(",", ":"),
    )


def starting_bands(request: HttpRequest, *, is_new: bool) -> list[dict[str, Any]]:
    """Rows that a form starts with instead of the stored ones."""
    if request.method == "POST":
        return []
    if (bands := _pasted_bands(request.GET)) is not None:
        return bands
    pairs = zip(STANDARD_EDGES, STANDARD_EDGES[1:] if is_new else (), strict=False)
    return [{"from_mwh": low, "to_mwh": high} for low, high in pairs]


def _pasted_bands(asked: QueryDict) -> list[dict[str, Any]] | None:
    try:
        rows = json.loads(asked.get(PASTED, ""))[:MOST_ROWS]
        return [
            {name: _typed(text) for name, text in zip(BAND_FIELDS, row[:5], strict=True)}
            | ({"step_from": date.fromisoformat(row[5])} if any(row[5:]) else {})
            for row in rows
        ]
    except (KeyError, ValueError, TypeError, ArithmeticError, RecursionError):
        return None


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
            if key.endswith(("-id", "-sheet")) or self.data.get(f"{row}-DELETE"):
                data[key] = ""
        return data

    def clean(self) -> None:
        """Duplicates are overlaps, and the validator has better words for those."""

    def rows(self) -> list[tuple[Band, forms.BaseForm]]:
        """The first step's, in order of their lower edge."""
        return [row for row in self._filled() if not row[1].cleaned_data.get("step_from")]

    def steps(self) -> tuple[Step, ...]:
        return in_steps(
            (form.cleaned_data.get("step_from"), band) for band, form in self._filled()
        )[1]

    def _filled(self) -> list[tuple[Band, forms.BaseForm]]:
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
    fields: ClassVar[Any] = BAND_FIELDS
    max_num = MOST_ROWS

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
