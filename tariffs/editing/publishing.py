"""A sheet's life: copied to a draft for a new period, checked, published."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.catalogue.identity import Sheet
from tariffs.models.offers import DRAFT_SLUG_PREFIX
from tariffs.presentation import formats
from tariffs.pricing.days import ONE_DAY, add_months
from tariffs.pricing.prices import NO_TEXT, PriceList, Tariff
from tariffs.validation import Problem, Timelines, check
from tariffs.validation.problems import warning

from . import history
from .store import Store, free_slugs, store_for


def _ended_by(old: Sheet, new: Sheet) -> date | None:
    """The day on which `old` must end to make room for `new`, if it needs to."""
    if old.valid_from < new.valid_from <= (old.valid_to or date.max):
        return new.valid_from - ONE_DAY
    return None


def problems_of(
    sheet: Sheet, row: Any, stored: Sheet | None = None, *, publishing: bool
) -> list[Problem]:
    """Validates `sheet` as the next state of `row`, as if the sheet it replaces had ended."""
    others = store_for(sheet).relatives(sheet)
    others.pop(row.pk, None)
    old = others.get(row.replaces_id)
    end = old and _ended_by(old, sheet)
    if old and end:
        others[row.replaces_id] = replace(old, valid_to=end)
    problems = check(sheet, Timelines(others.values()), stored, publishing=publishing)
    if publishing and row.replaces_id and old is None:
        message = _("It was copied from %(old)s, which it no longer follows and will not end.")
        problems.append(warning("status", message % {"old": row.replaces}))
    if publishing and old and end and _is_narrower(sheet, old):
        message = _("The old list also covers other areas or categories, and will end there too.")
        problems.append(warning("areas", message))
    return problems


def _is_narrower(new: Sheet, old: Sheet) -> bool:
    if isinstance(new, Tariff) or isinstance(old, Tariff):
        return False
    return bool(old.areas - new.areas or old.categories - new.categories)


def publish(store: Store, row: Any, user: Any) -> None:
    """For a sheet that has passed `problems_of`. The caller records the row's own history."""
    sheet = store.one(row.pk)
    old = store.relatives(sheet).get(row.replaces_id) if row.replaces_id else None
    if old and (end := _ended_by(old, sheet)):
        store.model.objects.filter(pk=row.replaces_id).update(valid_to=end)
        comment = _("Ended on %(date)s by a new period.") % {"date": formats.day(end)}
        history.record(store, {row.replaces_id: comment}, user)
    if isinstance(sheet, PriceList) and row.slug.startswith(DRAFT_SLUG_PREFIX):
        [row.slug] = free_slugs([sheet])
    row.status, row.replaces = models.Status.PUBLISHED, None
    row.save()


def new_period(store: Store, row: Any, user: Any) -> Any:
    """The draft that will replace `row`: a copy of it, unless there already is one."""
    old, today = store.one(row.pk), timezone.localdate()
    start = old.valid_to + ONE_DAY if old.valid_to else max(today, old.valid_from) + ONE_DAY
    drafts = store.model.objects.filter(status=models.Status.DRAFT)
    existing = drafts.filter(replaces=row)
    # The source named the old prices, so it is not copied.
    copy = replace(old, valid_from=start, valid_to=None, source=NO_TEXT)
    if isinstance(old, Tariff):
        existing |= drafts.filter(area=row.area, valid_from=start)
        copy = replace(copy, valid_to=add_months(start.replace(month=1, day=1), 12) - ONE_DAY)
    else:
        copy = replace(copy, checked_on=today, source_url="")
    if draft := existing.first():
        return draft
    [pk] = store.write([(None, copy)], models.Status.DRAFT)
    store.model.objects.filter(pk=pk).update(replaces=row)
    history.record(store, {pk: _("Copied for a new period.")}, user)
    return store.model.objects.get(pk=pk)
