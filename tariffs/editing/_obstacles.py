"""What stands in the way of an undo, and how staff can remove it."""

from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.models import ImportedRow, ImportRecord
from tariffs.validation import Timelines
from tariffs.wording import formats

from . import history, snapshots
from .differences import area_names, title
from .store import Store, store_of


class Obstacle(NamedTuple):
    words: str
    row: Any = None  # the one to open


def changes_since(record: ImportRecord, model: Any, later: Any) -> Iterator[Obstacle]:
    """`later` holds the rows of the same model that later records wrote."""
    rows = {row.row_id: row for row in record.rows.all()}
    now = snapshots.take(model, list(rows))
    changed = [pk for pk, row in rows.items() if not snapshots.is_unchanged(row.after, now.get(pk))]
    rewritten = later.filter(row_id__in=changed)
    yield from _undo_first(rewritten)
    imported = set(rewritten.values_list("row_id", flat=True))
    for pk, edited in model.objects.in_bulk([pk for pk in changed if pk not in imported]).items():
        yield _edited(edited, rows[pk], record)
    # A row that the import created and someone deleted is as good as undone.
    for pk, row in rows.items():
        if row.before is not None and pk not in now:
            yield _deleted(model, row)
    if store_of(model):
        created = [pk for pk, row in rows.items() if row.before is None]
        for draft in model.objects.filter(replaces__in=created, status=models.Status.DRAFT):
            message = _("The draft %(name)s follows prices from this import. Delete the draft.")
            yield Obstacle(message % {"name": draft}, draft)


def _undo_first(rows: Any) -> Iterator[Obstacle]:
    for other in ImportRecord.objects.filter(pk__in=rows.values("record")):
        message = _(
            "The later import %(number)s (%(file)s) changed the same prices. Undo it first."
        )
        if other.is_ending:
            message = _("%(file)s was ended later, as number %(number)s. Undo that first.")
        yield Obstacle(message % {"number": other.pk, "file": other.name})


def _edited(edited: Any, row: ImportedRow, record: ImportRecord) -> Obstacle:
    change = history.last_change(edited)
    facts = {
        "name": edited,
        "who": (change and change.user) or _("Someone"),
        "date": formats.day(timezone.localdate(change.date_created if change else None)),
    }
    cause = _("%(name)s was changed since (%(who)s, %(date)s).") % facts
    if not store_of(type(edited)):
        remedy = _("Put back the imported values: %(values)s.") % {"values": _values(row)}
        return Obstacle(f"{cause} {remedy}", edited)
    moment = timezone.localtime(record.imported_at)
    remedy = _(
        "To give that change up, open its History, choose the version of %(date)s, %(time)s and "
        "save it. If a new period follows it, first turn that back into a draft."
    ) % {"date": formats.day(moment.date()), "time": f"{moment:%H:%M}"}
    return Obstacle(f"{cause} {remedy}", edited)


def _values(row: ImportedRow) -> str:
    return ", ".join(f"{name} {value or formats.DASH}" for name, value in row.after.items())


def _deleted(model: Any, row: ImportedRow) -> Obstacle:
    if not store_of(model):
        message = _("A day was deleted since (%(values)s), so this import can only be overwritten.")
        return Obstacle(message % {"values": _values(row)})
    message = _("%(name)s was deleted since. Recover it under “Deleted”.")
    return Obstacle(message % {"name": history.last_name(model, row.row_id)})


def overlaps(store: Store, restored: Collection[int], later: Any) -> Iterator[Obstacle]:
    published, areas = store.published(), area_names()
    timelines = Timelines(published.values())
    pk_of = {id(sheet): pk for pk, sheet in published.items()}
    for sheet in (published[pk] for pk in restored if pk in published):
        for other in timelines.overlapping(sheet):
            pk = pk_of[id(other)]
            facts = {"old": title(sheet, areas), "new": title(other, areas)}
            cause = _("%(old)s would overlap %(new)s, which was published since.") % facts
            remedies = [found.words for found in _undo_first(later.filter(row_id=pk))]
            remedy = " ".join(remedies) or _("Turn the newer one back into a draft.")
            yield Obstacle(f"{cause} {remedy}", store.model(pk=pk))
