"""Taking price lists off the market from a day."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from tariffs.models import Status
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import PriceList
from tariffs.wording import formats

from . import history
from .refresh import Place, places_of
from .store import PRICE_LISTS


@dataclass
class Discontinued:
    ended: int = 0
    withdrawn: int = 0  # they would have started on the day or later
    left: list[PriceList] = field(default_factory=list)  # announced for other customers too


def discontinue(pks: Iterable[int], first_day_off: date, user: Any = None) -> Discontinued:
    """Ends these published lists and the later ones of their products, and drops their drafts."""
    published, chosen, outcome = PRICE_LISTS.published(), set(pks), Discontinued()
    last_day = first_day_off - ONE_DAY
    since: dict[tuple[tuple[str, str], Place], date] = defaultdict(lambda: date.max)
    for item in (published[pk] for pk in chosen & published.keys()):
        for place in places_of(item):
            since[item.product_key, place] = min(since[item.product_key, place], item.valid_from)
    ending, withdrawn = {}, []
    for pk, item in published.items():
        follows = [since[item.product_key, place] <= item.valid_from for place in places_of(item)]
        if not any(follows) or (item.valid_to or date.max) < last_day:
            continue
        if not all(follows):
            outcome.left.append(item)
        elif item.valid_from > last_day:
            withdrawn.append(pk)
        else:
            ending[pk] = replace(item, valid_to=last_day, discontinued=True)
    rows = PRICE_LISTS.model.objects
    drafts = rows.filter(status=Status.DRAFT, replaces__in=[*ending, *withdrawn])
    withdrawn += drafts.filter(valid_from__gt=last_day).values_list("pk", flat=True)
    if ending:
        PRICE_LISTS.write(list(ending.items()))
    rows.filter(pk__in=withdrawn).update(status=Status.WITHDRAWN)
    comment = _("No longer offered from %(date)s.") % {"date": formats.day(first_day_off)}
    history.record(PRICE_LISTS, dict.fromkeys([*ending, *withdrawn], comment), user)
    outcome.ended, outcome.withdrawn = len(ending), len(withdrawn)
    return outcome
