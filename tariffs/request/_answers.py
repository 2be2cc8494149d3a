"""A refusal that asks a question, with the parameters that each answer changes."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from tariffs.pricing.consumption._slips import rolled_over
from tariffs.pricing.consumption.sources import Measured
from tariffs.wording import formats


class Answer(NamedTuple):
    words: str
    changes: dict[str, Any]  # None removes a parameter
    route: str = "compare"
    anchor: str = ""


class Asked(ValidationError):
    def __init__(self, message: str, answers: Sequence[Answer]) -> None:
        super().__init__(message, code="invalid")
        self.answers = answers


def meant_instead(meant: Measured) -> Answer:
    facts = {"reading": formats.amount(meant.amount, meant.unit)}
    if not meant.readings:
        changes = {"consumption": meant.amount, "unit": meant.unit}
        return Answer(_("I meant %(reading)s") % facts, changes)
    start, end = meant.readings
    facts |= {"start": formats.number(start), "end": formats.number(end)}
    words = _("I meant %(reading)s, from %(start)s to %(end)s") % facts
    return Answer(words, {"meter_start": start, "meter_end": end})


def did_you_mean(likely: Sequence[Measured]) -> str:
    if not likely:
        return ""
    names = _(" or ").join(formats.amount(meant.amount, meant.unit) for meant in likely)
    question = _("Did you mean %(names)s?") % {"names": names}
    if likely[-1].unit != "m3":
        return question
    return _("The red digits on a meter are decimals.") + " " + question


def end_below_start(start: Decimal, end: Decimal) -> Asked:
    carried = rolled_over(start, end)
    used = {"amount": formats.amount(carried - start, "m3")}
    without_readings = {"meter_start": None, "meter_end": None, "unit": "m3", "new_meter": True}
    return Asked(
        _("It is below the first. Either the counter rolled over to zero, or the meter is new."),
        [
            Answer(_("It rolled over, so I used %(amount)s") % used, {"meter_end": carried}),
            Answer(_("The meter is new"), without_readings, "period", "#consumption"),
        ],
    )


def vat_unsaid(name: str, typed: str) -> Asked:
    """About the current price that doesn't mention VAT, when the other one includes it."""
    if name == "current_price":
        question = _("You typed the monthly fee with VAT. Does the price of the gas include it?")
    else:
        question = _("You typed the price of the gas with VAT. Does the monthly fee include it?")
    how = _("Write “with VAT” or “without VAT” after the figure.")
    net = f"{typed.strip()} {_('without VAT')}"
    return Asked(
        f"{question} {how}",
        [
            Answer(_("Yes, both include VAT"), {"current_vat": True}),
            Answer(_("No, it is %(figure)s") % {"figure": net}, {name: net}),
        ],
    )
