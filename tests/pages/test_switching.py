"""Expected dates are counted on a calendar, and sums by the arithmetic beside them."""

import re
from datetime import UTC, date, datetime, time, timedelta

import pytest
from django.utils import timezone
from icalendar import Calendar

from tests.builders import offer, stored
from tests.html import fields_of, link_to, text_of

HOME = {"area": "gasnet", "consumption": "15000"}
PAYS = {"current_price": "1289,26", "current_monthly": "135"}
CEZ = PAYS | {"current_supplier": "ČEZ Prodej"}
FIXED = {"contract": "fixed", "contract_end": "2027-06-18"}
TERM = FIXED | {"contract": "term"}
JUST_SIGNED = {"contract_end": "2029-12-14", "supply_from": "2026-12-15", "remote": "1"}
MOVING = {"contract_end": "2028-06-30", "moving": "1"}
RISE = {"contract": "open", "rise_on": "2027-02-01"}
COMPANY = {"category": "business"}
SOLE_TRADER = COMPANY | {"sole_trader": "1"}


@pytest.fixture(autouse=True)
def monday(clock):
    """The ten working days are 22–23 and 28–31 December and 4–7 January."""
    clock.move_to(datetime(2026, 12, 21, 10, tzinfo=UTC))


@pytest.fixture
def page(client, api):
    def get(list_id=None, **asked):
        list_id = list_id or api()["recommended"]["best"]
        return client.get(f"/en/compare/switch/{list_id}/", HOME | asked)

    return get


@pytest.fixture
def result(client, shipped):
    return lambda **asked: client.get("/en/compare/", HOME | asked)


@pytest.fixture
def cez(catalogue):
    [found] = (
        item.id
        for item in catalogue.in_force(date(2026, 12, 20))
        if item.name == "ČEZ Prodej – Plyn na dobu neurčitou" and "household" in item.categories
    )
    return found


def card_of(response):
    card = re.search(r'<section class="answer.*?</section>', response.content.decode(), re.S)[0]
    return " ".join(re.sub("<[^>]+>", " ", card).split())


def events_of(response):
    return Calendar.from_ical(response.content).walk("VEVENT")


OPEN = "open delivered 2026-12-31 2026-12-28 2027-03-31 2027-04-01"
AT_THE_END = "fixed delivered 2027-05-29 2027-05-25 2027-06-18 2027-06-19"


@pytest.mark.parametrize(
    ("asked", "expected", "cap"),
    [
        ({"contract": "open"}, OPEN, None),
        ({"contract": "open"} | COMPANY, OPEN, None),
        ({"contract": "spot"}, "spot delivered 2026-12-31 2026-12-28 2027-01-31 2027-02-01", None),
        (RISE, "rise sent 2027-01-22 2027-01-22 2027-01-31 2027-02-01", None),
        (RISE | {"rise_on": "2027-01-01"}, OPEN, None),
        (RISE | {"rise_on": "2027-09-01"}, OPEN, None),
        (FIXED, AT_THE_END, "3433.32"),  # 0.4 × 1 289.26 × 15 / 365 × 162 days
        (TERM | {"signed_on": "2025-08-01"}, AT_THE_END, "0.00"),
        (TERM | {"signed_on": "2025-07-31"}, AT_THE_END, "3433.32"),
        (TERM, AT_THE_END, "3433.32"),
        (FIXED | {"signed_on": "2025-09-01"}, AT_THE_END, "3433.32"),
        (
            {"contract_end": "2031-06-18", "supply_from": "2025-03-01"},
            "fixed delivered 2028-02-09 2028-02-04 2028-02-29 2028-03-01",
            "8858.81",  # 418 days
        ),
        (
            JUST_SIGNED,
            "just_signed sent 2026-12-30 2026-12-30 2027-01-15 2027-01-16",
            "22719.23",  # 1 072 days
        ),
        (MOVING, "moving delivered 2026-12-31 2026-12-28 2027-01-15 None", "0.00"),
    ],
)
def test_the_leading_way_and_the_cap(api, asked, expected, cap):
    found = api(**PAYS, **asked)["switching"]
    names = ("way", "counts_when", "notice_by", "post_by", "ends_on", "earliest_start")
    assert " ".join(str(found[name]) for name in names) == expected
    assert (found["penalty_cap"], found["gap_days"]) == (cap, 0)
    assert found["ways"][0]["way"] == found["way"]


