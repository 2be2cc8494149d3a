"""Starting from an invoice: the upload, then what was read, to be confirmed."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.debug import sensitive_post_parameters, sensitive_variables
from django.views.decorators.http import require_http_methods

from tariffs.catalogue.cache import recent_catalogue
from tariffs.documents import pdf
from tariffs.documents.invoices.readings import DIFFERS, OK, UNCHECKED, Site
from tariffs.presentation import invoices
from tariffs.reading.refusal import Refused
from tariffs.request.form import FILTER_FIELDS, QueryForm
from tariffs.request.uploads import Upload, status_of
from tariffs.wording import labels

from .forms import CARRIED_FIELDS, MAIN_FIELDS, sound_pairs

# What the visitor has chosen already, and no invoice says.
_KEPT = (
    "date",
    "ztp",
    "existing",
    "spot",
    "horizon",
    "penalty",
    "rise_on",
    "sole_trader",
    *FILTER_FIELDS,
)


@csrf_exempt  # it changes nothing, and a token would need a cookie
@never_cache
@sensitive_post_parameters()
@sensitive_variables()
@require_http_methods(["GET", "HEAD", "POST"])
def invoice(request: HttpRequest) -> HttpResponse:
    form = QueryForm(recent_catalogue(), request.GET)
    context: dict[str, Any] = {
        "areas": form.catalogue.areas,
        "own_query": sound_pairs(form, MAIN_FIELDS + CARRIED_FIELDS),
        "most_bytes": pdf.MOST_BYTES,
    }
    if request.method != "POST":
        return render(request, "invoice.html", context)
    upload = Upload(request)
    try:
        sites = upload.sites(form.catalogue)
    except Refused as refusal:
        context |= {"error": str(refusal), "locked": isinstance(refusal, pdf.NeedsPassword)}
        context["text"] = upload.text
        return render(request, "invoice.html", context, status=status_of(refusal))
    suppliers = form.catalogue.suppliers_on(timezone.localdate())
    context |= {
        "form": QueryForm(form.catalogue),
        "sites": [_shown(site, form) for site in sites],
        "carried": sound_pairs(form, _KEPT),
        "area_names": {area.code: area.name for area in form.catalogue.areas},
        "categories": labels.CATEGORIES,
        "contracts": labels.CONTRACTS,
        "suppliers": {name: name for name in suppliers},
    }
    return render(request, "invoice/read.html", context)


def _shown(site: Site, asked: QueryForm) -> dict[str, Any]:
    entries = invoices.entries(site)
    for name in ("area", "category"):
        if not entries[name].value and asked.data.get(name):
            entries[name] = invoices.Entry(asked.cleaned_data.get(name, ""))
    results = (DIFFERS, UNCHECKED, OK)
    return {
        "site": site,
        "entries": entries,
        "verdict": invoices.verdict(site),
        **{result: [own for own in site.checks if own.result == result] for result in results},
    }
