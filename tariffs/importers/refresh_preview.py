"""A refresh of the market in words, with what matters first."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.catalogue.identity import prices_and_terms
from tariffs.catalogue.load import load_catalogue
from tariffs.editing.differences import AreaNames, differences, title
from tariffs.editing.refresh import CLOSED, KEPT, Step, places_of
from tariffs.pricing.advice.typical import typical_leads
from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.prices import PriceList, band_for
from tariffs.pricing.query import Query
from tariffs.pricing.ranking import RankedOffer
from tariffs.wording import formats, labels

from .plan import CHANGED, CHECKED, ENDED, NEW, UNCHANGED, Entry, Plan

_REPLACED = "replaced"  # written, but shown as its successor
_TYPICAL_MWH = Decimal(15)
# Every new period has its own; they would bury the change itself.
_BOOKKEEPING = (
    "valid_from",
    "valid_to",
    "checked_on",
    "areas",
    "categories",
    "source",
    "source_url",
)


class RefreshPlan(Plan):
    @property
    def listed(self) -> list[Entry]:
        return [e for status in (ENDED, CHANGED, NEW) for e in self.entries if e.status == status]

    @property
    def summary(self) -> str:
        message = _(
            "Ended: %(ended)s, changed: %(changed)s, new: %(new)s, "
            "only checked: %(checked)s, unchanged: %(unchanged)s."
        )
        return message % self.counts


def entries_of(steps: list[Step], day: date, areas: AreaNames) -> list[Entry]:
    return [_entry(step, day, areas) for step in steps if step.filed or step.new != step.old]


def _entry(step: Step, day: date, areas: AreaNames) -> Entry:
    old, new = step.old, step.new
    sheet = new or old
    assert sheet
    status, changes = NEW, []
    if step.kind == CLOSED:
        status = ENDED if step.gone else _REPLACED
        where = (f"{areas[a]} ({labels.CATEGORIES[c].lower()})" for a, c in sorted(step.gone))
        changes = [_("Missing from the file for: %(places)s.") % {"places": ", ".join(where)}]
        if len(step.gone) == len(places_of(sheet)):
            changes = [_("Missing from the file.")]
        elif not step.gone:
            changes = [_("Replaced from %(date)s.") % {"date": formats.day(day)}]
    elif old and new and step.kind == KEPT:
        changes = differences(old, new, areas)
        only_seen = replace(new, checked_on=old.checked_on, source_url=old.source_url) == old
        status = UNCHANGED if new == old else CHECKED if only_seen else CHANGED
    elif old and new:
        status, changes = CHANGED, _what_changed(old, new, areas)
    else:
        changes = [_price_of(sheet)]
    return Entry(status, title(sheet, areas), sheet, step.pk, changes, withdraw=new is None)


def _price_of(price_list: PriceList) -> str:
    band = band_for(price_list.bands, _TYPICAL_MWH) or price_list.bands[-1]
    facts = {"price": formats.czk_per_mwh(band.czk_per_mwh), "fee": formats.czk(band.czk_per_month)}
    return _("%(price)s and %(fee)s a month") % facts


def _what_changed(old: PriceList, new: PriceList, areas: AreaNames) -> list[str]:
    old = old.since(new.valid_from)
    if prices_and_terms(old) == prices_and_terms(new):
        return [_("The same prices, carried on as a new list.")]
    same = {name: getattr(old, name) for name in _BOOKKEEPING}
    terms = differences(old, replace(new, bands=old.bands, **same), areas)
    moves: dict[str, list[str]] = defaultdict(list)
    for band in new.bands:
        was = band_for(old.bands, band.to_mwh or band.from_mwh + 1)
        for unit, name in _units().items():
            before, now = getattr(was, name, None), getattr(band, name)
            if (before or 0) != (now or 0):
                moves[_move(before, now, unit)].append(formats.band(band))
    prices = [
        move if len(bands) == len(new.bands) else f"{', '.join(bands)}: {move}"
        for move, bands in moves.items()
    ]
    return prices + terms or differences(old, replace(new, **same), areas)


def _units() -> dict[str, str]:
    return {"Kč/MWh": "czk_per_mwh", _("Kč/month"): "czk_per_month", "Kč/m³": "czk_per_m3_capacity"}


def _move(before: Decimal | None, now: Decimal | None, unit: str) -> str:
    words = f"{formats.price(before)} → {formats.price(now)} {unit}"
    if not before or now is None:
        return words
    percent = (now - before) / before * 100
    return f"{words} ({'+' if percent > 0 else ''}{formats.number(percent, 1)}{formats.NBSP}%)"


def recommendation_changes(after: list[PriceList], day: date) -> list[str]:
    """One sentence for each change of the leading offer, with who gets the new one."""
    catalogue = load_catalogue()
    named = (item if item.id else replace(item, id=f"new-{n}") for n, item in enumerate(after))
    now = typical_leads(catalogue, day)
    then = typical_leads(replace(catalogue, price_lists=tuple(named)), day)
    changed: dict[tuple[str, str], list[Query]] = defaultdict(list)
    for query in now:
        if _name(now[query]) != _name(then[query]):
            changed[_name(now[query]), _name(then[query])].append(query)
    message = _("The recommended offer changes from %(old)s to %(new)s: %(whom)s.")
    return [
        message % {"old": old, "new": new, "whom": _whom(queries, catalogue)}
        for (old, new), queries in changed.items()
    ]


def _whom(queries: list[Query], catalogue: Catalogue) -> str:
    areas: dict[str, list[str]] = defaultdict(list)
    for query in queries:
        use = f"{labels.CATEGORIES[query.category].lower()}, {formats.consumption(query)}"
        areas[use].append(catalogue.area(query.area).name)
    return "; ".join(
        use if len(names) == len(catalogue.areas) else f"{use} ({', '.join(names)})"
        for use, names in areas.items()
    )


def _name(row: RankedOffer | None) -> str:
    return row.price_list.name if row else formats.DASH
