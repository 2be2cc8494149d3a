"""The days to act as a calendar file: a reminder that needs no account."""

from datetime import date, timedelta
from hashlib import sha256

from django.utils import timezone
from django.utils.translation import gettext as _
from icalendar import Alarm, Calendar, Event

from tariffs.pricing.days import ONE_DAY
from tariffs.switching.dates import Way
from tariffs.switching.plan import Move

from . import switching

_DAYS_AHEAD = 7
_MORNING = timedelta(hours=9)


def _one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _alarm(day: date, words: str) -> Alarm | None:
    """At nine, a week ahead or as much of that as is left. On the day itself, within two hours."""
    now = timezone.localtime()
    days_left = (day - now.date()).days
    if days_left:
        trigger = _MORNING - timedelta(days=min(_DAYS_AHEAD, days_left - 1))
    else:
        trigger = max(_MORNING, timedelta(hours=now.hour + 2))
    if trigger >= ONE_DAY:
        return None
    alarm = Alarm()
    alarm.add("action", "DISPLAY")
    alarm.add("description", words)
    alarm.add("trigger", trigger)
    return alarm


def _days_to_act(way: Way, today: date) -> list[tuple[date, str]]:
    if way.post_by and way.post_by >= today:
        days = [(way.post_by, _("Gas: last day to post the notice"))]
    else:
        days = [(way.notice_by, _("Gas: last day to hand in the notice"))]
    if way.sign_by and today <= way.sign_by < days[0][0]:
        days.append((way.sign_by, _("Gas: last day to sign with the new supplier")))
    return days


def calendar_file(move: Move, way: Way, link: str) -> bytes:
    """`link` has no date, so it shows the prices of the day on which it is opened."""
    paragraphs = [switching.answer(move), switching.reason(way), *switching.urgent(move)]
    if move.start:
        paragraphs.append(_("The offer you looked at: %(name)s.") % {"name": move.offer.name})
        paragraphs.append(_("Check today's prices before you sign: %(link)s") % {"link": link})
    calendar = Calendar()
    calendar.add("prodid", "-//gascompare//reminder//EN")
    calendar.add("version", "2.0")
    for day, summary in _days_to_act(way, timezone.localdate()):
        event = Event()
        event.add("uid", sha256(f"{link}{day}".encode()).hexdigest()[:32] + "@gascompare")
        event.add("dtstamp", timezone.now())
        event.add("dtstart", day)
        event.add("dtend", day + ONE_DAY)
        event.add("summary", summary)
        event.add("description", "\n".join(map(_one_line, paragraphs)))
        event.add("url", link)
        if alarm := _alarm(day, summary):
            event.add_component(alarm)
        calendar.add_component(event)
    return bytes(calendar.to_ical())
