"""How to switch to one offer."""

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from tariffs.presentation import caveats, savings, switching, tags
from tariffs.presentation.reminder import calendar_file
from tariffs.pricing.pricer import bill_or_none
from tariffs.reading.fields import read_code
from tariffs.request.form import CONTRACT_FIELDS
from tariffs.switching.plan import Move, Plan
from tariffs.validation.sheets import is_web_link
from tariffs.wording import labels

from .answered import Answered, answered


@answered
def switch(page: Answered, list_id: str) -> HttpResponse:
    basis = page.comparison.basis
    offer = basis.catalogue.started_list(list_id, basis.query.day)
    if offer is None:
        raise Http404
    move = Move(Plan(page.comparison), offer)
    if not (wanted := page.request.GET.get("format")):
        return _page(page, move)
    try:
        read_code(wanted, ("ics",))
    except ValidationError as error:
        return _page(page, move, f"format: {error.messages[0]}")
    if move.plan.way is None:
        return _page(page, move, _("We know no deadline to remind you of."))
    link = page.request.build_absolute_uri(page.links.ranking(date=None, pick=None, curve=None))
    return HttpResponse(
        calendar_file(move, move.plan.way, link),
        content_type="text/calendar; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, "gascompare.ics")},
    )


def _page(page: Answered, move: Move, error: str = "") -> HttpResponse:
    comparison, plan, offer = page.comparison, move.plan, move.offer
    supplier = comparison.basis.catalogue.supplier_details.get(offer.supplier)
    links = {"website": supplier.website if supplier else "", "source_url": offer.source_url}
    explained = tags.explained(comparison, offer)
    context = {
        **{name: link for name, link in links.items() if is_web_link(link)},
        "error": error,
        "form": page.form,
        "contracts": labels.CONTRACTS,
        "contract": plan.contract,
        "carried": page.links.pairs(without=CONTRACT_FIELDS),
        "plan": plan,
        "law": plan.law,
        "move": move,
        "offer": offer,
        "bill": bill_or_none(comparison.pricer, offer),
        "bill_url": page.links.bill(offer),
        "current_url": page.links.page("current"),
        "ics_url": page.here(format="ics"),
        "reasons": caveats.reasons(comparison, offer),
        "doubts": [words for tag, words in explained if tag.tone == tags.WARNING],
        "prices": savings.unit_prices(comparison, offer),
        "worked_from": savings.worked_from(comparison),
        "answer": switching.answer(move),
        "reason": plan.way and switching.reason(plan.way),
        "urgent": switching.urgent(move),
        "missed": switching.missed(plan),
        "other_ways": switching.other_ways(plan),
        "first_year": switching.first_year(move),
        "before_and_after": switching.before_and_after(move),
        "penalty": switching.penalty(plan),
        "now_or_wait": switching.now_or_wait(move),
        "rights_lacking": switching.rights_lacking(plan),
        "distant_start": switching.distant_start(move),
    }
    response = page.render("switch.html", context)
    response.status_code = 400 if error else 200
    return response
