"""Visiting one supplier's sources, and taking in the documents that they link."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from tariffs import models
from tariffs.models import VisitedAddress
from tariffs.models._collecting import ADDRESS_LENGTH
from tariffs.models.offers import URL_LENGTH

from .arrivals import Arrival, Download, Failure, Memory, Page
from .evidence import Evidence
from .sightings import Sighting

T = TypeVar("T")
# Enough to keep both parsers busy, and few enough to hold in memory.
_AT_ONCE = 8


def in_batches(items: Iterable[T]) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, _AT_ONCE)):
        yield batch


@dataclass
class Visit:
    url: str
    explore: bool = False  # it is a home page, whose links must be followed
    on_sale: bool = False
    is_original: bool = False  # a list's own link, which says nothing of what is on offer
    sightings: list[Sighting] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    pages_with_lists: set[str] = field(default_factory=set)
    has_answered: bool = False

    @property
    def source_url(self) -> str:
        return "" if self.is_original else self.url

    @property
    def is_whole(self) -> bool:
        return all(failure.is_unreadable for failure in self.failures)


def planned_visits(
    supplier: models.Supplier, evidence: Evidence, *, originals: bool
) -> list[Visit]:
    kept = models.Source.objects.filter(supplier=supplier, is_suggested=False)
    visits = [Visit(source.url, on_sale=source.on_sale) for source in kept]
    if not visits and supplier.website:
        visits.append(Visit(supplier.website, explore=True))
    if originals:
        lists = models.PriceList.objects.published().filter(
            Q(valid_to=None) | Q(valid_to__gte=evidence.today), product__supplier=supplier
        )
        links = sorted(set(lists.exclude(source_url="").values_list("source_url", flat=True)))
        visits += [Visit(link, is_original=True) for link in links]
    return visits


class Addresses:
    """What each address gave last time, and what it gives now."""

    def __init__(self, evidence: Evidence) -> None:
        self.evidence = evidence
        self._rows = {row.url: row for row in VisitedAddress.objects.all()}

    def recall(self, url: str) -> Memory | None:
        """Nothing if a document behind it has expired, so that it is fetched again."""
        row = self._rows.get(url)
        digests = {digest for *_names, digest in row.documents} if row else set()
        return (
            row.memory if row and len(self.evidence.stored(list(digests))) == len(digests) else None
        )

    def take(self, visit: Visit, arrivals: Iterable[Arrival]) -> None:
        for batch in in_batches(arrivals):
            files = [f for each in batch if isinstance(each, Download) for f in each.files or ()]
            digests = {
                id(file): row.sha256
                for file, row in zip(files, self.evidence.take(files), strict=True)
            }
            for arrival in batch:
                if isinstance(arrival, Failure):
                    visit.failures.append(arrival)
                elif isinstance(arrival, Page):
                    self._take_page(visit, arrival)
                else:
                    self._take_download(visit, arrival, digests)

    def _take_page(self, visit: Visit, page: Page) -> None:
        visit.has_answered = True
        self._remember(page.url, page.memory, [])
        if page.holds_a_price_list:
            cause = _("These prices are only on a web page. Paste its text to read them.")
            visit.failures.append(Failure(page.url, cause, is_unreadable=True))  # type: ignore[arg-type]

    def _take_download(self, visit: Visit, download: Download, digests: dict[int, str]) -> None:
        visit.has_answered = True
        if download.files is None:
            row = self._rows.get(download.url)
            named = row.documents if row else []
            self._remember(download.url, download.memory or (row.memory if row else {}), named)
        else:
            named = [[file.address, digests[id(file)]] for file in download.files]
            self._remember(download.url, download.memory, named)
        documents = self.evidence.stored([digest for _address, digest in named])
        for address, digest in named:
            document = documents[digest]
            visit.sightings.append(
                Sighting(document, address, visit.source_url, download.link_text, visit.on_sale)
            )
            if (
                visit.explore
                and len(download.page_url) <= URL_LENGTH
                and self.evidence.contents(document).lists
            ):
                visit.pages_with_lists.add(download.page_url)

    def _remember(self, url: str, memory: Memory, documents: list[list[str]]) -> None:
        today, old = self.evidence.today, self._rows.get(url)
        if old and (old.memory, old.documents, old.visited_on) == (memory, documents, today):
            return
        values = {"memory": memory, "documents": documents, "visited_on": today}
        self._rows[url] = VisitedAddress(url=url, **values)
        if len(url) <= ADDRESS_LENGTH and not self.evidence.dry_run:
            VisitedAddress.objects.bulk_create(
                [self._rows[url]],
                update_conflicts=True,
                unique_fields=["url"],
                update_fields=list(values),
            )
