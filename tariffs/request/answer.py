"""Running a request's form through the pricing module."""

from dataclasses import replace

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from tariffs.pricing.basis import CannotPrice, basis_for
from tariffs.pricing.comparison import Comparison, compare
from tariffs.pricing.consumption._slips import likely_meant
from tariffs.pricing.consumption.sources import Advance, Home, Measured, Source
from tariffs.pricing.consumption.yearly import worked_out
from tariffs.pricing.query import Query
from tariffs.pricing.units import likelier_units
from tariffs.reading.numbers import Misread
from tariffs.wording import formats

from ._answers import Asked, did_you_mean, meant_instead
from .form import QueryForm


def answer(form: QueryForm) -> Comparison | None:
    """The comparison; or None, with the reasons among the form's errors."""
    if not form.is_valid():
        return None
    query = form.query()
    try:
        query = worked_out(form.catalogue, query)
        return compare(form.catalogue, query)
    except CannotPrice as refusal:
        field, message = _explain(form, query, refusal)
        if field == "consumption":
            form.add_error(_field_of(query.source), _with_readings(form, query, message))
        else:
            form.add_error(field, message)
        return None


def _with_readings(form: QueryForm, query: Query, message: str) -> ValidationError:
    if likely := likely_meant(basis_for(form.catalogue, query)):
        return Asked(f"{message} {did_you_mean(likely)}", list(map(meant_instead, likely)))
    meant = [formats.consumption(replace(query, unit=unit)) for unit in likelier_units(query)]
    if meant:
        message += " " + _("Did you mean %(names)s?") % {"names": _(" or ").join(meant)}
    return Misread(message, meant)


def _field_of(source: Source | None) -> str:
    if isinstance(source, Home | Advance):
        return "floor_area" if isinstance(source, Home) else "advance"
    return "meter_end" if isinstance(source, Measured) and source.readings else "consumption"


def _explain(form: QueryForm, query: Query, refusal: CannotPrice) -> tuple[str, str]:
    if refusal.code == "period_too_short":
        return "period_to", _(
            "This period holds too little of a year's gas to tell the rest. "
            "Use a longer one, or estimate from your home."
        )
    if refusal.code == "no_profile":
        return "period_to", _("We have no load profile to scale this period by.")
    if refusal.code == "advance_too_low":
        return "advance", _("Twelve of these wouldn't cover even the fixed fees.")
    if refusal.code == "advance_unpriced":
        return "advance", _("We can't price the consumption that this advance would pay for.")
    if refusal.code == "too_large":
        return "consumption", _("We price consumption up to 10 000 MWh a year.")
    if refusal.code == "not_small_business":
        return "consumption", _(
            "A small business uses 630 MWh a year at most. "
            "Above that, prices are negotiated and we can't compare them."
        )
    if refusal.code == "unknown_current":
        return "current", _("We have no such price list on this date.")
    if refusal.code == "no_tax_rate":
        return "date", _("We have no VAT or gas tax rate for this date, so we can't price it.")
    facts = {"area": form.catalogue.area(query.area).name, "date": formats.day(query.day)}
    if refusal.tariff is None:
        message = _("We have no regulated prices for %(area)s on %(date)s, so we can't price it.")
        return "date", message % facts
    facts["limit"] = formats.mwh(refusal.tariff.bands[-1].to_mwh) if refusal.tariff.bands else "–"
    message = _(
        "Our regulated prices for %(area)s end at %(limit)s a year, "
        "so we can't price this consumption."
    )
    return "consumption", message % facts
