"""Dates are counted on a calendar, from Monday 21 December 2026.

The earliest new supply is on 8 January. At 36.5 MWh a year, each 100 Kč/MWh is 12 Kč a day with
VAT, or 4 380 Kč a year; the cap on a price of 1 000 Kč/MWh is 40 Kč a day.
"""

from datetime import date
from decimal import Decimal

import pytest

from tariffs.pricing.consumption.sources import Advance
from tariffs.switching._advance import check_advance
from tariffs.switching.dates import Contract
from tariffs.switching.law import LAWS, law_on
from tariffs.switching.plan import Move, Plan
from tests.builders import band, offer
from tests.pricing.round_prices import compared, typed

day = date.fromisoformat
END = day("2027-06-18")
OPEN = {"contract": "open"}
FIXED = {"contract": "fixed", "contract_end": END}
TERM = FIXED | {"contract": "term"}
COMPANY = {"category": "business"}
SOLE_TRADER = COMPANY | {"sole_trader": True}
JUST_SIGNED = {"contract": "fixed", "contract_end": day("2029-12-14"), "remote": True}
THEIRS = {"current_supplier": "Old"}
OLD, NEW = offer("Old", 1100), offer("New", 900, fixation_months=12)
YEAR = 60_258  # 1.2 × (1 310 × 36.5 + 2 400), at 1 000 Kč/MWh


def comparison(*lists, **asked):
    asked = {"day": day("2026-12-21"), "current": typed(1000)} | asked
    return compared(*lists, NEW, mwh="36.5", **asked)


def plan(*lists, **asked):
    return Plan(comparison(*lists, **asked))


def move(*lists, to=NEW, **asked):
    return Move.to(comparison(*lists, **asked), to)


def later(price, start, name="Old", **changes):
    return offer(name, price, id=f"{name}-{start}", valid_from=day(start), **changes)


def described(way):
    days = (way.notice_by, way.last_day, way.start, way.post_by, way.sign_by)
    days += (way.arrive_from, way.arrive_by)
    return " ".join([way.code, way.rule.section, *(f"{d:%y%m%d}" if d else "-" for d in days)])


@pytest.mark.parametrize(
    ("asked", "expected"),
    [  # notice by, last day, new supply, post by, sign by, arrive from, arrive by
        (OPEN, "open 11c(4) 261231 270331 270401 261228 270315 - -"),
        (OPEN | COMPANY, "open 11c(4) 261231 270331 270401 261228 270315 - -"),
        ({"contract": "spot"}, "spot 11ca(2) 261231 270131 270201 261228 270115 - -"),
        (FIXED, "fixed 11c(1) 270529 270618 270619 270525 270604 - -"),
        (
            OPEN | {"rise_on": day("2027-02-01")},
            "rise 11a(6)–(7) 270122 270131 270201 270122 270115 - -",
        ),
        (
            JUST_SIGNED | {"supply_from": day("2026-12-15")},
            "just_signed 11b(1), 11o 261230 270115 270116 261230 261231 - 261231",
        ),
        (
            JUST_SIGNED | {"supply_from": day("2026-12-20"), "day": day("2026-12-31")},
            "just_signed 11b(1), 11o 270104 270115 270116 270104 261231 - 261231",
        ),
        (FIXED | {"moving": True}, "moving 11e 261231 270115 - 261228 - - -"),
        (
            FIXED | {"contract_end": day("2027-01-10")},
            "fixed 11c(1) 261221 270110 270111 - 261222 - -",
        ),
        (
            FIXED | {"contract_end": day("2027-01-09")},
            "lapsed 11c(4) 270131 270430 270501 270126 270416 270110 -",
        ),
        (
            FIXED | {"contract_end": day("2026-12-01")},
            "lapsed 11c(4) 261231 270331 270401 261228 270315 - -",
        ),
    ],
)
def test_the_leading_way_and_its_days(asked, expected):
    assert described(plan(**asked).way) == expected


