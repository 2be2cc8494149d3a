"""The form for what the visitor pays now."""

from collections import defaultdict
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from tariffs.catalogue.cache import current_catalogue
from tariffs.pricing.prices import PriceList
from tariffs.request.form import CONTRACT_FIELDS, CURRENT_FIELDS, QueryForm
from tariffs.request.history import query_form
from tariffs.wording import formats

from ._situation_form import situation_context
from .forms import CARRIED_FIELDS, MAIN_FIELDS, form_context, form_page, sound_pairs

OWN_FIELDS = (*CURRENT_FIELDS, *CONTRACT_FIELDS, "situation")
_EARLIER = "earlier"
_MOST_ENDED = 200


def _choices(form: QueryForm) -> tuple[list[PriceList], bool]:
    """The lists that the visitor could be on, and whether older ones are left out.

    Of ended ones there are only the latest: of all suppliers, or of the one that is asked for.
    """
    data, day = form.cleaned_data, form.day
    supplier = data.get("current_supplier") if _EARLIER in form.data else None
    fitting = [
        item
        for item in form.catalogue.alphabetical
        if item.valid_from <= day
        and data["area"] in item.areas
        and data["category"] in item.categories
        if not supplier or item.supplier == supplier
    ]
    ended = [item for item in fitting if (item.valid_to or day) < day]
    ended.sort(key=lambda item: item.valid_to or day, reverse=True)
    left_out = {item.id for item in ended[_MOST_ENDED:]}
    shown = [item for item in fitting if item.id not in left_out]
    picked = form.catalogue.started_list(data.get("current", ""), day)
    if picked and picked.id not in {item.id for item in shown}:
        shown.append(picked)
    return shown, bool(left_out or form.catalogue.whole_since)


def _picker(form: QueryForm) -> dict[str, Any]:
    shown, has_earlier = _choices(form)
    groups: dict[str, dict[str, str]] = defaultdict(dict)
    for item in shown:
        period = formats.period(item.valid_from, item.valid_to)
        groups[item.supplier][item.id] = f"{item.name} ({period})"
    return {"products": dict(groups), "has_earlier": has_earlier or _EARLIER in form.data}


def current_page(request: HttpRequest, form: QueryForm) -> HttpResponse:
    others = [name for name in MAIN_FIELDS + CARRIED_FIELDS if name not in OWN_FIELDS]
    is_switching = request.resolver_match and request.resolver_match.url_name == "switch"
    context = form_context(form) | {
        "action": request.path if is_switching else reverse("compare"),
        **situation_context(form),
        "contract_open": any(map(form.data.get, (*CONTRACT_FIELDS, "situation", "penalty"))),
        **_picker(form),
        "suppliers": {name: name for name in form.catalogue.suppliers_on(form.day)},
        "read_supplier": form.cleaned_data.get(
            "current_supplier", form.data.get("current_supplier")
        ),
        "carried": sound_pairs(form, others),
        "page_query": sound_pairs(form, MAIN_FIELDS + CARRIED_FIELDS),
    }
    return render(request, "current.html", context, status=400 if form.errors else 200)


@require_safe
def current(request: HttpRequest) -> HttpResponse:
    asked = request.GET
    form = QueryForm(current_catalogue(), asked) if _EARLIER in asked else query_form(asked)
    if form.errors.keys() - set(OWN_FIELDS) or form.located:
        return form_page(request, form)
    if not request.GET.get("current_monthly"):  # the visitor has come here to fill it in
        form.errors.pop("current_monthly", None)
    return current_page(request, form)