@pytest.mark.parametrize(
    ("asked", "way", "last_day", "next_way", "next_deadline"),
    [
        ({"contract": "open"}, "open", "2026-12-31", "open", "2027-01-31"),
        ({"contract": "spot"}, "spot", "2028-02-29", "spot", "2028-03-31"),
        (FIXED, "fixed", "2027-05-29", "lapsed", "2027-06-30"),
        (RISE, "rise", "2027-01-22", "open", "2027-01-31"),
        (JUST_SIGNED, "just_signed", "2026-12-30", "fixed", "2029-11-24"),
        (MOVING, "moving", "2026-12-31", "moving", "2027-01-31"),
    ],
)
def test_each_deadline_on_its_last_day_and_the_day_after(
    api, page, asked, way, last_day, next_way, next_deadline
):
    def deadlines(ways):
        return [(each["way"], each["notice_by"]) for each in ways]

    in_time = api(**asked, date=last_day)["switching"]
    assert ((way, last_day) in deadlines(in_time["ways"]), in_time["passed"]) == (True, [])
    late = asked | {"date": date.fromisoformat(last_day) + timedelta(1)}
    found = api(**late)["switching"]
    assert (found["way"], found["notice_by"]) == (next_way, next_deadline)
    assert deadlines(found["passed"]) == ([] if next_way == way else [(way, last_day)])
    assert ("passed on" in text_of(page(**late))) == (next_way != way)


def test_after_the_last_day_to_post_the_notice_must_be_handed_in(api, page):
    assert api(contract="open", date="2026-12-28")["switching"]["post_by"] == "2026-12-28"
    assert api(contract="open", date="2026-12-29")["switching"]["post_by"] is None
    said = text_of(page(contract="open", date="2026-12-29"))
    assert "must arrive by 31 Dec 2026. It is too late for the post" in said


def test_a_rise_leads_only_while_the_new_supplier_can_file_in_time(api):
    # Friday 15 January is ten working days before Friday the 29th.
    last, late = (api(**RISE, date=day)["switching"] for day in ("2027-01-15", "2027-01-18"))
    assert (last["way"], last["sign_by"], last["call_at_once"]) == ("rise", "2027-01-15", True)
    assert [(way["way"], way["gap_days"]) for way in late["ways"]] == [("open", 0), ("rise", 1)]


def test_a_way_with_a_gap_never_leads_even_if_we_know_no_other(api, page, result):
    found = api(rise_on="2027-01-01")["switching"]
    assert (found["way"], [way["gap_days"] for way in found["ways"]]) == (None, [7])
    assert "only if the new supplier confirms in writing" in text_of(page(rise_on="2027-01-01"))
    assert "22 Dec" not in text_of(result(rise_on="2027-01-01"))


def test_notice_is_timed_for_an_offer_that_starts_later(page):
    row = stored(offer("Late", caveats=("later_start",), supply_starts_on=date(2027, 6, 1)))
    assert (
        "must arrive by 28 Feb 2027, so post it by 23 Feb 2027. It must not arrive before "
        "1 Feb 2027. The new price can start on 1 Jun 2027."
    ) in text_of(page(row.slug, contract="open"))


def test_a_business_gets_only_what_the_law_gives_it(api, page):
    def way_and_cap(asked):
        found = api(**PAYS, **asked)["switching"]
        return found["way"], found["penalty_cap"]

    assert way_and_cap(RISE | COMPANY) == ("open", None)
    assert way_and_cap(RISE | SOLE_TRADER) == ("rise", None)
    assert way_and_cap(FIXED | COMPANY) == way_and_cap(MOVING | COMPANY) == (None, None)
    assert way_and_cap(TERM | COMPANY | {"signed_on": "2026-01-01"}) == (None, None)
    assert way_and_cap(FIXED | SOLE_TRADER) == (None, "3433.32")
    assert way_and_cap(MOVING | SOLE_TRADER) == ("moving", "0.00")
    assert way_and_cap(JUST_SIGNED | SOLE_TRADER)[0] is None
    assert way_and_cap({"contract": "spot"} | SOLE_TRADER) == (None, None)
    assert way_and_cap({"contract_end": "2026-06-30"} | COMPANY) == (None, None)
    said = text_of(page(**COMPANY, **FIXED, **PAYS))
    assert "doesn't limit a company's penalty" in said
    assert "you may withdraw" not in said
    assert "supplier of last resort" in said


