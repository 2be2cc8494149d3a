"""A plan to switch, in sentences."""

from datetime import timedelta
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.pricing.prices import HOUSEHOLD
from tariffs.switching.dates import Way
from tariffs.switching.law import Rule
from tariffs.switching.plan import Move, Plan
from tariffs.wording import formats

_DISTANT = timedelta(days=45)
_ROUNDING_CZK = 10


def _cited(sentence: str, *rules: Rule) -> str:
    sections = ", ".join(formats.section(rule.section) for rule in rules)
    return f"{sentence.removesuffix('.')} (§{formats.NBSP}{sections})."


def _facts(way: Way) -> dict[str, object]:
    days = {name: formats.day(getattr(way, name)) for name in ("notice_by", "last_day", "start")}
    return days | {"count": way.rule.figure}


def answer(move: Move) -> str:
    way = move.plan.way
    if way is None:
        return ""
    if way.code == "lapsed":
        message = _(
            "If your contract has become open-ended, give notice by %(notice_by)s, "
            "and the new price can start on %(start)s."
        )
    else:
        message = _("Send notice by %(notice_by)s, and the new price can start on %(start)s.")
    return message % (_facts(way) | {"start": formats.day(move.start)})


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
    }.get(way.code) or _(
        "The notice must reach the supplier by that day, so send it earlier. "
        "Months of notice: %(count)s, from the first of the next month."
    )
    return _cited(message % _facts(way), way.rule)


def urgent(move: Move) -> list[str]:
    way, found = move.plan.way, []
    if way and way.leaves_a_gap:
        message = _(
            "Call a new supplier at once, before you send notice. Your contract would end on "
            "%(last_day)s, but a switch is filed %(days)s working days ahead "
            "(decree 349/2015, § %(section)s), which leaves you without one until %(start)s."
        )
        rule = move.plan.law.filing_working_days
        found.append(
            message
            % (_facts(way) | {"days": rule.figure, "section": formats.section(rule.section)})
        )
    if way and move.start and move.start > way.start:
        message = _(
            "This offer supplies gas only from %(date)s. "
            "Time your notice with the new supplier, so that you are not left without a contract."
        )
        found.append(message % {"date": formats.day(move.start)})
    return found


def missed(plan: Plan) -> list[str]:
    found = []
    for way in plan.missed:
        if way.code == "rise":
            message = _("The deadline to escape the price rise passed on %(notice_by)s.")
            found.append(_cited(message % _facts(way), way.rule))
            continue
        message = _(
            "The deadline for free notice passed on %(notice_by)s. Ask your supplier whether the "
            "contract renews, which it may for up to %(months)s months. If it didn't warn you "
            "%(days)s days ahead, the contract becomes open-ended."
        )
        law = plan.law
        facts = {"months": law.renewal_months.figure, "days": law.renewal_warning_days.figure}
        found.append(_cited(message % (_facts(way) | facts), way.rule, law.renewal_months))
    return found


def other_ways(plan: Plan) -> list[str]:
    messages = {
        "rise": _(
            "The price rise is another free way out: "
            "notice by %(notice_by)s, to start on %(start)s."
        ),
        "lapsed": _("If it becomes open-ended: notice by %(notice_by)s, to start on %(start)s."),
    }
    usual = _("If you miss it: notice by %(notice_by)s, to start on %(start)s.")
    earlier = _("The usual way is slower: notice by %(notice_by)s, to start on %(start)s.")
    return [
        _cited(
            messages.get(
                way.code, usual if plan.way and way.notice_by > plan.way.notice_by else earlier
            )
            % _facts(way),
            way.rule,
        )
        for way in plan.open_ways
        if way is not plan.way
    ]


def rise_notice(plan: Plan) -> str:
    """For the result page, while the deadline is ahead."""
    if plan.rise is None:
        return ""
    message = _("Your price rises on %(rise)s. To leave free of charge, send notice by %(by)s.")
    return message % {
        "rise": formats.day(plan.contract.rise_on),
        "by": formats.day(plan.rise.notice_by),
    }


def _saves(amount: Decimal) -> str:
    message = _("saves you %(amount)s") if amount >= 0 else _("costs you %(amount)s more")
    return message % {"amount": formats.crowns(abs(amount))}


def first_year(move: Move) -> str:
    plan = move.plan
    if move.first_year is None:
        return ""
    message = _("In the twelve months from %(start)s, this offer %(saves)s, against staying.")
    sentences = [message % {"start": formats.day(move.start), "saves": _saves(move.first_year)}]
    if plan.contract.rise_on and not plan.knows_prices_after_rise:
        sentences.append(_("We don't know your price after the rise, so it isn't counted."))
    return " ".join(sentences)


