"""The rights that we can state but not date, and those that a business lacks."""

from django.utils.translation import gettext as _

from tariffs.pricing.prices import HOUSEHOLD
from tariffs.switching.plan import Plan
from tariffs.wording import formats

from ._ways import cited


def undated_rights(plan: Plan) -> list[str]:
    law = plan.law
    rights = {
        law.hedged_percent: _(
            "You may leave a fixed price free of charge if the supplier's published hedging index "
            "(index zajištění obchodníka) is under %(figure)s %%, or if it publishes none. The "
            "contract ends on the last day of the month after the notice arrives."
        ),
        law.rise_warning_days: _(
            "A price rise has no effect unless you were told of it %(figure)s days ahead."
        ),
        law.renewal_warning_days: _(
            "If you weren't told of a renewal %(figure)s days ahead, the contract becomes "
            "open-ended. Its price is then the lower of your last one and the supplier's lowest "
            "open-ended one."
        ),
        law.withdrawal_days: _(
            "If you sign online, by phone or at the door, you may withdraw within %(figure)s days."
        ),
        law.supply_days_to_leave: _(
            "If you switch that way or through a broker, you may give free notice until "
            "%(figure)s days after supply starts."
        ),
    }
    last_resort = _(
        "If your supplier fails, your gas keeps flowing: the supplier of last resort takes over "
        "for a limited time (§ %(section)s)."
    )
    return [
        *(
            cited(message % {"figure": rule.figure}, rule)
            for rule, message in rights.items()
            if rule.protects(plan.comparison.query)
        ),
        last_resort % {"section": formats.section(law.last_resort_section)},
    ]


def rights_lacking(plan: Plan) -> str:
    query = plan.comparison.query
    if query.category == HOUSEHOLD:
        return ""
    sentences = [
        _(
            "Any business with an open-ended contract on the supplier's standard terms has "
            "%(months)s months' notice at most. For a spot contract, a term that renews itself or "
            "a contract just signed, the law gives a business no way out, so your contract decides."
        )
    ]
    if not query.sole_trader:
        sentences.append(
            _(
                "Only a sole trader, not a company, may leave over a price rise or a move, "
                "and has a cap on the penalty."
            )
        )
    return " ".join(sentences) % {"months": plan.law.notice_months.figure}
