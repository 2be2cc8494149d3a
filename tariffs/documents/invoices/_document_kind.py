"""Telling a gas invoice from the documents that people mistake for one."""

from django.utils.translation import gettext as _

from tariffs.reading.refusal import Refused

from . import _vocabulary as words
from .rows import TextRow
from .sites import Part
from .usage import labelled_period, metered_period

_TITLE_ROWS = 25
_LONGEST_TITLE_WORDS = 14


def gas_parts(parts: list[Part], rows: list[TextRow]) -> list[Part]:
    """Raises Refused, with what the document is instead."""
    utilities = [_other_utility(part) for part in parts]
    if all(utilities):
        raise Refused(
            {
                "electricity": _("This is an invoice for electricity. We compare only gas."),
                "heat": _("This is an invoice for heat, so it has no gas consumption to compare."),
                "water": _(
                    "This is an invoice for water, so it has no gas consumption to compare."
                ),
            }[utilities[0]]
        )
    has_bands = sum(len(row.bands) for row in rows) > 2
    if has_bands and not (labelled_period(rows) or metered_period(rows)):
        raise Refused(_("This is a price list. It doesn't say how much gas you use."))
    return [part for part, utility in zip(parts, utilities, strict=True) if not utility]


def _other_utility(part: Part) -> str:
    if part.code.startswith("27ZG"):
        return ""
    if part.is_electricity:
        return "electricity"
    patterns = {"": words.GAS_WORDS, **words.OTHER_UTILITIES}
    return max(patterns, key=lambda name: sum(bool(row.says(patterns[name])) for row in part.rows))


def corrective_title(rows: list[TextRow]) -> TextRow | None:
    """Small print may mention corrective documents too, so only a title counts."""
    for row in rows[:_TITLE_ROWS]:
        is_a_title = len(row.label.split()) <= _LONGEST_TITLE_WORDS
        if is_a_title and row.says(words.CORRECTIVE) and not row.says(words.ESTIMATE_IN_GENERAL):
            return row
    return None
