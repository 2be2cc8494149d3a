import logging
import re

_QUERY_STRING = re.compile(r"\?\S[^\n]*?(?= HTTP/|$)", re.MULTILINE)
_PERSONAL = re.compile(r"(?:postcode|eic)=[^&\n]*|27ZG[0-9A-Z-]{12}", re.IGNORECASE)


class PrivateFormatter(logging.Formatter):
    """Query strings hold postcodes and EIC codes, so no log line may keep one."""

    def format(self, record: logging.LogRecord) -> str:
        return _PERSONAL.sub("…", _QUERY_STRING.sub("?…", super().format(record)))
