"""One run of the collector. Each supplier is settled in a transaction of its own."""

import fcntl
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tariffs import models
from tariffs.models import CollectRun, FindingKind

from . import findings
from .arrivals import Failure, File
from .evidence import Evidence
from .messages import message
from .outcomes import Judge
from .retention import forget_old
from .sightings import FAILED, IGNORED, UNREADABLE, Result, Sighting
from .tariff_drafts import draft_tariffs
from .verifying import count_visit
from .visits import Addresses, Visit, in_batches, planned_visits
from .web import Crawler

Progress = Callable[[str], None]


@contextmanager
def alone(progress: Progress) -> Iterator[None]:
    """Waits for another run on this host. The system frees the lock if that one is killed."""
    with (settings.DATA_DIR / "collect.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            progress("Waiting for another run to finish")
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


class Collector:
    def __init__(self, record: CollectRun, progress: Progress, *, dry_run: bool = False) -> None:
        self.record, self.progress, self.dry_run = record, progress, dry_run
        self.evidence = Evidence(timezone.localdate(), dry_run=dry_run)
        self.results: list[Result] = []
        self.tried = self.answered = 0  # sources or files
        self._sightings: list[Sighting] = []

    def _advance(self, done: int, total: int, words: str) -> None:
        self.progress(f"{done} of {total}: {words}")
        self.record.done, self.record.total, self.record.touched_at = done, total, timezone.now()
        if not self.dry_run:
            self.record.save()

    @contextmanager
    def _judge(
        self, supplier: models.Supplier | None, sightings: list[Sighting]
    ) -> Iterator[Judge]:
        """A dry run does the same, and takes it back."""
        documents = {sighting.document.sha256: sighting.document for sighting in sightings}
        for document in documents.values():  # before the lock, which makes staff wait
            self.evidence.contents(document)
        with transaction.atomic():
            models.CatalogueStamp.lock()
            unsaved = [document for document in documents.values() if document.pk is None]
            models.CollectedDocument.objects.bulk_create(unsaved)
            stored = models.CollectedDocument.objects.filter(sha256__in=documents)
            stored.filter(seen_on__lt=self.evidence.today).update(seen_on=self.evidence.today)
            judge = Judge(supplier, self.evidence)
            judge.judge(sightings)
            yield judge
            transaction.set_rollback(self.dry_run)
        for document in unsaved if self.dry_run else ():
            document.pk = None
        self.results += judge.results
        self._sightings += sightings

    def read_files(
        self, files: Iterable[File | Failure], total: int, supplier: models.Supplier | None
    ) -> None:
        sightings, failures = [], []
        for batch in in_batches(files):
            sound = [file for file in batch if isinstance(file, File)]
            failures += [failure for failure in batch if isinstance(failure, Failure)]
            taken = zip(sound, self.evidence.take(sound), strict=True)
            sightings += [Sighting(document, file.address) for file, document in taken]
            self._advance(len(sightings) + len(failures), total, batch[-1].address)
        self.tried += total
        self.answered += len(sightings) + sum(failure.is_unreadable for failure in failures)
        for owner, owned in self._by_supplier(sightings, supplier).items():
            with self._judge(owner, owned):
                pass
        name = supplier.name if supplier else None
        self.results += [
            Result(
                f.address, UNREADABLE if f.is_unreadable else FAILED, name, None, message(f.message)
            )
            for f in failures
        ]

    def _by_supplier(
        self, sightings: list[Sighting], given: models.Supplier | None
    ) -> dict[models.Supplier | None, list[Sighting]]:
        suppliers = {row.name: row for row in models.Supplier.objects.all()}
        groups = defaultdict(list)
        for sighting in sightings:
            named = (
                reading.supplier for reading in self.evidence.contents(sighting.document).lists
            )
            groups[given or suppliers.get(next(named, ""))].append(sighting)
        return groups

    def visit_sites(self, suppliers: list[models.Supplier], *, originals: bool) -> None:
        plans = {row: planned_visits(row, self.evidence, originals=originals) for row in suppliers}
        plans = {supplier: visits for supplier, visits in plans.items() if visits}
        addresses = Addresses(self.evidence)
        with Crawler(addresses.recall) as crawler:
            for done, (supplier, visits) in enumerate(plans.items(), 1):
                for visit in visits:
                    addresses.take(visit, crawler.visit(visit.url, explore=visit.explore))
                self._settle(supplier, visits)
                self._advance(done, len(plans), supplier.name)

    def _settle(self, supplier: models.Supplier, visits: list[Visit]) -> None:
        self.tried += len(visits)
        self.answered += sum(visit.has_answered for visit in visits)
        sightings = {s.address: s for visit in reversed(visits) for s in visit.sightings}
        with self._judge(supplier, list(sightings.values())) as judge:
            for visit in visits:
                _report_visit(judge, supplier, visit)
            whole = [visit.url for visit in visits if visit.is_whole and not visit.is_original]
            seen = judge.products_at(s.address for s in sightings.values() if s.source_url)
            judge.results += count_visit(supplier, whole, seen, self.evidence.today)
            outdated = (
                judge.open_findings().filter(supplier=supplier).exclude(kind=FindingKind.GONE)
            )
            findings.retire(outdated.filter(source_url__in=whole))
            findings.retire(judge.open_findings().filter(supplier=supplier, kind=FAILED))

    def finish(self) -> None:
        if self.dry_run:
            return
        with transaction.atomic():
            models.CatalogueStamp.lock()
            draft_tariffs(self._sightings, self.evidence)
            self.record.documents = [
                result.as_json() | {"message_cs": result.messages["cs"]} for result in self.results
            ]
            self.record.touched_at = self.record.finished_at = timezone.now()
            self.record.save()
            self.record.files.all().delete()
        forget_old(self.evidence.today)


def _report_visit(judge: Judge, supplier: models.Supplier, visit: Visit) -> None:
    for failure in visit.failures:
        kind = UNREADABLE if failure.is_unreadable else FAILED
        judge.note_problem(kind, failure.address, visit.source_url, message(failure.message))
    if not (visit.sightings or visit.failures):
        sentence = message(_("We found no document here."))
        judge.results.append(Result(visit.url, IGNORED, supplier.name, None, sentence))
    sources = models.Source.objects.filter(supplier=supplier)
    known = set(sources.values_list("url", flat=True)) if visit.explore else set()
    for url in sorted(visit.pages_with_lists - known):
        models.Source.objects.create(supplier=supplier, url=url, is_suggested=True)
