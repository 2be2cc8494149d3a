"""From a file's bytes to rows of read values, with every error noted by row and column."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from tariffs.reading.numbers import excerpt, tidy

from . import text_files, workbooks
from .limits import HEADER_WITHIN_ROWS, Refused, check_rows, check_size

Readers = Mapping[str, Callable[[Any], Any]]
Cells = Sequence[Any]

# Some programs drop empty cells at a row's end. Only these may go without a word.
MAY_BE_CUT_OFF = {
    *("caveats", "source_url", "source", "bonus_condition", "bonus_condition_cs"),
    *("rise_expected_on", "supply_starts_on", "on_sale"),
}


@dataclass
class Report:
    errors: list[tuple[int, str]] = field(default_factory=list)
    warnings: list[tuple[int, str]] = field(default_factory=list)

    def add(self, row: int, column: str | None, message: str, *, is_warning: bool = False) -> None:
        place = _("Row %(row)s, column %(column)s") if column else _("Row %(row)s")
        text = f"{place % {'row': row, 'column': column}}: {message}"
        (self.warnings if is_warning else self.errors).append((row, text))

    def add_for_file(self, message: str, *, is_warning: bool = False) -> None:
        (self.warnings if is_warning else self.errors).append((0, message))


class FileRow(NamedTuple):
    number: int
    values: dict[str, Any]
    failed: frozenset[str]  # columns already reported; their values are None


class Header(NamedTuple):
    number: int
    names: list[str]
    rest: Iterator[Cells]


def _is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))


def _column_name(cell: Any) -> str:
    return "" if cell is None else re.sub(r"[ -]+", "_", tidy(str(cell)).lower())


def _find_header(rows: Iterator[Cells], columns: Readers, enough: int) -> Header | None:
    for number, cells in enumerate(islice(rows, HEADER_WITHIN_ROWS), 1):
        names = [_column_name(cell) for cell in cells]
        if len(columns.keys() & names) >= enough:
            return Header(number, names, rows)
    return None


def _header(content: bytes, columns: Readers, optional: Sequence[str]) -> Header:
    check_size(len(content))
    if not content.strip():
        raise Refused(_("The file is empty."))
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise Refused(_("This is an old or password-protected Excel file. Save it as plain XLSX."))
    is_workbook = content.startswith(b"PK\x03\x04")
    readings: Sequence[Iterator[Cells]] = (
        workbooks.readings(content)
        if is_workbook
        else text_files.readings(text_files.decode(content))
    )
    required = [name for name in columns if name not in optional]
    enough = max(2, len(required) // 2)
    headers = [header for rows in readings if (header := _find_header(rows, columns, enough))]
    if not headers:
        message = _("No header row was found. It must name the columns: %(columns)s.")
        raise Refused(message % {"columns": ", ".join(required if len(required) > 1 else columns)})
    if is_workbook and len(headers) > 1:
        raise Refused(_("More than one sheet has these columns. Keep the one to import."))
    return headers[0]


def _positions(
    header: Header, columns: Readers, optional: Sequence[str], report: Report
) -> dict[str, int]:
    missing = [name for name in columns if name not in header.names and name not in optional]
    if missing:
        raise Refused(
            _("These columns are missing: %(columns)s.") % {"columns": ", ".join(missing)}
        )
    if twice := [name for name in columns if header.names.count(name) > 1]:
        raise Refused(_("These columns appear twice: %(columns)s.") % {"columns": ", ".join(twice)})
    for name in header.names:
        if name and name not in columns:
            message = _("This column is unknown and is left out.")
            report.add(header.number, excerpt(name), message, is_warning=True)
    return {name: header.names.index(name) for name in columns if name in header.names}


def read_rows(
    content: bytes, columns: Readers, report: Report, optional: Sequence[str] = ()
) -> Iterator[FileRow]:
    """Raises Refused for a file that can't be read at all."""
    header = _header(content, columns, optional)
    positions = _positions(header, columns, optional, report)
    needed = 1 + max(place for name, place in positions.items() if name not in MAY_BE_CUT_OFF)
    width, count = len(header.names), 0
    named = 1 + max(place for place, name in enumerate(header.names) if name)
    read = _RowReader(columns, positions, report)
    padded: list[int] = []
    for number, cells in enumerate(header.rest, header.number + 1):
        if all(map(_is_blank, cells)):
            continue
        count += 1
        check_rows(count)
        if len(cells) < needed:
            report.add(number, None, _("It has fewer cells than the header."))
        elif not all(map(_is_blank, cells[named:])):
            report.add(number, None, _too_wide())
        else:
            if len(cells) > width:
                padded.append(number)
            yield read(number, cells)
    # A separator after every row is harmless; after some, their cells have slipped sideways.
    for number in padded if len(padded) < count else ():
        report.add(number, None, _too_wide())
    if not count:
        raise Refused(_("The file has a header but no rows."))


def _too_wide() -> str:
    return _("It has more cells than the header. Does a value hold an unquoted separator?")


class _RowReader:
    def __init__(self, columns: Readers, positions: dict[str, int], report: Report) -> None:
        # A list's rows repeat most cells, so each distinct text is read once per column.
        self.plan: list[tuple[str, int, Callable[[Any], Any], dict[Any, Any]]] = [
            (name, place, columns[name], {}) for name, place in positions.items()
        ]
        self.report = report

    def __call__(self, number: int, cells: Cells) -> FileRow:
        values, failed = {}, []
        for name, place, reader, known in self.plan:
            cell = cells[place] if place < len(cells) else None
            key = (type(cell), cell)
            try:
                if key not in known:
                    known[key] = reader(cell)
                values[name] = known[key]
            except ValidationError as error:
                self.report.add(number, name, " ".join(error.messages))
                values[name] = None
                failed.append(name)
        return FileRow(number, values, frozenset(failed))


Row = FileRow  # the released name
