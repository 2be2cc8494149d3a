"""Each check alone, on figures that no reader has touched. The arithmetic is beside each case.

An outcome is "ok", "unchecked", or the Kč by which the invoice is too high.
"""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from tariffs.documents.invoices._bill import Bill
from tariffs.documents.invoices._checks import meter as meter_checks
from tariffs.documents.invoices._checks.money import balance
from tariffs.documents.invoices._checks.quantity import quantity
from tariffs.documents.invoices._meters import Meter
from tariffs.documents.invoices._payments import Balance, Payments
from tariffs.documents.invoices.charges import Charge
from tariffs.documents.invoices.checks import lines, months, regulated, total, vat
from tariffs.documents.invoices.readings import Read, Site, Total
from tariffs.documents.invoices.rows import Figure, Row
from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.prices import Tariff, Tax
from tests.builders import band

D = Decimal
OK, UNCHECKED = "ok", "unchecked"
YEAR = date(2026, 1, 1), date(2026, 12, 31)
SPRING, AUTUMN = (YEAR[0], date(2026, 6, 30)), (date(2026, 7, 1), YEAR[1])
TEN_DAYS = YEAR[0], date(2026, 1, 10)  # 10/31 = 0.32258 of a month
DATED, UNDATED, AT = Row("Plat 1. 1. 2026 - 30. 6. 2026"), Row("Plat"), (Row("Celkem 1,00"),)
RATE = D("0.21")
BANDS = band(0, 5, 500, 100), band(5, 15, 400, 200), band(15, 60, 300, 250)
PRICES = Catalogue(
    tariffs=(Tariff("gasnet", *YEAR, D(4), D(115), D("10.5"), BANDS),),
    taxes=(Tax(YEAR[0], D(21), D(30)), Tax(date(2027, 1, 1), D(12), D(30))),
)


def number(text):
    return None if text is None else D(str(text))


def line(kind="gas", count="10.000", price=1000, amount=None, side="supply", span=YEAR, **changes):
    count, price = number(count), number(price)
    amount = count * price if amount is None else number(amount)
    changes = {"unit": "month" if kind == "fee" else "mwh", "row": Row(kind)} | changes
    changes = {"name": kind.title()} | changes
    return Charge(
        kind=kind, side=side, span=span, amount=amount, quantity=count, price=price, **changes
    )


def fee(count=6, price=100, amount=None, span=SPRING, row=DATED, **changes):
    return line("fee", count, price, amount, span=span, row=row, **changes)


def carried(price=400, kind="gas", count=10, **changes):
    return line(kind, count, price, side="regulated", **changes)


def site(**changes):
    known = Site(area=Read("gasnet"), period=Read(YEAR), kwh=Read(D(10_000)))
    return replace(known, **changes)


def outcome(check, code, rows):
    """Whatever it finds, a check names its link, quotes its rows and fills in its sentence."""
    assert (check.code, check.rows) == (code, tuple(rows))
    assert check.message.endswith(".")
    assert not any(gap in check.message for gap in ("None", "%(", "{", "–."))
    if check.czk is None:
        return check.result
    assert check.result == "differs"
    assert check.message.endswith("too much." if check.czk > 0 else "too little.")
    return float(check.czk)


def said(check):
    return " ".join(check.message.split())


WITH_VAT = {"with_vat": True, "amount_with_vat": True}


@pytest.mark.parametrize(
    ("charge", "expected"),
    [
        (line(), OK),
        (line(amount="10000.05"), OK),
        (line(count="10.000000", amount="10000.06"), 0.06),
        (line(amount=10_100), 100),
        (line(amount=9900), -100),
        (line(amount=0), -10_000),
        (line(price=0, amount=50), 50),
        (line(amount=10_121, **WITH_VAT), 100),
        (line(count="10.0", amount=10_040), UNCHECKED),  # 10.04 may be printed as 10.0
        (line(count=None, amount=1), UNCHECKED),
        (line(price=None, amount=1), UNCHECKED),
        (line("other", amount=10_100), UNCHECKED),
        (fee("0.32", amount="32.26", span=TEN_DAYS), OK),
        (fee("0.32", amount="32.40", span=TEN_DAYS), 0.4),
        (fee("0.31", amount="32.26", span=TEN_DAYS), 1.26),
        (fee("0.32", amount="32.26", span=None), UNCHECKED),
    ],
)
def test_a_line_is_its_quantity_times_its_price(charge, expected):
    [check] = lines([charge], RATE)
    assert outcome(check, "line", [charge.row]) == expected


