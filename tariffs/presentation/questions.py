"""Asking about a figure that is probably mistyped, with a link for each likely reading."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from tariffs.pricing.advice.doubts import Reading
from tariffs.pricing.basis import Basis
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.consumption._slips import likely_meant
from tariffs.pricing.query import TypedPrices
from tariffs.pricing.spot import euros_in_czk
from tariffs.pricing.units import likelier_units
from tariffs.request._answers import Answer, meant_instead
from tariffs.request.links import Links, price_parameters
from tariffs.wording import formats

from .notices import Notice

QUESTIONS = ("implausible_consumption", "implausible_current", "implausible_spot", "term_too_long")


class Question(NamedTuple):
    message: str
    answers: list[tuple[str, str]]  # words and a link


def questions(
    comparison: Comparison, links: Links, path: str, found: list[Notice]
) -> list[Question]:
    """The warnings that the visitor can settle. The answers lead back to `path`."""

    def here(**changes: object) -> str:
        return f"{path}?{links.query_string(**changes)}"

    query, asked = comparison.query, {notice.code: notice.message for notice in found}
    answers: dict[str, list[tuple[str, str]]] = {code: [] for code in QUESTIONS}
    answers["implausible_consumption"] = [
        (answer.words, here(**answer.changes)) for answer in _consumptions(comparison.basis)
    ]
    if (doubt := comparison.current_doubt) and isinstance(query.current, TypedPrices):
        retype = links.page("current", current_monthly=None) + "#current_monthly"
        answers["implausible_current"] = [
            (
                _in_words(reading, query.current),
                here(**price_parameters(reading.prices)) if reading.prices else retype,
            )
            for reading in doubt.readings
        ]
        answers["implausible_current"].append((_("Correct the figures"), links.page("current")))
    if "implausible_spot" in asked and query.spot is not None:
        if czk := euros_in_czk(comparison.basis.catalogue, query.spot, query.day):
            words = _("It is in euros: use %(price)s") % {"price": formats.czk_per_mwh(czk)}
            answers["implausible_spot"].append((words, here(spot=czk)))
            answers["implausible_spot"].append((_("Use your own assumption"), here(spot=None)))
        else:
            words = _("It is in euros: use your own assumption instead")
            answers["implausible_spot"].append((words, here(spot=None)))
    for code in ("implausible_current", "implausible_spot"):
        answers[code].append((_("It is right as I typed it"), here(confirm=True)))
    if "term_too_long" in asked:
        form_url = links.page("current") + "#supply_from"
        answers["term_too_long"].append((_("Enter the first day of supply"), form_url))
    return [Question(asked[code], answers[code]) for code in QUESTIONS if code in asked]


def _consumptions(basis: Basis) -> Iterator[Answer]:
    for unit in likelier_units(basis.query):
        meant = {"meant": formats.consumption(replace(basis.query, unit=unit))}
        yield Answer(_("Yes, recalculate for %(meant)s") % meant, {"unit": unit})
    yield from map(meant_instead, likely_meant(basis))
    yield Answer(_("It is right as I typed it"), {"confirm": True})


def _in_words(reading: Reading, typed: TypedPrices) -> str:
    message = {
        "haler_per_kwh": _("%(figure)s is haléře a kWh, so %(price)s"),
        "per_m3": _("%(figure)s is Kč a m³, so %(price)s"),
        "per_kwh": _("%(figure)s is Kč a kWh, so %(price)s"),
        "advance": _("%(typed_fee)s is my monthly advance; help me find the fee"),
        "yearly_fee": _("%(typed_fee)s is the fee for a year, so %(fee)s a month"),
        "with_distribution": _("Both include distribution; without it, %(price)s and %(fee)s"),
        "fee_with_distribution": _("Only the fee includes distribution; without it, %(fee)s"),
    }[reading.code]
    meant = reading.prices or typed
    return message % {
        "figure": formats.number(typed.czk_per_mwh),
        "typed_fee": f"{formats.number(typed.czk_per_month)}{formats.NBSP}Kč",
        "price": formats.czk_per_mwh(meant.czk_per_mwh),
        "fee": formats.czk(meant.czk_per_month),
    }
