"""A text's tables, for staff to mark by hand where the sums can't tell the columns apart."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from tariffs.documents.price_lists.blocks import Block, blocks_of
from tariffs.documents.price_lists.facts import says_no_upper_limit
from tariffs.documents.price_lists.labels import LARGEST_MWH_EDGE, LARGEST_STEP_MWH
from tariffs.documents.price_lists.reader import LONGEST_TEXT, checked_lines, no_bands
from tariffs.documents.price_lists.tables import HEADER_LINES, PastedRow, Section
from tariffs.importers.limits import Refused
from tariffs.validation.bands import MOST_BANDS

from .lines import BandLine

__all__ = [
    "HEADER_LINES",
    "LARGEST_MWH_EDGE",
    "LARGEST_STEP_MWH",
    "LONGEST_TEXT",
    "PastedRow",
    "PastedTable",
    "Section",
    "read_pasted",
]

Found = list[tuple[int, BandLine]]


@dataclass(frozen=True)
class PastedTable:
    sections: list[Section]
    edges_in_kwh: bool
    split_at_spaces: bool
    says_no_upper_limit: bool
    unread_rows: list[str]


def read_pasted(text: str) -> PastedTable:
    lines = checked_lines(text)
    blocks = blocks_of(lines)
    sections = [
        section for block in blocks for section in block.sections if section.numeric_columns
    ]
    if not sections:
        raise no_bands()
    if any(len(section.rows) > MOST_BANDS for section in sections):
        raise Refused(_("There must be 1 to %(most)s bands.") % {"most": MOST_BANDS})
    return PastedTable(
        sections=sections,
        edges_in_kwh=any(label.in_kwh for block in blocks for label in block.labels),
        split_at_spaces=any(line.other_readings for line in lines),
        says_no_upper_limit=says_no_upper_limit(text),
        unread_rows=[row for block in blocks for row in _unread_rows(block)],
    )


def _unread_rows(block: Block) -> list[str]:
    """Where bands are rows, the lines with prices that belong to none of them."""
    read = {number for section in block.sections for row in section.rows for number in row.lines}
    unread = (line for line in block.table_lines if line.figures and line.number not in read)
    return [line.text[:200] for line in unread] if read else []
