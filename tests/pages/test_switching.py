"""Expected dates are counted on a calendar, and sums by the arithmetic beside them."""

from datetime import date, timedelta

import pytest
from icalendar import Calendar

from tests.builders import offer, stored
from tests.html import fields_of, link_to, text_of

PAYS = {"current_price": "1289,26", "current_monthly": "135"}
FIXED = {"contract": "fixed", "contract_end": "2027-06-18"}


@pytest.fixture
def page(client, api):
    def get(list_id=None, **asked):
        path = f"/en/compare/switch/{list_id or api()['recommended']['best']}/"
        return client.get(path, {"area": "gasnet", "consumption": "15000"} | asked)

    return get


@pytest.fixture
def cez(catalogue):
    [found] = (
        item.id
        for item in catalogue.in_force(date(2026, 12, 20))
        if item.name == "ČEZ Prodej – Plyn na dobu neurčitou" and "household" in item.categories
    )
    return found


@pytest.mark.parametrize(
    ("asked", "notice_by", "start", "cap"),
    [
        ({"contract": "open"}, "2026-12-31", "2027-04-01", None),
        ({"contract": "spot"}, "2026-12-31", "2027-02-01", None),
        (FIXED, "2027-05-29", "2027-06-19", "3814.80"),
        ({"contract": "open", "rise_on": "2027-02-01"}, "2027-01-22", "2027-02-01", None),
        # 21–23 and 28–31 December and 4–6 January are the ten working days.
        ({"contract": "open", "rise_on": "2027-01-01"}, "2026-12-22", "2027-01-07", None),
        ({"contract": "open", "rise_on": "2027-09-01"}, "2026-12-31", "2027-04-01", None),
        ({"contract": "open", "date": "2027-01-31"}, "2027-01-31", "2027-05-01", None),
        ({"contract": "open", "date": "2027-02-01"}, "2027-02-28", "2027-06-01", None),
        ({"contract": "spot", "date": "2028-02-29"}, "2028-02-29", "2028-04-01", None),
        # 0.4 × 1 289.26 × 15 / 365 × 446 days
        ({"contract_end": "2028-03-10"}, "2028-02-19", "2028-03-11", "9452.22"),
    ],
)
def test_deadlines_starts_and_the_cap(api, asked, notice_by, start, cap):
    found = api(**PAYS, **asked)["switching"]
    assert (found["notice_by"], found["earliest_start"], found["penalty_cap"]) == (
        notice_by,
        start,
        cap,
    )
    assert found["call_at_once"] == (notice_by == "2026-12-22")


@pytest.mark.parametrize(
    ("asked", "passed", "way", "start"),
    [
        ({"contract": "open", "rise_on": "2026-12-30"}, [], "rise", "2027-01-07"),
        ({"contract": "open", "rise_on": "2026-12-29"}, ["2026-12-19"], "open", "2027-04-01"),
        ({"contract_end": "2026-12-31"}, ["2026-12-11"], "lapsed", "2027-05-01"),
        ({"contract_end": "2026-06-30"}, ["2026-06-10"], "lapsed", "2027-04-01"),
    ],
)
def test_a_passed_deadline_is_said_with_the_next_way_out(api, page, asked, passed, way, start):
    found = api(**asked)["switching"]
    assert [own["notice_by"] for own in found["passed"]] == passed
    assert (found["way"], found["earliest_start"]) == (way, start)
    assert ("passed on" in text_of(page(**asked))) == bool(passed)


def test_a_business_gets_only_dates_that_it_can_rely_on(api, page):
    def notice_by(**asked):
        return api(category="business", **PAYS, **asked)["switching"]["notice_by"]

    assert notice_by(contract="open") is None
    assert notice_by(contract="open", sole_trader=1) == "2026-12-31"
    assert notice_by(contract="spot", sole_trader=1) is notice_by(**FIXED, sole_trader=1) is None
    said = text_of(page(category="business", **FIXED, **PAYS))
    assert "we give a company no dates" in said
    assert "days to withdraw" not in said
    assert "3 814.80" not in said


