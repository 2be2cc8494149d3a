"""The one validator of price lists and regulated tariffs: for the admin, files and fixtures."""

from collections.abc import Sequence

from tariffs.catalogue.identity import Sheet
from tariffs.pricing.catalogue import latest_started
from tariffs.pricing.prices import Tariff, Tax

from .bands import band_errors
from .changes import after_edit, after_period, between_areas, vat_slips
from .problems import Problem
from .sheets import sheet_errors
from .slips import slips
from .steps import step_errors, step_slips
from .timelines import Timelines

__all__ = ["Problem", "Timelines", "check"]


def check(
    sheet: Sheet,
    published: Timelines,
    stored: Sheet | None = None,
    *,
    publishing: bool = True,
    taxes: Sequence[Tax] = (),
) -> list[Problem]:
    """Errors or, if there are none, warnings. `stored` is the sheet's own published version."""
    errors = [*sheet_errors(sheet), *band_errors(sheet.bands), *step_errors(sheet)]
    if publishing:  # a draft may overlap what is published
        errors += published.overlaps(sheet)
    if errors:
        return errors
    warnings = [*slips(sheet), *step_slips(sheet)]
    if previous := published.previous(sheet):
        warnings += after_period(sheet, previous)
    if isinstance(sheet, Tariff):
        warnings += between_areas(sheet, published.in_other_areas(sheet))
    if stored:
        warnings += after_edit(sheet, stored)
    if (earlier := stored or previous) and (tax := latest_started(taxes, sheet.valid_from)):
        warnings += vat_slips(sheet, earlier, tax)
    return list(dict.fromkeys(warnings))
