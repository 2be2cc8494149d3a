"""Taking the shipped price lists and regulated tariffs."""

from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from django.utils import timezone

from tariffs.catalogue.identity import Sheet, fingerprint, key_of
from tariffs.models import Status
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import PriceList, Tariff
from tariffs.validation import Timelines, check

from . import history
from .delivery import BadFixture, Delivery
from .differences import area_names, title
from .store import Store

_COMMENT = "Dodané ceny / Shipped prices"
_TAKEN_DOWN = "-"  # leads the fingerprint of a sheet that a release has withdrawn


class _Change(NamedTuple):
    pk: int | None
    sheet: Sheet  # under the staff's names, and the row's own id
    shipped: Sheet


def _record_key(sheet: Sheet) -> str:
    return " ".join(key_of(sheet)) if isinstance(sheet, Tariff) else sheet.id


def _taken_down(sheet: Sheet) -> str:
    return _TAKEN_DOWN + fingerprint(sheet)[1:]


def _line(sheet: Sheet) -> tuple[str, ...]:
    """What a sheet is for, whenever it starts."""
    return key_of(sheet)[:-1]


class ShippedSheets:
    def __init__(self, store: Store, shipped: list[tuple[Sheet, bool]], delivery: Delivery) -> None:
        self.store, self.delivery, self.areas = store, delivery, area_names()
        self.delivered, self.outcome = delivery.delivered, delivery.outcome
        self.shipped = [sheet for sheet, is_published in shipped if is_published]
        self.unpublished = {
            _record_key(sheet) for sheet, is_published in shipped if not is_published
        }
        self.published = store.published()
        withdrawn = store.read(store.model.objects.filter(status=Status.WITHDRAWN))
        self.by_key = {_record_key(s): (pk, s) for pk, s in (withdrawn | self.published).items()}
        # A list whose start a release corrected has kept its first id.
        self.by_identity = {key_of(sheet): (pk, sheet) for pk, sheet in self.published.items()}

    def take(self) -> None:
        self._validate()
        found = [(sheet, *self._stored(sheet)) for sheet in self.shipped]
        dropped = self._dropped({pk for _sheet, pk, _ours in found})
        wanted = [change for entry in found if (change := self._change(*entry, dropped))]
        for dropped_pk, sheet in dropped.items():
            self._withdraw(dropped_pk, sheet)
        changes = self._without_clashes(wanted)
        if changes:
            pks = self.store.write([(change.pk, change.sheet) for change in changes])
            history.record(self.store, dict.fromkeys(pks, _COMMENT))
        for pk, sheet, shipped in changes:
            (self.outcome.updated if pk else self.outcome.added).append(title(sheet, self.areas))
            if pk in self.published:
                self.delivered.pop(_record_key(self.published[pk]), None)
            self.delivered[_record_key(sheet)] = fingerprint(sheet)
            self.delivered[_record_key(shipped)] = fingerprint(shipped)

    def _validate(self) -> None:
        among_themselves = Timelines(self.shipped)
        for sheet in self.shipped:
            errors = [p for p in check(sheet, among_themselves) if not p.is_warning]
            if errors:
                words = " ".join(problem.in_words(sheet.bands) for problem in errors)
                raise BadFixture(f"{title(sheet, self.areas)}: {words}")

    def _renamed(self, sheet: Sheet) -> Sheet:
        return self.delivery.renames.applied(sheet) if isinstance(sheet, PriceList) else sheet

    def _stored(self, sheet: Sheet) -> tuple[int | None, Sheet | None]:
        found = self.by_key.get(_record_key(sheet))
        return found or self.by_identity.get(key_of(self._renamed(sheet))) or (None, None)

    def _is_untouched(self, ours: Any, shipped: Any = None) -> bool:
        """Renaming is no edit of a list, nor are the caveat dates that a migration filled in."""
        states = [ours]
        if isinstance(ours, PriceList):
            first = self.delivery.first_names.get(ours.product_key)
            states += [replace(ours, supplier=first[0], product=first[1])] if first else []
            states += [replace(state, id=shipped.id) for state in states if shipped]
            states += [replace(s, rise_expected_on=None, supply_starts_on=None) for s in states]
        return self.delivered.get(_record_key(shipped or ours)) in set(map(fingerprint, states))

    def _dropped(self, still_shipped: set[int | None]) -> dict[int, Sheet]:
        """Delivered sheets that the release no longer publishes, and that staff never changed."""
        dropped = {}
        for pk, sheet in self.published.items():
            delivered = self.delivered.get(_record_key(sheet))
            if pk in still_shipped or delivered is None or delivered.startswith(_TAKEN_DOWN):
                continue
            if self._is_untouched(sheet):
                dropped[pk] = sheet
            elif (sheet.valid_to or date.max) >= timezone.localdate():
                self.outcome.kept.append(title(sheet, self.areas))
        return dropped

    def _change(
        self, shipped: Sheet, pk: int | None, ours: Sheet | None, dropped: dict[int, Sheet]
    ) -> _Change | None:
        delivered, sheet = self.delivered.get(_record_key(shipped)), self._renamed(shipped)
        if delivered == fingerprint(shipped):
            return None
        if ours is None and delivered is None:
            # One that takes a dropped sheet's place corrects its start, and inherits its row.
            same = (
                k
                for k, old in dropped.items()
                if _line(old) == _line(sheet) and any(Timelines([old]).overlaps(sheet))
            )
            pk = next(same, None)
            return _Change(pk, _with_id_of(dropped.pop(pk), sheet) if pk else sheet, shipped)
        if (
            ours
            and pk in self.published
            and fingerprint(ours) == fingerprint(_with_id_of(ours, sheet))
        ):
            self.delivered[_record_key(shipped)] = fingerprint(shipped)
            return None
        if ours and (
            delivered == _taken_down(ours)
            or (pk in self.published and self._is_untouched(ours, shipped))
        ):
            return _Change(pk, _with_id_of(ours, sheet), shipped)
        self.outcome.kept.append(title(sheet, self.areas))
        return None

    def _withdraw(self, pk: int, sheet: Sheet) -> None:
        """A list that was on offer ends, so that links to earlier days keep their answer."""
        yesterday, key = timezone.localdate() - ONE_DAY, _record_key(sheet)
        was_offered = sheet.valid_from <= yesterday and key not in self.unpublished
        if isinstance(sheet, PriceList) and was_offered:
            end = min(sheet.valid_to or date.max, yesterday)
            sheet = replace(sheet, valid_to=end, discontinued=True, reference=False)
            self.published[pk] = sheet
            self.store.write([(pk, sheet)])
        else:
            self.store.model.objects.filter(pk=pk).update(status=Status.WITHDRAWN)
            del self.published[pk]
        history.record(self.store, {pk: _COMMENT})
        self.delivered[key] = _taken_down(sheet)
        self.outcome.withdrawn.append(title(sheet, self.areas))

    def _without_clashes(self, wanted: list[_Change]) -> list[_Change]:
        """Drops sheets that would overlap the staff's own. One dropped can make another clash."""
        while True:
            replaced = {change.pk for change in wanted}
            staying = Timelines(s for pk, s in self.published.items() if pk not in replaced)
            clashing = [
                change
                for change in wanted
                if any(staying.overlaps(change.sheet)) or not self._knows_areas_of(change.sheet)
            ]
            if not clashing:
                return wanted
            self.outcome.kept += [title(change.sheet, self.areas) for change in clashing]
            wanted = [change for change in wanted if change not in clashing]

    def _knows_areas_of(self, sheet: Sheet) -> bool:
        return self.areas.keys() >= ({sheet.area} if isinstance(sheet, Tariff) else sheet.areas)


def _with_id_of(ours: Sheet, sheet: Sheet) -> Sheet:
    if isinstance(ours, PriceList) and isinstance(sheet, PriceList):
        return replace(sheet, id=ours.id)
    return sheet
