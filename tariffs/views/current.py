"""The form for what the visitor pays now."""

from collections import defaultdict

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from tariffs.catalogue.cache import current_catalogue
from tariffs.presentation import formats, labels
from tariffs.pricing.prices import BUSINESS
from tariffs.request.form import CONTRACT_FIELDS, CURRENT_FIELDS, QueryForm

from .forms import CARRIED_FIELDS, MAIN_FIELDS, form_context, form_page, sound_pairs

OWN_FIELDS = CURRENT_FIELDS + CONTRACT_FIELDS


def _products(form: QueryForm) -> dict[str, dict[str, str]]:
    """Every list the visitor could be on, withdrawn and restricted ones too, by supplier."""
    data = form.cleaned_data
    groups: dict[str, dict[str, str]] = defaultdict(dict)
    for item in form.catalogue.alphabetical:
        fits = data["area"] in item.areas and data["category"] in item.categories
        if item.valid_from <= form.day and (fits or item.id == data.get("current")):
            period = formats.period(item.valid_from, item.valid_to)
            groups[item.supplier][item.id] = f"{item.name} ({period})"
    return dict(groups)


def current_page(request: HttpRequest, form: QueryForm) -> HttpResponse:
    others = [name for name in MAIN_FIELDS + CARRIED_FIELDS if name not in OWN_FIELDS]
    is_switching = request.resolver_match and request.resolver_match.url_name == "switch"
    context = form_context(form) | {
        "action": request.path if is_switching else reverse("compare"),
        "contracts": labels.CONTRACTS,
        "contract": {"kind": form.cleaned_data.get("contract")},
        "contract_open": any(form.data.get(name) for name in (*CONTRACT_FIELDS, "penalty")),
        "business": form.cleaned_data["category"] == BUSINESS,
        "products": _products(form),
        "suppliers": {name: name for name in form.catalogue.suppliers_on(form.day)},
        "read_supplier": form.cleaned_data.get(
            "current_supplier", form.data.get("current_supplier")
        ),
        "carried": sound_pairs(form, others),
        "own_query": sound_pairs(form, MAIN_FIELDS + CARRIED_FIELDS),
    }
    return render(request, "current.html", context, status=400 if form.errors else 200)


@require_safe
def current(request: HttpRequest) -> HttpResponse:
    form = QueryForm(current_catalogue(), request.GET)
    if form.errors.keys() - set(OWN_FIELDS) or form.located:
        return form_page(request, form)
    if not request.GET.get("current_monthly"):  # the visitor has come here to fill it in
        form.errors.pop("current_monthly", None)
    return current_page(request, form)
