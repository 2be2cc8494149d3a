"""The clients, over real HTTP, against a local stand-in for both services."""

import json
import re
import threading
import time
from datetime import date, timedelta
from decimal import Decimal
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from django.core.management import CommandError

from tariffs.importers.market import services
from tariffs.models import MarketDay
from tests.builders import as_csv, find
from tests.html import text_of

SOAP = '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>{}</e:Body></e:Envelope>'
RESULT = '<GetImPriceGResponse xmlns="http://www.ote-cr.cz/schema/service/public"><Result>{}</Result></GetImPriceGResponse>'
WEEK = ("fetch_market_data", "--from", "2026-11-28", "--to", "4. 12. 2026")


def days(first, last):
    return [first + timedelta(days=n) for n in range((last - first).days + 1)]


def ote_xml(values):
    item = "<Item><Date>{}</Date><Price>77.00</Price><IndexOte>{}</IndexOte></Item>"
    return SOAP.format(RESULT.format("".join(item.format(*pair) for pair in values.items())))


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        first, last = map(date.fromisoformat, re.findall(r"<pub:(?:Start|End)Date>(.*?)<", body))
        self.server.asked.append((first, last))
        if self.server.troubles:
            trouble = self.server.troubles.pop(0)
            return time.sleep(1) if trouble == "silence" else self.answer(*trouble)
        index = self.server.index
        return self.answer(200, ote_xml({d: index.get(d, "40.125") for d in days(first, last)}))

    def do_GET(self):
        first = date.fromisoformat(re.search(r"currency=EUR&yearMonth=(.*)", self.path)[1] + "-01")
        month = [d for d in days(first, first + timedelta(30)) if d.month == first.month]
        rates = [
            {"validFor": str(d), "amount": 100, "rate": 2400.0} for d in month if d.weekday() < 5
        ]
        self.answer(200, json.dumps({"rates": rates}))

    def answer(self, status, body):
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture
def service(settings, monkeypatch):
    monkeypatch.setattr(services, "PAUSE_SECONDS", 0)
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.troubles, server.index = [], [], {}
        settings.OTE_URL = settings.CNB_URL = f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def stored(series="index_eur_per_mwh"):
    return {day: value for day, value in MarketDay.objects.values_list("day", series) if value}


def test_a_range_is_fetched_by_months_and_is_safe_to_repeat(service, command):
    assert "OTE: 7 days" in command(*WEEK)
    assert service.asked == [
        (date(2026, 11, 28), date(2026, 11, 30)),
        (date(2026, 12, 1), date(2026, 12, 4)),
    ]
    assert set(stored().values()) == {Decimal("40.125")}
    assert stored("czk_per_eur")[date(2026, 11, 27)] == 24  # the Friday before the range
    assert command(*WEEK).count(": 0 days") == 2


def test_by_default_it_goes_on_from_the_last_stored_day_until_yesterday(service, command):
    command(*WEEK)
    command("fetch_market_data")
    assert service.asked[-1] == (date(2026, 12, 4), date(2026, 12, 19))


def test_a_late_day_is_asked_for_again_and_a_future_row_stalls_nothing(service, command):
    MarketDay.objects.create(day=date(2027, 6, 1), index_eur_per_mwh=1)
    service.index = {date(2026, 12, 1): ""}
    command(*WEEK)
    service.index = {}
    assert "2027-06-01, in the future" in command("fetch_market_data")
    assert set(days(date(2026, 11, 28), date(2026, 12, 19))) < stored().keys()


@pytest.mark.parametrize("since", [date(2025, 11, 20), date(2026, 12, 10)])
def test_answers_that_stop_holding_an_index_are_a_failure(service, command, since):
    service.index = dict.fromkeys(days(since, date(2026, 12, 20)), "")
    with pytest.raises(CommandError, match=f"OTE: its answers hold no value from {since}"):
        command("fetch_market_data")


def test_zero_and_empty_prices_never_replace_stored_ones(service, command):
    command(*WEEK)
    before = stored()
    service.index = {date(2026, 12, 1): "0.000", date(2026, 12, 2): ""}
    command(*WEEK)
    assert stored() == before


TROUBLES = {
    "HTTP status 503": (503, ""),
    "SOAP Fault: Closed": (
        200,
        SOAP.format("<e:Fault><faultstring>Closed</faultstring></e:Fault>"),
    ),
    "500, SOAP Fault: Odstávka": (
        500,
        SOAP.format("<e:Fault><faultstring>Odstávka</faultstring></e:Fault>"),
    ),
    "not a price response": (200, "<html><body>Odstávka</body></html>"),
    "damaged": (200, '<!DOCTYPE a [<!ENTITY b "1">]>' + ote_xml({"2026-11-28": "&b;"})),
    "from OTE": (200, ote_xml({"2026-11-28": "NaN"})),
    "too long": (200, " " * (services.MOST_BYTES + 1)),
    "timed out": "silence",
}


@pytest.mark.parametrize("cause", TROUBLES)
def test_an_outage_is_retried_a_few_times_and_damages_nothing(service, command, cause):
    command(*WEEK)
    before, service.asked, service.troubles = stored(), [], [TROUBLES[cause]] * 9
    with pytest.raises(CommandError, match=cause):
        command(*WEEK, "--timeout", "0.3" if cause == "timed out" else "20")
    assert (len(service.asked), stored()) == (3, before)


def test_a_passing_failure_is_survived(service, command):
    service.troubles = [(502, "")]
    assert "OTE: 7 days" in command(*WEEK)


def test_stored_data_sets_the_spot_price_and_the_past_year(service, command, api, client):
    command("fetch_market_data")
    answer = api()
    assert (answer["spot"]["czk_per_mwh"], answer["spot"]["origin"]) == ("963.00", "index")
    spot = find(answer["offers"], "KV plyn", "Denní trh")
    # (15 × (963 + 340 + 369.11 + 4.06) + 12 × (130 + 188.65)) × 1.21
    page = client.get(f"/en/compare/offer/{spot['id']}/?area=gasnet&consumption=15000")
    assert "this bill would have been 35 049.28 Kč" in text_of(page)


def test_files_fill_one_series_without_erasing_another(command, tmp_path):
    files = [
        as_csv({"Date": "1. 12. 2026", "TDD": "0,0051234567"}, delimiter=";"),
        '<?xml version="1.0" encoding="UTF-8"?>' + ote_xml({"2026-12-01": "41.5"}),
        '{"rates": [{"validFor": "2026-12-01", "currencyCode": "EUR", "amount": 1, "rate": 24.16},'
        ' {"validFor": "2026-12-01", "currencyCode": "USD", "amount": 1, "rate": 20}]}',
        "date,index_eur_per_mwh\n2026-12-01,0\n",
    ]
    for text in files:
        (tmp_path / "data").write_text(text, encoding="utf-16")
        command("import_market_data", tmp_path / "data")
    row = MarketDay.objects.values_list("index_eur_per_mwh", "czk_per_eur", "tdd").get()
    assert row == (Decimal("41.5"), Decimal("24.16"), Decimal("0.0051234567"))