def test_lines_with_nothing_to_multiply_are_left_to_other_checks():
    nothing = [fee(None, amount=1), line("other", None, 1, 1), line("other", 1, None, 1)]
    [check] = lines([*nothing, line(price=0)])
    assert outcome(check, "line", []) == UNCHECKED
    assert lines([line(amount=10_121, **WITH_VAT)])[0].czk == 121  # no VAT rate is known


def test_a_lines_sentence_gives_the_arithmetic():
    right, low = lines(
        [line(count="2.5", price=24, span=None), line("gas", "2.5", 24, 55, span=None)]
    )
    assert said(lines([line()])[0]).startswith("Gas (1 Jan 2026 – 31 Dec 2026): ")
    assert said(right) == "Gas: 2.5 × 24.00 = 60.00 Kč."
    assert said(low) == (
        "Gas: 2.5 × 24.00 is 60.00 Kč, but the invoice says 55.00 Kč. That is 5.00 Kč too little."
    )


@pytest.mark.parametrize(
    ("fees", "expected"),
    [
        ([fee()], OK),
        ([fee(7)], 100),
        ([fee(5)], -100),
        ([fee(9)], 300),
        ([fee("9.01")], UNCHECKED),  # more than three months is likelier our misreading
        ([fee(12)], 600),  # but a whole year's fees for half a year are a known error
        ([fee(12, row=UNDATED)], UNCHECKED),
        ([fee(12), fee(1)], UNCHECKED),
        ([fee(7, 121, **WITH_VAT)], 100),
        ([fee(7, 100, 847, amount_with_vat=True, vat_factor=1 + RATE)], 100),
        ([fee(None, 100, 847, amount_with_vat=True, vat_factor=1 + RATE)], 100),
        ([fee(None, 100, 600)], OK),
        ([fee(None, 100, "600.05")], OK),
        ([fee(None, 100, "600.06")], 0.06),
        ([fee(None, 100, "600.11", price_rounding=D("0.005"))], OK),  # 0.05 + 12 × 0.005
        ([fee(None, 100, "600.111", price_rounding=D("0.005"))], 0.11),
        ([fee(None, None, 600)], UNCHECKED),
        ([fee(None, None, 0)], OK),
        ([fee(7, None, 700)], UNCHECKED),
        ([fee(7, amount=600)], OK),  # the count is misprinted, and the line's check says so
        ([fee(7, amount=600), fee(1)], 200),
        ([fee("0.32000", span=TEN_DAYS)], OK),
        ([fee("0.33000", span=TEN_DAYS)], 0.74),  # (0.33 − 10/31) × 100
        ([fee("0.30", span=TEN_DAYS)], -2.26),
        ([fee("0.3", span=TEN_DAYS, quantity_rounding=D("0.05"))], OK),
        ([fee("0.326", span=TEN_DAYS)], 0.34),
        ([fee("6.001", 1000)], OK),
        ([fee("6.002", 1000)], 2),
        ([fee(1, span=(YEAR[0], date(2026, 1, 31)))], OK),
        ([fee(10, 3, span=TEN_DAYS, unit="day")], OK),
        ([fee(102, 3, span=TEN_DAYS, unit="day")], 276),
        ([fee(103, 3, span=TEN_DAYS, unit="day")], UNCHECKED),
        ([fee(2), fee(4)], OK),
        ([fee(3), fee(4, 200)], 100),
        ([fee(3), fee(4, side_is_guessed=True)], UNCHECKED),
        ([fee(3, side=""), fee(4, side="")], UNCHECKED),
        ([fee(7, side="")], 100),
        ([fee(7, row=UNDATED)], 100),
        ([fee("6.036", row=UNDATED)], UNCHECKED),  # one day, which may be the last reading's
        ([fee("6.037", row=UNDATED)], 3.7),
        ([fee(5, row=UNDATED)], -100),
        ([fee("4.5", row=UNDATED)], UNCHECKED),
        ([fee(13, span=None, row=UNDATED)], 100),
        ([fee(11, span=None, row=UNDATED)], UNCHECKED),
    ],
)
def test_a_fee_is_charged_for_the_months_of_its_days(fees, expected):
    [check] = months([line(), *fees], YEAR, RATE)
    assert outcome(check, "months", [charge.row for charge in fees]) == expected


