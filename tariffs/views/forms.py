"""The pages that show a form: the first one, and any request that can't be answered."""

from collections.abc import Collection, Sequence
from typing import Any
from urllib.parse import urlencode

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from tariffs.catalogue.cache import recent_catalogue
from tariffs.presentation._front_door import front_door
from tariffs.pricing.standing import TYPICAL_KWH
from tariffs.request._answers import Answer, Asked
from tariffs.request.consumption import CONSUMPTION_FIELDS, ESTIMATE_FIELDS, PERIOD_FIELDS
from tariffs.request.form import (
    CHART_FIELDS,
    CONTRACT_FIELDS,
    CURRENT_FIELDS,
    FILTER_FIELDS,
    QueryForm,
)
from tariffs.request.links import Links, Pairs, as_pairs
from tariffs.wording import formats, labels

MORE_OPTIONS = ("date", "ztp", "tax_exempt", "existing", "kwh_per_m3", "spot", "horizon")
MAIN_FIELDS = ("area", *CONSUMPTION_FIELDS, "category", *MORE_OPTIONS)
CARRIED_FIELDS = (
    "together",
    *FILTER_FIELDS,
    *CURRENT_FIELDS,
    *CONTRACT_FIELDS,
    "situation",
    "pick",
    *CHART_FIELDS,
)
EXAMPLE = "area=ppd&consumption=15000&unit=kwh&category=household&date=2016-06-01&together=1"
_EXAMPLE_YEARS = "2014–2016"


def form_context(form: QueryForm) -> dict[str, Any]:
    """`read` is what was understood, for choices; text fields show what was typed."""
    read = getattr(form, "cleaned_data", {})
    return {
        "form": form,
        "read": {"unit": "kwh", "category": "household", **read},
        "areas": form.catalogue.areas,
        "units": formats.UNIT_NAMES,
        "categories": labels.CATEGORIES,
        "problems": _problems(form) if form.errors else [],
        "more_open": any(form.data.get(name) for name in MORE_OPTIONS),
    }


def _problems(form: QueryForm) -> list[dict[str, Any]]:
    """Each field's errors, with a link for each thing that may have been meant."""
    sent = _sent(form, MAIN_FIELDS + CARRIED_FIELDS)
    return [
        {
            "field": form[name],
            "message": " ".join(error.messages),
            "answers": [(answer.words, _link(answer, sent)) for answer in _answers(name, error)],
        }
        for name in form.fields
        for error in form.errors.as_data().get(name, ())
    ]


def _answers(name: str, error: ValidationError) -> Sequence[Answer]:
    if isinstance(error, Asked):
        return error.answers
    return [
        Answer(_("I meant %(reading)s") % {"reading": reading}, {name: reading})
        for reading in getattr(error, "readings", ())
    ]


def _link(answer: Answer, sent: Pairs) -> str:
    kept = [pair for pair in sent if pair[0] not in answer.changes]
    return f"{reverse(answer.route)}?{urlencode(kept + as_pairs(answer.changes))}{answer.anchor}"


def _sent(form: QueryForm, names: Collection[str]) -> Pairs:
    data = form.data if isinstance(form.data, QueryDict) else QueryDict()
    return [(name, value) for name in names for value in data.getlist(name) if value]


def sound_pairs(form: QueryForm, names: Collection[str]) -> Pairs:
    """Those of the named parameters that have no error, as they were sent."""
    return _sent(form, [name for name in names if name not in form.errors])


def way_in(names: Collection[str]) -> str:
    """The route of the form that has these fields."""
    if any(name in names for name in ESTIMATE_FIELDS):
        return "estimate"
    return "period" if any(name in names for name in PERIOD_FIELDS) else "home"


def _page_context(form: QueryForm) -> dict[str, Any]:
    return form_context(form) | {
        "heated": labels.HEATED,
        "insulations": labels.INSULATIONS,
        "carried": sound_pairs(form, CARRIED_FIELDS),
        "presets": {labels.USES[use]: str(kwh) for use, kwh in TYPICAL_KWH.items()},
        "example": EXAMPLE,
        "example_years": _EXAMPLE_YEARS,
        "finder_open": any(form.data.get(name) for name in ("postcode", "eic")),
        "page_query": sound_pairs(form, MAIN_FIELDS + CARRIED_FIELDS),
    }


def form_page(request: HttpRequest, form: QueryForm, way: str = "") -> HttpResponse:
    template = f"{way or way_in(form.data)}.html"
    return render(request, template, _page_context(form), status=400 if form.errors else 200)


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    """Only here is the market shown beside the form: a page of errors keeps to the errors."""
    catalogue = recent_catalogue()
    door = front_door(catalogue, timezone.localdate())
    for typical in door["homes"]:
        typical["url"] = Links(typical["query"], dated=False).ranking()
    return render(request, "home.html", _page_context(QueryForm(catalogue)) | {"front_door": door})


@require_safe
def other_way_in(request: HttpRequest, way: str) -> HttpResponse:
    """The form for a period or an estimate, with whatever the address has filled in."""
    form = QueryForm(recent_catalogue(), request.GET)
    form.errors.clear()
    return form_page(request, form, way)
