from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.widgets import AdminDateWidget
from django.db import models, transaction
from django.http import HttpRequest

from tariffs.models import CatalogueStamp
from tariffs.reading.fields import DayField, NumberField

# Where prices run into thousands, "1.290" is ambiguous; everywhere else it is a decimal.
THOUSANDS_POSSIBLE = {"czk_per_mwh", "czk_per_month"}


@contextmanager
def catalogue_locked(request: HttpRequest) -> Iterator[None]:
    """One writer at a time, so that what was validated is still true when it is saved."""
    if request.method != "POST":
        yield
        return
    with transaction.atomic():
        CatalogueStamp.lock()
        yield


def typed_field(db_field: Any, **kwargs: Any) -> forms.Field | None:
    """A form field that reads numbers and dates as the rest of the product does."""
    field: forms.Field | None = None
    if isinstance(db_field, models.DecimalField):
        possible = db_field.name in THOUSANDS_POSSIBLE
        field = db_field.formfield(form_class=NumberField, thousands_possible=possible, **kwargs)
    elif isinstance(db_field, models.DateField):
        field = db_field.formfield(form_class=DayField, widget=AdminDateWidget, **kwargs)
    return field


class TypedValues(admin.options.BaseModelAdmin[Any]):
    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        return typed_field(db_field, **kwargs) or super().formfield_for_dbfield(
            db_field, request, **kwargs
        )
