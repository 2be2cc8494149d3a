"""Sheets and their changes in words, for previews and the history."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from tariffs.catalogue.identity import Sheet, steps_of
from tariffs.catalogue.sheets import BAND_FIELDS
from tariffs.models.areas import Area
from tariffs.models.offers import OpenTo
from tariffs.pricing.prices import Band, Tariff, Text
from tariffs.validation.problems import field_label, step_label
from tariffs.wording import formats, labels

_NOT_THE_SHEETS_OWN = {"id", "bands", "steps", "note", "note_above_mwh", "known_from"}
_CODE_NAMES: dict[str, Mapping[str, Any]] = {
    "categories": labels.CATEGORIES,
    "pricing": labels.PRICINGS,
    "open_to": dict(OpenTo.choices),
    "caveats": labels.CAVEATS,
}
_CODED = ("area", "areas", *_CODE_NAMES)

AreaNames = Mapping[str, str]


def area_names() -> AreaNames:
    """Callers that describe many sheets ask once, and pass the names on."""
    return dict(Area.objects.values_list("code", "name"))


def title(sheet: Sheet, areas: AreaNames | None = None) -> str:
    period, areas = formats.period(sheet.valid_from, sheet.valid_to), areas or area_names()
    if isinstance(sheet, Tariff):
        return f"{areas.get(sheet.area, sheet.area)} ({period})"
    where = _("all areas") if sheet.areas == set(areas) else _named("areas", sheet.areas, areas)
    return (
        f"{sheet.name} ({where}; {_named('categories', sheet.categories, areas).lower()}; {period})"
    )


def _named(field: str, value: Any, areas: AreaNames) -> str:
    """Codes in the words that the forms use."""
    names: Mapping[str, Any] = _CODE_NAMES.get(field, areas)
    codes = [value] if isinstance(value, str) else value
    known = [str(name) for code, name in names.items() if code in codes]
    return ", ".join(known + sorted(set(codes) - set(names))) or formats.DASH


def shown(value: Any) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, Decimal):
        return formats.number(value)
    if isinstance(value, date):
        return formats.day(value)
    if isinstance(value, Text):
        return " / ".join(filter(None, value)) or formats.DASH
    if isinstance(value, frozenset | tuple):
        return " ".join(sorted(value)) or formats.DASH
    return formats.DASH if value in (None, "") else str(value)


@lru_cache(maxsize=4096, typed=True)
def _worded(language: str, describe: Callable[..., str], *values: Any) -> str:
    """An import describes thousands of changes with the same few labels, edges and fees."""
    return describe(*values)


def _changed(words: Callable[..., str], old: Any, new: Any, names: Iterable[str]) -> list[str]:
    pairs = ((name, getattr(old, name), getattr(new, name)) for name in names)
    return [
        f"{words(field_label, name)}: {words(shown, before)} → {words(shown, after)}"
        for name, before, after in pairs
        if before != after
    ]


def differences(old: Sheet, new: Sheet, areas: AreaNames | None = None) -> list[str]:
    names = [field.name for field in fields(new) if field.name not in _NOT_THE_SHEETS_OWN]
    words = partial(_worded, get_language())
    found = _changed(words, old, new, [name for name in names if name not in _CODED])
    for name in (name for name in names if name in _CODED):
        if getattr(old, name) != getattr(new, name):
            was, now = (_named(name, getattr(s, name), areas or area_names()) for s in (old, new))
            found.append(f"{field_label(name)}: {was} → {now}")
    found += _band_changes(words, old.bands, new.bands)
    old_steps, new_steps = dict(steps_of(old)), dict(steps_of(new))
    for day in sorted(old_steps.keys() | new_steps.keys()):
        if changes := _band_changes(words, old_steps.get(day, ()), new_steps.get(day, ())):
            found.append(f"{step_label(day)}: {'; '.join(changes)}")
    return found


def _band_changes(words: Callable[..., str], old: Iterable[Band], new: Iterable[Band]) -> list[str]:
    found = []
    before, after = ({(b.from_mwh, b.to_mwh): b for b in bands} for bands in (old, new))
    for edges, band in after.items():
        if edges not in before:
            found.append(_("added band %(band)s") % {"band": _with_prices(band)})
        elif changes := _changed(words, before[edges], band, BAND_FIELDS):
            found.append(f"{words(formats.edges, *edges)}, {', '.join(changes)}")
    removed = [_with_prices(band) for edges, band in before.items() if edges not in after]
    return found + [_("removed band %(band)s") % {"band": band} for band in removed]


def _with_prices(band: Band) -> str:
    prices = " / ".join(shown(getattr(band, name)) for name in BAND_FIELDS[2:])
    return f"{formats.band(band)} ({prices})"
