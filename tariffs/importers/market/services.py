"""Asking OTE and ČNB, a month at a time."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from http.client import HTTPException
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import holidays
from django.conf import settings

from tariffs.pricing.days import ONE_DAY, add_months, days_between
from tariffs.pricing.spot import RATE_HOLDS_DAYS

from .responses import OTE_NAMESPACE, SOAP_NAMESPACE, BadResponse, cnb_rates, ote_index, soap_fault
from .series import INDEX, RATE, Daily, stored_days

TRIES = 3
PAUSE_SECONDS = 1.0
MOST_BYTES = 2 * 1024 * 1024
FIRST_RUN_MONTHS = 13
_LATE_DAYS_ASKED_FOR = timedelta(days=90)
WORTH_RETRYING = {408, 429, 500, 502, 503, 504}


class Outage(Exception):
    pass


def _body(response: Any, deadline: float) -> bytes:
    content = b""
    # The socket's timeout alone would let a trickling answer go on for ever.
    while chunk := response.read1(65536):
        content += chunk
        if len(content) > MOST_BYTES or time.monotonic() > deadline:
            raise BadResponse("The answer is too long or too slow.")
    return content


def _download(request: Request, timeout: float) -> bytes:
    deadline = time.monotonic() + timeout
    with urlopen(request, timeout=timeout) as response:
        return _body(response, deadline)


def _cause(error: HTTPError, timeout: float) -> str:
    fault = ""
    with error, suppress(OSError, HTTPException, BadResponse):
        fault = soap_fault(_body(error, time.monotonic() + timeout))
    return ", ".join(filter(None, [f"HTTP status {error.code}", fault]))


def _ask(request: Request, read: Callable[[bytes], Daily], timeout: float) -> Daily:
    request.add_header("User-Agent", "gascompare")
    for attempt in range(TRIES):
        time.sleep(PAUSE_SECONDS * attempt)
        try:
            return read(_download(request, timeout))
        except HTTPError as error:
            cause = _cause(error, timeout)
            if error.code not in WORTH_RETRYING:
                break
        except (OSError, HTTPException, BadResponse) as error:
            cause = str(error) or type(error).__name__
    raise Outage(cause)


def _ote_request(first: date, last: date) -> Request:
    body = (
        f'<?xml version="1.0" encoding="UTF-8"?>'
        f'<soap:Envelope xmlns:soap="{SOAP_NAMESPACE}" xmlns:pub="{OTE_NAMESPACE}"><soap:Body>'
        f"<pub:GetImPriceG><pub:StartDate>{first}</pub:StartDate><pub:EndDate>{last}</pub:EndDate>"
        f"</pub:GetImPriceG></soap:Body></soap:Envelope>"
    )
    headers = {"Content-Type": "text/xml; charset=utf-8", "SOAPAction": '""'}
    return Request(settings.OTE_URL, body.encode(), headers)


def _cnb_request(first: date, last: date) -> Request:
    return Request(f"{settings.CNB_URL}?currency=EUR&yearMonth={first:%Y-%m}")


@dataclass(frozen=True)
class Service:
    name: str
    series: str
    request: Callable[[date, date], Request]
    read: Callable[[bytes], Daily]
    days_before: int = 0  # a range that starts on a holiday needs the rate from before it
    days_late: int = 0  # a running day has no final index
    working_days_only: bool = False

    def due_days(self, first: date, last: date) -> list[date]:
        calendar = holidays.country_holidays("CZ")
        days = days_between(first, last + ONE_DAY)
        return [day for day in days if not self.working_days_only or calendar.is_working_day(day)]

    def resumes_from(self, last: date) -> date:
        """The first recent day that is missing among the stored ones, or else the last of them."""
        stored = stored_days(self.series, date.min, last)
        if not stored:
            return add_months(last, -FIRST_RUN_MONTHS)
        due = self.due_days(max(min(stored), last - _LATE_DAYS_ASKED_FOR), max(stored))
        return min((day for day in due if day not in stored), default=max(stored))

    def months(self, first: date, last: date, today: date, timeout: float) -> Iterator[Daily]:
        """Raises Outage at the first month that fails, so the stored series has no hole."""
        start = first - timedelta(days=self.days_before)
        last = min(last, today - timedelta(days=self.days_late))
        while start <= last:
            end = min(last, add_months(start.replace(day=1), 1) - ONE_DAY)
            try:
                values = _ask(self.request(start, end), self.read, timeout)
            except Outage as outage:
                raise Outage(f"{self.name}, {start:%Y-%m}: {outage}") from None
            yield {day: value for day, value in values.items() if start <= day <= end}
            start = end + ONE_DAY


SERVICES = (
    Service("OTE", INDEX, _ote_request, ote_index, days_late=1),
    Service(
        "ČNB", RATE, _cnb_request, cnb_rates, days_before=RATE_HOLDS_DAYS, working_days_only=True
    ),
)