def test_fees_need_days_that_lie_in_the_period_and_do_not_overlap():
    def results(fees, period=YEAR):
        return [outcome(check, "months", [DATED]) for check in months(fees, period)]

    assert results([fee(), fee(span=AUTUMN), fee(12, span=YEAR, side="regulated")]) == [OK] * 3
    assert results([fee(), fee(12, span=YEAR)]) == [OK, UNCHECKED] * 2
    assert results([fee(12, span=YEAR)], SPRING) == [OK, UNCHECKED]
    assert results([fee(12, span=YEAR)], AUTUMN) == [OK, UNCHECKED]
    assert results([fee(span=None)], None) == [UNCHECKED]
    assert results([fee(7, 121, **WITH_VAT)], None) == [121]
    assert [outcome(check, "months", []) for check in months([line()], YEAR)] == [UNCHECKED]
    [check] = months([fee("1.123456", span=None, row=UNDATED)], TEN_DAYS)
    assert "Fee: those days make 0.32258, but the invoice charges 1.12346." in said(check)


# 10 000 + 4 000 + 40 + 1 200 + 2 400 = 17 640
GAS, CARRIED, OPERATOR = line(), carried(), carried(4, "operator")
FEE, CARRIED_FEE = line("fee", 12, 100), carried(200, "fee", 12)
WHOLE = [GAS, CARRIED, OPERATOR, FEE, CARRIED_FEE]
GROSS = [replace(charge, amount=charge.amount * (1 + RATE), **WITH_VAT) for charge in WHOLE]


def but(old, *new):
    return [charge for item in WHOLE for charge in (new if item is old else [item])]


@pytest.mark.parametrize(
    ("charges", "net", "expected"),
    [
        (WHOLE, "17640.05", OK),
        (WHOLE, "17640.06", 0.06),
        (WHOLE, "17540", -100),
        ([*WHOLE, line("other", 1, "0.5")], "17641", OK),  # rounded to whole crowns
        ([*WHOLE, line("other", 1, "0.49")], "17641", 0.51),
        ([], "0", UNCHECKED),
        *((but(missing), "18000", UNCHECKED) for missing in WHOLE),
        ([GAS, CARRIED, OPERATOR], "18000", UNCHECKED),
        (but(CARRIED_FEE, carried(2400, "capacity", 1)), "17700", 60),
        (but(CARRIED, carried(count="10.05")), "17700", UNCHECKED),
        (but(CARRIED, carried(count="10.04")), "17700", 44),
        (but(OPERATOR, carried(4, "operator", "9.95")), "17700", UNCHECKED),
        (but(OPERATOR, carried(4, "operator", "9.96")), "17700", 60.16),
        (but(GAS, GAS, line(count=None, amount=10)), "17700", 50),
        (but(FEE, fee(), fee(span=AUTUMN)), "17700", 60),
        (but(FEE, fee(12)), "17700", UNCHECKED),
        (but(FEE, fee(12, span=AUTUMN)), "17700", UNCHECKED),
        ([replace(charge, span=None) for charge in WHOLE], "17700", 60),
        (WHOLE, "14000.05", UNCHECKED),  # the subtotal of the first two
        (WHOLE, "4040", UNCHECKED),  # of the second and third
        (WHOLE, "11200", UNCHECKED),  # of the supplier's lines
        (WHOLE, "6440", UNCHECKED),  # of the regulated ones
        (but(CARRIED, CARRIED, line("other", 1, 77, is_recognised=False)), "17640", UNCHECKED),
        (but(CARRIED, CARRIED, line("other", 1, 77)), "17640", -77),
    ],
)
def test_the_lines_add_up_to_the_total(charges, net, expected):
    check = total(charges, Total(D(net), D(1), None), [charge.row for charge in charges], AT)
    assert outcome(check, "sum", AT) == expected


