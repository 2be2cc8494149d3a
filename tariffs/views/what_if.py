"""How the answer changes with consumption, announced prices and the spot price."""

from typing import Any

from django.http import HttpResponse

from tariffs.presentation import caveats, notices, tags
from tariffs.pricing.advice.flags import Judge
from tariffs.pricing.advice.leaders import leaders
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.crossings import stays_cheapest
from tariffs.pricing.pricer import bill_or_none
from tariffs.pricing.spot_risk import spot_risks
from tariffs.pricing.what_if import LESS_GAS, MORE_GAS, near_edge, scenario
from tariffs.wording import labels

from .answered import Answered, answered

LEADERS = 5
MOST_ROWS = 30


@answered
def what_if(page: Answered) -> HttpResponse:
    comparison, basis = page.comparison, page.comparison.basis
    first = comparison.advice.lead
    # When nothing is sound, the page follows the cheapest offers, as the ranking does.
    judge = comparison.judge if comparison.advice.best else None
    intervals = leaders(comparison, sound_only=bool(judge))
    spot_lists = [item for item in comparison.offers.price_lists if item.is_spot]
    context = {
        **_scenarios(comparison, judge),
        "form": page.form,
        "first": first,
        "sound_only": bool(judge),
        "first_caveats": first and caveats.caveats(comparison, first.price_list),
        "span": first and stays_cheapest(intervals, first.price_list, basis.mwh),
        "intervals": [(interval, interval.holds(basis.mwh)) for interval in intervals],
        "edge_notice": first and notices.band_edge(near_edge(basis, first.price_list)),
        "changes": _changes(comparison),
        "ending": list(filter(comparison.year_ahead.ends_unannounced, comparison.contenders))[
            :MOST_ROWS
        ],
        "profile": labels.PROFILES[comparison.year_ahead.profile.kind],
        "horizon_url": page.links.ranking(horizon="12m"),
        "spot_origin": notices.spot_origin(basis),
        "spot_carried": page.links.pairs(without=["spot", "confirm"]),
        "risks": spot_risks(comparison, spot_lists[:MOST_ROWS]),
    }
    return page.render("what_if.html", context)


def _scenarios(comparison: Comparison, judge: Judge | None) -> dict[str, Any]:
    less = scenario(comparison.basis, comparison.contenders, LESS_GAS, judge)
    more = scenario(comparison.basis, comparison.contenders, MORE_GAS, judge)
    rows = dict.fromkeys(comparison.advice.rows + comparison.offers[:LEADERS])
    leading = [
        (item, tags.tags(comparison, item), less.totals[item.id], bill.total, more.totals[item.id])
        for _rank, item, bill in rows
    ]
    return {"less": less, "more": more, "leaders": leading}


def _changes(comparison: Comparison) -> list[dict[str, Any]]:
    ahead, on_the_date = comparison.year_ahead, comparison.on_the_date
    changing = [item for item in comparison.contenders if ahead.price_changes(item)]
    return [
        {
            "price_list": item,
            "from": ahead.price_changes(item)[0],
            "now": now.total,
            "ahead": later.total if (later := bill_or_none(ahead, item)) else None,
        }
        for item in changing[:MOST_ROWS]
        if (now := bill_or_none(on_the_date, item))
    ]
