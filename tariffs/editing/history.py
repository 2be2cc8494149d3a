"""Recording versions for django-reversion, whose admin pages list and revert them.

The library's own recorder makes several queries for each band and one revision for a whole
request. Here each sheet gets a revision of its own, so that a revert touches nothing else.
"""

import json
from collections.abc import Mapping
from typing import Any

from django.contrib.contenttypes.models import ContentType
from django.core import serializers
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Model
from django.utils import timezone
from reversion.models import Revision, Version

from .store import PRICE_LISTS, Store


def record(store: Store, comments: Mapping[int, str], user: Any = None) -> None:
    """Stores the sheets with these primary keys as they are now, bands included."""
    rows = store.model.objects.filter(pk__in=list(comments)).prefetch_related("bands")
    if store is PRICE_LISTS:
        rows = rows.select_related("product__supplier").prefetch_related("areas")
    now = timezone.now()
    revisions = [Revision(date_created=now, user=user, comment=comments[row.pk]) for row in rows]
    Revision.objects.bulk_create(revisions)
    Version.objects.bulk_create(
        version
        for row, revision in zip(rows, revisions, strict=True)
        for version in _versions([row, *row.bands.all()], revision)
    )


def _versions(rows: list[Model], revision: Revision) -> list[Version]:
    serialized: Any = serializers.serialize("python", rows)
    return [
        Version(
            revision_id=revision.pk,
            object_id=str(row.pk),
            content_type_id=ContentType.objects.get_for_model(row).pk,
            db="default",
            format="json",
            serialized_data=json.dumps([data], cls=DjangoJSONEncoder),
            object_repr=str(row),
        )
        for row, data in zip(rows, serialized, strict=True)
    ]


def last_change(row: Model) -> Revision | None:
    version = Version.objects.get_for_object(row).select_related("revision__user").first()
    return version.revision if version else None
