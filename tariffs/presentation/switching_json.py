from tariffs.pricing.comparison import Comparison
from tariffs.switching.dates import Way
from tariffs.switching.plan import Move, Plan

from .json_values import Json, money


def _way(way: Way) -> Json:
    return {
        "way": way.code,
        "section": way.rule.section,
        "notice_by": way.notice_by,
        "start": way.start,
    }


def _move(move: Move) -> Json:
    gain = move.gain_from_leaving_now
    return {
        "id": move.offer.id,
        "start": move.start,
        "saving_first_year": money(move.first_year),
        "saving_before_end": money(move.before_fixation_ends),
        "saving_year_after_end": money(move.after_fixation_ends),
        "leave_now": None if gain is None else gain > 0,
    }


def switching_json(comparison: Comparison) -> Json | None:
    plan, lead = Plan(comparison), comparison.advice.lead
    contract, way = plan.contract, plan.way
    if not (contract.kind or contract.rise_on):
        return None
    return {
        "contract": contract.kind or None,
        "contract_end": contract.end,
        "rise_on": contract.rise_on,
        "way": way and way.code,
        "notice_by": way and way.notice_by,
        "earliest_start": way and way.start,
        "call_at_once": bool(way and way.leaves_a_gap),
        "ways": list(map(_way, plan.open_ways)),
        "passed": list(map(_way, plan.missed)),
        "penalty_cap": money(plan.penalty_cap),
        "penalty_above_cap": plan.penalty_is_above_cap,
        "total_year_after_end": money(plan.year_after_fixation),
        "offer": lead and _move(Move(plan, lead.price_list)),
    }
