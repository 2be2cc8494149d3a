"""The buttons that decide one finding."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from tariffs._collecting import decisions
from tariffs._collecting.waiting import waiting_findings
from tariffs.models._collecting import Finding, FindingKind

from ._inbox_approval import INBOX
from .actions import _what_would_end
from .base import catalogue_locked

_Decision = Callable[[Any, HttpRequest, Finding], HttpResponse | None]


def _on_a_waiting(**conditions: Any) -> Callable[[_Decision], Callable[..., HttpResponse]]:
    """Under the lock, so that a second click or a colleague decides nothing twice."""

    def decorate(decide: _Decision) -> Callable[..., HttpResponse]:
        def view(page: Any, request: HttpRequest, pk: int) -> HttpResponse:
            if request.method != "POST":
                return HttpResponseNotAllowed(["POST"])
            with catalogue_locked(request):
                waiting = waiting_findings(timezone.localdate())
                if finding := waiting.filter(pk=pk, **conditions).first():
                    return decide(page, request, finding) or redirect(INBOX)
            messages.info(request, _("That has already been decided."))
            return redirect(INBOX)

        return view

    return decorate


@_on_a_waiting()
def dismiss(page: Any, request: HttpRequest, finding: Finding) -> None:
    if finding.draft_tariff_id and not request.user.has_perm("tariffs.change_regulatedtariff"):
        raise PermissionDenied
    decisions.dismiss(finding, request.user)
    name = finding.product or finding.address or finding.get_kind_display()
    messages.success(request, _("Dismissed: %(name)s") % {"name": name})


@_on_a_waiting(kind=FindingKind.GONE)
def end_page(page: Any, request: HttpRequest, finding: Finding) -> HttpResponse | None:
    preview = _what_would_end([finding.price_list_id or 0], timezone.localdate())
    if request.POST.get("shown") != preview["shown"]:
        has_changed = "shown" in request.POST
        heading = _("End it from today?")
        response: HttpResponse = page.render(
            request, "end", heading, has_changed=has_changed, **preview
        )
        return response
    done = decisions.end_list(finding, request.user)
    message = _("Lists ended: %(ended)s, withdrawn before their start: %(withdrawn)s.")
    message %= {"ended": done.ended, "withdrawn": done.withdrawn}
    context = {"message": message, "record": done.record}
    messages.success(request, render_to_string("admin/tariffs/ended.html", context, request))
    return None


@_on_a_waiting(kind=FindingKind.NEW, draft=None, supplier__isnull=False)
def name_product(page: Any, request: HttpRequest, finding: Finding) -> None:
    product = finding.product if "new" in request.POST else request.POST.get("product")
    if product is None or product not in [*finding.candidates, finding.product]:
        messages.error(request, _("Choose one of the products offered."))
        return
    facts = {"title": finding.product, "product": product}
    decisions.name_product(finding, product)
    messages.success(request, _("From now on, “%(title)s” means the product %(product)s.") % facts)
