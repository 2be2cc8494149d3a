"""The deadline as a calendar file: a price alert that needs no account."""

from datetime import timedelta
from hashlib import sha256

from django.utils import timezone
from django.utils.translation import gettext as _
from icalendar import Alarm, Calendar, Event

from tariffs.pricing.days import ONE_DAY
from tariffs.switching.dates import Way
from tariffs.switching.plan import Move

from . import switching

_DAYS_AHEAD = 7
_HOUR = timedelta(hours=9)


def _one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def calendar_file(move: Move, way: Way, link: str) -> bytes:
    """`link` has no date, so it shows the prices of the day on which it is opened."""
    summary = _("Gas: last day to give notice")
    paragraphs = [
        switching.answer(move),
        switching.reason(way),
        *switching.urgent(move),
        _("The offer you looked at: %(name)s.") % {"name": move.offer.name},
        _("Check today's prices before you sign: %(link)s") % {"link": link},
    ]
    alarm = Alarm()
    alarm.add("action", "DISPLAY")
    alarm.add("description", summary)
    days = max(1, min(_DAYS_AHEAD, (way.notice_by - move.plan.day).days - 1))
    alarm.add("trigger", _HOUR - timedelta(days))
    event = Event()
    event.add("uid", sha256(f"{link}{way.notice_by}".encode()).hexdigest()[:32] + "@gascompare")
    event.add("dtstamp", timezone.now())
    event.add("dtstart", way.notice_by)
    event.add("dtend", way.notice_by + ONE_DAY)
    event.add("summary", summary)
    event.add("description", "\n".join(map(_one_line, paragraphs)))
    event.add("url", link)
    event.add_component(alarm)
    calendar = Calendar()
    calendar.add("prodid", "-//gascompare//reminder//EN")
    calendar.add("version", "2.0")
    calendar.add_component(event)
    return bytes(calendar.to_ical())
