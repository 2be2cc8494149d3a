"""The rows of an XLSX workbook, with limits checked before it is parsed."""

import re
from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import IO, Any
from zipfile import ZipFile

from django.utils.translation import gettext as _
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .limits import HEADER_WITHIN_ROWS, MEGABYTE, MOST_UNPACKED_BYTES, Refused, check_rows

MOST_SHEETS = 20
MOST_CELLS_NAMED = 20

# The parser reserves the whole rectangle up to the farthest value, so that must stay in AZ299999.
_FAR_CELL = re.compile(rb"""\sr=["'](?!(?:A?[A-Z])?[12]?\d{1,5}["'])[^<>]{0,200}(?<!/)>""")
# It also reads an error, or a formula saved without its result, as an empty cell.
_ERROR_CELL = re.compile(rb"""\st=["']e["']""")
_FORMULA_END = rb"(?:</f>|<f(?:\s[^<>]{0,200})?/>)\s*"
_NO_RESULT = re.compile(_FORMULA_END + rb"(?:<v\s*/>|<v>\s*</v>)?\s*</c>")
# Programs that can't calculate store a zero, and ask the next reader to calculate everything.
_ZERO_RESULT = re.compile(_FORMULA_END + rb"<v>0</v>")
_ASKS_TO_CALCULATE = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)["']""")
_PREFIX = re.compile(rb"(</?)[\w.-]{1,40}:")
_PREFIXED_CELL = re.compile(rb":(?:c|f|v|row)[ >]")


def readings(content: bytes) -> list[Iterator[Sequence[Any]]]:
    """The rows of each visible sheet."""
    try:
        _inspect(content)
        book = CalamineWorkbook.from_filelike(BytesIO(content))
        return [
            iter(_rows(book.get_sheet_by_name(sheet.name)))
            for sheet in book.sheets_metadata[:MOST_SHEETS]
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        ]
    except (Refused, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        # Damage raises nearly anything, and a panic in the parser is not even an Exception.
        raise Refused(_("The workbook is damaged or not XLSX. Save it again as XLSX.")) from None


def _rows(sheet: CalamineSheet) -> list[list[Any]]:
    """A cell that is merged down over several rows holds its value in each of them."""
    rows = sheet.to_python(skip_empty_area=False)
    filled = 0
    for (top, column), (bottom, _right) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1]:
            if column < len(row) and any(cell != "" for cell in row):
                row[column] = rows[top][column]
            filled += 1
        check_rows(filled // len(rows[0]) if rows else 0)  # overlapping merges could take long
    return rows


def _inspect(content: bytes) -> None:
    with ZipFile(BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            message = _("Unpacked, the workbook is larger than %(most)s MB. Save it as CSV.")
            raise Refused(message % {"most": MOST_UNPACKED_BYTES // MEGABYTE})
        # Without this part the parser would try other formats, unchecked.
        with archive.open("xl/workbook.xml") as book:
            uncalculated = bool(_ASKS_TO_CALCULATE.search(book.read(MEGABYTE)))
        patterns = [_ERROR_CELL, _NO_RESULT, *([_ZERO_RESULT] if uncalculated else [])]
        for name in archive.namelist():
            if "worksheets/" in name:
                with archive.open(name) as sheet:
                    _inspect_sheet(sheet, patterns)


def _whole_rows(sheet: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while chunk := sheet.read(MEGABYTE):
        xml = rest[-MEGABYTE:] + chunk
        if _PREFIXED_CELL.search(xml):
            xml = _PREFIX.sub(rb"\1", xml)
        rows, end, rest = xml.rpartition(b"</row>")
        yield rows + end if end else rest


def _inspect_sheet(sheet: IO[bytes], patterns: list[re.Pattern[bytes]]) -> None:
    rows = 0
    valueless: list[str] = []
    for xml in _whole_rows(sheet):
        rows += xml.count(b"</row>")
        check_rows(rows, allowance=HEADER_WITHIN_ROWS)
        if _FAR_CELL.search(xml):
            raise Refused(_("A sheet has cells far outside the table. Delete them, or use CSV."))
        if len(valueless) < MOST_CELLS_NAMED:
            valueless += _valueless_cells(xml, patterns)
    if valueless:
        message = _(
            "These cells hold an error, or an uncalculated formula with no saved result: "
            "%(cells)s. Open the file in a spreadsheet program, mend them and save it again."
        )
        raise Refused(message % {"cells": ", ".join(valueless[:MOST_CELLS_NAMED])})


def _valueless_cells(xml: bytes, patterns: list[re.Pattern[bytes]]) -> Iterator[str]:
    for pattern in patterns:
        for match in pattern.finditer(xml):
            start = xml.rfind(b"<c ", max(0, match.start() - 10_000), match.start() + 1)
            tag = xml[start : start + 200].partition(b">")[0]
            # A formula whose result is empty text is a properly empty cell.
            if b't="str"' not in tag:
                address = re.search(rb' r="([A-Z]+\d+)"', tag)
                yield address[1].decode() if address else "?"
