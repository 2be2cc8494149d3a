"""Remembering what an import or an ending changed, and taking it back."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.models import ImportedRow, ImportRecord
from tariffs.models._collecting import Finding, FindingKind, FindingState, Verification
from tariffs.models.offers import draft_slug

from . import _obstacles, history, snapshots
from .store import store_of

MODELS: dict[str, Any] = {
    "offers": models.PriceList,
    ImportRecord.ENDING: models.PriceList,
    "regulated": models.RegulatedTariff,
    "market": models.MarketDay,
}
# Each with the rows that keep it in use.
_NAMES: dict[Any, str] = {models.Product: "price_lists", models.Supplier: "products"}
_Snapshots = dict[int, snapshots.Snapshot]


class InTheWay(Exception):
    def __init__(self, obstacles: list[str], rows: dict[str, Any] | None = None) -> None:
        super().__init__(" ".join(obstacles))
        self.obstacles = obstacles
        self.rows = rows or {}  # by obstacle, the row to open in order to remove it


def _refuse_if_any(obstacles: Iterable[_obstacles.Obstacle]) -> None:
    if rows := dict(obstacles):
        raise InTheWay(list(rows), rows)


def undone_in_words(record: ImportRecord) -> str:
    if record.is_ending:
        return _("The ending of %(name)s was undone.") % {"name": record.name}
    return _("The import of %(file)s was undone.") % {"file": record.name}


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
    _record_rows(record, before, snapshots.take(model, written))


def _record_rows(record: ImportRecord, before: _Snapshots, after: _Snapshots) -> None:
    ImportedRow.objects.bulk_create(
        ImportedRow(record=record, row_id=pk, before=before.get(pk), after=now)
        for pk, now in after.items()
    )


def _record_changes(record: ImportRecord, before: _Snapshots, after: _Snapshots) -> None:
    """For a caller that knows only which rows it might have written."""
    _record_rows(record, before, {pk: now for pk, now in after.items() if now != before.get(pk)})


def undo(record: ImportRecord, user: Any = None) -> None:
    """All or nothing. Raises InTheWay rather than lose what was done since."""
    with transaction.atomic():
        models.CatalogueStamp.lock()
        record.refresh_from_db()
        if record.undone_at:
            raise InTheWay([_("This import is already undone.")])
        model, rows = MODELS[record.kind], list(record.rows.all())
        kinds = [kind for kind in MODELS if MODELS[kind] is model]
        later = ImportedRow.objects.filter(record__kind__in=kinds, record__gt=record)
        _refuse_if_any(_obstacles.changes_since(record, model, later))
        _delete(model, [row.row_id for row in rows if row.before is None])
        restored = {row.row_id: row.before for row in rows if row.before is not None}
        _free_ids(rows)
        snapshots.put_back(model, restored)
        for name_model, users in _NAMES.items():
            created = record.new_names.get(name_model._meta.model_name, [])
            unused = name_model.objects.filter(pk__in=created, **{users: None})
            _delete(name_model, [row.pk for row in unused if history.last_change(row) is None])
        if store := store_of(model):
            _refuse_if_any(_obstacles.overlaps(store, restored, later))
            history.record(store, dict.fromkeys(restored, undone_in_words(record)), user)
        if model is models.PriceList:
            _reopen_findings(record, restored)
        record.rows.all().delete()
        record.undone_at, record.undone_by = timezone.now(), user
        record.save()


def _free_ids(rows: list[ImportedRow]) -> None:
    """A list may have taken over the id of the one that it replaced, which now wants it back."""
    for row in rows:
        if row.before and row.before.get("slug") != row.after.get("slug"):
            models.PriceList.objects.filter(pk=row.row_id).update(slug=draft_slug())


def _reopen_findings(record: ImportRecord, restored: _Snapshots) -> None:
    """What was approved in the inbox waits there again."""
    drafts = [pk for pk, was in restored.items() if was["status"] == models.Status.DRAFT]
    Verification.objects.filter(price_list__in=drafts).delete()
    undone = Q(draft__in=drafts)
    if record.is_ending:
        undone |= Q(kind=FindingKind.GONE, price_list__in=list(restored))
    Finding.objects.filter(undone, state=FindingState.APPROVED).update(
        state=FindingState.OPEN, decided_by=None, decided_at=timezone.now()
    )


def _delete(model: Any, pks: list[int]) -> None:
    if model is not models.MarketDay:  # it has no history
        history.forget(model, pks)
    model.objects.filter(pk__in=pks).delete()
