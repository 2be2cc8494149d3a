"""Where regulated prices are missing or soon will be, in words for staff."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.pricing.basis import SMALL_BUSINESS_MAX_MWH
from tariffs.pricing.catalogue import Catalogue, latest_started
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.prices import Area, Tariff
from tariffs.wording import formats

EXPIRING_WITHIN = timedelta(days=45)


def _current_and_later(catalogue: Catalogue, area: Area, today: date) -> list[Tariff]:
    tariffs = catalogue.tariffs_of(area.code)
    current = latest_started(tariffs, today)
    return [tariff for tariff in tariffs if current and tariff.valid_from >= current.valid_from]


def endings(catalogue: Catalogue, area: Area, today: date) -> Iterator[str]:
    tariffs = _current_and_later(catalogue, area, today)
    if not tariffs:
        yield _("%(area)s has no regulated prices.") % {"area": area.name}
    starts = {tariff.valid_from for tariff in tariffs}
    for end in (tariff.valid_to for tariff in tariffs if tariff.valid_to):
        facts = {"area": area.name, "date": formats.day(end)}
        if end < today:
            yield _("%(area)s: regulated prices ended on %(date)s. Enter the new ones.") % facts
        elif end <= today + EXPIRING_WITHIN and end + ONE_DAY not in starts:
            yield _("%(area)s: regulated prices end on %(date)s and have no successor.") % facts


def missing_bands(catalogue: Catalogue, area: Area, today: date) -> Iterator[str]:
    message = _("%(area)s: regulated prices from %(date)s lack a band above %(limit)s.")
    for tariff in _current_and_later(catalogue, area, today):
        limit = tariff.bands[-1].to_mwh if tariff.bands else Decimal(0)
        if limit is not None and limit < SMALL_BUSINESS_MAX_MWH:
            start = formats.day(tariff.valid_from)
            yield message % {"area": area.name, "date": start, "limit": formats.mwh(limit)}
