"""The one validator of price lists and regulated tariffs: for the admin, files and fixtures."""

from tariffs.catalogue.identity import Sheet

from .bands import band_errors
from .problems import Problem
from .sheets import sheet_errors
from .slips import slips
from .timelines import Timelines

__all__ = ["Problem", "Timelines", "check"]


def check(sheet: Sheet, published: Timelines, *, publishing: bool = True) -> list[Problem]:
    """Errors or, if there are none, warnings. A draft may overlap what is published."""
    errors = [*sheet_errors(sheet), *band_errors(sheet.bands), *published.overlaps(sheet)]
    if not publishing:
        errors = [error for error in errors if not error.is_overlap]
    return errors or list(slips(sheet, published.previous(sheet)))
