"""The walk from one source to its pages and documents."""

import time
from collections import deque
from collections.abc import Callable, Iterator

from django.utils.translation import gettext_lazy as _

from tariffs.documents.pdf import MEGABYTE

from ..arrivals import Arrival, Download, Memory, Page
from . import guard, limits
from .answers import Answer, Document, WebPage, page_memory, was_a_document
from .links import Link, is_within, site_of
from .problem import Forbidden, Missing, Problem

_NO_DOCUMENT = _("The address leads to something other than a document.")


class Visit:
    """Raises a Problem when the source itself fails or a limit is reached."""

    def __init__(
        self,
        url: str,
        explore: bool,
        answer: Callable[[str, Memory], Answer | Problem],
        recall: Callable[[str], Memory | None],
    ) -> None:
        self._url = url
        self._explore = explore
        self._answer = answer
        self._recall = recall
        self._sites: set[str] = set()
        self._asked: set[str] = set()
        self._documents: set[str] = set()
        self._other_pages: dict[str, WebPage] = {}
        self._pages: set[str] = set()  # read or waiting, by their address after redirects
        self._waiting: deque[tuple[str, WebPage, int]] = deque()
        self._bytes = 0
        self._deadline = time.monotonic() + limits.VISIT_SECONDS

    def arrivals(self) -> Iterator[Arrival]:
        link = Link(self._url)
        self._asked.add(guard.checked(link.url).url)
        memory = self._recall(link.url) or {}
        answer = self._ask(link, memory)
        if isinstance(answer, Problem):
            raise answer
        if isinstance(answer, Document):
            yield from self._download(link, link.url, answer)
        elif isinstance(answer, WebPage) and not link.names_a_document:
            self._sites = {site_of(link.url), site_of(answer.memory["final_url"])}
            self._queue(link.url, answer, depth=0)
        else:
            raise Problem(_NO_DOCUMENT)
        while self._waiting:
            yield from self._read(*self._waiting.popleft())

    def _ask(self, link: Link, memory: Memory) -> Answer | Problem:
        if len(self._asked) > limits.LINKS:
            raise Problem(_("The visit stopped at the limit of {most} links."), most=limits.LINKS)
        if self._bytes > limits.VISIT_BYTES:
            most = limits.VISIT_BYTES // MEGABYTE
            raise Problem(_("The visit stopped at the limit of {most} MB."), most=most)
        if time.monotonic() > self._deadline:
            raise Problem(_("The visit stopped because it took too long."))
        answer = self._answer(link.url, memory)
        self._bytes += 0 if isinstance(answer, Problem) else answer.size
        return answer

    def _queue(self, url: str, page: WebPage, depth: int) -> None:
        if page.memory["final_url"] not in self._pages:
            self._pages.add(page.memory["final_url"])
            self._waiting.append((url, page, depth))

    def _read(self, url: str, page: WebPage, depth: int) -> Iterator[Arrival]:
        links = page.contents.links
        for link in sorted(links, key=lambda link: not link.mentions("price_lists")):
            follows = self._follows(link, depth)
            if link.url not in self._asked and self._is_worth_asking(link, follows):
                yield from self._try(link, url)
            if follows and link.url in self._other_pages:
                self._queue(link.url, self._other_pages[link.url], depth + 1)
        has_documents = any(link.url in self._documents for link in links)
        contents = page.contents
        yield Page(
            url, contents.title, has_documents, contents.holds_a_price_list, page_memory(page)
        )
        if self._waiting and len(self._pages) - len(self._waiting) >= limits.PAGES:
            raise Problem(_("The visit stopped at the limit of {most} pages."), most=limits.PAGES)

    def _is_ours(self, link: Link) -> bool:
        return any(is_within(link.url, site) for site in self._sites)

    def _follows(self, link: Link, depth: int) -> bool:
        return self._explore and depth < limits.DEPTH and link.is_relevant and self._is_ours(link)

    def _is_worth_asking(self, link: Link, follows: bool) -> bool:
        return (
            follows
            or link.may_be_a_document(exploring=self._explore)
            or was_a_document(self._recall(link.url) or {})
        )

    def _try(self, link: Link, page_url: str) -> Iterator[Arrival]:
        self._asked.add(link.url)
        memory = self._recall(link.url) or {}
        answer = self._ask(link, memory)
        is_expected = link.names_a_document or was_a_document(memory)
        if isinstance(answer, Document):
            yield from self._download(link, page_url, answer)
        elif isinstance(answer, Problem):
            if is_expected or memory or self._may_hide_prices(link, answer):
                yield answer.at(link.url)
        elif is_expected:
            # Such as a notice of maintenance, which must not look like a withdrawn list.
            yield Problem(_NO_DOCUMENT).at(link.url)
        elif isinstance(answer, WebPage) and self._is_ours(Link(answer.memory["final_url"])):
            self._other_pages[link.url] = answer

    def _may_hide_prices(self, link: Link, problem: Problem) -> bool:
        """Most sites have a dead or forbidden link, which must not spoil every visit."""
        if link.is_relevant:
            return not (self._explore and isinstance(problem, Missing))
        return self._is_ours(link) and not isinstance(problem, Missing | Forbidden)

    def _download(self, link: Link, page_url: str, document: Document) -> Iterator[Arrival]:
        if document.files != [] or not document.failures:
            self._documents.add(link.url)
            yield Download(link.url, link.text, page_url, document.files, document.memory)
        yield from document.failures
