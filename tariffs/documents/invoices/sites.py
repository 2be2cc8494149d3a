"""An invoice cut into the parts that belong to each connection."""

import re
from dataclasses import dataclass, field

from . import _vocabulary as words
from .rows import EIC, TextRow

_ELECTRICITY_POINT = re.compile(r"\b8591824\d{11}\b")
_TITLE_ROWS = 4


@dataclass
class Part:
    code: str
    rows: list[TextRow] = field(default_factory=list)

    @property
    def is_electricity(self) -> bool:
        return bool(_ELECTRICITY_POINT.fullmatch(self.code))


def _eics(row: TextRow) -> list[str]:
    codes = EIC.findall(row.words) + _ELECTRICITY_POINT.findall(row.words)
    return [code.replace(" ", "").upper() for code in codes]


def parts_of(rows: list[TextRow]) -> tuple[list[TextRow], list[Part]]:
    """The rows above the first site, which are about them all, and each site's own."""
    codes = [_eics(row) for row in rows]
    if not any(codes):
        codes = [re.findall(words.SITE_NUMBER, row.words) for row in rows]
    parts = {code: Part(code) for found in codes for code in found}
    if len(parts) < 2:
        return [], [Part(next(iter(parts), ""), rows)]
    shared: list[TextRow] = []
    owner, since = shared, 0
    for row, found in zip(rows, codes, strict=True):
        if len(found) == 1 and parts[found[0]].rows is not owner:
            # A site's title stands a few rows above its code.
            recent = range(max(since, len(owner) - _TITLE_ROWS), len(owner))
            start = next((n for n in recent if owner[n].says(words.SITE_TITLE)), len(owner))
            parts[found[0]].rows += owner[start:]
            del owner[start:]
            owner = parts[found[0]].rows
            since = len(owner) + 1
        owner.append(row)
    return shared, list(parts.values())