def test_a_term_over_three_years_is_questioned(api, result):
    def codes(**asked):
        return [warning["code"] for warning in api(**asked)["warnings"]]

    assert codes(contract_end="2029-12-20") == codes(contract_end="2031-06-18", **COMPANY) == []
    assert codes(contract_end="2029-12-21") == ["term_too_long"]
    assert codes(contract_end="2028-02-29", supply_from="2025-03-01") == []
    assert codes(contract_end="2028-03-01", supply_from="2025-03-01") == ["term_too_long"]
    unknown = api(contract_end="2031-06-18", **PAYS)["switching"]
    assert (unknown["notice_by"], unknown["penalty_cap"]) == (None, None)
    asking = result(contract_end="2031-06-18", **PAYS)
    assert link_to(asking, "Enter the first day of supply").endswith("#supply_from")
    assert "saves you" not in card_of(asking)


def test_a_product_that_binds_beyond_its_fixation_is_a_term(api, page):
    mine = stored(offer("Mine", 2000, fixation_months=12, contract_months=24)).slug
    asked = {"current": mine, "contract_end": "2027-06-18", "signed_on": "2025-09-01"}
    found = api(**asked)["switching"]
    assert (found["contract"], found["penalty_cap"]) == ("term", "0.00")
    assert found["offer"]["leave_now"] is None
    assert "The term still binds you" in text_of(page(**asked))
    assert "If you signed on 1 Aug 2025 or later, the penalty is zero" in text_of(page(**TERM))


@pytest.mark.parametrize("typed", [False, True])
def test_every_surface_leads_a_customer_facing_a_rise_the_safe_way(client, api, result, cez, typed):
    asked = CEZ if typed else {"current": cez}
    safe = (
        "Your notice must arrive by 31 Dec 2026, so post it by 28 Dec 2026. "
        "The new price can start on 1 Apr 2027."
    )
    ranking = result(**asked)
    assert f"Your price rises on 1 Jan 2027. {safe}" in text_of(ranking)
    assert "22 Dec" not in text_of(ranking)
    # (1 438.02 − 999) × 15 × 1.21 from April; the ranking has (1 289.26 − 999) × 15 × 1.21.
    assert ("7 968 Kč" in card_of(ranking), "5 268" in card_of(ranking)) == (True, False)
    switch = client.get(link_to(ranking, "Why does the ranking differ?"))
    before, _, after = text_of(switch).partition("only if the new supplier confirms in writing")
    assert (safe in before, "22 Dec" in before) == (True, False)
    # January to March take 42.03 % of the 7 968.21 Kč.
    assert "Waiting for the safe way costs you 3 349 Kč" in after
    assert "this offer saves you 5 268 Kč a year" in after
    fields = fields_of(switch)
    assert (fields["situation"], fields["rise_on"]) == (["open"], ["1. 1. 2027"])
    [event] = events_of(client.get(link_to(switch, "Add a reminder")))
    assert (event.start, event["description"].startswith(safe)) == (date(2026, 12, 28), True)
    ways = api(**asked)["switching"]["ways"]
    assert [(way["way"], way["gap_days"]) for way in ways] == [("open", 0), ("rise", 7)]


