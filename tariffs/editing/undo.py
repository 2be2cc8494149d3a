"""Remembering what an import changed, and taking it back."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.models import ImportedRow, ImportRecord
from tariffs.validation import Timelines
from tariffs.wording import formats

from . import history, snapshots
from .differences import area_names, title
from .store import store_of

MODELS: dict[str, Any] = {
    "offers": models.PriceList,
    "regulated": models.RegulatedTariff,
    "market": models.MarketDay,
}
# Each with the rows that keep it in use.
_NAMES: dict[Any, str] = {models.Product: "price_lists", models.Supplier: "products"}


class InTheWay(Exception):
    def __init__(self, obstacles: list[str]) -> None:
        super().__init__(" ".join(obstacles))
        self.obstacles = obstacles


def _name_pks() -> dict[str, set[int]]:
    return {m._meta.model_name: set(m.objects.values_list("pk", flat=True)) for m in _NAMES}


@contextmanager
def recording_names(record: ImportRecord) -> Iterator[None]:
    """Notes the suppliers and products that are created meanwhile."""
    before = _name_pks()
    yield
    record.new_names = {name: sorted(pks - before[name]) for name, pks in _name_pks().items()}
    record.save()


@contextmanager
def recording_rows(record: ImportRecord, existing: Sequence[int]) -> Iterator[list[int]]:
    """The caller writes, and adds the primary keys of all it wrote to the list that it is given."""
    model, written = MODELS[record.kind], list[int]()
    before = snapshots.take(model, existing)
    yield written
    ImportedRow.objects.bulk_create(
        ImportedRow(record=record, row_id=pk, before=before.get(pk), after=after)
        for pk, after in snapshots.take(model, written).items()
    )


def undo(record: ImportRecord, user: Any = None) -> None:
    """All or nothing. Raises InTheWay rather than lose what was done since."""
    with transaction.atomic():
        models.CatalogueStamp.lock()
        record.refresh_from_db()
        if record.undone_at:
            raise InTheWay([_("This import is already undone.")])
        model, rows = MODELS[record.kind], list(record.rows.all())
        if touched := list(_touched(record, rows)):
            raise InTheWay(touched)
        _delete(model, [row.row_id for row in rows if row.before is None])
        restored = {row.row_id: row.before for row in rows if row.before is not None}
        snapshots.put_back(model, restored)
        for name_model, users in _NAMES.items():
            created = record.new_names.get(name_model._meta.model_name, [])
            unused = name_model.objects.filter(pk__in=created, **{users: None})
            _delete(name_model, [row.pk for row in unused if history.last_change(row) is None])
        if store := store_of(model):
            if overlaps := list(_overlaps(store.published(), restored)):
                raise InTheWay(overlaps)
            comment = _("The import of %(file)s was undone.") % {"file": record.name}
            history.record(store, dict.fromkeys(restored, comment), user)
        record.rows.all().delete()
        record.undone_at, record.undone_by = timezone.now(), user
        record.save()


def _delete(model: Any, pks: list[int]) -> None:
    if model is not models.MarketDay:  # it has no history
        history.forget(model, pks)
    model.objects.filter(pk__in=pks).delete()


def _touched(record: ImportRecord, rows: list[ImportedRow]) -> Iterator[str]:
    model, pks = MODELS[record.kind], [row.row_id for row in rows]
    now = snapshots.take(model, pks)
    changed = [
        row.row_id for row in rows if not snapshots.is_unchanged(row.after, now.get(row.row_id))
    ]
    later = ImportedRow.objects.filter(
        record__kind=record.kind, record__gt=record, row_id__in=changed
    )
    imported = set(later.values_list("row_id", flat=True))
    for other in ImportRecord.objects.filter(pk__in=later.values("record")):
        message = _(
            "The later import %(number)s (%(file)s) changed the same prices. Undo it first."
        )
        yield message % {"number": other.pk, "file": other.name}
    edited = model.objects.in_bulk([pk for pk in changed if pk not in imported])
    for row in edited.values():
        change = history.last_change(row)
        facts = {
            "name": row,
            "who": (change and change.user) or _("Someone"),
            "date": formats.day(timezone.localdate(change.date_created if change else None)),
        }
        yield _("%(name)s was changed since (%(who)s, %(date)s).") % facts
    # A row that the import created and someone deleted is as good as undone.
    if lost := sum(row.before is not None and row.row_id not in now for row in rows):
        yield _("Deleted since: %(count)s.") % {"count": lost}
    if store_of(model):
        created = [row.row_id for row in rows if row.before is None]
        for draft in model.objects.filter(replaces__in=created, status=models.Status.DRAFT):
            yield _("The draft %(name)s follows prices from this import.") % {"name": draft}


def _overlaps(published: dict[int, Any], restored: dict[int, Any]) -> Iterator[str]:
    timelines, areas = Timelines(published.values()), area_names()
    for sheet in (published[pk] for pk in restored if pk in published):
        for other in timelines.overlapping(sheet):
            facts = {"old": title(sheet, areas), "new": title(other, areas)}
            yield _("%(old)s would overlap %(new)s, which was published since.") % facts
