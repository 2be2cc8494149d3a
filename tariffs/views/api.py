from typing import Any

import orjson
from django import forms
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.debug import sensitive_post_parameters, sensitive_variables
from django.views.decorators.http import require_POST, require_safe

from tariffs.catalogue.cache import recent_catalogue
from tariffs.documents.pdf import NeedsPassword
from tariffs.presentation.invoices import site_json
from tariffs.presentation.json import comparison_json
from tariffs.presentation.openapi import description
from tariffs.reading.refusal import Refused
from tariffs.request.answer import answer
from tariffs.request.history import query_form
from tariffs.request.uploads import Upload, _advise_retry, status_of


class _Options(forms.Form):
    limit = forms.IntegerField(required=False, min_value=1, max_value=10**6)


def _json(data: dict[str, Any], status: int = 200) -> HttpResponse:
    headers = {"Access-Control-Allow-Origin": "*"}
    return HttpResponse(
        orjson.dumps(data, default=str), "application/json", status, headers=headers
    )


@csrf_exempt  # so that a POST is told 405, not 403
@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    form = query_form(request.GET)
    comparison, options = answer(form), _Options(request.GET)
    if comparison is None or options.errors:
        errors = {
            name: list(messages)
            for each in (form, options)
            for name, messages in each.errors.items()
        }
        return _json({"errors": errors}, 400)
    return _json(comparison_json(comparison, options.cleaned_data["limit"]))


@csrf_exempt
@never_cache
@sensitive_post_parameters()
@sensitive_variables()
@require_POST
def invoice(request: HttpRequest) -> HttpResponse:
    upload = Upload(request)
    try:
        sites = upload.sites(recent_catalogue())
    except Refused as refusal:
        source = "text" if upload.text.strip() else "file"
        name = "password" if isinstance(refusal, NeedsPassword) else source
        return _advise_retry(_json({"errors": {name: [str(refusal)]}}, status_of(refusal)))
    return _json({"sites": list(map(site_json, sites))})


@require_safe
def openapi(request: HttpRequest) -> HttpResponse:
    return _json(description())
