"""The rows of an XLSX workbook, with limits checked before it is parsed."""

import re
from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import IO, Any
from zipfile import ZipFile

from django.utils.translation import gettext as _
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .limits import HEADER_WITHIN_ROWS, MEGABYTE, MOST_UNPACKED_BYTES, Refused, check_rows

MOST_SHEETS = 20
MOST_CELLS_NAMED = 20

# The parser reserves the whole rectangle up to the farthest value, so that must stay in AZ299999.
_FAR_CELL = re.compile(rb"""\sr=["'](?!(?:A?[A-Z])?[12]?\d{1,5}["'])[^<>]{0,200}(?<!/)>""")
# It also reads an error, or a formula saved without its result, as an empty cell.
_ERROR_CELL = re.compile(rb' t="e"')
_NO_RESULT = re.compile(rb"(?:</f>|<f [^<>]{0,200}/>)(?:<v ?/>|<v></v>)?</c>")


def readings(content: bytes) -> list[Iterator[Sequence[Any]]]:
    """The rows of each visible sheet."""
    try:
        _inspect(content)
        book = CalamineWorkbook.from_filelike(BytesIO(content))
        return [
            iter(book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False))
            for sheet in book.sheets_metadata[:MOST_SHEETS]
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        ]
    except (Refused, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        # Damage raises nearly anything, and a panic in the parser is not even an Exception.
        raise Refused(_("The workbook is damaged or not XLSX. Save it again as XLSX.")) from None


def _inspect(content: bytes) -> None:
    with ZipFile(BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            message = _("Unpacked, the workbook is larger than %(most)s MB. Save it as CSV.")
            raise Refused(message % {"most": MOST_UNPACKED_BYTES // MEGABYTE})
        archive.getinfo("xl/workbook.xml")  # the parser would take other formats, unchecked
        for name in archive.namelist():
            if "worksheets/" in name:
                with archive.open(name) as sheet:
                    _inspect_sheet(sheet)


def _whole_rows(sheet: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while chunk := sheet.read(MEGABYTE):
        rows, end, rest = (rest[-MEGABYTE:] + chunk).rpartition(b"</row>")
        yield rows + end if end else rest


def _inspect_sheet(sheet: IO[bytes]) -> None:
    rows = 0
    valueless: list[str] = []
    for xml in _whole_rows(sheet):
        rows += xml.count(b"</row>")
        check_rows(rows, allowance=HEADER_WITHIN_ROWS)
        if _FAR_CELL.search(xml):
            raise Refused(_("A sheet has cells far outside the table. Delete them, or use CSV."))
        if len(valueless) < MOST_CELLS_NAMED:
            valueless += _valueless_cells(xml)
    if valueless:
        message = _(
            "These cells hold an error, or a formula with no saved result: %(cells)s. "
            "Mend them and save the file again."
        )
        raise Refused(message % {"cells": ", ".join(valueless[:MOST_CELLS_NAMED])})


def _valueless_cells(xml: bytes) -> Iterator[str]:
    for pattern in (_ERROR_CELL, _NO_RESULT):
        for match in pattern.finditer(xml):
            start = xml.rfind(b"<c ", max(0, match.start() - 10_000), match.start() + 1)
            tag = xml[start : start + 200].partition(b">")[0]
            # A formula whose result is empty text is a properly empty cell.
            if b't="str"' not in tag:
                address = re.search(rb' r="([A-Z]+\d+)"', tag)
                yield address[1].decode() if address else "?"
