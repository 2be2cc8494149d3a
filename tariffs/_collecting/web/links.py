"""What a link promises, judged before it is asked for."""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from tariffs.pricing.catalogue import folded

from ..files import SUFFIXES

VOCABULARY: dict[str, list[str]] = tomllib.loads(
    Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8")
)
_DOCUMENT = re.compile(rf"({'|'.join(map(re.escape, SUFFIXES))})($|[/?&;])", re.IGNORECASE)


def speaks_of(text: str, *topics: str) -> bool:
    return any(word in text for topic in topics for word in VOCABULARY[topic])


def site_of(url: str) -> str:
    return urlsplit(url).netloc.lower().removeprefix("www.")


def is_within(url: str, site: str) -> bool:
    return f".{site_of(url)}".endswith(f".{site}")


class Link(NamedTuple):
    url: str
    text: str = ""
    is_in_menu: bool = False

    @property
    def target(self) -> str:
        """The address without its host, since many a supplier has gas in its name."""
        parts = urlsplit(self.url)
        return unquote(f"{parts.path}?{parts.query}").removesuffix("?")

    @property
    def names_a_document(self) -> bool:
        return bool(_DOCUMENT.search(self.target))

    @property
    def is_relevant(self) -> bool:
        return self.mentions("price_lists", "gas", "downloads")

    @property
    def is_plainly_other(self) -> bool:
        suffix = urlsplit(self.url).path.lower().rpartition(".")[2]
        sites = VOCABULARY["other_sites"]
        return suffix in VOCABULARY["other_suffixes"] or any(is_within(self.url, s) for s in sites)

    def mentions(self, *topics: str) -> bool:
        return speaks_of(folded(f"{self.text} {self.target}"), *topics)

    def may_be_a_document(self, *, exploring: bool) -> bool:
        if self.names_a_document:
            return True
        if self.target in ("", "/"):
            return False
        if self.is_relevant:
            return True
        if self.is_in_menu or self.target.endswith((".html", ".htm")):
            return False
        # Trying every link of every page would be a crawl of the whole site. A file has a number.
        return not exploring or any(map(str.isdigit, self.target))
