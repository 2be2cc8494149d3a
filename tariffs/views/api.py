from typing import Any

from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.debug import sensitive_post_parameters, sensitive_variables
from django.views.decorators.http import require_POST, require_safe

from tariffs.catalogue.cache import current_catalogue
from tariffs.documents.pdf import NeedsPassword
from tariffs.presentation.invoices import site_json
from tariffs.presentation.json import comparison_json
from tariffs.presentation.openapi import description
from tariffs.reading.refusal import Refused
from tariffs.request.answer import answer
from tariffs.request.form import QueryForm
from tariffs.request.uploads import Upload, status_of


def _json(data: dict[str, Any], status: int = 200) -> JsonResponse:
    headers = {"Access-Control-Allow-Origin": "*"}
    options = {"ensure_ascii": False}
    return JsonResponse(data, status=status, headers=headers, json_dumps_params=options)


@csrf_exempt  # so that a POST is told 405, not 403
@require_safe
def compare(request: HttpRequest) -> JsonResponse:
    form = QueryForm(current_catalogue(), request.GET)
    comparison = answer(form)
    if comparison is None:
        return _json({"errors": {name: list(errors) for name, errors in form.errors.items()}}, 400)
    return _json(comparison_json(comparison))


@csrf_exempt
@never_cache
@sensitive_post_parameters()
@sensitive_variables()
@require_POST
def invoice(request: HttpRequest) -> JsonResponse:
    upload = Upload(request)
    try:
        sites = upload.sites(current_catalogue())
    except Refused as refusal:
        source = "text" if upload.text.strip() else "file"
        name = "password" if isinstance(refusal, NeedsPassword) else source
        return _json({"errors": {name: [str(refusal)]}}, status_of(refusal))
    return _json({"sites": list(map(site_json, sites))})


@require_safe
def openapi(request: HttpRequest) -> JsonResponse:
    return _json(description())
