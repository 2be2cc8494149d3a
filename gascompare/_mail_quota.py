"""Keeps a broken page from flooding the operator's mailbox."""

import fcntl
import json
import threading
import time
from contextlib import suppress
from hashlib import sha256

from django.conf import settings

HOURS = 6
MOST_MAILS = 10

# Workers share a file. Each also remembers, because a full disk may be the very error.
_sent_at: dict[str, float] = {}
_lock = threading.Lock()


def take(text: str) -> bool:
    """Whether this text may be mailed now. If so, it counts as mailed."""
    key = sha256(text.encode(errors="replace")).hexdigest()
    with _lock:
        may_send = None
        with suppress(OSError), (settings.DATA_DIR / "mailed-errors.json").open("a+") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            file.seek(0)
            with suppress(ValueError, TypeError, AttributeError):  # empty or damaged
                _sent_at.update({name: float(at) for name, at in json.load(file).items()})
            if may_send := _take_in_memory(key):
                file.truncate(0)
                json.dump(_sent_at, file)
        return _take_in_memory(key) if may_send is None else may_send


def _take_in_memory(key: str) -> bool:
    now = time.time()
    for old in [name for name, at in _sent_at.items() if abs(now - at) >= HOURS * 3600]:
        del _sent_at[old]
    if key in _sent_at or len(_sent_at) >= MOST_MAILS:
        return False
    _sent_at[key] = now
    return True
