"""Market data from a table, or from a saved response of either service."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from tariffs.catalogue.load import MARKET_SERIES
from tariffs.catalogue.sheets import tidied
from tariffs.editing.differences import shown
from tariffs.importers import cells
from tariffs.importers.limits import Refused, check_size
from tariffs.importers.plan import CHANGED, NEW, UNCHANGED, Entry, Importer, Plan
from tariffs.importers.table import FileRow, Readers, Report, read_rows
from tariffs.importers.text_files import decode
from tariffs.models import MarketDay
from tariffs.spreadsheets import Cell
from tariffs.validation.problems import field_label

from . import series
from .responses import LARGEST, BadResponse, cnb_rates, ote_index

Days = dict[date, dict[str, Decimal]]

USUAL_RANGES = {series.INDEX: (1, 400), series.RATE: (15, 45)}


class MarketImporter(Importer):
    kind = "market"
    optional = MARKET_SERIES

    def columns(self) -> Readers:
        return {
            "date": cells.required(cells.day),
            series.INDEX: cells.number(),
            series.RATE: cells.number(),
            series.TDD: cells.number(places=10),
        }

    def read(self, content: bytes, report: Report) -> Days:
        check_size(len(content))
        # Marks and zero bytes go first, so that the test holds in UTF-16 too.
        if content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] in (b"<", b"{"):
            return _saved_response(content)
        days: Days = {}
        first_rows: dict[date, int] = {}
        for row in read_rows(content, self.columns(), report, self.optional):
            day = row.values["date"]
            if day and first_rows.setdefault(day, row.number) != row.number:
                message = _("This day is already in row %(row)s.") % {"row": first_rows[day]}
                report.add(row.number, "date", message)
            elif (values := _values(row, report)) and day:
                days[day] = values
        return days

    def plan(self, read: Days, report: Report) -> Plan:
        stored = {row["day"]: row for row in MarketDay.objects.values()}
        entries = []
        for day, values in sorted(read.items()):
            old: Any = stored.get(day, {})
            changes = [
                f"{field_label(name)}: {shown(old.get(name))} → {shown(value)}"
                for name, value in values.items()
                if old.get(name) != value
            ]
            status = (CHANGED if old else NEW) if changes else UNCHANGED
            entries.append(Entry(status, shown(day), (day, values), old.get("id"), changes))
        return Plan(entries, report)

    def write_batch(self, entries: list[Entry], file_name: str, user: Any) -> list[int]:
        days = dict(entry.value for entry in entries)
        for name in MARKET_SERIES:
            series.store(name, {day: row[name] for day, row in days.items() if name in row})
        return list(MarketDay.objects.filter(day__in=days).values_list("pk", flat=True))

    def export(self, only: QuerySet[Any] | None = None) -> Iterator[list[Cell]]:
        yield [*self.columns()]
        rows = MarketDay.objects.all() if only is None else only
        for row in rows.order_by("day").values_list("day", *MARKET_SERIES):
            yield [tidied(value) for value in row]


def _saved_response(content: bytes) -> Days:
    text = decode(content).strip()
    name, read = (series.INDEX, ote_index) if text.startswith("<") else (series.RATE, cnb_rates)
    if text.startswith("<?xml"):
        text = text.partition("?>")[2]  # its declared encoding no longer holds
    try:
        return {day: {name: value} for day, value in read(text.encode()).items()}
    except BadResponse as error:
        raise Refused(str(error)) from None


def _values(row: FileRow, report: Report) -> dict[str, Decimal]:
    values = {}
    for name in MARKET_SERIES:
        value = row.values.get(name)
        if value is None:
            continue
        if value == 0:
            report.add(row.number, name, _("A zero is left out."), is_warning=True)
        elif not 0 < value <= LARGEST:
            message = _("It must be between %(least)s and %(most)s.")
            report.add(row.number, name, message % {"least": 0, "most": LARGEST})
        else:
            least, most = USUAL_RANGES.get(name, (0, LARGEST))
            if not least <= value <= most:
                report.add(row.number, name, _("This is unusual. Check the unit."), is_warning=True)
            values[name] = value
    return values
