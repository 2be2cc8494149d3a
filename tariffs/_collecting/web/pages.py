"""The title, links and prices of a web page."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import urljoin

from django.utils.translation import gettext_lazy as _
from selectolax.lexbor import LexborHTMLParser, LexborNode

from tariffs.pricing.catalogue import folded

from ..files import clean
from . import guard, limits
from .links import Link, speaks_of
from .problem import Problem

_TARGETS = {"a": "href", "area": "href", "iframe": "src", "embed": "src", "object": "data"}
_LINKS = ", ".join(f"{tag}[{attribute}]" for tag, attribute in _TARGETS.items())
_CHARSET = re.compile(r"""charset=["']?([\w-]+)""", re.IGNORECASE)
_PRICE = re.compile(r"\d[,.]\d\d\b(?!\.)|\d ?(?:,-|kc)|\d \d{3}\b(?! \d)")
_LEAST_PRICES = 4


@dataclass(frozen=True, slots=True)
class Contents:
    title: str
    links: list[Link]
    holds_a_price_list: bool


def read_page(url: str, body: bytes, content_type: str) -> Contents:
    tree = LexborHTMLParser(_decoded(body, content_type))
    tree.strip_tags(["script", "style"])
    title = tree.css_first("title")
    base = tree.css_first("base[href]")
    base_url = (base and _resolved(url, base.attributes["href"])) or url
    links: dict[str, Link] = {}
    for link in _links(tree, base_url):
        # An icon and a name often link the same file.
        known = links.get(link.url, link)
        text = max(known.text, link.text, key=len)
        links[link.url] = Link(link.url, text, known.is_in_menu and link.is_in_menu)
        if len(links) > limits.LINKS_ON_A_PAGE:
            raise Problem(_("The page has more than {most} links."), most=limits.LINKS_ON_A_PAGE)
    return Contents(_short(title.text() if title else ""), list(links.values()), _has_prices(tree))


def _decoded(body: bytes, content_type: str) -> str:
    declared = _CHARSET.findall(f"{content_type} {body[:2048].decode('latin-1')}")
    for encoding in ["utf-8-sig", *declared[:2]]:
        with suppress(LookupError, ValueError):
            return body.decode(encoding)
    return body.decode("utf-8" if "utf-8" in map(str.lower, declared) else "cp1250", "replace")


def _links(tree: LexborHTMLParser, base_url: str) -> Iterator[Link]:
    in_menus = {node.mem_id for node in tree.css("nav a, footer a")}
    for node in tree.css(_LINKS):
        if url := _resolved(base_url, node.attributes[_TARGETS[str(node.tag)]]):
            link = Link(url, _text_of(node), node.mem_id in in_menus)
            if not link.is_plainly_other:
                yield link


def _resolved(base_url: str, target: str | None) -> str | None:
    try:
        return guard.checked(urljoin(base_url, (target or "").strip())).url
    except (Problem, ValueError):
        return None


def _text_of(node: LexborNode) -> str:
    picture = node.css_first("img[alt]")
    return _short(
        node.text(separator=" ").strip()
        or node.attributes.get("title")
        or node.attributes.get("aria-label")
        or (picture and picture.attributes["alt"])
        or ""
    )


def _short(text: str) -> str:
    return clean(" ".join(text.split())[: limits.TEXT_LETTERS])


def _has_prices(tree: LexborHTMLParser) -> bool:
    tree.strip_tags(["nav", "footer"])
    text = folded(" ".join(tree.text(separator=" ").split())).replace("/ ", "/")
    has_words = all(speaks_of(text, topic) for topic in ("gas", "units", "fees"))
    return has_words and len(_PRICE.findall(text)) >= _LEAST_PRICES
