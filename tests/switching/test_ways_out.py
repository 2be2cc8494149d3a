"""Whatever the contract and the day, the leading way is safe. Working days are counted anew."""

from datetime import date, timedelta

import holidays
from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs.pricing.comparison import compare
from tariffs.switching.plan import Plan
from tests.builders import ask, market, offer

HOLIDAYS = holidays.country_holidays("CZ")
DAY = timedelta(1)


def working_days(after, through):
    days = (after + DAY * step for step in range(1, (through - after).days + 1))
    return sum(day.weekday() < 5 and day not in HOLIDAYS for day in days)


@st.composite
def situations(draw):
    today = draw(st.dates(date(2026, 12, 1), date(2029, 12, 31)))

    def near(back, ahead):
        return today + DAY * draw(st.integers(-back, ahead))

    def maybe(day):
        return draw(st.sampled_from([None, day]))

    contract = draw(st.sampled_from(["", "open", "spot", "fixed", "term"]))
    first_day = maybe(near(30, 40))
    end = near(40, draw(st.sampled_from([60, 1500])))
    query = ask(
        day=today,
        category=draw(st.sampled_from(["household", "household", "business"])),
        sole_trader=draw(st.booleans()),
        contract=contract,
        contract_end=max(end, first_day or end) if contract in ("fixed", "term") else None,
        rise_on=maybe(near(10, 60)),
        supply_from=first_day,
        remote=draw(st.booleans()),
        moving=draw(st.integers(0, 5)) == 5,
    )
    return query, maybe(near(10, 200))


@settings(max_examples=600)
@given(situation=situations())
def test_the_leading_way_leaves_no_gap_and_names_no_past_day(catalogue, situation):
    query, offer_starts = situation
    today = query.day
    way = Plan(compare(market(catalogue, offer()), query), offer_starts).way
    if way is None:
        assert query.contract != "open"
        return
    named = (way.notice_by, way.post_by, way.sign_by, way.arrive_from, way.arrive_by, way.last_day)
    assert min(filter(None, named)) >= today
    if way.counts_when == "delivered":
        assert (working_days(way.post_by or today, way.notice_by) >= 3) == bool(way.post_by)
    if way.code == "moving":
        return
    assert way.start == max(way.last_day + DAY, query.supply_from or today)
    assert way.start >= (offer_starts or today)
    assert working_days(way.sign_by, way.start - DAY) >= 10
