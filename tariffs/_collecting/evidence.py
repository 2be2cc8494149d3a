"""Keeping each document once, by its bytes, with its text and what was read from it."""

import logging
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from functools import cached_property
from hashlib import sha256
from pathlib import Path

from django.utils import translation
from django.utils.translation import gettext_noop

from tariffs import documents
from tariffs.catalogue.load import load_catalogue
from tariffs.importers.price_list_files import read_source
from tariffs.models import CollectedDocument
from tariffs.pricing.catalogue import Catalogue
from tariffs.reading.refusal import Refused

from .arrivals import File
from .contents import Contents, as_json, contents_of, from_json
from .messages import message

logger = logging.getLogger(__name__)

_PARSERS = 2
_OUR_FAULT = gettext_noop("Our reader failed on this document.")


def _text_of(content: bytes) -> tuple[str, str]:
    """Its text, or else why it has none."""
    with translation.override("en"):
        try:
            return read_source(content).text.replace("\0", ""), ""
        except Refused as refusal:
            return "", str(refusal)
        except Exception:  # one bad document must not stop the run
            logger.exception("A collected file could not be parsed")
            return "", _OUR_FAULT


class Evidence:
    def __init__(self, today: date, *, dry_run: bool = False) -> None:
        self.today, self.dry_run = today, dry_run
        self._known: dict[str, CollectedDocument] = {}

    @cached_property
    def catalogue(self) -> Catalogue:
        return load_catalogue()

    @cached_property
    def _knowledge(self) -> str:
        """Changes with anything that a reading depends on: our tariffs, names and the reader."""
        catalogue = self.catalogue
        products = sorted({(item.supplier, item.product) for item in catalogue.price_lists})
        parties = (catalogue.areas, sorted(catalogue.supplier_details.items()), products)
        digest = sha256(repr((catalogue.tariffs, catalogue.taxes, parties)).encode())
        for file in sorted(Path(documents.__file__).parent.rglob("*.py")):
            digest.update(file.read_bytes())
        return digest.hexdigest()

    def stored(self, digests: Sequence[str]) -> dict[str, CollectedDocument]:
        missing = set(digests) - self._known.keys()
        rows = CollectedDocument.objects.filter(sha256__in=missing).defer("content", "text")
        self._known |= {row.sha256: row for row in rows} if missing else {}
        return {digest: self._known[digest] for digest in digests if digest in self._known}

    def take(self, files: Sequence[File]) -> list[CollectedDocument]:
        """A document for each file. Only bytes that we haven't met are parsed."""
        digests = [sha256(file.content).hexdigest() for file in files]
        known = self.stored(digests)
        new = {
            digest: file for digest, file in zip(digests, files, strict=True) if digest not in known
        }
        with ThreadPoolExecutor(_PARSERS) as parsers:
            texts = parsers.map(_text_of, [file.content for file in new.values()])
            for (digest, file), (text, refusal) in zip(new.items(), texts, strict=True):
                self._known[digest] = self._new_document(digest, file, text, refusal)
        return [self._known[digest] for digest in digests]

    def _new_document(self, digest: str, file: File, text: str, refusal: str) -> CollectedDocument:
        row = CollectedDocument(sha256=digest, name=file.name[-255:], text=text, refusal=refusal)
        is_evidence = refusal or self.contents(row).is_of_interest
        if self.dry_run:
            return row
        names = ("name", "text", "refusal", "readings", "read_with")
        values = {name: getattr(row, name) for name in names}
        values["content"] = file.content if is_evidence else None
        rows = CollectedDocument.objects.defer("content", "text")
        return rows.get(pk=rows.get_or_create(sha256=digest, defaults=values)[0].pk)

    def contents(self, row: CollectedDocument) -> Contents:
        if row.refusal:
            return Contents(refusal=message(row.refusal))
        if row.read_with != self._knowledge:
            row.readings, row.read_with = as_json(self._read(row.text)), self._knowledge
            if row.pk and not self.dry_run:
                row.save(update_fields=["readings", "read_with"])
        return from_json(row.readings)

    def _read(self, text: str) -> Contents:
        try:
            return contents_of(text, self.catalogue, self.today)
        except Exception:  # one bad document must not stop the run
            logger.exception("A collected document could not be read")
            return Contents(refusal=message(_OUR_FAULT))