@pytest.mark.parametrize(
    ("figures", "rate", "expected"),
    [  # the lines come to 17 640 × 1.21 = 21 344.40, and each may be a haléř off
        (("17640", "3704.50", None), None, OK),
        (("17640", "3704.51", None), None, 0.09),
        (("17640", "4000", "21344.40"), None, OK),
        (("17640", "4000", None), RATE, OK),
        (("17640", "3000", None), RATE, OK),
        (("17740", "3725.40", None), RATE, 100),
    ],
)
def test_lines_with_vat_add_up_to_the_total_with_vat(figures, rate, expected):
    check = total(GROSS, Total(*map(number, figures)), [], AT, rate)
    assert outcome(check, "sum", AT) == expected


@pytest.mark.parametrize(
    ("place", "texts", "expected"),
    [
        (1, ["Cosi 13,00"], UNCHECKED),
        (4, ["Text", "Cosi 13,00"], UNCHECKED),
        (2, ["Cosi 14 000,05"], 60),  # a subtotal
        (2, ["Celkem 13,00", "DPH 13,00", "Cosi 13"], 60),
        (0, ["Cosi 13,00"], 60),
        (5, ["Cosi 13,00"], 60),
        (5, ["Cosi 60,01"], UNCHECKED),
        (5, ["Cosi 60,02"], 60),
    ],
)
def test_an_amount_that_we_did_not_count_may_explain_the_total(place, texts, expected):
    rows = [charge.row for charge in WHOLE]
    rows[place:place] = map(Row, texts)
    assert outcome(total(WHOLE, Total(D(17_700), D(0), None), rows), "sum", []) == expected


def test_the_totals_sentences():
    assert outcome(total(WHOLE, None, []), "sum", []) == UNCHECKED
    assert said(total(WHOLE, Total(D(17_700), D(0), None), [])).startswith(
        "The lines add up to 17 640.00 Kč, but the total is 17 700.00 Kč."
    )
    assert said(vat(site(total=Total(D(100), D(21), D(121))), PRICES)) == (
        "21 % VAT on 100.00 Kč is 21.00 Kč: 121.00 Kč in all."
    )
    assert "is 21.00 Kč, but" in said(vat(site(total=Total(D(100), D(25), D(125))), PRICES))
    assert vat(site(total=Total(D(100), D("21.055"), None)), PRICES).result == "differs"


@pytest.mark.parametrize(
    ("tax", "gross", "line_count", "expected"),
    [  # 21 % of 1 000.50 is 210.105, so 210.11 and 1 210.61 together
        ("210.11", "1210.61", 0, OK),
        ("210.16", "1210.66", 0, OK),
        ("210.17", "1210.67", 0, 0.06),
        ("210.21", "1210.71", 10, OK),
        ("210.22", "1210.72", 10, 0.11),
        ("200.11", "1200.61", 0, -10),
        ("210.50", "1211", 0, OK),  # the VAT takes up the rounding to whole crowns
        ("211.50", "1212", 0, 1.39),
        ("210.40", "1211", 0, 0.29),
        ("210.11", None, 0, UNCHECKED),
        ("210.11", "1210.66", 0, OK),
        ("210.11", "1210.67", 0, 0.06),
        ("210.11", "1310.61", 0, 100),
        ("210.11", "1110.61", 0, -100),
        ("210.11", "1210", 0, OK),
        ("210.11", "1212", 0, 1.39),
    ],
)
def test_the_vat_and_the_total_with_it(tax, gross, line_count, expected):
    printed = Total(D("1000.50"), D(tax), number(gross))
    assert outcome(vat(site(total=printed), PRICES, AT, line_count), "vat", AT) == expected


def test_a_whole_crown_more_is_no_rounding():
    assert vat(site(total=Total(D(100), D("21.01"), D(122))), PRICES).result == OK
    assert vat(site(total=Total(D(100), D(21), D(122))), PRICES).czk == 1


def test_vat_needs_a_total_and_one_known_rate():
    assert outcome(vat(site(), PRICES, AT), "vat", []) == UNCHECKED
    old = date(2020, 1, 1)
    for period in (None, Read((old, old)), Read((YEAR[0], date(2027, 1, 1)))):
        check = vat(site(total=Total(D(100), D(21), D(121)), period=period), PRICES, AT)
        assert outcome(check, "vat", AT) == UNCHECKED


PAID_ROW, BALANCE_ROW = Row("Zálohy"), Row("Nedoplatek")


