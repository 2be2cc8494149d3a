"""History comments in Czech, although commands and English pages store them in English.

A comment is stored as finished text, so it is matched against the phrases that wrote it.
Whatever isn't recognised, such as a file's name or a typed note, is shown as stored.
"""

import re
from functools import cache
from typing import Any

from django.apps import apps
from django.db.models import CharField, TextField
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from tariffs.models.base import Status
from tariffs.models.offers import OpenTo
from tariffs.wording import formats, labels

_SHIPPED = "Dodané ceny / Shipped prices"
_IMPORTED = "Imported from %(file)s."
_PHRASES = (
    _IMPORTED,
    "%(price)s and %(fee)s a month",
    "A new list took over some of its areas or categories.",
    "Approved in the inbox.",
    "Back on offer, although it was ended from %(date)s.",
    "Before the first edit",
    "Carries on the prices of %(id)s where the new list doesn't apply.",
    "Checked",
    "Copied for a new period.",
    "Created",
    "Drafted from suppliers' documents.",
    "Drafted from the supplier's document.",
    "Ended on %(date)s by a new period.",
    "Missing from the file for: %(places)s.",
    "Missing from the file.",
    "No longer offered from %(date)s.",
    "Replaced from %(date)s.",
    "Replaced from its first day by a new list.",
    "Reverted to an earlier version",
    "The ending of %(name)s was undone.",
    "The import of %(file)s was undone.",
    "The same prices, carried on as a new list.",
    "added band %(band)s",
    "removed band %(band)s",
    "step from %(date)s",
)
_SHIPPED_IN_WORDS = gettext_noop("Prices shipped with the application")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_DAY = re.compile(rf"(\d\d?)\s({'|'.join(_MONTHS)})\s(\d{{4}})")
_FIGURES = re.compile(rf"(?:{_DAY.pattern}|above|month|MWh|Kč|m³|[\d\W])+")


def in_readers_language(comment: str) -> str:
    if comment == _SHIPPED:
        return _(_SHIPPED_IN_WORDS)
    if not formats.is_czech():
        return comment
    # A file's name may hold full stops too, so its end is where a known change begins.
    for stop in re.finditer(r"\. ", comment):
        origin, changes = comment[: stop.start() + 1], comment[stop.end() :]
        if _pattern(_IMPORTED).fullmatch(origin) and _part(changes.split("; ")[0]):
            return f"{_phrase(origin)} {_parts(changes)}"
    return _parts(comment)


def _parts(text: str) -> str:
    return "; ".join(_part(part) or part for part in text.split("; "))


def _part(text: str) -> str | None:
    """None if it isn't recognised."""
    step, _colon, change = text.partition(": ")
    if change and step.startswith("step from "):
        return f"{_phrase(step)}: {_parts(change)}"
    if "→" in text and _FIGURES.fullmatch(text):
        return _figures(text)
    return _field_changes(text) or _phrase(text) or _code(text)


@cache
def _pattern(phrase: str) -> re.Pattern[str]:
    pieces = re.split(r"%\((\w+)\)s", phrase)
    pieces[::2] = map(re.escape, pieces[::2])
    pieces[1::2] = [
        rf"(?P<{name}>\d[\d\s.]*Kč\S*)" if name == "price" else f"(?P<{name}>.+)"
        for name in pieces[1::2]
    ]
    return re.compile("".join(pieces))


def _phrase(text: str) -> str | None:
    for phrase in _PHRASES:
        if match := _pattern(phrase).fullmatch(text):
            return _(phrase) % {name: _fact(name, said) for name, said in match.groupdict().items()}
    return None


def _fact(name: str, said: str) -> str:
    if name == "places":
        return re.sub(r"(?<= \().+?(?=\)(?:, |$))", lambda m: _value(m[0]).lower(), said)
    return said if name in ("file", "name", "id") else _figures(said)


def _field_changes(text: str) -> str | None:
    """One "label: old → new", or a band's edges and several of them."""
    fields = _fields()
    names = "|".join(map(re.escape, fields))
    edges, *pairs = re.split(rf"(?:^|, )({names}): ", text, flags=re.IGNORECASE)
    if not pairs or (edges and not _FIGURES.fullmatch(edges)):
        return None
    changes = [_figures(edges)] if edges else []
    for said, values in zip(pairs[::2], pairs[1::2], strict=True):
        label, is_typed = fields.get(said.lower(), (said, True))
        shown = values if is_typed else " → ".join(map(_value, values.split(" → ")))
        changes.append(f"{capfirst(label) if said[0].isupper() else label}: {shown}")
    return ", ".join(changes)


@cache
def _fields() -> dict[str, tuple[Any, bool]]:
    """By English label: the lazy label, and whether its values are text that someone typed."""
    found: dict[str, tuple[Any, bool]] = {}
    with translation.override("en"):
        for model in apps.get_app_config("tariffs").get_models():
            for field in (*model._meta.fields, *model._meta.many_to_many):
                is_typed = isinstance(field, CharField | TextField) and not field.choices
                if not isinstance(field.verbose_name, str):  # a plain one has no translation
                    found[str(field.verbose_name).lower()] = (field.verbose_name, is_typed)
    coded = {"categories": gettext_lazy("categories"), "caveats": gettext_lazy("caveats")}
    return found | {name: (label, False) for name, label in coded.items()}


@cache
def _codes() -> dict[str, Any]:
    names = [gettext_lazy("yes"), gettext_lazy("no"), *Status.labels, *OpenTo.labels]
    names += [*labels.CATEGORIES.values(), *labels.PRICINGS.values(), *labels.CAVEATS.values()]
    with translation.override("en"):
        return {str(name).lower(): name for name in names}


def _code(text: str) -> str | None:
    return str(_codes().get(text.lower(), "")) or None


def _value(text: str) -> str:
    return ", ".join(_code(item) or _figures(item) for item in text.split(", "))


def _figures(text: str) -> str:
    if not _FIGURES.fullmatch(text):
        return text
    text = re.sub(r"(?<=\d)\.(?=\d)", ",", text).replace("Kč/month", _("Kč/month"))
    text = text.replace("above ", _("above %(consumption)s") % {"consumption": ""})
    return _DAY.sub(
        lambda day: f".{formats.NBSP}".join((day[1], str(_MONTHS.index(day[2]) + 1), day[3])), text
    )
