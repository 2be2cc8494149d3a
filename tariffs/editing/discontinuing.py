"""Taking price lists off the market from a day."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from django.db import transaction
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from tariffs.models import CatalogueStamp, ImportRecord, Status
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import PriceList
from tariffs.wording import formats

from . import history, undo
from .refresh import Place, places_of
from .store import PRICE_LISTS

_LONGEST_NAME = 200


@dataclass
class Discontinued:
    ended: int = 0
    withdrawn: int = 0  # they would have started on the day or later
    left: list[PriceList] = field(default_factory=list)  # announced for other customers too
    record: ImportRecord | None = None  # for undoing it, if anything changed


@dataclass
class Affected:
    """The lists as they are now, by primary key."""

    ending: dict[int, PriceList] = field(default_factory=dict)
    withdrawn: dict[int, PriceList] = field(default_factory=dict)
    drafts: dict[int, PriceList] = field(default_factory=dict)  # withdrawn as well
    left: dict[int, PriceList] = field(default_factory=dict)

    @property
    def changing(self) -> dict[int, PriceList]:
        return self.ending | self.withdrawn | self.drafts


def affected_by_ending(pks: Iterable[int], first_day_off: date) -> Affected:
    """What `discontinue` would do. It writes nothing."""
    published, affected = PRICE_LISTS.published(), Affected()
    last_day = first_day_off - ONE_DAY
    since: dict[tuple[tuple[str, str], Place], date] = defaultdict(lambda: date.max)
    for item in (published[pk] for pk in set(pks) & published.keys()):
        for place in places_of(item):
            since[item.product_key, place] = min(since[item.product_key, place], item.valid_from)
    for pk, item in published.items():
        follows = [since[item.product_key, place] <= item.valid_from for place in places_of(item)]
        if not any(follows) or (item.valid_to or date.max) < last_day:
            continue
        if not all(follows):
            affected.left[pk] = item
        elif item.valid_from > last_day:
            affected.withdrawn[pk] = item
        elif not (item.discontinued and item.valid_to == last_day):
            affected.ending[pk] = item
    drafts = PRICE_LISTS.model.objects.filter(
        status=Status.DRAFT, replaces__in=list(affected.changing), valid_from__gt=last_day
    )
    affected.drafts = PRICE_LISTS.read(drafts)
    return affected


def discontinue(pks: Iterable[int], first_day_off: date, user: Any = None) -> Discontinued:
    """Ends these published lists and the later ones of their products, and drops their drafts."""
    with transaction.atomic():
        CatalogueStamp.lock()
        affected = affected_by_ending(pks, first_day_off)
        withdrawn = len(affected.withdrawn) + len(affected.drafts)
        outcome = Discontinued(len(affected.ending), withdrawn, list(affected.left.values()))
        if changing := affected.changing:
            suppliers = ", ".join(sorted({item.supplier for item in changing.values()}))
            outcome.record = ImportRecord.objects.create(
                kind=ImportRecord.ENDING,
                name=Truncator(suppliers).chars(_LONGEST_NAME),
                user=user,
                market_on=first_day_off,
                counts={"ended": len(changing)},
            )
            with undo.recording_rows(outcome.record, list(changing)) as written:
                _write(affected, first_day_off, user)
                written += changing
    return outcome


def _write(affected: Affected, first_day_off: date, user: Any) -> None:
    ended = [
        (pk, replace(item, valid_to=first_day_off - ONE_DAY, discontinued=True))
        for pk, item in affected.ending.items()
    ]
    if ended:
        PRICE_LISTS.write(ended)
    withdrawn = PRICE_LISTS.model.objects.filter(pk__in=[*affected.withdrawn, *affected.drafts])
    withdrawn.update(status=Status.WITHDRAWN)
    comment = _("No longer offered from %(date)s.") % {"date": formats.day(first_day_off)}
    history.record(PRICE_LISTS, dict.fromkeys(affected.changing, comment), user)
