"""Remembering what an import or an ending changed, and taking it back."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.models import ImportedRow, ImportRecord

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
        kinds = [kind for kind in MODELS if MODELS[kind] is model]
        later = ImportedRow.objects.filter(record__kind__in=kinds, record__gt=record)
        _refuse_if_any(_obstacles.changes_since(record, model, later))
        _delete(model, [row.row_id for row in rows if row.before is None])
        restored = {row.row_id: row.before for row in rows if row.before is not None}
        snapshots.put_back(model, restored)
        for name_model, users in _NAMES.items():
            created = record.new_names.get(name_model._meta.model_name, [])
            unused = name_model.objects.filter(pk__in=created, **{users: None})
            _delete(name_model, [row.pk for row in unused if history.last_change(row) is None])
        if store := store_of(model):
            _refuse_if_any(_obstacles.overlaps(store, restored, later))
            history.record(store, dict.fromkeys(restored, undone_in_words(record)), user)
        record.rows.all().delete()
        record.undone_at, record.undone_by = timezone.now(), user
        record.save()


def _delete(model: Any, pks: list[int]) -> None:
    if model is not models.MarketDay:  # it has no history
        history.forget(model, pks)
    model.objects.filter(pk__in=pks).delete()
