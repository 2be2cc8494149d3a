"""How long the collector's records are kept."""

from datetime import date, timedelta

from tariffs.models import CollectedDocument, CollectRun, Finding, FindingState, VisitedAddress

DOCUMENTS_KEPT = timedelta(days=730)
ADDRESSES_KEPT = timedelta(days=90)
RUNS_KEPT = 60


def forget_old(today: date) -> None:
    """A document stays while it verifies a list or waits in the inbox."""
    unseen = CollectedDocument.objects.filter(
        seen_on__lt=today - DOCUMENTS_KEPT, verifications=None
    )
    unseen.exclude(findings__state=FindingState.OPEN).only("pk").delete()
    Finding.objects.filter(decided_at__date__lt=today - DOCUMENTS_KEPT, documents=None).delete()
    VisitedAddress.objects.filter(visited_on__lt=today - ADDRESSES_KEPT).delete()
    finished = CollectRun.objects.exclude(finished_at=None).values_list("pk", flat=True)
    CollectRun.objects.filter(pk__in=list(finished[RUNS_KEPT:])).delete()
