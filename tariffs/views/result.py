"""The ranking page, and the same as a download."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.utils.translation import gettext as _

from tariffs import spreadsheets
from tariffs.presentation import (
    _advance_check,
    _provenance,
    _switching_card,
    advice,
    caveats,
    charts,
    export,
    notices,
    savings,
    tags,
)
from tariffs.presentation.table import SORTINGS, RankingTable
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.ranking import RankedOffer, merged
from tariffs.pricing.what_if import near_edge
from tariffs.reading.fields import read_code
from tariffs.request.consumption import consumption_parameters
from tariffs.request.form import FILTER_FIELDS, MAX_PICKS
from tariffs.request.links import as_pairs
from tariffs.switching.plan import Move, Plan
from tariffs.wording import formats, labels

from .answered import Answered, answered
from .current import OWN_FIELDS
from .forms import MAIN_FIELDS, form_context, form_page

# More than a real market has; it keeps the page small when the catalogue is huge.
UNPRICED_NAMED = 200
_ANY_FIXATION = tuple(code for code in labels.FIXATIONS if code != "none")


@answered
def result(page: Answered) -> HttpResponse:
    if wanted := page.request.GET.get("format"):
        return _download(page, wanted)
    comparison, links = page.comparison, page.links
    tables = _tables(page)
    order = _order(tables["tables"].values())
    context = {
        **form_context(page.form),
        **_headline(page),
        **notices.link_preview(comparison),
        **tables,
        **_filters(page),
        **_unpriced(comparison),
        **_chart(page, [row for table in tables["tables"].values() for row in table.shown]),
        "area_names": {area.code: area.name for area in comparison.basis.catalogue.areas},
        # A confirmation holds for the figures it was given for, which this form can change.
        "carried": links.pairs(without=[*MAIN_FIELDS, "confirm"]),
        "source_carried": as_pairs(consumption_parameters(comparison.query)),
        "invoice_url": links.page("invoice"),
        "band": comparison.basis.regulated_band(),
        "spot_origin": _spot_origin(comparison),
        "what_if_url": links.page("what_if"),
        "current_url": links.page("current"),
        "no_current_url": links.ranking(**dict.fromkeys([*OWN_FIELDS, "confirm"])),
        "together_url": links.ranking(together=not comparison.query.together),
        "horizon_url": links.ranking(horizon=None if comparison.query.year_ahead else "12m"),
        "share_url": page.share_url(**order),
        "download_url": links.ranking(**order),
        "api_url": links.page("api_compare"),
    }
    return page.render("result.html", context)


def _card(page: Answered, row: RankedOffer) -> dict[str, Any]:
    comparison, item = page.comparison, row.price_list
    return {
        "item": item,
        "bill": row.bill,
        "url": page.links.bill(item),
        "switch_url": page.links.switch(item),
        "kinds": [labels.RECOMMENDATIONS[kind] for kind in comparison.advice.kinds_of(item)],
        "tags": tags.tags(comparison, item),
        "is_second_hand": _provenance.is_second_hand(item),
        "saving": _switching_card.short_saving(Move.to(comparison, item), row),
    }


def _headline(page: Answered) -> dict[str, Any]:
    comparison, lead = page.comparison, page.comparison.advice.lead
    standing = {
        "standing": savings.standing(comparison),
        "worked_from": savings.worked_from(comparison),
        "advance_check": _advance_check.in_words(Plan(comparison)),
    }
    if lead is None:
        return standing
    first, *alternatives = (_card(page, row) for row in comparison.advice.rows)
    item = lead.price_list
    doubts = [words for tag, words in tags.explained(comparison, item) if tag.tone == tags.WARNING]
    return standing | {
        **_switching_card.lead_context(Move.to(comparison, item), lead),
        "lead": first,
        "alternatives": alternatives,
        "doubts": [] if comparison.advice.best else doubts,
        "note": f"{formats.text(item.note_at(comparison.basis.mwh))} {caveats.bonus(item)}".strip(),
        "strip": advice.strip(comparison, lead),
        "against_median": advice.against_median(comparison, lead),
        "age": advice.age(comparison, lead),
        "passed_over": advice.passed_over(comparison),
        "worked_from": savings.worked_from(comparison, item),
        "ties": comparison.candidates.totals.count(lead.bill.total) - 1,
        "ended_since": page.ended_since(item),
        "lead_is_hidden": comparison.query.filters.best and item not in comparison.offers.unranked,
        "edge_notice": notices.band_edge(near_edge(comparison.basis, item)),
    }


def _chart(page: Answered, shown: list[RankedOffer]) -> dict[str, Any]:
    drawn = charts.drawn_lists(page.comparison)
    others = {
        row.price_list.id: row.price_list.name for row in shown if row.price_list not in drawn
    }
    return {
        **page.chart_links(),
        "chart": charts.ranking_chart(page.comparison),
        "drawn": drawn,
        "undrawn": others.items(),
        "most_curves": charts.MOST_CURVES,
        "curve_carried": page.links.pairs(without=["curve"]),
    }


def _tables(page: Answered) -> dict[str, Any]:
    comparison = page.comparison
    rankings = {"offers": comparison.offers, "reference": comparison.reference}
    if comparison.query.together:
        rankings = {"offers": merged(*rankings.values())}
    tables = {
        name: RankingTable(rows, comparison, page.links, page.request.GET, name)
        for name, rows in rankings.items()
        if rows
    }
    shown = {row.price_list.id for table in tables.values() for row in table.shown}
    elsewhere = [("pick", pick) for pick in comparison.query.picks if pick not in shown]
    return {
        "tables": tables,
        "pick_carried": page.links.pairs(without=["pick"]) + elsewhere,
        "max_picks": MAX_PICKS,
    }


def _order(tables: Iterable[RankingTable]) -> dict[str, str]:
    return {table.prefixed_order_by_field: str(table.order_by) for table in tables}


def _filters(page: Answered) -> dict[str, Any]:
    comparison, links = page.comparison, page.links
    filters, suppliers = (
        comparison.query.filters,
        comparison.basis.catalogue.suppliers_on(links.day),
    )
    only_fixed = filters.fixation == _ANY_FIXATION
    return {
        "filter_carried": links.pairs(without=FILTER_FIELDS),
        "fixations": labels.FIXATIONS,
        "pricings": labels.PRICINGS,
        "suppliers": {name: name for name in suppliers},
        "sortings": SORTINGS,
        "sort": page.request.GET.get("sort"),
        "quick_filters": [
            (
                _("Fixed price"),
                only_fixed,
                links.ranking(fixation=() if only_fixed else _ANY_FIXATION),
            ),
            (
                _("No commitment"),
                filters.no_commitment,
                links.ranking(no_commitment=not filters.no_commitment),
            ),
        ],
        "hidden_rows": comparison.hidden_offers + comparison.hidden_reference,
        "no_filters_url": links.ranking(**dict.fromkeys(FILTER_FIELDS)),
        "relaxations": [
            (page.form.fields[name].label, count, links.ranking(**{name: None}))
            for name, count in comparison.relaxations.items()
        ],
    }


def _unpriced(comparison: Comparison) -> dict[str, Any]:
    """Reference lists are few, and stay in sight even when they can't be priced."""
    groups: dict[object, list[str]] = {}
    reference = [entry for entry in comparison.unpriced if comparison.reasons(entry.price_list)]
    offers = comparison.unpriced[: len(comparison.unpriced) - len(reference)]
    for price_list, reason in offers[:UNPRICED_NAMED]:
        groups.setdefault(labels.UNPRICED[reason], []).append(price_list.name)
    return {
        "unpriced": groups,
        "unnamed": max(0, len(offers) - UNPRICED_NAMED),
        "offers_unpriced": len(offers),
        "unpriced_reference": [(item.name, labels.UNPRICED[why]) for item, why in reference],
    }


def _spot_origin(comparison: Comparison) -> str:
    shows_spot = any(item.is_spot for item in reversed(comparison.ranked_lists))
    return notices.spot_origin(comparison.basis) if shows_spot else ""


def _download(page: Answered, wanted: str) -> HttpResponse:
    try:
        extension = read_code(wanted, ("csv", "xlsx"))
    except ValidationError as error:
        page.form.add_error(None, f"format: {error.messages[0]}")
        return form_page(page.request, page.form)
    tables = _tables(page)["tables"].values()
    in_order = [table.data.data for table in tables]
    rows = export.ranking_rows(page.comparison, page.share_url(**_order(tables)), in_order)
    name = f"gascompare-{page.comparison.query.day}"
    return spreadsheets.download(rows, name, extension, _("Ranking"))