def payments(paid, stated, other=(), how="", has_direction=True):
    return Payments(
        [Read(number(czk), (PAID_ROW,), how) for czk in paid],
        [Balance(number(czk), BALANCE_ROW, has_direction) for czk in stated],
        list(map(number, other)),
    )


@pytest.mark.parametrize(
    ("printed", "expected", "paid", "left"),
    [  # of a total of 1 000
        (payments([800], [200]), OK, 800, 200),
        (payments([800], [200.05]), OK, 800, 200.05),
        (payments([800], [200.06]), 0.06, 800, 200.06),
        (payments([800.01], [199]), OK, 800.01, 199),
        (payments([800], [199]), -1, 800, 199),
        (payments([1200], [-200]), OK, 1200, -200),
        (payments([1200], [200], has_direction=False), OK, 1200, -200),
        (payments([1400], [400]), 800, 1400, 400),  # a refund charged as arrears
        (payments([800], [1000, 0, 200]), OK, 800, 200),
        (payments([1000], [0]), OK, 1000, 0),
        (payments([700, 800, 800.01], [200]), OK, 800, 200),
        (payments([700, 750], [200]), UNCHECKED, 700, 200),
        (payments([800], [300, 200]), UNCHECKED, 800, 300),
        (payments([1200], [300, 200], has_direction=False), UNCHECKED, 1200, -300),
        (payments([800], [300], [-100.01]), UNCHECKED, 800, 300),
        (payments([800], [300], [100.02]), 100, 800, 300),
        (payments([800], [300], how="summed"), UNCHECKED, 800, 300),
        (payments([100], [1000]), UNCHECKED, 100, 1000),
        (payments([800], [700]), 500, 800, 700),
        (payments([800], [701]), UNCHECKED, 800, 701),
    ],
)
def test_the_balance_is_the_total_less_the_advances(printed, expected, paid, left):
    settled = balance(D(1000), printed)
    assert outcome(settled.check, "balance", [PAID_ROW, BALANCE_ROW]) == expected
    assert (settled.advances.value, settled.balance.value) == (number(paid), number(left))


def test_a_balance_needs_all_three_figures_and_says_its_direction():
    for gross, paid, stated in ((None, [8], [2]), (D(10), [], [2]), (D(10), [8], [])):
        check, advances, left = balance(gross, payments(paid, stated))
        assert outcome(check, "balance", []) == UNCHECKED
        assert advances == (Read(8, (PAID_ROW,)) if paid else None)
        assert left == (Read(2, (BALANCE_ROW,)) if stated else None)
    assert said(balance(D(100), payments([100], [-20])).check).startswith(
        "100.00 Kč less advances of 100.00 Kč leaves arrears of 0.00 Kč, "
        "but the invoice has a refund of 20.00 Kč."
    )


def banded(kwh=10_000, **changes):
    return site(printed_annual_kwh=Read(D(kwh)), annual_kwh=D(kwh), **changes)


ESTIMATED = site(annual_kwh=D(10_000))


