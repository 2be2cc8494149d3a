"""Good manners: robots.txt, a pause between requests, Retry-After, and saying who we are."""

import time
from collections.abc import Callable
from http import HTTPStatus
from urllib.parse import quote, urljoin

from django.conf import settings
from django.utils.http import parse_http_date_safe
from django.utils.translation import gettext_lazy as _
from protego import Protego
from urllib3.util import Url

from tariffs.pricing.catalogue import folded

from ..arrivals import Memory
from . import guard, limits
from .problem import Forbidden, Missing, Problem
from .transport import Allowance, Dropped, Response, Transport

_PRODUCT = "gascompare"
_REDIRECTS = (301, 302, 303, 307, 308)
_BUSY = (HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.SERVICE_UNAVAILABLE)
_CONDITIONS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}
_PUNCTUATION = "!#$%&'()*+,/:;=?@[]"
_LEFT_ALONE = _("The site asked us to come back later.")


def validators(response: Response) -> Memory:
    """What makes the next request for this address conditional."""
    given = {name: response.headers.get(name, "") for name in _CONDITIONS}
    usable = {name: value for name, value in given.items() if value and value.isprintable()}
    return {"final_url": response.url, "validators": usable}


class Client:
    def __init__(self) -> None:
        self._transport = Transport()
        self._headers = {"User-Agent": _user_agent(), "Accept": "*/*", "Accept-Encoding": "gzip"}
        self._delay = settings.COLLECT_DELAY_MS / 1000
        self._not_before: dict[str | None, float] = {}
        self._left_alone: set[str | None] = set()
        self._robots: dict[str, Protego | Problem] = {}

    def close(self) -> None:
        self._transport.close()

    def get(self, url: str, memory: Memory, allowance: Allowance) -> Response:
        """The whole thing, or a 304 if `memory` still holds. Anything else is a Problem."""

        def ask(target: Url) -> Response:
            self._check_robots(target)
            return self._ask(target, _conditions(memory, target.url), allowance)

        response = _follow(url, ask)
        is_unchanged = response.status == HTTPStatus.NOT_MODIFIED
        if response.status == HTTPStatus.OK or (is_unchanged and _conditions(memory, response.url)):
            return response
        raise _error(response.status)

    def _check_robots(self, target: Url) -> None:
        address = target._replace(path="/robots.txt", query=None).url
        if address not in self._robots:
            self._robots[address] = self._read_robots(address)
        rules = self._robots[address]
        if isinstance(rules, Problem):
            raise rules.with_traceback(None)
        if not rules.can_fetch(target.url, _PRODUCT):
            raise Forbidden(_("The site's robots.txt forbids this address."))

    def _read_robots(self, address: str) -> Protego | Problem:
        try:
            response = _follow(
                address, lambda target: self._ask(target, {}, lambda head: limits.ROBOTS_BYTES)
            )
        except Problem as problem:
            return problem
        if 200 <= response.status < 300:
            return Protego.parse(response.body.decode("utf-8-sig", "replace"))
        if 400 <= response.status < 500:
            return Protego.parse("")
        message = _("The site's robots.txt gave error {status}, so we may not visit the site.")
        return Problem(message, status=response.status)

    def _ask(self, target: Url, conditions: dict[str, str], allowance: Allowance) -> Response:
        if target.netloc in self._left_alone:
            raise Problem(_LEFT_ALONE)
        try:
            response = self._send(target, conditions, allowance)
        except Dropped:
            response = self._send(target, conditions, allowance)
        wait = _wait_asked(response)
        if wait is not None and wait <= limits.RETRY_AFTER_SECONDS:
            time.sleep(wait)
            response = self._send(target, conditions, allowance)
        if _wait_asked(response) is not None:
            self._left_alone.add(target.netloc)
            raise Problem(_LEFT_ALONE)
        return response

    def _send(self, target: Url, conditions: dict[str, str], allowance: Allowance) -> Response:
        if (wait := self._not_before.get(target.host, 0) - time.monotonic()) > 0:
            time.sleep(wait)
        try:
            return self._transport.get(target.url, self._headers | conditions, allowance)
        finally:
            self._not_before[target.host] = time.monotonic() + self._delay


def _user_agent() -> str:
    contact = "; ".join(filter(None, [folded(settings.OPERATOR), settings.CONTACT_EMAIL]))
    contact = quote(contact, safe=" @;,+&")
    return f"{_PRODUCT}/1.0 ({contact})" if contact else f"{_PRODUCT}/1.0"


def _conditions(memory: Memory, url: str) -> dict[str, str]:
    """A date says nothing about another file that the address now redirects to."""
    if memory.get("final_url") != url:
        return {}
    return {_CONDITIONS[name]: value for name, value in memory.get("validators", {}).items()}


def _follow(url: str, ask: Callable[[Url], Response]) -> Response:
    for _hop in range(limits.REDIRECTS + 1):
        response = ask(guard.checked(url))
        if response.status not in _REDIRECTS or "Location" not in response.headers:
            return response
        # Headers are read as Latin-1; this gives an accented address its bytes back.
        location = quote(response.headers["Location"], _PUNCTUATION, "latin-1")
        try:
            url = urljoin(response.url, location)
        except ValueError:
            url = ""
    raise Problem(_("The address redirects more than {most} times."), most=limits.REDIRECTS)


def _wait_asked(response: Response) -> float | None:
    if response.status not in _BUSY:
        return None
    asked = response.headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return float(asked)
    if (moment := parse_http_date_safe(asked)) is not None:
        return max(0, moment - time.time())
    return float("inf") if response.status == HTTPStatus.TOO_MANY_REQUESTS else None


def _error(status: int) -> Problem:
    kind = Missing if status in (HTTPStatus.NOT_FOUND, HTTPStatus.GONE) else Problem
    return kind(_("The site answered with error {status}."), status=status)
