"""How to switch to one offer."""

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from tariffs.presentation import _rights, _ways, caveats, savings, switching, tags
from tariffs.presentation.reminder import calendar_file
from tariffs.pricing.pricer import bill_or_none
from tariffs.reading.fields import read_code
from tariffs.request.form import CONTRACT_FIELDS
from tariffs.switching.plan import Move
from tariffs.validation.sheets import is_web_link

from ._situation_form import situation_context
from .answered import Answered, answered


def _no_deadline(move: Move) -> str:
    """Why there is nothing to remind of or to write. A pinned date may lie in the past."""
    way = move.plan.way
    if way is None:
        return _("We know no deadline for you yet. Tell us your situation first.")
    if way.notice_by < timezone.localdate():
        return _("This deadline has passed. Show today's prices to get the next one.")
    return ""


@answered
def switch(page: Answered, list_id: str) -> HttpResponse:
    basis = page.comparison.basis
    offer = basis.catalogue.started_list(list_id, basis.query.day)
    if offer is None:
        raise Http404
    move = Move.to(page.comparison, offer)
    if not (wanted := page.request.GET.get("format")):
        return _page(page, move)
    try:
        wanted = read_code(wanted, ("ics", "letter"))
    except ValidationError as error:
        return _page(page, move, f"format: {error.messages[0]}")
    if (why := _no_deadline(move)) or move.plan.way is None:
        return _page(page, move, why)
    if wanted == "letter":
        return _letter(page, move)
    link = page.request.build_absolute_uri(page.links.ranking(date=None, pick=None, curve=None))
    return HttpResponse(
        calendar_file(move, move.plan.way, link),
        content_type="text/calendar; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, "gascompare.ics")},
    )


def _letter(page: Answered, move: Move) -> HttpResponse:
    """The notice for the leading way. It is Czech in either language."""
    comparison = page.comparison
    supplier = comparison.basis.catalogue.supplier_details.get(comparison.judge.current_supplier)
    context = {
        "way": move.plan.way,
        "contract": move.plan.contract,
        "law": move.plan.law,
        "supplier": supplier.legal_name if supplier else "",
        "answer": switching.answer(move),
        "urgent": switching.urgent(move),
        "switch_url": page.here(),
    }
    return page.render("letter.html", context)


def _page(page: Answered, move: Move, error: str = "") -> HttpResponse:
    comparison, plan, offer = page.comparison, move.plan, move.offer
    supplier = comparison.basis.catalogue.supplier_details.get(offer.supplier)
    links = {"website": supplier.website if supplier else "", "source_url": offer.source_url}
    explained = tags.explained(comparison, offer)
    bill = bill_or_none(comparison.pricer, offer)
    in_the_ranking = comparison.saving(offer, bill) if bill else None
    context = {
        **{name: link for name, link in links.items() if is_web_link(link)},
        "error": error,
        "form": page.form,
        **situation_context(page.form, plan.contract),
        "carried": page.links.pairs(without=CONTRACT_FIELDS),
        "plan": plan,
        "law": plan.law,
        "move": move,
        "offer": offer,
        "ended_since": page.ended_since(offer),
        "bill": bill,
        "bill_url": page.links.bill(offer),
        "current_url": page.links.page("current"),
        "ics_url": page.here(format="ics"),
        "letter_url": page.here(format="letter"),
        "can_act": not _no_deadline(move),
        "rights": _rights.undated_rights(plan),
        "risky_way": _ways.risky_way(move),
        "from_the_start": switching.from_the_start(move, in_the_ranking),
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