@pytest.mark.parametrize(
    ("charges", "where", "expected"),
    [  # of the first charge; the band's prices are 400 and 200, and the operator's is 4
        ([carried()], banded(), OK),
        ([carried("400.005")], banded(), OK),
        ([carried("400.01")], banded(), 0.1),
        ([carried("400.4", price_rounding=D("0.5"))], banded(), OK),
        ([carried(390)], banded(), -100),
        ([carried(410, span=None)], banded(), 100),
        ([carried(404)], banded(), OK),  # with the operator's fee in it
        ([carried(404), OPERATOR], banded(), 40),
        ([carried(484, with_vat=True)], banded(), OK),
        ([carried("496.10", with_vat=True)], banded(), 100),
        ([carried(500)], banded(), 1000),
        ([carried(500)], banded(5000), OK),
        ([carried(400)], banded(5000), OK),  # 5 000.4 kWh would be printed so
        ([carried(500)], banded("5000.0"), OK),
        ([carried(500)], banded(5001), 1000),
        ([carried(400)], banded(4999), -1000),
        ([carried(400)], banded(61_000), UNCHECKED),
        ([carried(400)], ESTIMATED, UNCHECKED),
        ([carried(410)], ESTIMATED, 100),
        ([carried(410)], site(), -900),
        ([carried(410), carried(250, "fee", 12)], ESTIMATED, 1100),  # the fee tells the band
        ([carried(410)], site(annual_kwh=D(48_000)), 1100),
        ([carried(410)], site(annual_kwh=D(48_001)), UNCHECKED),  # a quarter more is over 60 MWh
        ([carried(410)], banded(50_000), 1100),
        ([carried(410)], banded(area=None), UNCHECKED),
        ([carried(410, span=None)], banded(period=None), UNCHECKED),
        ([carried(410, span=(YEAR[0], date(2027, 1, 1)))], banded(), UNCHECKED),
        ([carried(410, span=(date(2025, 12, 31), YEAR[1]))], banded(), UNCHECKED),
        ([carried(410, unit="m3")], banded(), UNCHECKED),
        ([carried(410, "capacity")], banded(), UNCHECKED),
        ([carried(None, amount=5)], banded(), UNCHECKED),
        ([carried(410, side_is_guessed=True)], banded(), UNCHECKED),
        ([carried(410), carried(20)], banded(), UNCHECKED),
        ([carried(410, row=DATED), carried(20)], banded(), 100),
        ([carried(410), carried(20, span=SPRING)], banded(), 100),
        ([CARRIED_FEE], banded(), OK),
        ([carried(210, "fee", 11)], banded(), 110),
        ([carried(210, "fee", None, amount=2520)], banded(), 120),
        ([carried(7, "fee", unit="day")], banded(), UNCHECKED),
        ([carried(None, "fee", None, amount="2400.24")], banded(), OK),
        ([carried(None, "fee", None, amount="2400.25")], banded(), UNCHECKED),
        ([carried(None, "fee", 12, amount=2904, vat_factor=1 + RATE)], banded(), OK),
        ([OPERATOR], banded(), OK),
        ([carried(5, "operator")], banded(), 10),
        ([carried(3, "operator")], banded(), -10),
        ([carried(4, "operator", unit="month")], banded(), UNCHECKED),
        ([carried("3.5", "operator"), carried("0.51", "other")], banded(), OK),
        ([carried(3, "operator"), carried(1, "operator"), carried(0, "other")], banded(), OK),
        ([carried(3, "operator"), carried(1, "operator"), carried(4, "other")], banded(), OK),
        ([carried(3, "operator"), carried("1.02", "operator")], banded(), -10),
        ([carried(3, "operator"), carried(1, "operator", 9)], banded(), -10),
        ([carried("3.99", "operator"), carried(0, "other")], banded(), -0.1),
    ],
)
def test_regulated_lines_are_at_the_areas_prices(charges, where, expected):
    check = regulated([GAS, *charges], where, PRICES)[0]
    assert outcome(check, "regulated", [charges[0].row]) == expected
    assert check.message.startswith(charges[0].name)


def test_a_lone_regulated_line_accuses_nobody_and_a_missing_one_is_said():
    assert [check.result for check in regulated([carried(1400)], banded(), PRICES)] == [UNCHECKED]
    open_ended = replace(PRICES, tariffs=(replace(PRICES.tariffs[0], valid_to=None),))
    assert regulated([GAS, CARRIED], banded(), open_ended)[0].result == OK
    _fee, missing = regulated([GAS, CARRIED_FEE], banded(), PRICES)
    assert outcome(missing, "regulated", []) == UNCHECKED


@pytest.mark.parametrize(
    ("charge", "words"),
    [
        (carried("400.004"), "400.00 Kč is the regulated price"),
        (carried("410.123456"), "is 400.00 Kč, but the invoice has 410.12346 Kč"),
        (carried(500, with_vat=True), "the invoice has 413.22 Kč"),
    ],
)
def test_a_regulated_price_is_named_without_vat(charge, words):
    assert words in said(regulated([GAS, charge], banded(), PRICES)[0])


STATED_ROW, METER_ROW = Row("Dodáno 10 000"), Row("Stav 100 1100")


def bill(charges=WHOLE, meters=(), kwh="10000", rows=(), **changes):
    stated = kwh and Read(D(kwh), (STATED_ROW,))
    return Bill(site(**changes), list(map(Row, rows)), list(meters), charges, stated, RATE)


def undated(count, **changes):
    return line(count=count, span=None, **changes)


