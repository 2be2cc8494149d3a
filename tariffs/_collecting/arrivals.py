"""What the web and the disk hand to the collector."""

from dataclasses import dataclass, field
from typing import Any

# What the crawler wants back on its next visit of an address, such as an ETag. Stored as JSON.
Memory = dict[str, Any]


@dataclass(frozen=True, slots=True)
class File:
    """A PDF or a text. Each member of an archive is a file of its own."""

    address: str  # a URL or a path; in an archive, with "#" and the member's name
    name: str
    content: bytes


@dataclass(frozen=True, slots=True)
class Download:
    """One address that is no web page."""

    url: str  # as linked, before any redirect
    link_text: str
    page_url: str  # the page that links it
    files: list[File] | None  # None: unchanged since `Memory` was made
    memory: Memory = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Page:
    url: str
    title: str
    links_documents: bool  # some of its links led to a Download
    holds_a_price_list: bool  # the prices are in the page itself
    memory: Memory = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Failure:
    """No answer, an error, a refusal by robots.txt or by a guard, or a limit that was reached."""

    address: str
    message: str  # lazily translated, with `django.utils.text.format_lazy`
    is_unreadable: bool = False  # it arrived, but is too large or a damaged archive


Arrival = Download | Page | Failure
