"""The ways out of a contract, in sentences."""

from datetime import date

from django.utils.translation import gettext as _

from tariffs.switching.dates import SENT, Way
from tariffs.switching.law import Rule
from tariffs.switching.plan import Move, Plan
from tariffs.wording import formats, labels


def cited(sentence: str, *rules: Rule) -> str:
    sections = ", ".join(formats.section(rule.section) for rule in rules)
    return f"{sentence.removesuffix('.')} (§{formats.NBSP}{sections})."


def _facts(way: Way) -> dict[str, object]:
    names = ("notice_by", "last_day", "start", "post_by", "sign_by", "arrive_from", "arrive_by")
    return {name: formats.day(getattr(way, name)) for name in names} | {"count": way.rule.figure}


def _deadline(way: Way) -> str:
    """Whether the notice must be sent or arrive, and the last day to post it."""
    if way.counts_when == SENT:
        message = _("Send notice by %(notice_by)s; the day you send it counts.")
    elif way.post_by:
        message = _("Your notice must arrive by %(notice_by)s, so post it by %(post_by)s.")
    else:
        message = _(
            "Your notice must arrive by %(notice_by)s. It is too late for the post, "
            "so hand it in or use a data box (datová schránka)."
        )
    if way.arrive_from:
        message += " " + _("It must not arrive before %(arrive_from)s.")
    return message % _facts(way)


def _outcome(way: Way, start: date | None) -> str:
    if start is None:
        message = _("Your contract then ends on %(last_day)s.")
    elif way.arrive_by:
        message = _("If it arrives by %(arrive_by)s, the new price can start on %(start)s.")
    else:
        message = _("The new price can start on %(start)s.")
    return message % (_facts(way) | {"start": formats.day(start)})


def _condition(way: Way) -> str:
    return {
        "lapsed": _("This holds only if your contract has become open-ended."),
        "moving": _("This holds once your right to use the premises has ended."),
    }.get(way.code, "")


def answer(move: Move) -> str:
    """The leading way, in the same words on every page and in the calendar."""
    way = move.plan.way
    if way is None:
        return ""
    return f"{_deadline(way)} {_outcome(way, move.start)} {_condition(way)}".strip()


def reason(way: Way) -> str:
    message = {
        "rise": _(
            "A price rise lets you leave free of charge if you send notice at least %(count)s days "
            "before it. Your contract then ends on %(last_day)s. "
            "A rise of regulated prices or taxes doesn't count."
        ),
        "fixed": _(
            "Notice is free until %(count)s days before your contract ends on %(last_day)s. "
            "After that it may renew itself."
        ),
        "just_signed": _(
            "A switch that you signed online, by phone, at the door or through a broker can be "
            "ended free of charge until %(count)s days after supply starts. The contract ends on "
            "%(last_day)s, or a month later if the notice arrives in the next month."
        ),
        "moving": _(
            "Someone who moves out pays no penalty, and needs no new supplier for these premises. "
            "The contract ends on day %(count)s of the month after the notice arrives."
        ),
    }.get(way.code) or _(
        "Months of notice: %(count)s, from the first of the month after it arrives. "
        "Your contract then ends on %(last_day)s."
    )
    return cited(message % _facts(way), way.rule)


def urgent(move: Move) -> list[str]:
    """What must be done beside the notice, for no day to be left without a contract."""
    way, found = move.plan.way, []
    if way is None or move.start is None:
        return []
    if way.sign_by:
        message = _(
            "Sign with the new supplier first, and then give notice. It files the switch %(days)s "
            "working days ahead, so signing after %(sign_by)s would leave you with no contract."
        )
        days = move.plan.law.filing_working_days.figure
        found.append(message % (_facts(way) | {"days": days}))
    if way.start and move.start > way.start:
        message = _(
            "This offer supplies gas only from %(date)s. "
            "Time your notice with the new supplier, so that you are not left without a contract."
        )
        found.append(message % {"date": formats.day(move.start)})
    return found


def risky_way(move: Move) -> str:
    way = move.plan.risky_way
    if way is None:
        return ""
    facts = _facts(way) | {"needed": formats.day(way.needed_from), "days": way.gap_days}
    sentences = [
        _(
            "Use this way only if the new supplier confirms in writing that it starts on "
            "%(needed)s. Your contract would end on %(last_day)s, but we can count on a new one "
            "only from %(start)s. Days with no contract: %(days)s. "
            "Drawing gas then is unauthorised."
        ),
    ]
    sentences.append(cited(_deadline(way), way.rule))
    if (cost := move.cost_of_waiting) is not None and cost > 0 and knows_the_rise(move.plan):
        facts["cost"] = formats.crowns(cost)
        sentences.append(_("Waiting for the safe way costs you %(cost)s."))
    return f"{_name(way)}: {_lower(' '.join(sentences) % facts)}"


def knows_the_rise(plan: Plan) -> bool:
    return not plan.contract.rise_on or plan.knows_prices_after_rise


def _name(way: Way) -> str:
    return str(labels.WAYS[way.code])


def _lower(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


def missed(plan: Plan) -> list[str]:
    found = []
    for way in [] if plan.way and plan.way.code == "moving" else plan.missed:
        if way.code != "fixed":
            message = (
                _("The deadline to escape the price rise passed on %(notice_by)s.")
                if way.code == "rise"
                else _("The deadline to leave a contract just signed passed on %(notice_by)s.")
            )
            found.append(cited(message % _facts(way), way.rule))
            continue
        message = _(
            "The deadline for free notice passed on %(notice_by)s. Ask your supplier whether the "
            "contract renews, which it may for up to %(months)s months. If it didn't warn you "
            "%(days)s days ahead, the contract becomes open-ended."
        )
        law = plan.law
        facts = {"months": law.renewal_months.figure, "days": law.renewal_warning_days.figure}
        found.append(cited(message % (_facts(way) | facts), way.rule, law.renewal_warning_days))
    return found


def other_ways(plan: Plan) -> list[str]:
    """The slower ways that leave no gap."""
    return [
        cited(
            f"{_name(way)}: {_lower(_deadline(way))} "
            + _outcome(way, None if plan.is_moving else way.start),
            way.rule,
        )
        for way in plan.open_ways
        if way is not plan.way and not way.leaves_a_gap
    ]


def rise_notice(plan: Plan) -> str:
    """For the result page, while the rise is ahead."""
    rise_on = plan.contract.rise_on
    if rise_on is None or rise_on <= plan.day:
        return ""
    return _("Your price rises on %(rise)s.") % {"rise": formats.day(rise_on)}
