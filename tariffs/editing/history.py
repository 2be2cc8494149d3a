"""Recording versions for django-reversion, whose admin pages list and revert them.

The library's own recorder makes several queries for each band and one revision for a whole
request. Here each sheet gets a revision of its own, so that a revert touches nothing else.
"""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from django.contrib.contenttypes.models import ContentType
from django.core import serializers
from django.db import DEFAULT_DB_ALIAS, connection
from django.db.models import DecimalField, Model, QuerySet
from django.utils import timezone
from reversion.models import Revision, Version

from tariffs.catalogue.sheets import as_text, band_from, in_steps

from .bulk import insert
from .store import Store, store_of

_COLUMNS = ("revision_id", "object_id", "content_type_id", "db", "format", "serialized_data")
_as_json = json.JSONEncoder(default=str).encode


def record(store: Store, comments: Mapping[int, str], user: Any = None) -> None:
    """Stores the sheets with these primary keys as they are now, bands included."""
    sheets = store.model.objects.filter(pk__in=list(comments)).select_related(store.owner)
    _record(sheets, [store.band_model.objects.filter(sheet__in=list(comments))], comments, user)


def record_row(row: Any, comment: str, user: Any = None) -> None:
    """The same for one row that has no bands."""
    _record(type(row).objects.filter(pk=row.pk), [], {row.pk: comment}, user)


def _record(
    owners: QuerySet[Any], parts: list[QuerySet[Any]], comments: Mapping[int, str], user: Any
) -> None:
    now = timezone.now()
    revisions = {pk: Revision(date_created=now, user=user, comment=c) for pk, c in comments.items()}
    Revision.objects.bulk_create(revisions.values())
    names = {row.pk: str(row) for row in owners}
    versions = []
    for rows in (owners, *parts):
        label, kind = rows.model._meta.label_lower, ContentType.objects.get_for_model(rows.model).pk
        for pk, fields in serialized(rows):
            owner = fields.get("sheet", pk)
            data = _as_json([{"model": label, "pk": pk, "fields": fields}])
            version = (revisions[owner].pk, str(pk), kind, DEFAULT_DB_ALIAS, "json", data)
            versions.append((*version, names[owner]))
    insert(Version, (*_COLUMNS, "object_repr"), versions)


def serialized(rows: QuerySet[Any]) -> Iterator[tuple[int, dict[str, Any]]]:
    """The fields as Django's serializers give them, without building model instances."""
    options = rows.model._meta
    related: dict[str, dict[int, list[int]]] = {}
    for field in options.many_to_many:
        related[field.name] = defaultdict(list)
        for pk, other in rows.order_by().values_list("pk", field.name):
            related[field.name][pk] += [other] if other else []
    names = [field.name for field in options.concrete_fields]
    columns = [
        as_text(field.name) if isinstance(field, DecimalField) else field.name
        for field in options.concrete_fields
    ]
    for values in rows.order_by().values_list(*columns):
        fields = dict(zip(names, values, strict=True))
        pk = fields.pop("id")
        yield pk, fields | {name: links[pk] for name, links in related.items()}


def last_change(row: Model) -> Revision | None:
    version = Version.objects.get_for_object(row).select_related("revision__user").first()
    return version.revision if version else None


def last_name(model: Any, pk: int) -> str:
    """What a row that may be deleted was called."""
    version = Version.objects.get_for_object_reference(model, pk).first()
    return version.object_repr if version else f"{model._meta.verbose_name} {pk}"


def put_back(version: Version) -> None:
    """Writes one row as it was. Raises IntegrityError if it no longer fits the other data.

    The library would also write each band to its old primary key, which may be another sheet's.
    """
    stored = _deserialized(version)
    row, model = stored.object, type(stored.object)
    now = model.objects.filter(pk=row.pk).first()
    store = store_of(model)
    if store:
        followed = model.objects.filter(pk=(now or row).replaces_id).first()
        row.replaces = followed
    if now and hasattr(row, "slug"):
        row.slug = now.slug  # links hold it
    stored.save()
    connection.check_constraints([model._meta.db_table])
    if store:
        parts = version.revision.version_set.exclude(pk=version.pk)
        values = [vars(_deserialized(part).object) for part in parts]
        bands, steps = in_steps((fields.get("step_from"), band_from(fields)) for fields in values)
        store.replace_bands({row.pk: bands})
        store.add_steps({row.pk: steps})


def _deserialized(version: Version) -> Any:
    [stored] = serializers.deserialize("json", version.serialized_data, ignorenonexistent=True)
    return stored


def forget(model: Any, pks: list[int]) -> None:
    versions = Version.objects.get_for_model(model).filter(object_id__in=list(map(str, pks)))
    Revision.objects.filter(pk__in=list(versions.values_list("revision_id", flat=True))).delete()