def test_an_offer_that_starts_later_delays_the_notice_and_the_saving():
    late = offer("Late", 900, supply_starts_on=day("2027-05-01"))
    found = move(to=late, **OPEN)
    assert described(found.plan.way) == "open 11c(4) 270131 270430 270501 270126 270416 270101 -"
    assert found.start == day("2027-05-01")
    fixed = move(OLD, to=late, **FIXED)
    assert (fixed.early_start, fixed.plan.days_left) == (day("2027-05-01"), 49)
    assert fixed.plan.penalty_cap == 49 * 40
    assert fixed.before_fixation_ends == Decimal("586.39")  # 4 380 × 49 / 366
    assert Move(plan(**OPEN), late).start == day("2027-05-01")
    assert Move(plan(**FIXED), late).early_start == day("2027-05-01")


def test_a_new_switch_is_left_in_the_first_month_without_a_gap():
    found = comparison(**JUST_SIGNED, supply_from=day("2026-12-20"))
    assert described(Plan(found, day("2027-02-01")).way) == (
        "just_signed 11b(1), 11o 270104 270215 270216 270104 270201 270101 270131"
    )
    too_late = Plan(found, day("2027-03-01"))
    assert (too_late.way.code, too_late.risky_way.gap_days) == ("fixed", 13)
    assert plan(**FIXED, supply_from=day("2026-12-20")).way.code == "fixed"


def test_a_way_with_a_gap_comes_second_with_the_cost_of_waiting():
    found = move(**OPEN, rise_on=day("2027-01-01"))
    safe, risky = found.plan.open_ways
    assert (safe.code, risky.code, risky.gap_days) == ("open", "rise", 7)
    assert found.plan.risky_way == found.plan.rise == risky
    assert (risky.needed_from, risky.counts_when) == (day("2027-01-01"), "sent")
    assert (found.cost_of_waiting, found.plan.missed) == (90 * 12, [])
    assert plan(**OPEN, rise_on=day("2027-01-01"), moving=True).risky_way is None
    assert move(**OPEN).cost_of_waiting is None
    assert move(rise_on=day("2027-01-01")).cost_of_waiting is None
    assert plan(rise_on=day("2027-01-01")).risky_way.code == "rise"
    assert plan(**OPEN).rise is plan(**OPEN).list_after_fixation is None
    assert plan(**FIXED, rise_on=day("2027-03-01"), supply_from=END).risky_way is None
    assert plan(**OPEN, rise_on=day("2027-01-02"), day=day("2026-12-23")).risky_way.gap_days == 10
    assert plan(rise_on=day("2027-01-07")).risky_way.gap_days == 1


def test_the_ways_are_ordered_and_missed_ones_are_kept_apart():
    def codes(ways):
        return [way.code for way in ways]

    found = plan(offer("Old", 50, pricing="spot"), current="old", **OPEN, rise_on=day("2026-12-31"))
    assert (codes(found.open_ways), found.missed) == (["spot", "rise", "open"], [])
    found = plan(**OPEN, rise_on=day("2026-12-30"))
    assert (codes(found.open_ways), codes(found.missed)) == (["open"], ["rise"])
    assert found.missed[0].post_by is None
    assert codes(plan(**OPEN, rise_on=day("2027-04-01")).open_ways) == ["rise", "open"]
    lapsing = FIXED | {"contract_end": day("2026-12-01")}
    assert codes(plan(**lapsing, rise_on=END).open_ways) == ["rise", "lapsed"]
    assert codes(plan(**FIXED | {"contract_end": day("2027-01-10")}).open_ways) == ["fixed"]
    assert plan(**OPEN, rise_on=day("2027-01-10"), moving=True).way.code == "moving"
    assert plan(**lapsing, **COMPANY).open_ways == []
    assert plan(rise_on=END, **COMPANY).way is None
    assert plan(rise_on=END, **SOLE_TRADER).way.code == "rise"


@pytest.mark.parametrize(
    ("asked", "cap"),
    [  # 8 January to 18 June are 162 days
        (FIXED, 162 * 40),
        (FIXED | SOLE_TRADER, 162 * 40),
        (FIXED | COMPANY, None),
        (FIXED | COMPANY | {"moving": True}, None),
        (FIXED | {"moving": True}, 0),
        (FIXED | {"supply_from": day("2027-06-01")}, 18 * 40),
        (FIXED | {"contract_end": day("2026-12-21")}, 0),
        (FIXED | {"contract_end": day("2026-12-20")}, None),
        (FIXED | {"signed_on": day("2025-08-01")}, 162 * 40),
        (FIXED | {"current": None}, None),
        (FIXED | {"current": typed(1)}, None),
        (TERM, 162 * 40),
        (TERM | {"signed_on": day("2025-07-31")}, 162 * 40),
        (TERM | {"signed_on": day("2025-08-01")}, 0),
        (OPEN, None),
    ],
)
def test_the_penalty_cap(asked, cap):
    found = plan(**asked)
    assert (found.penalty_cap, found.penalty, found.penalty_is_above_cap) == (cap, cap, False)


