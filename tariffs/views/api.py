from typing import Any

from django.http import HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe

from tariffs.catalogue.cache import current_catalogue
from tariffs.presentation.json import comparison_json
from tariffs.presentation.openapi import description
from tariffs.request.answer import answer
from tariffs.request.form import QueryForm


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


@require_safe
def openapi(request: HttpRequest) -> JsonResponse:
    return _json(description())
