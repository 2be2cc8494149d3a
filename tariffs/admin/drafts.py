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
_MONTHS = ("fixation_months", "contract_months")
_FEE = "market_operator_czk_per_mwh"
_TARIFF_FACTS = (*_TEXTS, *_DAYS, "area_codes", FOLLOWS)
_SUGGESTED = "suggested"  # the fields whose values no sum proves
_DATES_COMPETE = "dates_compete"


def form_url(model: Any, bands: list[dict[str, Any]], into: str = "", **values: Any) -> str:
    """`into` is the primary key of a draft that gets the bands, and the fee that they lack."""
    route, pasted = f"admin:tariffs_{model._meta.model_name}", {PASTED: pasted_parameter(bands)}
    if into.isascii() and into.isdigit():
        pasted |= {_FEE: values[_FEE]} if values.get(_FEE) else {}
        return f"{reverse(f'{route}_change', args=[into])}?{urlencode(pasted)}"
    given = {name: value for name, value in values.items() if value}
    return f"{reverse(f'{route}_add')}?{urlencode(given | pasted)}"


def _fee_question_url(bands: list[dict[str, Any]], into: str = "", **values: Any) -> str:
    """As `form_url` for a tariff, by way of the question whether its prices include OTE's fee."""
    given = {name: value for name, value in (values | {"into": into}).items() if value}
    query = urlencode(given | {PASTED: pasted_parameter(bands)})
    return f"{reverse('admin:tariffs_regulatedtariff_fee')}?{query}"


def _rows(bands: list[BandReading], day: date | None, *, open_ended: bool) -> list[dict[str, Any]]:
    rows = [
        asdict(band.as_band()) | {"czk_per_mwh": band.price.value, "step_from": day}
        for band in bands
    ]
    if open_ended:
        rows[-1]["to_mwh"] = None
    return rows


def _product_lists(reading: ListReading) -> Any:
    lists = models.PriceList.objects.published().filter(product__supplier__name=reading.supplier)
    names = lists.values_list("pk", "product__name")
    return lists.filter(
        pk__in=[pk for pk, name in names if name.casefold() == reading.product.casefold()]
    )


def _known_lists(reading: ListReading) -> Any:
    lists = _product_lists(reading)
    if reading.areas:
        lists = lists.filter(areas__code__in=reading.areas)
    if len(reading.categories) == 1:
        lists = lists.filter(**{CATEGORY_FIELDS[reading.categories[0]]: True})
    return lists.order_by("-valid_from", "-for_households")


def followed_by(reading: ListReading) -> models.PriceList | None:
    """The product's latest list that starts no later than the document's prices do."""
    start = reading.valid_from or timezone.localdate()
    found: models.PriceList | None = _known_lists(reading).filter(valid_from__lte=start).first()
    return found


def _last_day(reading: ListReading) -> date | None:
    """Prices that are already announced for later end these."""
    if reading.dates_compete:
        return reading.valid_to
    later = _known_lists(reading).filter(valid_from__gt=reading.valid_from or timezone.localdate())
    following = later.last()
    return reading.valid_to or (following and following.valid_from - ONE_DAY)


def _like(reading: ListReading) -> Any:
    """The list whose terms a known product keeps."""
    anywhere = _product_lists(reading).order_by("-valid_from", "-for_households")
    return followed_by(reading) or _known_lists(reading).first() or anywhere.first()


def _printed_terms(reading: ListReading) -> dict[str, int]:
    return {name: months for name in _MONTHS if (months := getattr(reading, name)) is not None}


def _suggestions(reading: ListReading) -> dict[str, str]:
    terms = {name: str(months) for name, months in _printed_terms(reading).items()}
    if reading.fixed_until:
        terms.pop("fixation_months", None)
    names = [*terms, *(["product_name"] if reading.product_is_new else [])]
    return terms | {_SUGGESTED: ",".join(names)}


def facts_of(reading: ListReading) -> dict[str, Any]:
    old, like = followed_by(reading), _like(reading)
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
        _DATES_COMPETE: int(reading.dates_compete),
        **({} if like else _suggestions(reading)),
    }


def list_url(reading: ListReading, into: str, *, open_ended: bool) -> str:
    steps = [(None, reading.bands), *reading.steps]
    rows = [row for day, bands in steps for row in _rows(bands, day, open_ended=open_ended)]
    return form_url(models.PriceList, rows, into, **facts_of(reading))


def tariff_url(tariff: Tariff, into: str, *, ask_about_fee: bool = False) -> str:
    earlier = models.RegulatedTariff.objects.published().filter(
        area__code=tariff.area, valid_from__lt=tariff.valid_from
    )
    values = {name: getattr(tariff, name) for name in _TEXTS + _DAYS if hasattr(tariff, name)}
    if tariff.valid_from == date.min:
        values |= dict.fromkeys(_DAYS)
    values |= {"area_codes": tariff.area, FOLLOWS: earlier.values_list("pk", flat=True).first()}
    bands = list(map(asdict, tariff.bands))
    if ask_about_fee:
        return _fee_question_url(bands, into, **values)
    return form_url(models.RegulatedTariff, bands, into, **values)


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
    if _DATES_COMPETE in asked:
        initial["valid_from"] = None
    initial |= {name: asked[name] for name in _MONTHS if name in asked}
    if initial.get("contract_months") == "0":
        initial["contract_months"] = None  # open-ended
    if "fixed_until" in asked:
        initial["fixation_months"] = 0
    codes = asked.get("area_codes", "").split(",")
    if areas := [area for area in models.Area.objects.all() if area.code in codes]:
        initial |= {"areas": areas, "area": areas[0]}
    if categories := asked.get("categories"):
        initial |= {field: code in categories for code, field in CATEGORY_FIELDS.items()}
    return initial
