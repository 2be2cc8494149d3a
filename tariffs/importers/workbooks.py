"""The rows of an XLSX workbook, with limits checked before it is parsed."""

import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import islice
from typing import Any
from zipfile import ZipFile

from django.utils.translation import gettext as _

from .limits import HEADER_WITHIN_ROWS, MEGABYTE, MOST_UNPACKED_BYTES, Refused, check_rows

MOST_COLUMNS = 64
MOST_SHEETS = 50
LAST_EXCEL_ROW = 1_048_576


class Uncalculated:
    """A formula saved without its result. It must not pass for an empty cell."""


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except Refused:
        raise
    except Exception:
        # A damaged workbook can raise nearly anything from zipfile, zlib, XML or openpyxl.
        raise Refused(_("The workbook is damaged or not XLSX. Save it again as XLSX.")) from None


def readings(content: bytes) -> list[Iterator[Sequence[Any]]]:
    """The rows of each visible sheet."""
    with _damage_refused():
        has_formulas = _inspect(content)
        values = _sheets(content, data_only=True)
        formulas = _sheets(content, data_only=False) if has_formulas else [None] * len(values)
    return [_rows(*pair) for pair in zip(values, formulas, strict=True)]


def _inspect(content: bytes) -> bool:
    """Refuses what is too big. Tells whether there are formulas."""
    has_formulas = False
    with ZipFile(BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            message = _("Unpacked, the workbook is larger than %(most)s MB. Save it as CSV.")
            raise Refused(message % {"most": MOST_UNPACKED_BYTES // MEGABYTE})
        for name in archive.namelist():
            if "worksheets/" not in name:
                continue
            rows = 0
            with archive.open(name) as member:
                while chunk := member.read(MEGABYTE):
                    rows += chunk.count(b"</row>")
                    check_rows(rows, allowance=HEADER_WITHIN_ROWS)
                    has_formulas = has_formulas or bool(re.search(rb"<f[ >]|</f>|:f>", chunk))
    return has_formulas


def _sheets(content: bytes, *, data_only: bool) -> list[Any]:
    from openpyxl import load_workbook  # late, as in tariffs.spreadsheets

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions it skips
        book = load_workbook(
            BytesIO(content), read_only=True, data_only=data_only, keep_links=False
        )
    return [sheet for sheet in book.worksheets[:MOST_SHEETS] if sheet.sheet_state == "visible"]


def _cells(sheet: Any, *, values_only: bool) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # some programs write wrong ones
    return islice(sheet.iter_rows(max_col=MOST_COLUMNS, values_only=values_only), LAST_EXCEL_ROW)


def _rows(sheet: Any, formulas: Any) -> Iterator[Sequence[Any]]:
    with _damage_refused():
        if formulas is None:
            yield from _cells(sheet, values_only=True)
            return
        both = zip(
            _cells(sheet, values_only=False), _cells(formulas, values_only=False), strict=True
        )
        for results, sources in both:
            yield [
                # A formula that gave empty text has the type "str"; one never calculated has "n".
                Uncalculated()
                if source.data_type == "f" and result.value is None and result.data_type == "n"
                else result.value
                for result, source in zip(results, sources, strict=True)
            ]
