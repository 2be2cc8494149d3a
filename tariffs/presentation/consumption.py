"""How the year's consumption was worked out, in sentences."""

from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.pricing.comparison import Comparison
from tariffs.pricing.consumption.estimates import Range, range_of
from tariffs.pricing.consumption.periods import share_of_a_year
from tariffs.pricing.consumption.sources import Advance, Home, Measured
from tariffs.pricing.money import rounded
from tariffs.wording import formats, labels

_RIVALS_NAMED = 3


def _kwh(value: Decimal) -> str:
    return formats.amount(value, "kwh")


def how_worked_out(comparison: Comparison) -> str:
    """Empty if the visitor gave the year's figure."""
    source, year = comparison.query.source, formats.consumption(comparison.query)
    if isinstance(source, Measured):
        return _measured(comparison, source, year)
    if isinstance(source, Home):
        uses = [f"{labels.HOME_USES[use]} {_kwh(kwh)}" for use, kwh in source.kwh_by_use.items()]
        message = _("%(year)s a year is an estimate, by our own rough model: %(uses)s.")
        return message % {"year": year, "uses": ", ".join(uses)}
    if isinstance(source, Advance):
        message = (
            _("%(year)s a year is an estimate: what twelve advances of %(czk)s buy at your prices.")
            if comparison.current
            else _(
                "%(year)s a year is an estimate: "
                "what twelve advances of %(czk)s buy at the median offer."
            )
        )
        return message % {"year": year, "czk": formats.crowns(source.czk)}
    return ""


def _measured(comparison: Comparison, source: Measured, year: str) -> str:
    sentences, facts = [], {"amount": formats.amount(source.amount, source.unit), "year": year}
    if source.readings:
        facts["start"], facts["end"] = map(formats.number, source.readings)
        sentences.append(_("The readings %(start)s and %(end)s are %(amount)s apart."))
    if source.period is None:
        return " ".join([*sentences, _("With no dates given, we take that for a year.")]) % facts
    share, kind = share_of_a_year(comparison.basis.catalogue, source.period)
    facts["period"] = formats.period(source.period.first_day, source.period.last_day)
    facts["percent"] = formats.number(rounded(share * 100, 1))
    facts["by"] = str(labels.SCALED_BY[kind])
    sentences.append(
        _(
            "You used %(amount)s in %(period)s. "
            "%(by)s, that is %(percent)s %% of a year, so we compare %(year)s."
        )
    )
    return " ".join(sentences) % facts


def _in_range(found: Range | None) -> str:
    if found is None:
        return ""
    edges = {"low": _kwh(found.low_kwh), "high": _kwh(found.high_kwh)}
    sentences = [_("It may be 30 %% out either way: %(low)s to %(high)s.") % edges]
    if found.recommendation_holds:
        sentences.append(_("The recommendation is the same in that whole range."))
    for other in found.others_lead[:_RIVALS_NAMED]:
        low, high = (_kwh(rounded(edge * 1000, 0)) for edge in (other.start, other.end))
        message = _("From %(low)s to %(high)s we would recommend %(name)s instead.")
        sentences.append(message % {"low": low, "high": high, "name": other.winners[0].name})
    if not found.is_priced:
        sentences.append(_("We can't price all of that range."))
    return " ".join(sentences)


def explained(comparison: Comparison) -> str:
    return f"{how_worked_out(comparison)} {_in_range(range_of(comparison))}".strip()
