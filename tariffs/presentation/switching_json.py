from tariffs.pricing.comparison import Comparison
from tariffs.switching._advance import check_advance
from tariffs.switching.dates import Way
from tariffs.switching.plan import Move, Plan

from .json_values import Json, money

_DETAILS = {
    "notice_by": "notice_by",
    "counts_when": "counts_when",
    "post_by": "post_by",
    "sign_by": "sign_by",
    "arrive_from": "arrive_from",
    "arrive_by": "arrive_by",
    "ends_on": "last_day",
    "gap_days": "gap_days",
}


def _details(way: Way | None) -> Json:
    return {name: way and getattr(way, attribute) for name, attribute in _DETAILS.items()}


def _way(way: Way) -> Json:
    return {"way": way.code, "section": way.rule.section, **_details(way), "start": way.start}


def _move(move: Move) -> Json:
    gain = move.gain_from_leaving_now
    return {
        "id": move.offer.id,
        "start": move.start,
        "saving_first_year": money(move.first_year),
        "saving_before_end": money(move.before_fixation_ends),
        "saving_year_after_end": money(move.after_fixation_ends),
        "cost_of_waiting": money(move.cost_of_waiting),
        "leave_now": None if gain is None else gain > 0,
    }


def switching_json(comparison: Comparison) -> Json | None:
    lead = comparison.advice.lead
    move = Move.to(comparison, lead.price_list) if lead else None
    plan = move.plan if move else Plan(comparison)
    contract, way = plan.contract, plan.way
    if not (contract.kind or contract.rise_on or plan.open_ways or plan.missed):
        return None
    return {
        "contract": contract.kind or None,
        "contract_end": contract.end or contract.overlong_end,
        "rise_on": contract.rise_on,
        "way": way and way.code,
        **_details(way),
        "earliest_start": way and way.start,
        "call_at_once": bool(way and way.sign_by == plan.day),
        "ways": list(map(_way, plan.open_ways)),
        "passed": list(map(_way, plan.missed)),
        "penalty_cap": money(plan.penalty_cap),
        "penalty_above_cap": plan.penalty_is_above_cap,
        "total_year_after_end": money(plan.year_after_fixation),
        "offer": move and _move(move),
    }


def _advance_json(comparison: Comparison) -> Json | None:
    found = check_advance(Plan(comparison))
    return {"needed": money(found.needed), "balance": money(found.balance)} if found else None
