"""A list's later steps are held to the same rules as its first prices."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from tariffs.catalogue.identity import Sheet
from tariffs.pricing.prices import PriceList, Step

from .bands import band_errors
from .problems import Problem, step_label
from .slips import slips


def _of_step(step: Step, message: str, *, is_warning: bool = False) -> Problem:
    return Problem(
        "step_from", f"{capfirst(step_label(step.valid_from))}: {message}", None, is_warning
    )


def step_errors(sheet: Sheet) -> Iterator[Problem]:
    if not isinstance(sheet, PriceList) or not sheet.steps:
        return
    if not (sheet.fixation_months or sheet.fixed_until):
        yield Problem("fixation_months", _("Steps are guaranteed prices, so they need a fixation."))
    for step in sheet.steps:
        if step.valid_from <= sheet.valid_from:
            yield _of_step(
                step, _("It must start after the list does. Leave the first step's day empty.")
            )
        elif sheet.fixed_until and step.valid_from > sheet.fixed_until:
            yield _of_step(step, _("It starts after the fixation ends."))
        for problem in band_errors(step.bands):
            yield _of_step(step, problem.in_words(step.bands))


def step_slips(sheet: Sheet) -> Iterator[Problem]:
    if not isinstance(sheet, PriceList):
        return
    for step in sheet.steps:
        for problem in slips(replace(sheet, bands=step.bands)):
            if problem.band is not None:
                yield _of_step(step, problem.in_words(step.bands), is_warning=True)
        if step.bands[-1].to_mwh != sheet.bands[-1].to_mwh:
            yield _of_step(step, _("Its bands end elsewhere than the first ones."), is_warning=True)