def test_savings_start_with_supply_and_change_when_the_fixation_ends(api, result, page):
    stored(offer("Cheap", 100, 0))
    stored(offer("Mine", 2000, 0))
    # Under 900 m³, every day takes the same gas: 20 kWh.
    asked = {"consumption": "7300", "current_price": "1100", "current_monthly": "0", **FIXED}
    found = api(**asked, current_supplier="Mine")["switching"]
    assert found["offer"]["saving_before_end"] == "3920.40"  # 162 days × 0.02 × 1 000 × 1.21
    assert found["offer"]["saving_year_after_end"] == "16782.70"  # 7.3 × 1 900 × 1.21
    assert found["offer"]["saving_first_year"] == "16782.70"
    assert (found["penalty_cap"], found["offer"]["leave_now"]) == ("1425.60", True)
    dear = api(**asked, penalty="4000")["switching"]
    assert (dear["offer"]["leave_now"], dear["penalty_above_cap"]) == (False, True)
    assert dear["offer"]["saving_year_after_end"] is None
    assert "after 18 Jun 2027, so we promise no saving" in card_of(result(**asked))
    assert "saves you 3 920 Kč, before any penalty" in text_of(page(**asked))


@pytest.mark.parametrize("asked", [JUST_SIGNED, MOVING])
def test_nobody_is_told_to_pay_a_penalty_who_may_leave_free(api, page, asked):
    dear = {"current_price": "2000", "current_monthly": "135"} | asked
    assert api(**dear)["switching"]["offer"]["leave_now"] is None
    assert "Leave now or wait" not in text_of(page(**dear))


@pytest.mark.parametrize(
    ("asked", "field"),
    [
        ({"contract": "fixed"}, "contract_end"),
        ({"situation": "term"}, "contract_end"),
        ({"situation": "just_signed"}, "supply_from"),
        (FIXED | {"supply_from": "2027-06-19"}, "contract_end"),
        (TERM | {"signed_on": "2026-12-22"}, "signed_on"),
        ({"contract_end": "2026-06-30", "signed_on": "2026-07-01"}, "contract_end"),
        ({"remote": "1", "supply_from": "2099-01-01"}, "supply_from"),
        ({"my_advance": "2500"}, "my_advance"),
    ],
)
def test_impossible_and_missing_days_get_an_error_at_the_field(api, page, asked, field):
    assert list(api(400, **asked)["errors"]) == [field]
    markup = page(**asked).content.decode()
    assert re.search(f'id="{field}"[^>]*aria-invalid', markup)
    assert 'action="/en/compare/switch/' in markup


def test_a_situation_drops_the_fields_that_it_hides(api):
    left_over = {"rise_on": "2027-02-01", "signed_on": "x", "contract_end": "2029-12-14"}
    left_over["supply_from"] = "2026-12-15"
    expected = {"open": "rise", "fixed": "fixed", "just_signed": "just_signed", "moving": "moving"}
    found = {name: api(situation=name, **left_over)["switching"]["way"] for name in expected}
    assert found == expected


@pytest.mark.parametrize(
    ("asked", "section", "end"),
    [
        ({"contract": "open"}, "11c odst. 4", "do 31. 12. 2026, smlouva skončí dne 31. 3. 2027"),
        ({"contract": "spot"}, "11ca odst. 2", "skončí dne 31. 1. 2027"),
        (FIXED, "11c odst. 1", "skončí dne 18. 6. 2027"),
        (RISE, "11a odst. 6 až 7", "od 1. 2. 2027, se kterým nesouhlasím"),
        (JUST_SIGNED, "11b odst. 1, § 11o", "do 31. 12. 2026, smlouva skončí dne 15. 1. 2027"),
        (MOVING, "11e", "skončí dne 15. 1. 2027"),
    ],
)
def test_the_letter_is_czech_and_its_blanks_cannot_be_sent(page, asked, section, end):
    letter = page(format="letter", **CEZ | asked)
    assert f"podle § {section} zákona" in text_of(letter)
    assert end in text_of(letter)
    assert 'value="ČEZ Prodej, a.s."' in letter.content.decode()
    assert (fields_of(letter), b"<form" in letter.content) == ({}, False)


def test_no_letter_or_reminder_without_a_deadline_ahead(page):
    for asked in ({}, {"contract": "open", "date": "2026-11-30"}):
        assert page(format="letter", **asked).status_code == 400
        assert page(format="ics", **asked).status_code == 400
    assert page(**FIXED, format="pdf").status_code == 400