@pytest.mark.parametrize(
    ("charges", "add_up", "expected"),
    [  # 10 000 kWh were supplied, give or take 0.5, at 1 Kč each
        ([line(count="10.00051")], False, OK),
        ([line(count="10.00052")], False, 0.52),
        ([line(count="10.00551", quantity_rounding=D("0.005"))], False, OK),
        ([line(count="10.005512", quantity_rounding=D("0.005"))], False, 5.51),
        ([line(count=9)], False, -1000),
        ([line(count=11, price=1210, **WITH_VAT)], False, 1000),
        ([line(count=0)], False, "differs"),
        ([line(count=5, span=SPRING), line(count=6, span=AUTUMN)], False, 1000),
        ([undated(11)], False, UNCHECKED),
        ([undated(11)], True, 1000),
        ([undated(11, side_is_guessed=True)], True, UNCHECKED),
        ([undated(6), undated(6)], True, 2000),
        ([undated(6), undated(5, name="More")], True, 1000),
        ([undated(10), undated(10, name="More")], True, UNCHECKED),
        ([undated(9), line("other", 1, "0.5")], True, UNCHECKED),
        ([undated(9), line("other", 1, 0), line("other", unit="month")], True, -1000),
        ([undated("10.0006"), line("other")], True, 0.6),
    ],
)
def test_the_gas_charged_is_the_gas_supplied(charges, add_up, expected):
    check, distribution = quantity(bill([*charges, CARRIED]), lines_add_up=add_up)
    rows = [charge.row for charge in charges if charge.kind == "gas"]
    rows += [] if expected in (OK, UNCHECKED) else [STATED_ROW]
    assert outcome(check, "quantity", rows) == expected
    assert said(distribution) == "Distribution: 10 000 kWh is charged."


def test_the_regulators_share_of_the_operators_fee_is_counted_apart():
    def results(*names):
        charges = [carried(2, "operator", row=Row(name)) for name in names]
        checks = quantity(bill([GAS, CARRIED, *charges]), lines_add_up=False)[2:]
        assert all(check.message.startswith("Market operator's fee") for check in checks)
        return [check.result for check in checks]

    assert results("Činnost OTE", "Poplatek ERÚ") == [OK, OK]
    assert results("Činnost OTE", "OTE a ERÚ") == [UNCHECKED]


def test_a_quantity_needs_both_figures():
    unknown = [[], [line(unit="m3")], [line(count=None, amount=1)]]
    for each in (bill(kwh=None), *map(bill, unknown)):
        assert outcome(quantity(each, lines_add_up=True)[0], "quantity", []) == UNCHECKED
    [check, _] = quantity(bill([line(count="11.000126")]), lines_add_up=True)
    assert "11 000.13 kWh is charged, but 10 000 kWh was supplied" in said(check)


def meter(row=METER_ROW, is_labelled=True, **figures):
    figures = {name: Figure(number(value), "", 0, 0) for name, value in figures.items()}
    return Meter((row, Row("Nadpis")), is_labelled, **figures)


def counted(end=1100, **figures):
    return meter(start=100, end=end, **figures)


@pytest.mark.parametrize(
    ("meters", "expected"),
    [  # 1 000 m³ were counted, and all that was billed costs 14 040 Kč
        ([counted(m3=1000)], OK),
        ([counted(m3=1001)], 14.03),  # 14 040 / 1 001
        ([counted(m3="1000.5")], OK),
        ([counted(100, m3=0)], OK),
        ([counted("1100.5", m3=1000)], OK),
        ([counted(m3="1000.6")], 8.42),
        ([counted(m3=600)], -9360),
        ([counted(m3=599)], UNCHECKED),
        ([counted(m3=1600)], 5265),
        ([counted(m3=1001, is_labelled=False)], UNCHECKED),
        ([counted(m3="1020.5", coefficient="1.02")], UNCHECKED),
        ([counted(m3=1021, coefficient="1.02")], 288.78),
        ([counted(m3=1001, row=Row("Výměna 100"))], UNCHECKED),
        ([counted(m3=1001, row=Row("Výměna 100")), counted(m3=999)], 7.02),
        ([counted(), meter(m3=400), meter(m3=600), meter(m3=0), meter()], OK),
        ([counted(), counted(100), meter(m3=1200)], 2340),
    ],
)
def test_the_readings_give_the_cubic_metres(meters, expected):
    check = meter_checks.readings(bill(meters=meters))[0]
    assert outcome(check, "readings", meters[0].rows[:1]) == expected


