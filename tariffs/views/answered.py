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

from tariffs.presentation import _old_data, consumption, notices
from tariffs.presentation.questions import QUESTIONS, questions
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.prices import PriceList
from tariffs.request.answer import answer
from tariffs.request.form import PLACE_FIELDS, QueryForm
from tariffs.request.history import query_form
from tariffs.request.links import Links
from tariffs.wording import labels

from .current import OWN_FIELDS, current_page
from .forms import form_page, way_in


@dataclass(frozen=True)
class Answered:
    request: HttpRequest
    form: QueryForm
    comparison: Comparison
    links: Links

    def here(self, **changes: Any) -> str:
        return f"{self.request.path}?{self.links.query_string(**changes)}"

    def share_url(self, **changes: Any) -> str:
        """This page with the date pinned."""
        return self.request.build_absolute_uri(self.here(date=self.links.day, **changes))

    def chart_links(self) -> dict[str, str]:
        choice = self.comparison.query.chart
        return {
            "view_url": self.here(chart_view=None if choice.per_kwh else "per_kwh"),
            "range_url": self.here(chart_range=None if choice.whole_range else "all"),
        }

    def ended_since(self, price_list: PriceList) -> str:
        return _old_data.ended_since(price_list, self.links.day, timezone.localdate())

    def render(self, template: str, context: dict[str, Any]) -> HttpResponse:
        basis, links = self.comparison.basis, self.links
        warnings = notices.warnings(self.comparison)
        today, said_apart = timezone.localdate(), (*QUESTIONS, *_old_data.CODES)
        today_url = links.ranking(date=None, pick=None, curve=None)
        shared = {
            "comparison": self.comparison,
            "basis": basis,
            "query": basis.query,
            "area": basis.area,
            "category": labels.CATEGORIES[basis.query.category],
            "questions": questions(self.comparison, links, self.request.path, warnings),
            "warnings": [warning for warning in warnings if warning.code not in said_apart],
            "old_data": " ".join(_old_data.sentences(self.comparison)),
            "worked_out": consumption.explained(self.comparison),
            "way_in_url": links.page(way_in(links.values)),
            "today_url": "" if links.day == today else today_url,
            "is_past": links.day < today,
            "ranking_url": links.ranking(),
            "share_url": self.share_url(),
            "page_query": links.pairs(),
        }
        return render(self.request, template, shared | context)


def answered(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Calls `view` with an Answered, or shows the form with what is wrong."""

    @require_safe
    @wraps(view)
    def wrapper(request: HttpRequest, **route: str) -> HttpResponse:
        form = query_form(request.GET, route.get("list_id", ""))
        if form.located:
            return _redirect_to_area(request, form)
        comparison = answer(form)
        if comparison is None:
            only_current = form.errors.keys() <= set(OWN_FIELDS)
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
