"""The result page's one saving, and its way out of the present contract."""

from django.utils.translation import gettext as _

from tariffs.pricing.query import TERMS
from tariffs.pricing.ranking import RankedOffer
from tariffs.switching.plan import Move
from tariffs.wording import formats

from . import savings, switching


def _is_undated(move: Move) -> bool:
    """We know of no start and of nothing that binds, so the ranking's saving is all we have."""
    plan = move.plan
    return move.start is None and not (plan.is_moving or plan.contract.kind in TERMS)


def short_saving(move: Move, row: RankedOffer) -> str:
    """For an alternative, counted as for the leading offer."""
    if _is_undated(move):
        return savings.saving(move.plan.comparison, row.price_list, row.bill, formats.crowns)
    if move.first_year is None:
        return ""
    message = _("In the year from %(start)s it %(saves)s")
    return message % {"start": formats.day(move.start), "saves": switching._saves(move.first_year)}


def _why_no_saving(move: Move) -> str:
    plan = move.plan
    if plan.is_moving:
        return _("You are moving out, so we count no saving for these premises.")
    if move.start is None:
        return _("Your saving depends on when you can leave, and we don't know that yet.")
    if plan.contract.end is None:
        return ""
    message = _("We don't know what you would pay after %(end)s, so we promise no saving.")
    return message % {"end": formats.day(plan.contract.end)}


def _saving(move: Move, row: RankedOffer) -> dict[str, str]:
    comparison = move.plan.comparison
    in_the_ranking = comparison.saving(row.price_list, row.bill)
    if comparison.should_stay:
        pays_later = (move.first_year or 0) > 0
        later = switching.first_year(move) if pays_later else ""
        if move.plan.contract.end and move.first_year is None:
            later = _why_no_saving(move)
        return {"verdict": savings.verdict(comparison), "later_saving": later}
    if in_the_ranking is None:
        return {}
    if _is_undated(move):
        payback = savings.payback(comparison, row.price_list, row.bill)
        return {"verdict": savings.verdict(comparison), "saving_note": payback and f"{payback}."}
    differs = switching.from_the_start(move, in_the_ranking)
    link = _("Why does the ranking differ?") if differs else ""
    if (move.gain_from_leaving_now or 0) > 0:
        link = _("Leaving sooner pays even with the penalty.")
    if move.first_year is None:
        return {"saving_note": _why_no_saving(move), "saving_link": link}
    kind = "verdict" if move.first_year > 0 else "saving_note"
    return {kind: switching.first_year(move), "saving_link": link}


def lead_context(move: Move, row: RankedOffer) -> dict[str, str]:
    plan, saving = move.plan, _saving(move, row)
    rise = switching.rise_notice(plan)
    if plan.comparison.should_stay and not (rise or saving["later_saving"] or plan.is_moving):
        return saving
    way_out = switching.answer(move)
    if rise and not way_out:
        way_out = _("Whether you can leave safely depends on your contract.")
    return saving | {"rise_notice": rise, "way_out": way_out}
