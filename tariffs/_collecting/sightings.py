"""A document where it was met, and what became of it."""

from dataclasses import dataclass
from typing import NamedTuple

from tariffs.documents.price_lists.readings import ListReading
from tariffs.models import CollectedDocument

from .messages import Message

CONFIRMED, CHANGED, NEW, GONE = "confirmed", "changed", "new", "gone"
UNREADABLE, IGNORED, FAILED = "unreadable", "ignored", "failed"
OUTCOMES = (CONFIRMED, CHANGED, NEW, GONE, UNREADABLE, IGNORED, FAILED)


@dataclass(frozen=True, slots=True)
class Sighting:
    document: CollectedDocument
    address: str
    source_url: str = ""  # the source that led to it; empty for a file, or a list's own link
    link_text: str = ""
    on_sale: bool = False

    @property
    def web_address(self) -> str:
        return self.address if self.address.lower().startswith(("http://", "https://")) else ""


@dataclass(frozen=True, slots=True)
class Offer:
    """One usable list of a document, named as we name its supplier and product."""

    sighting: Sighting
    reading: ListReading
    has_no_upper_limit: bool


class Result(NamedTuple):
    source: str
    outcome: str
    supplier: str | None
    product: str | None
    messages: Message

    def as_json(self) -> dict[str, str | None]:
        names = ("source", "outcome", "supplier", "product")
        return {name: getattr(self, name) for name in names} | {"message": self.messages["en"]}
