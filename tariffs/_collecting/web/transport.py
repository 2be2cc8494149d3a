"""One request, on a guarded connection that is kept alive, within limits on time and bytes."""

import http.client
import io
import socket
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import certifi
import urllib3
from django.utils.translation import gettext_lazy as _
from urllib3 import exceptions
from urllib3.connection import HTTPConnection, HTTPSConnection

from . import guard, limits
from .problem import Problem

_CHUNK_BYTES = 64 * 1024

# How much to read of a body, given its beginning.
Allowance = Callable[[bytes], int]


@dataclass(frozen=True, slots=True)
class Response:
    url: str
    status: int
    headers: Mapping[str, str]
    body: bytes
    is_cut: bool


class Dropped(Problem):
    """The server closed the connection without a word, as it may do with an idle one."""


class _TimedReader(io.RawIOBase):
    """A socket's time-out starts anew with each byte, so it would never stop a trickle."""

    def __init__(self, raw: Any) -> None:
        self._raw = raw
        self._deadline = time.monotonic() + limits.RESPONSE_SECONDS

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int | None:
        if time.monotonic() > self._deadline:
            raise TimeoutError
        count: int | None = self._raw.readinto(buffer)
        return count

    def close(self) -> None:
        self._raw.close()
        super().close()


class _TimedResponse(http.client.HTTPResponse):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fp = io.BufferedReader(_TimedReader(self.fp.detach()))


class _Connection(HTTPConnection):
    response_class = _TimedResponse

    def _new_conn(self) -> socket.socket:
        return guard.connect(self.host, self.port)


class _SecureConnection(_Connection, HTTPSConnection):
    pass


class _Pool(urllib3.HTTPConnectionPool):
    ConnectionCls = _Connection


class _SecurePool(urllib3.HTTPSConnectionPool):
    ConnectionCls = _SecureConnection


class Transport:
    """urllib3 keeps no cookies, and reads no proxy or netrc from the environment."""

    def __init__(self) -> None:
        self._pools = urllib3.PoolManager(ca_certs=certifi.where())
        self._pools.pool_classes_by_scheme = {"http": _Pool, "https": _SecurePool}

    def close(self) -> None:
        self._pools.clear()

    def get(self, url: str, headers: dict[str, str], allowance: Allowance) -> Response:
        try:
            answer = self._pools.request(
                "GET",
                url,
                headers=headers,
                timeout=limits.SILENT_SECONDS,
                retries=False,
                redirect=False,
                preload_content=False,
            )
            body, is_cut = _read(answer, allowance)
        except (exceptions.HTTPError, http.client.HTTPException, OSError, ValueError) as error:
            raise _problem(error) from None
        return Response(url, answer.status, answer.headers, body, is_cut)


def _read(answer: urllib3.BaseHTTPResponse, allowance: Allowance) -> tuple[bytes, bool]:
    body = io.BytesIO()
    try:
        head = answer.read(_CHUNK_BYTES)
        body.write(head)
        most = allowance(head) if answer.status == http.HTTPStatus.OK else _CHUNK_BYTES
        while body.tell() <= most and (chunk := answer.read(_CHUNK_BYTES)):
            body.write(chunk)
        return body.getvalue(), body.tell() > most
    finally:
        # A body read to its end has already given its connection back for the next request.
        answer.close()
        answer.release_conn()


def _problem(error: Exception) -> Problem:
    causes = (error, *error.args)
    if any(isinstance(cause, exceptions.TimeoutError | TimeoutError) for cause in causes):
        return Problem(_("The site took too long to answer."))
    if any(isinstance(cause, socket.gaierror) for cause in causes):
        return Problem(_("The site's name was not found."))
    if isinstance(error, exceptions.SSLError):
        return Problem(_("The site's certificate or encryption is not valid."))
    if any(isinstance(cause, ConnectionResetError | BrokenPipeError) for cause in causes):
        return Dropped(_("The site closed the connection."))
    return Problem(_("The site gave no answer, or a broken one."))
