"""A sheet's life: copied to a draft for a new period, checked, published."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.catalogue.identity import Sheet
from tariffs.catalogue.load import read_taxes
from tariffs.models.offers import DRAFT_SLUG_PREFIX, Caveat
from tariffs.pricing.days import ONE_DAY, add_months
from tariffs.pricing.prices import NO_TEXT, PriceList, Tariff
from tariffs.validation import Problem, Timelines, check
from tariffs.validation.problems import warning
from tariffs.wording import formats, labels

from . import _succession, history
from .differences import title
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
    planned = _handovers(sheet, row, others)
    if isinstance(old, Tariff) and (end := _ended_by(old, sheet)):
        others[row.replaces_id] = replace(old, valid_to=end)
    timelines = Timelines(_succession.after(others, planned))
    problems = check(sheet, timelines, stored, publishing=publishing, taxes=read_taxes())
    if publishing and row.replaces_id and old is None:
        message = _("It was copied from %(old)s, which it no longer follows and will not end.")
        problems.append(warning("status", message % {"old": row.replaces}))
    if publishing:
        problems += _unexpected(planned, row)
    if publishing and isinstance(sheet, PriceList) and isinstance(old, PriceList):
        for code in (code for code in sheet.caveats if code in old.caveats):
            message = _("“%(caveat)s” is copied from the old list. Does it still hold?")
            problems.append(warning("caveats", message % {"caveat": labels.CAVEATS[code]}))
    return problems


def _handovers(sheet: Sheet, row: Any, others: dict[int, Any]) -> list[_succession.Handover]:
    """Only a list that follows one of its product's may end any. Other overlaps are errors."""
    if isinstance(sheet, Tariff) or row.replaces_id not in others:
        return []
    return _succession.handovers(sheet, others)


def _unexpected(planned: list[_succession.Handover], row: Any) -> Iterator[Problem]:
    for step in planned:
        if step.rewrites:
            message = _(
                "It starts on the same day as %(old)s, and replaces those prices where both apply. "
                "Links shared earlier change."
            )
            yield warning("valid_from", message % {"old": title(step.old)})
        elif step.pk != row.replaces_id and step.left and step.left.valid_to != step.old.valid_to:
            message = _("It also takes over from %(old)s where both apply.")
            yield warning("areas", message % {"old": title(step.old)})


def publish(store: Store, row: Any, user: Any) -> None:
    """For a sheet that has passed `problems_of`. The caller records the row's own history."""
    sheet = store.one(row.pk)
    others = store.relatives(sheet) if row.replaces_id else {}
    others.pop(row.pk, None)
    old = others.get(row.replaces_id)
    if isinstance(old, Tariff) and (end := _ended_by(old, sheet)):
        store.model.objects.filter(pk=row.replaces_id).update(valid_to=end)
        comment = _("Ended on %(date)s by a new period.") % {"date": formats.day(end)}
        history.record(store, {row.replaces_id: comment}, user)
    freed_id = _succession.hand_over(_handovers(sheet, row, others), user)
    if isinstance(sheet, PriceList) and row.slug.startswith(DRAFT_SLUG_PREFIX):
        row.slug = freed_id or free_slugs([sheet])[0]
    row.status, row.replaces = models.Status.PUBLISHED, None
    row.save()


def for_new_prices(old: PriceList) -> PriceList:
    """A list without what was said of its old prices only."""
    return replace(
        old,
        id="",
        source=NO_TEXT,
        source_url="",
        caveats=tuple(code for code in old.caveats if code == Caveat.AVERAGE_OVER_TERM),
        rise_expected_on=None,
        supply_starts_on=None,
        known_from=None,
        discontinued=False,
    )


def new_period(store: Store, row: Any, user: Any, first_day: date | None = None) -> Any:
    """The draft that will replace `row`: a copy of it, unless there already is one."""
    old, today = store.one(row.pk), timezone.localdate()
    start = old.valid_to + ONE_DAY if old.valid_to else max(today, old.valid_from) + ONE_DAY
    start = first_day or start
    drafts = store.model.objects.filter(status=models.Status.DRAFT)
    existing = drafts.filter(replaces=row)
    # The source named the old prices, so it is not copied.
    copy = old.since(start) if isinstance(old, PriceList) else replace(old, valid_from=start)
    copy = replace(copy, valid_to=None, source=NO_TEXT)
    if isinstance(old, Tariff):
        existing |= drafts.filter(area=row.area, valid_from=start)
        copy = replace(copy, valid_to=add_months(start.replace(month=1, day=1), 12) - ONE_DAY)
    else:
        copy = replace(for_new_prices(copy), checked_on=today)
    if draft := existing.first():
        if (
            first_day
            and first_day != draft.valid_from
            and first_day <= (draft.valid_to or date.max)
        ):
            draft.valid_from = first_day
            draft.save()
            history.record(store, {draft.pk: _("Copied for a new period.")}, user)
        return draft
    [pk] = store.write([(None, copy)], models.Status.DRAFT)
    store.model.objects.filter(pk=pk).update(replaces=row)
    history.record(store, {pk: _("Copied for a new period.")}, user)
    return store.model.objects.get(pk=pk)