def test_readings_are_held_against_any_printed_volume():
    def check(rows, *meters, **changes):
        return meter_checks.readings(bill(meters=meters, rows=rows, **changes))[0]

    found = check(["Celkem 900 m3"], counted(600), counted(500), counted(100))
    assert outcome(found, "readings", [METER_ROW]) == OK
    assert said(found) == "Readings of 100 → 600; 100 → 500; 100 → 100 are 900 m³."
    assert outcome(check(["900 m3 1000 kWh"], counted()), "readings", []) == UNCHECKED
    assert outcome(check([]), "readings", []) == UNCHECKED
    unpriced = check([], counted(m3=1001), charges=[])
    assert outcome(unpriced, "readings", [METER_ROW]) == "differs"
    assert said(unpriced) == "Readings of 100 → 1 100 are 1 000 m³, but the invoice has 1 001 m³."


def converted(m3="1000.000", coefficient="1.00000", **figures):
    figures |= {"coefficient": coefficient} if coefficient else {}
    return meter(m3=m3, calorific="10.0000", **figures)


WHOLE_YEAR = Row("1. 1. 2026 - 31. 12. 2026 Stav 100")
HALF_YEAR = Row("1. 1. 2026 - 30. 6. 2026 Stav 100")


@pytest.mark.parametrize(
    ("meters", "stated", "expected"),
    [  # 1 000 m³ × 1 × 10 = 10 000 kWh at 1.404 Kč; the factors' last digits allow 0.105 kWh
        ([converted(kwh="10000.11")], None, [OK]),
        ([converted(kwh="10000.12")], None, [0.17]),
        ([converted(m3=1000, kwh="10005.10")], None, [OK]),
        ([converted(kwh=9000)], None, [-1404]),
        ([converted(kwh=14_000)], None, [5616]),
        ([converted(kwh=14_001)], None, [UNCHECKED]),
        ([converted(kwh=10_100, coefficient=None)], None, [UNCHECKED]),
        ([converted(m3=0, kwh=0)], None, [OK]),
        ([converted(kwh=10_000)], "10001.0", [OK, 1.4]),
        ([converted(kwh="10000.0")], "10000.06", [OK]),
        ([converted(kwh=10_000)], "10001", [OK]),
        ([converted(kwh=10_000, coefficient=None)], "10100", [OK, 140.4]),
        ([converted(kwh=10_000, row=HALF_YEAR)], "10100", [OK, UNCHECKED]),
        ([converted(kwh=10_100, row=HALF_YEAR)], "10100", [140.4]),
        ([converted()], "10000", [OK]),
        ([converted("500.000"), converted("500.000")], "10001", [OK]),
        ([converted()], "12000", [2808]),
        ([converted()], "12001", [UNCHECKED]),  # a fifth more may be a row that we missed
        ([converted(row=WHOLE_YEAR)], "13000", [4212]),
        ([converted(coefficient=None)], "10100", [UNCHECKED]),
    ],
)
def test_the_cubic_metres_give_the_kwh(meters, stated, expected):
    checks = meter_checks.energy(bill(meters=meters, kwh=stated))
    for place, (check, right) in enumerate(zip(checks, expected, strict=True)):
        is_of_the_total = right != OK and (place or not meters[0].kwh)
        rows = [meters[0].rows[0], *[STATED_ROW] * bool(is_of_the_total)]
        assert outcome(check, "energy", rows) == right


def test_energy_needs_both_figures_and_shows_its_product():
    for each in (bill(), bill(meters=[converted()], kwh=None)):
        assert outcome(meter_checks.energy(each)[0], "energy", []) == UNCHECKED
    meters = [meter(m3=count, coefficient="1.25", calorific=8) for count in (10, 20)]
    [check] = meter_checks.energy(bill(meters=meters, kwh="300"))
    assert said(check) == "10 m³ × 1.25 × 8 + 20 m³ × 1.25 × 8 = 300 kWh."
    _row, check = meter_checks.energy(bill(meters=[converted(kwh=10_000)], kwh="10100"))
    assert "come to 10 000 kWh, but the invoice states 10 100 kWh" in said(check)
