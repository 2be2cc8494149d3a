"""Links to a form that is filled in from a document. Nothing is stored until staff save it."""

from contextlib import suppress
from dataclasses import asdict
from datetime import date
from typing import Any
from urllib.parse import urlencode

from django.core.exceptions import ValidationError
from django.forms.models import model_to_dict
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from tariffs import models
from tariffs.catalogue.sheets import CATEGORY_FIELDS
from tariffs.documents.price_lists.readings import BandReading, ListReading
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import Tariff
from tariffs.reading.dates import read_date

from .band_forms import PASTED, pasted_parameter

FOLLOWS = "follows"
_TERMS = (
    "fixation_months",
    "fixed_until",
    "contract_months",
    "contract_until",
    "open_to",
    "ztp_discount_czk_per_mwh",
)
_TEXTS = (
    "supplier_name",
    "product_name",
    "pricing",
    "market_operator_czk_per_mwh",
    "capacity_divisor",
    "kwh_per_m3",
)
_DAYS = ("valid_from", "valid_to", "fixed_until")


def form_url(model: Any, bands: list[dict[str, Any]], into: str = "", **values: Any) -> str:
    """`into` is the primary key of a draft that gets the bands, and nothing else."""
    route, pasted = f"admin:tariffs_{model._meta.model_name}", {PASTED: pasted_parameter(bands)}
    if into.isascii() and into.isdigit():
        return f"{reverse(f'{route}_change', args=[into])}?{urlencode(pasted)}"
    given = {name: value for name, value in values.items() if value}
    return f"{reverse(f'{route}_add')}?{urlencode(given | pasted)}"


def _rows(bands: list[BandReading], day: date | None, *, open_ended: bool) -> list[dict[str, Any]]:
    rows = [
        asdict(band.as_band()) | {"czk_per_mwh": band.price.value, "step_from": day}
        for band in bands
    ]
    if open_ended:
        rows[-1]["to_mwh"] = None
    return rows


def _known_lists(reading: ListReading) -> Any:
    lists = models.PriceList.objects.published().filter(product__supplier__name=reading.supplier)
    names = lists.values_list("pk", "product__name")
    lists = lists.filter(
        pk__in=[pk for pk, name in names if name.casefold() == reading.product.casefold()]
    )
    if reading.areas:
        lists = lists.filter(areas__code__in=reading.areas)
    if len(reading.categories) == 1:
        lists = lists.filter(**{CATEGORY_FIELDS[reading.categories[0]]: True})
    return lists.order_by("-valid_from", "-for_households")


def followed_by(reading: ListReading) -> models.PriceList | None:
    """The product's latest list that starts before the document's prices do."""
    start = reading.valid_from or timezone.localdate()
    found: models.PriceList | None = _known_lists(reading).filter(valid_from__lt=start).first()
    return found


def _last_day(reading: ListReading) -> date | None:
    """Prices that are already announced for later end these."""
    later = _known_lists(reading).filter(valid_from__gt=reading.valid_from or timezone.localdate())
    following = later.last()
    return reading.valid_to or (following and following.valid_from - ONE_DAY)


def facts_of(reading: ListReading) -> dict[str, Any]:
    old = followed_by(reading)
    like = old or _known_lists(reading).first()
    return {
        "supplier_name": reading.supplier,
        "product_name": like.product.name if like else reading.product,
        "area_codes": ",".join(reading.areas),
        "categories": ",".join(reading.categories),
        "pricing": reading.pricing,
        **{name: getattr(reading, name) for name in _DAYS},
        "valid_to": _last_day(reading),
        "like": like and like.pk,
        FOLLOWS: old and old.pk,
    }


def list_url(reading: ListReading, into: str, *, open_ended: bool) -> str:
    steps = [(None, reading.bands), *reading.steps]
    rows = [row for day, bands in steps for row in _rows(bands, day, open_ended=open_ended)]
    return form_url(models.PriceList, rows, into, **facts_of(reading))


def tariff_url(tariff: Tariff, into: str) -> str:
    earlier = models.RegulatedTariff.objects.published().filter(
        area__code=tariff.area, valid_from__lt=tariff.valid_from
    )
    values = {name: getattr(tariff, name) for name in _TEXTS + _DAYS if hasattr(tariff, name)}
    if tariff.valid_from == date.min:
        values |= dict.fromkeys(_DAYS)
    values |= {"area_codes": tariff.area, FOLLOWS: earlier.values_list("pk", flat=True).first()}
    return form_url(models.RegulatedTariff, list(map(asdict, tariff.bands)), into, **values)


def _row(model: Any, text: str) -> Any:
    is_a_key = text.isascii() and text.isdigit() and len(text) < 10
    return model.objects.published().filter(pk=text).first() if is_a_key else None


def followed_row(model: Any, request: HttpRequest) -> Any:
    return _row(model, request.GET.get(FOLLOWS, ""))


def initial_from(request: HttpRequest) -> dict[str, Any]:
    """What `form_url` put into the address. The form validates it like anything typed."""
    asked = request.GET
    like = _row(models.PriceList, asked.get("like", ""))
    initial = model_to_dict(like, [*_TERMS, "areas", *CATEGORY_FIELDS.values()]) if like else {}
    initial |= {name: asked[name] for name in _TEXTS if name in asked}
    for name in _DAYS:
        with suppress(ValidationError):
            initial[name] = read_date(asked.get(name, ""))
    if "fixed_until" in asked:
        initial["fixation_months"] = 0
    codes = asked.get("area_codes", "").split(",")
    if areas := [area for area in models.Area.objects.all() if area.code in codes]:
        initial |= {"areas": areas, "area": areas[0]}
    if categories := asked.get("categories"):
        initial |= {field: code in categories for code, field in CATEGORY_FIELDS.items()}
    return initial
