"""The steps that every page about a comparison starts with."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from tariffs.catalogue.cache import current_catalogue
from tariffs.presentation import labels, notices
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.units import likelier_unit
from tariffs.request.answer import answer
from tariffs.request.form import CURRENT_FIELDS, PLACE_FIELDS, QueryForm
from tariffs.request.links import Links

from .current import current_page
from .forms import form_page


@dataclass(frozen=True)
class Answered:
    request: HttpRequest
    form: QueryForm
    comparison: Comparison
    links: Links

    def share_url(self) -> str:
        """This page with the date pinned."""
        pinned = self.links.query_string(date=self.links.day)
        return self.request.build_absolute_uri(f"{self.request.path}?{pinned}")

    def render(self, template: str, context: dict[str, Any]) -> HttpResponse:
        basis, links = self.comparison.basis, self.links
        unit = likelier_unit(basis.query)
        is_today = basis.query.day == timezone.localdate()
        shared = {
            "comparison": self.comparison,
            "basis": basis,
            "query": basis.query,
            "area": basis.area,
            "category": labels.CATEGORIES[basis.query.category],
            "warnings": notices.warnings(self.comparison),
            "other_unit_url": unit and links.ranking(unit=unit),
            "today_url": "" if is_today else links.ranking(date=None, pick=None),
            "ranking_url": links.ranking(),
            "share_url": self.share_url(),
            "own_query": links.pairs(),
        }
        return render(self.request, template, shared | context)


def answered(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Calls `view` with an Answered, or shows the form with what is wrong."""

    @require_safe
    @wraps(view)
    def wrapper(request: HttpRequest, **route: str) -> HttpResponse:
        form = QueryForm(current_catalogue(), request.GET)
        if form.located:
            return _redirect_to_area(request, form)
        comparison = answer(form)
        if comparison is None:
            only_current = form.errors.keys() <= set(CURRENT_FIELDS)
            return current_page(request, form) if only_current else form_page(request, form)
        links = Links(comparison.query, dated=bool(form.cleaned_data["date"]))
        return view(Answered(request, form, comparison, links), **route)

    return wrapper


def _redirect_to_area(request: HttpRequest, form: QueryForm) -> HttpResponse:
    """Takes the postcode or EIC code out of the address before anyone can share it."""
    kept = [name for name in (*form.fields, "format") if name not in PLACE_FIELDS]
    pairs = [(name, value) for name in kept for value in request.GET.getlist(name) if value]
    query = urlencode([("area", form.cleaned_data["area"]), *pairs])
    return HttpResponseRedirect(f"{request.path}?{query}")