@pytest.mark.parametrize("typed", [False, True])
def test_a_known_rise_is_filled_in_and_announced_while_it_can_be_escaped(
    client, cez, shipped, typed
):
    asked = {"area": "gasnet", "consumption": "15000"}
    asked |= PAYS | {"current_supplier": "ČEZ Prodej"} if typed else {"current": cez}
    result = client.get("/en/compare/", asked)
    assert "rises on 1 Jan 2027. To leave free of charge, send notice by 22 Dec 2026" in text_of(
        result
    )
    switch = client.get(link_to(result, "How to switch"))
    assert "Call a new supplier at once" in text_of(switch)
    fields = fields_of(switch)
    assert (fields["contract"], fields["rise_on"]) == (["open"], ["1. 1. 2027"])
    assert "To leave free" not in text_of(
        client.get("/en/compare/", asked | {"date": "2026-12-23"})
    )


def test_savings_start_with_supply_and_change_when_the_fixation_ends(api, client):
    stored(offer("Cheap", 100, 0))
    stored(offer("Mine", 2000, 0))
    # Under 900 m³, every day takes the same gas: 20 kWh.
    asked = {"consumption": "7300", "current_price": "1100", "current_monthly": "0", **FIXED}
    found = api(**asked, current_supplier="Mine")["switching"]["offer"]
    assert found["saving_before_end"] == "3944.60"  # 7 Jan–18 Jun: 163 × 0.02 × 1 000 × 1.21
    assert found["saving_year_after_end"] == found["saving_first_year"] == "16782.70"  # 7.3 × 1 900
    assert found["leave_now"]  # the cap is 0.4 × 1 100 × 0.02 × 180 = 1 584
    dear = api(**asked, penalty="4000")["switching"]
    assert (dear["offer"]["leave_now"], dear["penalty_above_cap"]) == (False, True)
    assert dear["offer"]["saving_year_after_end"] is None
    result = text_of(client.get("/en/compare/", {"area": "gasnet"} | asked))
    assert (
        "saves you 3 945 Kč, before any penalty. We don't know what you would pay after it"
        in result
    )


def test_a_fixed_contract_without_its_day_is_asked_for_it_and_comes_back(page):
    response = page(contract="fixed")
    assert response.status_code == 400
    assert 'action="/en/compare/switch/' in response.content.decode()


def test_the_calendar_file_parses_and_keeps_a_hostile_name_as_text(page):
    name = "A;B,C\\n\r\nEND:VEVENT\r\nBEGIN:VEVENT\rSUMMARY:x"
    row = stored(offer(name, id="hostile"))
    response = page(row.slug, **FIXED, date="2026-12-20", format="ics")
    [event] = Calendar.from_ical(response.content).walk("VEVENT")
    assert (event.start, event["summary"]) == (date(2027, 5, 29), "Gas: last day to give notice")
    assert "END:VEVENT  BEGIN:VEVENT SUMMARY:x" in event["description"]
    assert event.walk("VALARM")[0]["trigger"].dt < -timedelta(days=6)
    assert "contract_end=2027-06-18" in event["url"]
    assert "date=" not in event["url"]
    assert page(format="ics").status_code == page(**FIXED, format="pdf").status_code == 400


def test_a_penalty_is_not_paid_back_after_the_contract_would_have_ended(client, shipped):
    asked = {"area": "gasnet", "consumption": "15000", "penalty": "3000"} | PAYS
    # 3 000 Kč at 5 268.22 Kč a year takes seven months.
    soon = text_of(client.get("/en/compare/", asked | {"contract_end": "2027-07-19"}))
    later = text_of(client.get("/en/compare/", asked | {"contract_end": "2027-07-20"}))
    assert "You save 5 268 Kč a year Doesn't cover the penalty before your contract ends" in soon
    assert "You save 5 268 Kč a year Covers the penalty in 7 months" in later
    assert "You save" not in soon.partition("109 offers")[2].partition("109 offers")[0]


def test_leaving_early_is_told_beside_the_deadline_and_at_the_lawful_penalty(page):
    dear = {"current_price": "1500", "current_monthly": "135"} | FIXED
    pays = text_of(page(**dear, penalty="100"))
    assert "Leaving sooner pays" in pays
    assert "ask the new one to start on 7 Jan 2027" in pays
    waits = text_of(page(**dear, penalty="50000"))
    assert "Leaving sooner pays" not in waits
    assert "At the lawful penalty, it would pay by" in waits


def test_sections_are_cited_the_czech_way(client, api):
    path = f"/compare/switch/{api()['recommended']['best']}/"
    text = text_of(client.get(path, {"area": "gasnet", "consumption": "15000"} | FIXED))
    assert "§ 11c odst. 1 až 3" in text