def test_a_typed_penalty_is_held_against_the_cap():
    assert not plan(**FIXED, penalty=Decimal(6480)).penalty_is_above_cap
    assert plan(**FIXED, penalty=Decimal("6480.01")).penalty_is_above_cap
    assert not plan(**FIXED, **COMPANY, penalty=Decimal(99_999)).penalty_is_above_cap
    assert not plan(**TERM, **COMPANY, signed_on=day("2026-01-01")).penalty_is_banned
    margin = offer("Old", 50, pricing="spot")
    assert plan(margin, current="old", spot=Decimal(900), **FIXED).penalty_cap is None
    assert plan(**OPEN).days_left == 0


def test_leaving_now_gains_the_saving_less_the_penalty():
    found = move(OLD, **FIXED, **THEIRS, penalty=Decimal(1000))
    assert (found.early_start, found.before_fixation_ends) == (day("2027-01-08"), 162 * 12)
    assert (found.gain_from_leaving_now, found.gain_at_the_cap) == (944, 162 * (12 - 40))
    assert found.first_year == found.after_fixation_ends == 2 * 4380
    assert found.plan.year_after_fixation == YEAR + 4380
    assert move(**FIXED, **COMPANY).gain_from_leaving_now is None
    for free in (
        {"rise_on": day("2027-02-01")},
        {"moving": True},
        {"signed_on": END.replace(2026)},
    ):
        assert move(**TERM, **free, penalty=Decimal(1)).gain_from_leaving_now is None
    assert move(**FIXED, rise_on=day("2027-01-08")).early_start is None
    assert move(**FIXED, supply_from=END).early_start == END
    assert move(**FIXED | {"contract_end": day("2027-01-07")}).early_start is None


def test_nothing_is_promised_without_the_prices_or_the_right_to_sign():
    found = move(**FIXED)
    assert (found.first_year, found.after_fixation_ends) == (None, None)
    assert found.plan.year_after_fixation is None
    assert found.plan.cost_of_staying(END, day("2027-06-20")) is None
    found = move(**OPEN)
    assert (found.first_year, found.plan.year_after_fixation) == (4380, None)
    assert (found.before_fixation_ends, found.after_fixation_ends) == (None, None)
    assert move(**OPEN, moving=True).first_year is None
    assert move(**OPEN, current=None).first_year is None
    assert move(to=offer(areas=frozenset(["ppd"])), **OPEN).first_year is None
    assert move(to=offer(bands=(band(0, 5, 1),)), **OPEN).first_year is None
    assert move(to=offer("Old", open_to="new"), **OPEN, **THEIRS).first_year is None


def test_announced_prices_count_from_their_day_unless_the_price_is_fixed():
    rise = later(1200, "2027-03-01")
    found = move(OLD, rise, current="old")
    assert found.plan.contract == Contract("open", rise_on=day("2027-03-01"))
    assert (found.plan.knows_prices_after_rise, found.first_year) == (True, 3 * 4380)
    assert not plan(OLD, rise, current="old", rise_on=END).knows_prices_after_rise
    assert not plan(current=None, rise_on=END).knows_prices_after_rise
    assert plan(OLD, later(1100, "2027-03-01"), current="old").contract.rise_on is None
    unpriced = later(1, "2027-03-01", bands=(band(0, 5, 1),))
    assert plan(OLD, unpriced, current="old").contract.rise_on is None
    fixed = move(OLD, rise, current="old", **FIXED)
    assert (fixed.plan.contract.rise_on, fixed.before_fixation_ends) == (None, 162 * 24)
    assert fixed.after_fixation_ends == 3 * 4380
    # The dearer list of 1 March applies for the last 110 of the term's 162 days.
    assert move(OLD, rise, current="old", **TERM).before_fixation_ends == 162 * 24 + 110 * 12
    dearer = later(1000, "2027-02-01", "New")
    assert move(dearer, **OPEN).first_year == 4380
    assert move(dearer, to=offer("New", 900), **OPEN).first_year == 0
    # 19 June to 18 December are 183 days, half of that leap year.
    assert plan(OLD, later(1300, "2027-12-19"), **FIXED, **THEIRS).year_after_fixation == (
        pytest.approx(YEAR + 2 * 4380, abs=Decimal(5))
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"supplier": "Other"},
        {"fixation_months": 12},
        {"contract_months": 12},
        {"pricing": "spot"},
        {"open_to": "ztp"},
        {"open_to": "new"},
        {"areas": frozenset(["ppd"])},
        {"categories": frozenset(["business"])},
    ],
)
def test_after_a_fixation_comes_the_suppliers_cheapest_open_list(changes):
    other, dear = offer("Old", 1, id="x", product="X", **changes), offer("Old", 1500, id="dear")
    found = plan(dear, OLD, other, **FIXED, **THEIRS, spot=Decimal(500))
    assert found.list_after_fixation == OLD


