"""The answer to "Is my advance right?"."""

from django.utils.translation import gettext as _

from tariffs.pricing.consumption.sources import Advance
from tariffs.switching._advance import check_advance
from tariffs.switching.plan import Plan
from tariffs.wording import formats

from ._ways import knows_the_rise


def in_words(plan: Plan) -> str:
    query, found = plan.comparison.query, check_advance(plan)
    if query.my_advance is None:
        return ""
    if isinstance(query.source, Advance):
        return _("We can't check it, because we estimated your consumption from an advance.")
    if found is None:
        return _("We can't check it without current prices that we can rely on.")
    sentences = [
        _("If you stay, the next twelve months cost %(year)s, so it should be %(needed)s a month.")
    ]
    if round(found.balance) > 0:
        sentences.append(_("At %(paid)s, expect arrears of about %(balance)s."))
    elif round(found.balance) < 0:
        sentences.append(_("At %(paid)s, expect a refund of about %(balance)s."))
        sentences.append(_("You may ask your supplier for a lower advance (§ %(section)s)."))
    else:
        sentences.append(_("Yours is just right."))
    if not knows_the_rise(plan):
        sentences.append(_("We don't know your price after the rise, so it isn't counted."))
    if plan.fixation_ends_within_a_year:
        sentences.append(
            _("After your term, we count with %(name)s.")
            if plan.list_after_fixation
            else _("We carry your prices on after your term ends, though they may change then.")
        )
    return " ".join(sentences) % {
        "year": formats.czk(found.year),
        "needed": formats.czk(found.needed),
        "paid": formats.crowns(query.my_advance),
        "balance": formats.czk(abs(found.balance)),
        "section": formats.section(plan.law.advance_section),
        "name": plan.list_after_fixation and plan.list_after_fixation.name,
    }