def test_the_calendar_file_parses_and_keeps_a_hostile_name_as_text(page):
    name = "A;B,C\\n\r\nEND:VEVENT\r\nBEGIN:VEVENT\rSUMMARY:x"
    row = stored(offer(name, id="hostile"))
    [event] = events_of(page(row.slug, **FIXED, date="2026-12-20", format="ics"))
    assert (event.start, event["summary"]) == (
        date(2027, 5, 25),
        "Gas: last day to post the notice",
    )
    assert "END:VEVENT  BEGIN:VEVENT SUMMARY:x" in event["description"]
    assert event.walk("VALARM")[0]["trigger"].dt == timedelta(days=-7, hours=9)
    assert "contract_end=2027-06-18" in event["url"]
    assert "date=" not in event["url"]


def test_signing_gets_a_reminder_of_its_own_if_it_comes_first(page):
    events = events_of(page(**RISE, format="ics"))
    assert [event.start for event in events] == [date(2027, 1, 22), date(2027, 1, 15)]


@pytest.mark.parametrize("day", [21, 27, 28, 29, 31])
@pytest.mark.parametrize("hour", [5, 15, 22])
def test_the_alarm_never_lies_in_the_past(page, clock, day, hour):
    clock.move_to(datetime(2026, 12, day, hour, tzinfo=UTC))
    [event] = events_of(page(contract="open", format="ics"))
    assert event.start == date(2026, 12, 28 if day <= 28 else 31)
    midnight = timezone.make_aware(datetime.combine(event.start, time()))
    rings = [midnight + alarm["trigger"].dt for alarm in event.walk("VALARM")]
    assert len(rings) == (hour < 22 or day < event.start.day)
    assert all(timezone.now() < moment < midnight + timedelta(1) for moment in rings)


def test_a_penalty_is_not_paid_back_after_the_contract_would_have_ended(result):
    # 3 000 Kč at 5 268.22 Kč a year takes seven months.
    soon = text_of(result(**PAYS, penalty="3000", contract_end="2027-07-20"))
    later = text_of(result(**PAYS, penalty="3000", contract_end="2027-07-21"))
    assert "You save 5 268 Kč a year Doesn't cover the penalty before your contract ends" in soon
    assert "You save 5 268 Kč a year Covers the penalty in 7 months" in later
    assert "You save" not in soon.partition("109 offers")[2].partition("109 offers")[0]


def test_leaving_early_is_told_beside_the_deadline_and_at_the_lawful_penalty(page):
    dear = {"current_price": "1500", "current_monthly": "135"} | FIXED
    pays = text_of(page(**dear, penalty="100"))
    assert "Leaving sooner pays" in pays
    assert "ask the new one to start on 8 Jan 2027" in pays
    waits = text_of(page(**dear, penalty="50000"))
    assert "Leaving sooner pays" not in waits
    assert "At the lawful penalty, it would pay by" in waits


@pytest.mark.parametrize(
    ("advance", "balance", "words"),
    [
        ("2500", "4872.50", "expect arrears of about 4 872.50 Kč"),
        ("3 000 Kč", "-1127.50", "refund of about 1 127.50 Kč. You may ask your supplier"),
        ("2906,04", "0.02", "Yours is just right"),
    ],
)
def test_the_advance_is_held_against_the_next_twelve_months(api, result, advance, balance, words):
    # 34 872.50 Kč a year
    found = api(**PAYS, my_advance=advance)["advance_check"]
    assert found == {"needed": "2906.04", "balance": balance}
    assert words in text_of(result(**PAYS, my_advance=advance))


def test_the_advance_counts_an_announced_rise_and_no_doubted_price(api, cez):
    # 21–31 December take 11/31 of 17.93 %; the rest is dearer by 148.76 × 15 × 1.21 = 2 699.99.
    for asked in (CEZ, {"current": cez}):
        assert api(**asked, my_advance="2500")["advance_check"]["needed"] == "3116.73"
    assert api(**PAYS)["advance_check"] is None
    assert api(**PAYS | {"current_price": "129"}, my_advance="2500")["advance_check"] is None
    assert api(**PAYS, consumption="", advance="2500", my_advance="2500")["advance_check"] is None
