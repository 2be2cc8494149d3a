"""Starting from an invoice: the upload, then what was read, to be confirmed."""

from decimal import Decimal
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
from tariffs.documents.invoices.readings import WRONG, Site, value_of
from tariffs.presentation import invoices
from tariffs.presentation._invoice_chain import Complaint, chain, complaint
from tariffs.presentation._invoice_verdict import verdict_on, verdict_on_all
from tariffs.pricing._stakes import vat_rate_in
from tariffs.pricing.catalogue import Catalogue
from tariffs.reading.numbers import write_number
from tariffs.reading.refusal import Refused
from tariffs.request.form import FILTER_FIELDS, QueryForm
from tariffs.request.uploads import Upload, _advise_retry, status_of
from tariffs.wording import formats, labels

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
        "page_query": sound_pairs(form, MAIN_FIELDS + CARRIED_FIELDS),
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
        return _advise_retry(render(request, "invoice.html", context, status=status_of(refusal)))
    suppliers = form.catalogue.suppliers_on(timezone.localdate())
    context |= {
        "form": QueryForm(form.catalogue),
        "sites": [_shown(site, form) for site in sites],
        "verdict_on_all": verdict_on_all(sites),
        "complaints": _complaints(upload, sites, form.catalogue),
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
    choices = site.doubt.choices if site.doubt else ()
    balance = value_of(site.balance)
    return {
        "site": site,
        "entries": entries,
        "verdict": verdict_on(site, _vat_rate(site, asked.catalogue)),
        "chain": chain(site),
        "balance_due": balance and abs(balance),
        "is_corrective": any(flag.code == "corrective" for flag in site.flags),
        "consumptions": [(choice, write_number(choice.kwh)) for choice in choices],
    }


def _vat_rate(site: Site, catalogue: Catalogue) -> Decimal | None:
    return vat_rate_in(catalogue, *site.period.value) if site.period else None


def _complaints(upload: Upload, sites: list[Site], catalogue: Catalogue) -> list[Complaint]:
    if all(site.verdict != WRONG for site in sites):
        return []
    czech = sites if formats.is_czech() else upload.sites_in_czech(catalogue)
    return [complaint(site, _vat_rate(site, catalogue)) for site in czech if site.verdict == WRONG]
