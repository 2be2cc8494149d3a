"""What a switch costs and saves, in sentences. The ways out are worded in `_ways`."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.switching.plan import Move, Plan
from tariffs.wording import formats

from ._rights import rights_lacking as rights_lacking
from ._ways import answer as answer
from ._ways import cited, knows_the_rise
from ._ways import missed as missed
from ._ways import other_ways as other_ways
from ._ways import reason as reason
from ._ways import rise_notice as rise_notice
from ._ways import urgent as urgent

_DISTANT = timedelta(days=45)
_ROUNDING_CZK = 10


def _saves(amount: Decimal) -> str:
    message = _("saves you %(amount)s") if amount >= 0 else _("costs you %(amount)s more")
    return message % {"amount": formats.crowns(abs(amount))}


def first_year(move: Move) -> str:
    plan = move.plan
    if move.first_year is None:
        return ""
    message = _("In the twelve months from %(start)s, this offer %(saves)s, against staying.")
    sentences = [message % {"start": formats.day(move.start), "saves": _saves(move.first_year)}]
    if not knows_the_rise(plan):
        sentences.append(_("We don't know your price after the rise, so it isn't counted."))
    return " ".join(sentences)


def from_the_start(move: Move, at_todays_prices: Decimal | None) -> str:
    """Why the ranking's saving differs from that of the first real year."""
    if move.start is None or at_todays_prices is None:
        return ""
    if move.first_year is not None and abs(move.first_year - at_todays_prices) < _ROUNDING_CZK:
        return ""
    if move.plan.comparison.query.year_ahead:
        message = _("In the ranking, this offer %(saves)s over the next twelve months.")
    else:
        message = _("In the ranking, this offer %(saves)s a year, as if today's prices held.")
    message += " " + _(
        "But you can start only on %(start)s, so we count from that day, "
        "with the prices announced for that time."
    )
    return message % {"saves": _saves(at_todays_prices), "start": formats.day(move.start)}


def before_and_after(move: Move) -> str:
    """A fixation that ends doesn't run on at its price."""
    plan, sentences = move.plan, []
    is_promised = plan.comparison.promises_savings and move.can_be_signed and not plan.is_moving
    if plan.contract.end is None or not is_promised:
        return ""
    facts = {"end": formats.day(plan.contract.end), "start": formats.day(move.early_start)}
    if plan.fixed_until is None:
        return _("Your term ended on %(end)s, so check what you pay now.") % facts
    sentences.append(_("Your term ends on %(end)s."))
    if move.before_fixation_ends is not None and not plan.leaves_free_before_the_end:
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
    law, rule = plan.law, plan.law.penalty_percent
    if not rule.protects(plan.comparison.query):
        return _("The law doesn't limit a company's penalty. Look it up in your contract.")
    facts = {
        "cap": formats.czk(plan.penalty_cap),
        "percent": rule.figure,
        "days": plan.days_left,
        "period": formats.period(plan.early_start, plan.fixed_until),
        "since": formats.day(law.penalty_ban_from),
        "ban": formats.section(law.penalty_ban_section),
        "statement": formats.section(law.penalty_statement_section),
    }
    return " ".join(_penalty_sentences(plan)) % facts


def _penalty_sentences(plan: Plan) -> Iterator[str]:
    if plan.penalty_is_banned:
        yield _(
            "Your price is not fixed, so the supplier may charge no penalty (§ %(ban)s). "
            "The term still binds you: you can leave sooner only if the supplier agrees."
        )
        return
    if not plan.days_left:
        yield _("Your term ends before a new supplier could start, so leaving early gains nothing.")
        return
    if plan.penalty_cap is not None:
        message = _(
            "The supplier may charge at most %(cap)s: %(percent)s %% of the price of your gas for "
            "%(period)s (days: %(days)s)."
        )
        yield cited(message, plan.law.penalty_percent)
        yield _("The law uses OTE's planned consumption, which may differ a little from yours.")
    elif not plan.comparison.current:
        yield _("Give your current prices, and we work out the most that leaving early may cost.")
    yield _(
        "Paying the penalty ends the contract, and the supplier must tell you the sum if you ask "
        "(§ %(statement)s)."
    )
    if plan.contract.kind == "term":
        yield _(
            "If you signed on %(since)s or later, the penalty is zero, because your price is not "
            "fixed (§ %(ban)s). The term then still binds you."
        )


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


def distant_start(move: Move) -> str:
    start = move.start
    if start is None or start - move.plan.day <= _DISTANT:
        return ""
    message = _("This offer may be gone by %(start)s. Ask whether its price holds for that start.")
    return message % {"start": formats.day(start)}
