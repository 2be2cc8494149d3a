"""Which findings still need a person, and which of their drafts are still proved."""

from collections.abc import Iterable, Mapping
from datetime import date

from django.db.models import Max, Q, QuerySet
from reversion.models import Version

from tariffs import models
from tariffs.catalogue.sheets import _prices_digest
from tariffs.models import Status
from tariffs.models._collecting import Finding, FindingKind, FindingState
from tariffs.pricing.prices import PriceList


def waiting_findings(today: date) -> QuerySet[Finding]:
    """The open findings, but for those that staff have settled elsewhere in the admin."""
    has_draft = Q(draft__status=Status.DRAFT)
    is_listed = Q(price_list__status=Status.PUBLISHED)
    runs = Q(price_list__valid_to=None) | Q(price_list__valid_to__gte=today)
    # A list that ran out, or that another area's new prices ended, still wants its successor.
    wants_successor = is_listed & (runs | Q(price_list__discontinued=False))
    return Finding.objects.filter(
        Q(kind=FindingKind.CHANGED) & has_draft & wants_successor
        | Q(kind=FindingKind.NEW) & (has_draft | Q(draft=None) & ~Q(candidates=[]))
        | Q(kind=FindingKind.GONE) & is_listed & runs
        | Q(kind=FindingKind.TARIFF) & (Q(draft_tariff=None) | Q(draft_tariff__status=Status.DRAFT))
        | Q(kind__in=[FindingKind.UNREADABLE, FindingKind.FAILED]),
        state=FindingState.OPEN,
    )


def proved_among(findings: Iterable[Finding], drafts: Mapping[int, PriceList]) -> set[int]:
    """The primary keys of those whose draft is as the collector proved it."""
    edits = Version.objects.get_for_model(models.PriceList).filter(
        object_id__in=list(map(str, drafts)), revision__user__isnull=False
    )
    # The digest knows only prices. The history also knows of an edited start, area or term.
    edited_at = dict(
        edits.order_by().values_list("object_id").annotate(last=Max("revision__date_created"))
    )

    def is_proved(finding: Finding) -> bool:
        draft, edit = drafts.get(finding.draft_id or 0), edited_at.get(str(finding.draft_id))
        # An approval and its undo are in the history too, and `decided_at` follows both.
        is_edited = edit and not (finding.decided_at and edit <= finding.decided_at)
        return bool(draft and not is_edited and finding.proved_prices == _prices_digest(draft))

    return {finding.pk for finding in findings if is_proved(finding)}
