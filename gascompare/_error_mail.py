"""Errors by mail, made only of names and lines of code.

Django's AdminEmailHandler sends the request and the exception's message. Either can hold a
postcode or a line of an invoice.
"""

import logging
from collections.abc import Iterator
from traceback import format_tb

from . import _mail, _mail_quota

_CLOSING = (
    "The log has the error's message, which is left out here because it could quote a visitor.\n"
    f"This error will not be mailed again for {_mail_quota.HOURS} hours.\n"
)


class ErrorMailHandler(logging.Handler):
    def handle(self, record: logging.LogRecord) -> bool:
        """Without the handler's lock, so that a slow mail server holds up only one request."""
        if _is_someone_elses_fault(record):
            return False
        error = record.exc_info[1] if record.exc_info else None
        place = f"Logged by {record.name} at {record.pathname}, line {record.lineno}."
        mail_error(f"an error in {record.name}", error, place)
        return True


def _is_someone_elses_fault(record: logging.LogRecord) -> bool:
    """Anyone can send a forged host name or too large a form, and a 503 only says "busy"."""
    is_refusal = record.name.startswith("django.security.")
    return is_refusal or (getattr(record, "status_code", None) == 503 and not record.exc_info)


def mail_error(subject: str, error: BaseException | None, introduction: str) -> None:
    """`subject` and `introduction` are sent as they are, so they must not hold any input."""
    if not _mail.is_set_up():
        return
    body = "\n\n".join([introduction, *map(_described, _with_causes(error)), _CLOSING])
    if _mail_quota.take(body):
        _mail.tell_operator(f"{subject} ({type(error).__name__})" if error else subject, body)


def _with_causes(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def _described(error: BaseException) -> str:
    frames = "".join(format_tb(error.__traceback__))
    return f"{type(error).__module__}.{type(error).__qualname__}\n{frames}".rstrip()
