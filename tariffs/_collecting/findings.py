"""Writing down what needs a person, once, with its draft."""

from collections.abc import Iterable
from dataclasses import replace
from hashlib import sha256
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from tariffs import models
from tariffs.catalogue.sheets import _prices_digest
from tariffs.editing import history
from tariffs.editing.store import PRICE_LISTS
from tariffs.models import Finding, FindingState
from tariffs.models._collecting import ADDRESS_LENGTH
from tariffs.pricing.prices import PriceList

from .comparing import Verdict
from .messages import Message, message
from .sightings import CHANGED, NEW, Offer, Sighting


def key_of(*parts: object) -> str:
    return sha256(repr(parts).encode()).hexdigest()


def note(key: str, sighting: Sighting | None, messages: Message, **values: Any) -> Finding:
    """A decided finding is opened again only by a document that it doesn't have yet."""
    return _noted(key, sighting, values | {"messages": messages})[0]


def _noted(key: str, sighting: Sighting | None, values: dict[str, Any]) -> tuple[Finding, bool]:
    """With whether it has just been opened."""
    if sighting:
        values = {"address": sighting.address, "source_url": sighting.source_url} | values
    values["address"] = values["address"][:ADDRESS_LENGTH]
    finding, is_new = Finding.objects.get_or_create(key=key, defaults=values)
    if not sighting or finding.documents.filter(pk=sighting.document.pk).exists():
        return finding, is_new
    if not (is_new or is_waiting(finding)):
        finding.delete()
        finding, is_new = Finding.objects.create(key=key, **values), True
    finding.documents.add(sighting.document)
    return finding, is_new


def is_waiting(finding: Finding) -> bool:
    """Staff may also decide by publishing or deleting its draft."""
    needs_a_draft = finding.kind in (CHANGED, NEW) and not finding.candidates
    has_one = finding.draft is not None and finding.draft.status == models.Status.DRAFT
    return finding.state == FindingState.OPEN and (has_one or not needs_a_draft)


def note_draft(offer: Offer, verdict: Verdict, supplier: models.Supplier) -> Finding:
    """Documents with the same prices and start share one draft, whose areas grow."""
    reading, draft = offer.reading, verdict.draft
    assert draft
    prices = [
        (b.from_mwh, b.czk_per_mwh, b.czk_per_month or 0) for b in draft.bands_on(draft.valid_from)
    ]
    steps = [(day, bands[0].price.value) for day, bands in reading.steps]
    key = key_of(verdict.outcome, draft.product_key, reading.valid_from, prices, steps)
    sentences = message(*verdict.sentences)
    values = {"kind": verdict.outcome, "supplier": supplier, "product": draft.product}
    finding, is_new = _noted(key, offer.sighting, values | {"messages": sentences})
    if is_new:
        _create_draft(finding, draft, verdict)
    elif is_waiting(finding):
        _widen(finding, draft, verdict, sentences)
    return finding


def _create_draft(finding: Finding, draft: PriceList, verdict: Verdict) -> None:
    [pk] = PRICE_LISTS.write([(None, draft)], models.Status.DRAFT)
    models.PriceList.objects.filter(pk=pk).update(replaces=verdict.old)
    history.record(PRICE_LISTS, {pk: str(_("Drafted from the supplier's document."))}, None)
    finding.draft_id, finding.price_list_id = pk, verdict.old
    finding.proved_prices = _prices_digest(draft) if verdict.is_safe else ""
    finding.save()


def _is_edited(finding: Finding) -> bool:
    """An approval and its undo are in the draft's history too, and `decided_at` follows both."""
    change = finding.draft and history.last_change(finding.draft)
    if not (change and change.user):
        return False
    return finding.decided_at is None or change.date_created > finding.decided_at


def _widen(finding: Finding, more: PriceList, verdict: Verdict, sentences: Message) -> None:
    """What staff have edited stays as they left it."""
    row = finding.draft
    assert row
    draft = PRICE_LISTS.one(row.pk)
    wider = replace(
        draft, areas=draft.areas | more.areas, categories=draft.categories | more.categories
    )
    digest = _prices_digest(draft)
    is_proved_now = verdict.is_safe and not finding.proved_prices and digest == _prices_digest(more)
    if (wider == draft and not is_proved_now) or _is_edited(finding):
        return
    if wider != draft:
        PRICE_LISTS.write([(row.pk, wider)], models.Status.DRAFT)
    if is_proved_now:
        finding.proved_prices, finding.messages = digest, sentences
        finding.save()


def retire(findings: Iterable[Finding] | QuerySet[Finding]) -> None:
    """Open findings that no longer hold. A draft that staff have worked on is left to them."""
    for finding in findings:
        draft = finding.draft
        if draft and draft.status == models.Status.DRAFT and not _is_edited(finding):
            product = draft.product
            history.forget(models.PriceList, [draft.pk])
            draft.delete()
            if finding.kind == models.FindingKind.NEW and not product.price_lists.exists():
                product.delete()
        finding.delete()
