"""Suppliers' pages of price lists, in and out."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from tariffs.catalogue.renames import Renames
from tariffs.editing.store import PRICE_LISTS
from tariffs.models import Source, Supplier
from tariffs.spreadsheets import Cell
from tariffs.validation.names import KnownSuppliers

from . import cells
from .offers import MOST_NAMES_COMPARED
from .plan import CHANGED, NEW, UNCHANGED, Entry, Importer, Plan
from .table import FileRow, Readers, Report, read_rows

REMOVED = "removed"
Key = tuple[str, str]  # the supplier's name, and the address


def _text_for(field: Any) -> cells.Reader:
    def read(cell: Any) -> str:
        value = cells.text(cell)
        if not value.isprintable():
            raise ValidationError(_("It contains an invisible control character."))
        field.run_validators(value)
        return value

    return cells.required(read)


class SourcesPlan(Plan):
    @property
    def summary(self) -> str:
        removed = _("Removed: %(count)s.") % {"count": self.counts[REMOVED]}
        return f"{super().summary} {removed}"


class SourcesImporter(Importer):
    """Replaces the sources of the suppliers that a file names."""

    kind = "sources"
    optional = ("on_sale",)

    def columns(self) -> Readers:
        return {
            "supplier": _text_for(Supplier._meta.get_field("name")),
            "url": _text_for(Source._meta.get_field("url")),
            "on_sale": cells.flag,
        }

    def read(self, content: bytes, report: Report) -> list[FileRow]:
        rows = read_rows(content, self.columns(), report, self.optional)
        return [row for row in rows if not row.failed]

    def plan(self, read: list[FileRow], report: Report) -> Plan:
        wanted = _by_source(read, report)
        named = {supplier for supplier, _url in wanted}
        stored = {row.natural_key(): row for row in Source.objects.select_related("supplier")}
        entries = [_entry(key, row, stored.get(key)) for key, row in wanted.items()]
        entries += [
            Entry(REMOVED, " – ".join(key), None, source.pk)
            for key, source in stored.items()
            if key[0] in named and key not in wanted
        ]
        return SourcesPlan(entries, report)

    def write(self, plan: Plan, file_name: str, user: Any = None) -> Iterator[tuple[int, int]]:
        """No price changes, so there is no record to undo."""
        entries = plan.to_write
        Source.objects.filter(pk__in=[e.pk for e in entries if e.status == REMOVED]).delete()
        for entry in (entry for entry in entries if entry.status != REMOVED):
            (name, url), on_sale = entry.value
            supplier, _created = Supplier.objects.get_or_create(name=name)
            values = {"on_sale": on_sale, "is_suggested": False}
            Source.objects.update_or_create(supplier=supplier, url=url, defaults=values)
        if entries:
            yield len(entries), len(entries)

    def export(self, only: QuerySet[Any] | None = None) -> Iterator[list[Cell]]:
        yield list(self.columns())
        rows = Source.objects.all() if only is None else only
        for supplier, url, on_sale in sorted(rows.values_list("supplier__name", "url", "on_sale")):
            yield [supplier, url, "yes" if on_sale else ""]


def _by_source(rows: list[FileRow], report: Report) -> dict[Key, FileRow]:
    known = KnownSuppliers(Supplier.objects.values_list("name", flat=True))
    renames = Renames(PRICE_LISTS.published().values())
    spellings: dict[str, str] = {}
    found: dict[Key, FileRow] = {}
    for row in rows:
        typed = row.values["supplier"]
        if typed.casefold() not in spellings:
            name = spellings[typed.casefold()] = known.spelling(renames.supplier(typed))
            for problem in known.lookalikes(name) if len(spellings) <= MOST_NAMES_COMPARED else ():
                report.add(row.number, "supplier", problem.message, is_warning=True)
        first = found.setdefault((spellings[typed.casefold()], row.values["url"]), row)
        if first.values.get("on_sale") != row.values.get("on_sale"):
            message = _("Row %(row)s says otherwise of the same page.") % {"row": first.number}
            report.add(row.number, "on_sale", message)
    return found


def _entry(key: Key, row: FileRow, stored: Source | None) -> Entry:
    title = " – ".join(key)
    on_sale = row.values.get("on_sale", bool(stored and stored.on_sale))
    if stored is None:
        return Entry(NEW, title, (key, on_sale))
    changes = [_("A page that was found automatically is kept.")] * stored.is_suggested
    if on_sale != stored.on_sale:
        before, after = (_("no"), _("yes")) if on_sale else (_("yes"), _("no"))
        changes.append(f"on_sale: {before} → {after}")
    return Entry(CHANGED if changes else UNCHANGED, title, (key, on_sale), stored.pk, changes)
