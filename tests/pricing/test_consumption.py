"""From what a visitor knows to a year's gas, and doubts about what they typed."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from tariffs.pricing.advice.doubts import doubts_spot
from tariffs.pricing.advice.unknowns import converts_approximately, lacks_capacity, total_as_metered
from tariffs.pricing.basis import CannotPrice, basis_for
from tariffs.pricing.consumption._slips import doubts_consumption, likely_meant, rolled_over
from tariffs.pricing.consumption.estimates import range_of
from tariffs.pricing.consumption.periods import share_of_a_year
from tariffs.pricing.consumption.sources import Advance, Home, Measured, Period
from tariffs.pricing.consumption.yearly import worked_out
from tariffs.pricing.days import days_between
from tariffs.pricing.units import czk_per_mwh_from, likelier_units, looks_per_kwh
from tests.builders import ask, band, offer

from .round_prices import SINCE, TAX, compared, round_market, typed

D = Decimal
# January takes 15 % of a year's gas, February 25 %, and every other month 6 %.
SHARES = dict.fromkeys(range(1, 13), D(6)) | {1: D(15), 2: D(25)}
JANUARY = Period(SINCE, date(2026, 1, 31))
MARKET = round_market(offer(), offer("B", 1200), offer("C", 2000), monthly_shares=SHARES)


def basis(amount=10, **asked):
    return basis_for(MARKET, ask(amount, **asked))


@pytest.mark.parametrize(
    ("source", "asked", "kwh"),
    [
        (Measured(D(150), "m3", JANUARY), {}, 10_000),
        (Measured(D(1000), "kwh", Period(SINCE, date(2026, 3, 14), False)), {}, 5000),  # 73 days
        (Measured(D(7), "mwh", Period(SINCE, date(2026, 12, 31))), {}, 7000),
        (Measured(D(7), "mwh", Period(date(2025, 1, 1), date(2026, 12, 31))), {}, 3500),
        (Measured(D(1), "kwh", JANUARY), {}, 7),
        (Home(cooking=True, people=D(3)), {}, 600),
        (Home(cooking=True), {}, 0),
        (Home(hot_water=True, people=D(2), heating="flat"), {}, 2860),
        (Home(True, True, D(1), "house", D("100.25"), "partial"), {}, 16_668),  # 1 630 + 15 037.5
        (Advance(D(1750)), {}, 10_000),  # the median: 1.2 × (15 100 + 2 400) = 12 × 1 750
        (Advance(D(1550)), {"current": "a"}, 10_000),
        (Advance(D("1550.05")), {"current": "a"}, 10_000),  # a kWh is 0.131 Kč a month
        (Advance(D("1550.08")), {"current": "a"}, 10_001),
        (Advance(D(240)), {}, 0),
    ],
)
def test_a_source_gives_a_years_kwh(source, asked, kwh):
    query = ask(1, source=source, **asked)
    assert worked_out(MARKET, query) == replace(query, consumption=kwh, unit="kwh")


def test_a_years_figure_is_kept_and_an_advance_buys_gas_at_todays_prices():
    assert worked_out(MARKET, ask()) == ask()
    found = worked_out(MARKET, ask(source=Measured(D(5), "m3")))
    assert (found.consumption, found.unit) == (5, "m3")
    taxes = TAX, replace(TAX, valid_from=date(2027, 1, 1), vat_percent=D(50))
    query = ask(source=Advance(D(1750)), year_ahead=True)
    assert worked_out(replace(MARKET, taxes=taxes), query).consumption == 10_000


@pytest.mark.parametrize(
    ("market", "source", "code"),
    [
        (MARKET, Measured(D(1), "mwh", Period(SINCE, date(2026, 1, 30))), "period_too_short"),
        (round_market(), Measured(D(1), "mwh", JANUARY), "no_profile"),
        (MARKET, Advance(D(239)), "advance_too_low"),
        (MARKET, Advance(D(10**6)), "advance_unpriced"),
        (round_market(offer(bands=(band(0, 5, 1000),))), Advance(D(2000)), "advance_unpriced"),
    ],
)
def test_a_source_that_gives_no_year_says_why(market, source, code):
    with pytest.raises(CannotPrice, match=f"^{code}$"):
        worked_out(market, ask(source=source))


def test_a_periods_share_names_its_profile():
    assert share_of_a_year(MARKET, JANUARY) == (Fraction(15, 100), "monthly")
    assert share_of_a_year(MARKET, Period(SINCE, date(2026, 12, 31))) == (1, "flat")
    tdd = dict.fromkeys(days_between(date(2025, 2, 1), date(2026, 2, 1)), D(2))
    assert share_of_a_year(replace(MARKET, tdd=tdd), JANUARY) == (Fraction(31, 365), "tdd")
    assert Period(SINCE, date(2026, 10, 30)).is_short
    assert not Period(SINCE, date(2026, 10, 31)).is_short
    uses = Home(True, True, D(2), "flat", D(10), "none").kwh_by_use
    assert uses == {"cooking": 400, "hot_water": 2860, "heating": 1400}


def test_an_estimate_may_be_30_percent_out_and_another_offer_may_lead_there():
    # 100 Kč/MWh less for 100 Kč a month more pays from 12 MWh.
    small, large, home = offer(), offer("B", 900, 200), Home(cooking=True)
    found = range_of(compared(small, large, mwh="10.001", source=home))
    assert found[:2] == (7001, 13_001)
    [other] = found.others_lead
    assert (other.from_mwh, other.to_mwh, other.winners) == (12, D("13.0013"), (large,))
    assert (found.is_priced, found.recommendation_holds) == (True, False)
    [other] = range_of(compared(small, large, mwh=15, source=home)).others_lead
    assert (other.from_mwh, other.to_mwh) == (D("10.5"), 12)
    assert range_of(
        compared(small, offer("B", 1, caveats=("x",)), source=home)
    ).recommendation_holds
    cut = range_of(compared(offer(bands=(band(0, 12, 1000),)), source=Advance(D(1))))
    assert (cut.is_priced, cut.recommendation_holds) == (False, False)
    assert range_of(compared(small)) is None


@pytest.mark.parametrize(
    ("amount", "asked", "units"),
    [
        (0, {"unit": "kwh"}, []),
        (1, {"unit": "kwh"}, ["mwh"]),
        (20, {"unit": "kwh"}, ["mwh", "m3"]),
        (100, {"unit": "kwh"}, []),
        (630, {}, []),
        (6000, {}, ["kwh", "m3"]),
        (6001, {}, ["kwh"]),
        (700, {"unit": "m3"}, []),
        (5, {"unit": "kwh", "source": Home()}, []),
        (5, {"unit": "kwh", "source": Measured(D(1), "m3")}, []),
        (5, {"unit": "kwh", "source": Measured(D(5), "kwh")}, ["mwh"]),
    ],
)
def test_a_figure_may_be_in_another_unit(amount, asked, units):
    assert likelier_units(ask(amount, **asked)) == units


def test_too_much_for_a_household_is_doubted_with_what_it_may_have_been():
    def meant(amount, **asked):
        return [f"{each.amount} {each.unit}" for each in likely_meant(basis(amount, **asked))]

    assert meant(150) == meant(200, category="business") == meant(700) == []
    assert meant(200, source=Home()) == []
    assert meant(200) == ["200 kwh", "200 m3", "2 mwh", "0.2 mwh", "20 mwh"]
    assert meant("200.5") == ["200.5 kwh", "200.5 m3"]
    assert meant(63_000, unit="m3") == ["63000 kwh", "630 m3", "63 m3", "6300 m3"]
    assert meant(700_001, unit="kwh") == ["7000.01 kwh", "700.001 kwh"]
    # These 10 000 m³ are a seventh of the year's 700 MWh.
    read = Measured(D(10_000), "m3", JANUARY, (D(5), D(10_005)))
    assert likely_meant(basis(700_000, unit="kwh", source=read)) == [
        Measured(D(100), "m3", JANUARY, (D("0.05"), D("100.05"))),
        Measured(D(10), "m3", JANUARY, (D("0.005"), D("10.005"))),
    ]
    assert rolled_over(D("9990.5"), D(20)) == 10_020
    assert doubts_consumption(basis(151)) and doubts_consumption(basis(5, unit="kwh"))
    assert not doubts_consumption(basis(151, confirm=True))


def test_prices_convert_between_units():
    converted = [czk_per_mwh_from(D("12.5"), unit, D("10.5")) for unit in ("m3", "kwh", "mwh")]
    assert converted == [D("1190.48"), 12_500, D("12.5")]
    assert list(map(looks_per_kwh, [None, 0, 1, 20])) == [False, False, True, False]
    assert [doubts_spot(basis(spot=spot)) for spot in (None, D(199), D(200))] == [0, 1, 0]
    assert not doubts_spot(basis(spot=D(1), confirm=True))


def test_what_the_figures_cannot_know():
    assert converts_approximately(basis(unit="m3"))
    assert converts_approximately(basis(source=Measured(D(1), "m3")))
    assert not converts_approximately(basis())
    assert not converts_approximately(basis(unit="m3", kwh_per_m3=D(11)))
    assert total_as_metered(basis(), offer()) == D("20486.40")  # 1.2 × (1 310 × 11.2 + 2 400)
    # 10 000 m³: 1.2 × (1 210 × 112 + 1 200 + 100 × 50)
    assert total_as_metered(basis(100), offer()) == 170_064
    assert [lacks_capacity(basis(mwh), offer()) for mwh in (63, 64)] == [False, True]
    assert not lacks_capacity(basis(64), offer(bands=(band(0, None, 1, 1, 0),)))


@pytest.mark.parametrize(
    ("prices", "odd", "readings"),
    [  # offers cost 1 000 to 1 200 Kč/MWh and at most 100 Kč a month; the median bill is 19 080
        (typed(499), "price", {}),
        (typed(2401, 0), "price", {}),
        (typed(110), "price", {"haler_per_kwh": typed(1100)}),
        (typed(11), "price", {"per_m3": typed(1100, czk_per_m3=11)}),
        (typed(11, czk_per_m3=D(1)), "price", {}),
        (typed("1.1"), "price", {"per_kwh": typed(1100)}),
        (typed("2.8", with_vat=True), "price", {"per_kwh": typed(2800, with_vat=True)}),
        (typed(2500), "price", {"with_distribution": typed(2190, 0)}),
        (typed(2500, 99), "price", {}),
        (
            typed(1000, 200),
            "fee",
            {"with_distribution": typed(690), "fee_with_distribution": typed(1000)},
        ),
        (typed(1000, 240), "fee", {"yearly_fee": typed(1000, 20), "advance": None}),
        (typed(1000, 1059), "fee", {"yearly_fee": typed(1000, "88.25"), "advance": None}),
        (typed(1000, 1060), "fee", {"advance": None, "yearly_fee": typed(1000, "88.33")}),
        (typed(1000, 1200), "fee", {"advance": None, "yearly_fee": typed(1000)}),
        (typed(1000, 1201), "fee", {"advance": None}),
    ],
)
def test_odd_current_prices_get_their_likely_readings(prices, odd, readings):
    found = compared(offer(), offer("B", 1200, None), current=prices)
    doubt = found.current_doubt
    assert (doubt.odd_price, doubt.odd_fee) == (odd == "price", odd == "fee")
    assert list(doubt.readings) == list(readings.items())
    assert not found.promises_savings


def test_usual_or_confirmed_prices_are_not_doubted():
    margin = offer("S", 5, None, pricing="spot")
    for prices in (typed(500, 0), typed(2000), typed(2400, 120, with_vat=True)):
        assert compared(offer(), margin, current=prices).current_doubt is None
    assert compared(offer(), margin, current=typed(499)).current_doubt.usual == (1000, 1000, 100)
    assert compared(offer(), current=typed(1), confirm=True).promises_savings
    assert compared(current=typed(1)).current_doubt is None
    assert compared(margin, current=typed(1, 0), spot=D(900)).current_doubt is None
    assert compared(margin, current=typed(1, 1), spot=D(900)).current_doubt.usual == (None, None, 0)