def from_the_start(move: Move, at_todays_prices: Decimal | None) -> str:
    """Follows the ranking's saving, which knows neither the start nor announced prices."""
    if move.start is None or at_todays_prices is None:
        return ""
    facts = {"start": formats.day(move.start)}
    if move.first_year is None or abs(move.first_year - at_todays_prices) < _ROUNDING_CZK:
        return _("It can start on %(start)s.") % facts
    facts["saves"] = _saves(move.first_year)
    if move.plan.comparison.query.year_ahead:  # announced prices are in both figures
        return _("The year from its real start, %(start)s, %(saves)s.") % facts
    return _("With announced prices, the year from %(start)s %(saves)s.") % facts


def before_and_after(move: Move) -> str:
    """A fixation that ends doesn't run on at its price."""
    plan, sentences = move.plan, []
    if plan.contract.end is None or not (plan.comparison.promises_savings and move.can_be_signed):
        return ""
    facts = {"end": formats.day(plan.contract.end), "start": formats.day(move.early_start)}
    if plan.fixed_until is None:
        return _("Your fixation ended on %(end)s, so check what you pay now.") % facts
    sentences.append(_("Your fixation ends on %(end)s."))
    if move.before_fixation_ends is not None:
        facts["before"] = _saves(move.before_fixation_ends)
        sentences.append(_("From %(start)s until then, this offer %(before)s, before any penalty."))
    if move.after_fixation_ends is None or plan.list_after_fixation is None:
        sentences.append(_("We don't know what you would pay after it."))
    else:
        facts["name"], facts["after"] = (
            plan.list_after_fixation.name,
            _saves(move.after_fixation_ends),
        )
        facts["total"] = formats.crowns(plan.year_after_fixation)
        sentences.append(
            _(
                "The year after it would cost %(total)s at the open-ended price (%(name)s), "
                "and this offer %(after)s."
            )
        )
    return " ".join(sentences) % facts


def penalty(plan: Plan) -> str:
    rule = plan.law.penalty_percent
    if not rule.protects(plan.comparison.query):
        return _("The law doesn't limit a company's penalty. Look it up in your contract.")
    if plan.penalty_cap is None:
        return _("Give your current prices, and we work out the most that leaving early may cost.")
    message = _(
        "The supplier may charge at most %(cap)s and no damages: %(percent)s %% of the price of "
        "your gas for the %(days)s days left. It may charge nothing unless the price is fixed for "
        "the whole term."
    )
    facts = {"cap": formats.czk(plan.penalty_cap), "percent": rule.figure, "days": plan.days_left}
    return _cited(message % facts, rule)


def now_or_wait(move: Move) -> str:
    gain = move.gain_from_leaving_now
    if gain is None:
        return ""
    facts = {"amount": formats.crowns(abs(gain)), "start": formats.day(move.early_start)}
    if gain > 0:
        sentences = [
            _("Leaving now pays, by %(amount)s."),
            _("Have your supplier confirm the penalty, and ask the new one to start on %(start)s."),
        ]
    else:
        sentences = [_("Wait: leaving now would cost you %(amount)s more.")]
        if (at_cap := move.gain_at_the_cap) and at_cap > 0:
            facts["at_cap"] = formats.crowns(at_cap)
            sentences.append(_("At the lawful penalty, it would pay by %(at_cap)s."))
    return " ".join(sentences) % facts


def rights_lacking(plan: Plan) -> str:
    query, law = plan.comparison.query, plan.law
    if query.category == HOUSEHOLD:
        return ""
    rules = {
        "notice": law.notice_months,
        "rise": law.days_before_rise,
        "penalty": law.penalty_percent,
        "spot": law.spot_notice_months,
        "end": law.days_before_end,
        "withdrawal": law.withdrawal_days,
    }
    sections = {name: formats.section(rule.section) for name, rule in rules.items()}
    lacking = _(
        "A business has no legal right to short notice on a spot contract (§ %(spot)s), to notice "
        "before a fixed contract renews (§ %(end)s), or to withdraw (§ %(withdrawal)s). "
        "For those, your contract decides."
    )
    companies = _(
        "Only a sole trader has the limit on notice (§ %(notice)s), the way out of a price rise "
        "(§ %(rise)s) and the cap on the penalty (§ %(penalty)s), so we give a company no dates."
    )
    return (lacking if query.sole_trader else f"{lacking} {companies}") % sections


def distant_start(move: Move) -> str:
    start = move.start
    if start is None or start - move.plan.day <= _DISTANT:
        return ""
    message = _("This offer may be gone by %(start)s. Ask whether its price holds for that start.")
    return message % {"start": formats.day(start)}
