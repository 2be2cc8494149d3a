"""What staff decide about one finding. Callers hold the catalogue's lock."""

from typing import Any

from django.db.models.signals import pre_delete
from django.dispatch import receiver
from django.utils import timezone

from tariffs import models
from tariffs.documents.names import words_of
from tariffs.editing import history
from tariffs.editing.discontinuing import Discontinued, discontinue
from tariffs.models._collecting import Finding, FindingState, ProductAlias
from tariffs.models.offers import NAME_LENGTH

from . import outcomes
from .waiting import waiting_findings


def _close(finding: Finding, state: str, user: Any) -> None:
    finding.state, finding.decided_by, finding.decided_at = state, user, timezone.now()
    finding.save()


def dismiss(finding: Finding, user: Any) -> None:
    """Its documents aren't shown again, unless something else rests on them."""
    _close(finding, FindingState.DISMISSED, user)
    needed = waiting_findings(timezone.localdate())
    spare = finding.documents.filter(verifications=None)
    spare.exclude(findings__in=needed).update(is_dismissed=True)
    product = finding.draft.product if finding.draft else None
    for draft in filter(None, (finding.draft, finding.draft_tariff)):
        history.forget(type(draft), [draft.pk])
        draft.delete()
    # A product that only the draft brought must not pass for a known one.
    if product and not product.price_lists.exists() and history.last_change(product) is None:
        product.delete()


def end_list(finding: Finding, user: Any) -> Discontinued:
    done = discontinue([finding.price_list_id or 0], timezone.localdate(), user)
    _close(finding, FindingState.APPROVED, user)
    return done


def name_product(finding: Finding, product: str) -> None:
    """Remembers which product the title means, and judges the documents with that known."""
    ProductAlias.objects.update_or_create(
        supplier=finding.supplier,
        title=words_of(finding.product).strip()[:NAME_LENGTH],
        defaults={"product": product},
    )
    outcomes.judge_again(finding)


@receiver(pre_delete, sender=models.RegulatedTariff)
def _dismiss_with_its_draft(instance: models.RegulatedTariff, **kwargs: Any) -> None:
    """Otherwise the finding would look like one that never had a draft."""
    findings = Finding.objects.filter(draft_tariff=instance, state=FindingState.OPEN)
    findings.update(state=FindingState.DISMISSED, decided_at=timezone.now())
