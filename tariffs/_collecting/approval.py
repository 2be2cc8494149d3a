"""Publishing the drafts of changed prices, as one import that can be undone."""

import json
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.catalogue.sheets import _prices_digest
from tariffs.editing import history, publishing, snapshots, undo
from tariffs.editing.store import PRICE_LISTS
from tariffs.models._collecting import Finding, FindingKind, FindingState, Verification
from tariffs.pricing.prices import PriceList

from .waiting import proved_among, waiting_findings

_LONGEST_NAME = 200


@dataclass(frozen=True)
class CheckedDraft:
    finding: Finding
    sheet: PriceList
    is_proved: bool
    errors: list[str]
    warnings: list[str]
    token: str  # ties a confirmation to this very draft and these warnings


@dataclass
class Approval:
    published: list[CheckedDraft] = field(default_factory=list)
    left_out: list[CheckedDraft] = field(default_factory=list)
    record: models.ImportRecord | None = None


def preview(finding_pks: Collection[int]) -> Approval:
    """What approving would do. Each draft is checked as if those before it were published."""
    with transaction.atomic():
        models.CatalogueStamp.lock()
        approval = _publish_each(_changes(finding_pks), lambda _draft: True, None)
        transaction.set_rollback(True)
    return approval


def approve(finding_pks: Collection[int], confirmed: Collection[str], user: Any) -> Approval:
    """Publishes those that still wait and whose token from `preview` is among `confirmed`."""
    with transaction.atomic():
        models.CatalogueStamp.lock()
        findings = _changes(finding_pks)
        before = snapshots.take(models.PriceList, _relatives(findings))
        approval = _publish_each(findings, lambda draft: draft.token in confirmed, user)
        if approval.published:
            after = snapshots.take(models.PriceList, _relatives(findings))
            approval.record = _record(approval.published, user)
            undo._record_changes(approval.record, before, after)
    return approval


def _changes(pks: Collection[int]) -> list[Finding]:
    found = waiting_findings(timezone.localdate()).filter(pk__in=pks, kind=FindingKind.CHANGED)
    return list(found.select_related("draft").order_by("draft__valid_from", "pk"))


def _relatives(findings: list[Finding]) -> list[int]:
    """Every row that publishing these could end, narrow or copy."""
    drafts = [finding.draft_id for finding in findings]
    suppliers = models.Supplier.objects.filter(products__price_lists__in=drafts)
    rows = models.PriceList.objects.filter(product__supplier__in=suppliers)
    return list(rows.values_list("pk", flat=True))


def _publish_each(
    findings: list[Finding], is_confirmed: Callable[[CheckedDraft], bool], user: Any
) -> Approval:
    rows = models.PriceList.objects.filter(pk__in=[finding.draft_id for finding in findings])
    sheets, approval = PRICE_LISTS.read(rows), Approval()
    proved = proved_among(findings, sheets)
    for finding in findings:
        draft = _checked(finding, sheets[finding.draft_id or 0], is_proved=finding.pk in proved)
        if draft.errors or not is_confirmed(draft):
            approval.left_out.append(draft)
        else:
            _publish(draft, user)
            approval.published.append(draft)
    return approval


def _checked(finding: Finding, sheet: PriceList, *, is_proved: bool) -> CheckedDraft:
    problems = publishing.problems_of(sheet, finding.draft, publishing=True)
    errors = [found.in_words(sheet.bands) for found in problems if not found.is_warning]
    warnings = [found.in_words(sheet.bands) for found in problems if found.is_warning]
    if not is_proved:
        warnings.append(
            _("It is not proved, or was edited since. Check its prices and start in the document.")
        )
    stored = snapshots.take(models.PriceList, [finding.draft_id or 0])
    token = sha256(json.dumps([stored, warnings], default=str).encode()).hexdigest()[:16]
    return CheckedDraft(finding, sheet, is_proved, errors, warnings, token)


def _publish(draft: CheckedDraft, user: Any) -> None:
    finding = draft.finding
    row: Any = finding.draft
    publishing.publish(PRICE_LISTS, row, user)
    history.record(PRICE_LISTS, {row.pk: _("Approved in the inbox.")}, user)
    if draft.is_proved:
        evidence = {
            "verified_on": timezone.localdate(),
            "prices": _prices_digest(draft.sheet),
            "document_id": finding.documents.order_by("pk").values_list("pk", flat=True).first(),
            "source_url": finding.source_url,
            "visits_missed": 0,
        }
        Verification.objects.update_or_create(price_list=row, defaults=evidence)
    else:
        finding.proved_prices = ""  # or an undo would bring it back as proved
    finding.state, finding.decided_by = FindingState.APPROVED, user
    finding.decided_at = timezone.now()
    finding.save()


def _record(published: list[CheckedDraft], user: Any) -> models.ImportRecord:
    suppliers = ", ".join(sorted({draft.sheet.supplier for draft in published}))
    name = _("Inbox: %(suppliers)s") % {"suppliers": suppliers}
    return models.ImportRecord.objects.create(
        kind="offers",
        name=Truncator(name).chars(_LONGEST_NAME),
        user=user,
        counts={"changed": len(published)},
    )