@pytest.mark.parametrize(
    ("changes", "asked", "expected"),
    [
        ({}, {}, Contract("open")),
        ({}, FIXED, Contract("fixed", END)),
        ({"pricing": "spot"}, {}, Contract("spot", is_spot=True)),
        ({"pricing": "spot"}, FIXED, Contract("term", END, is_spot=True)),
        ({"fixation_months": 12}, {}, Contract("fixed")),
        ({"fixation_months": 12, "contract_months": 24}, FIXED, Contract("term", END)),
        ({"fixed_until": END}, {}, Contract("fixed", END)),
        ({"fixed_until": END}, OPEN, Contract("open")),
        ({"fixed_until": END, "contract_months": 12}, {}, Contract("term")),
        (
            {"fixed_until": END, "contract_months": 12},
            {"signed_on": day("2026-06-19")},
            Contract("fixed", END),
        ),
        ({"contract_until": END}, {}, Contract("term", END)),
    ],
)
def test_the_contract_is_filled_in_from_the_product(changes, asked, expected):
    assert plan(offer("Old", **changes), current="old", **asked).contract == expected


def test_typed_prices_name_a_product_only_if_they_are_exactly_its_own():
    def kind(prices, monthly=100, **asked):
        return plan(offer("Old", 1100, monthly), current=prices, **THEIRS, **asked).contract.kind

    assert kind(typed(1100)) == kind(typed(1100, 0), None) == "open"
    assert kind(typed(1101)) == kind(typed(1100, 99)) == ""
    found = plan(OLD, later(1200, "2027-03-01"), current=typed(1100), **THEIRS, **TERM)
    assert found.contract == Contract("term", END)


@pytest.mark.parametrize(
    ("end", "asked", "lawful"),
    [
        ("2031-06-18", {"supply_from": day("2025-03-01")}, "2028-02-29"),
        ("2029-12-20", {}, "2029-12-20"),
        ("2029-12-21", {}, None),
        ("2031-06-18", COMPANY, "2031-06-18"),
    ],
)
def test_a_households_term_is_at_most_36_months(end, asked, lawful):
    found = plan(contract="fixed", contract_end=day(end), **asked).contract
    assert found.end == (lawful and day(lawful))
    assert found.overlong_end == (None if end == lawful else day(end))


def test_what_lies_within_a_year_or_runs_into_2028():
    assert plan(contract="fixed", contract_end=day("2027-12-19")).fixation_ends_within_a_year
    assert not plan(contract="fixed", contract_end=day("2027-12-20")).fixation_ends_within_a_year
    assert not plan(**OPEN).fixation_ends_within_a_year
    assert move(**OPEN).runs_into_ets2
    assert not move().runs_into_ets2
    assert not move(to=offer(), contract="fixed", contract_end=END.replace(2028)).runs_into_ets2
    assert not move(to=offer(fixation_months=9), **OPEN).runs_into_ets2
    assert law_on(day("2020-01-01")) is LAWS[0]


def test_the_advance_is_held_against_the_next_twelve_months():
    advance = {"my_advance": Decimal(5000)}
    assert check_advance(plan(**advance)) == (YEAR, Decimal("5021.50"), 258)
    assert check_advance(plan()) is None
    assert check_advance(plan(**advance, current=None)) is None
    assert check_advance(plan(**advance, source=Advance(Decimal(5000)))) is None
