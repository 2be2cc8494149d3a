"""Writing CSV and XLSX in which text stays text."""

import csv
import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from io import BytesIO, StringIO
from typing import Any

from django.http import HttpResponse

Cell = str | int | Decimal | date | None
Rows = Iterable[Sequence[Cell]]

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_HALER = Decimal("0.01")
_FORMULA = re.compile(r"'*\s*[=+\-@]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def guarded(text: str) -> str:
    """A leading apostrophe stops a spreadsheet from running CSV text as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def download(rows: Rows, name: str, extension: str, sheet_title: str = "") -> HttpResponse:
    """`name` is ours, never a user's text."""
    if extension == "xlsx":
        response = HttpResponse(xlsx(rows, sheet_title), XLSX_TYPE)
    else:
        response = HttpResponse(czech_csv(rows), CSV_TYPE)
    response["Content-Disposition"] = f'attachment; filename="{name}.{extension}"'
    return response


def csv_text(rows: Rows) -> str:
    """Commas and decimal points, for scripts."""
    return _csv(rows, ",", ".", "\n")


def czech_csv(rows: Rows) -> bytes:
    """A byte-order mark, semicolons and decimal commas, as Czech Excel expects."""
    return _csv(rows, ";", ",", "\r\n").encode("utf-8-sig")


def _csv(rows: Rows, delimiter: str, decimal_mark: str, line_end: str) -> str:
    def written(cell: Cell) -> Cell:
        if isinstance(cell, Decimal):
            return f"{cell:f}".replace(".", decimal_mark)
        return guarded(cell) if isinstance(cell, str) else cell

    output = StringIO()
    writer = csv.writer(output, delimiter=delimiter, lineterminator=line_end)
    writer.writerows([written(cell) for cell in row] for row in rows)
    return output.getvalue()


def xlsx(rows: Rows, title: str) -> bytes:
    """The first row is the heading."""
    # Imported late: most workers never write a workbook, and it costs memory.
    from xlsxwriter import Workbook

    output = BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet(title or None)
        heading = book.add_format({"bold": True, "text_wrap": True})
        day = book.add_format({"num_format": r"d\.\ m\.\ yyyy"})
        money = book.add_format({"num_format": "#,##0.00"})
        # Excel would take a leading "=" for a formula once someone edits the cell.
        quoted = book.add_format({"quote_prefix": True})

        @cache  # most texts repeat in every row
        def as_text(text: str) -> tuple[str, Any]:
            text = _NOT_IN_XML.sub("", text)
            # XlsxWriter would take it for its own rich text, and write it as XML.
            text += " " * (text.startswith("<r>") and text.endswith("</r>"))
            return text, quoted if _FORMULA.match(text) else None

        sheet.freeze_panes(1, 0)
        for number, row in enumerate(rows):
            if number == 0:
                sheet.set_column(0, len(row) - 1, 22)
                sheet.set_row(0, None, heading)
            for column, value in enumerate(row):
                if isinstance(value, Decimal):
                    style = money if value.same_quantum(_HALER) else None
                    sheet.write_number(number, column, float(value), style)
                elif isinstance(value, str):
                    if value:
                        sheet.write_string(number, column, *as_text(value))
                elif isinstance(value, date):
                    sheet.write_datetime(number, column, value, day)
                elif value is not None:
                    sheet.write_number(number, column, value)
    return output.getvalue()
