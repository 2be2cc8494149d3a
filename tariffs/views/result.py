"""The ranking page, and the same as a download."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.utils.translation import gettext as _

from tariffs import spreadsheets
from tariffs.presentation import caveats, charts, export, labels, notices, savings
from tariffs.presentation.table import RankingTable
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.ranking import merged
from tariffs.pricing.what_if import near_edge
from tariffs.reading.fields import read_code
from tariffs.request.form import CURRENT_FIELDS, FILTER_FIELDS, MAX_PICKS

from .answered import Answered, answered
from .forms import MAIN_FIELDS, form_context, form_page

# More than a real market has; it keeps the page small when the catalogue is huge.
UNPRICED_NAMED = 200


@answered
def result(page: Answered) -> HttpResponse:
    if wanted := page.request.GET.get("format"):
        return _download(page, wanted)
    comparison, links = page.comparison, page.links
    context = {
        **form_context(page.form),
        **_headline(page),
        **notices.link_preview(comparison),
        **_tables(page),
        **_filters(page),
        **_unpriced(comparison),
        "area_names": {area.code: area.name for area in comparison.basis.catalogue.areas},
        "carried": links.pairs(without=MAIN_FIELDS),
        "band": comparison.basis.regulated_band(),
        "spot_origin": _spot_origin(comparison),
        "chart": charts.ranking_chart(comparison),
        "what_if_url": links.page("what_if"),
        "current_url": links.page("current"),
        "no_current_url": links.ranking(**dict.fromkeys(CURRENT_FIELDS)),
        "together_url": links.ranking(together=not comparison.query.together),
        "horizon_url": links.ranking(horizon=None if comparison.query.year_ahead else "12m"),
        "api_url": links.page("api_compare"),
    }
    return page.render("result.html", context)


def _headline(page: Answered) -> dict[str, Any]:
    comparison, first = page.comparison, page.comparison.cheapest
    standing = {"standing": savings.standing(comparison)}
    if first is None:
        return standing
    ties = 0
    while ties + 1 < len(comparison.offers) and comparison.offers[ties + 1].rank == 1:
        ties += 1
    # When the data casts doubt on the winner, the visitor needs the next sound offer too.
    sound = next((row for row in comparison.offers if not row.price_list.caveats), first)
    return standing | {
        "first": first,
        "first_url": page.links.bill(first.price_list),
        "first_caveats": caveats.caveats(comparison, first.price_list),
        "verdict": savings.verdict(comparison),
        "ties": ties,
        "offers_unpriced": sum(not comparison.reasons(item) for item, _why in comparison.unpriced),
        "sound": None if sound == first else sound,
        "sound_url": page.links.bill(sound.price_list),
        "edge_notice": notices.band_edge(near_edge(comparison.basis, first.price_list)),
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


def _filters(page: Answered) -> dict[str, Any]:
    comparison, links = page.comparison, page.links
    day, suppliers = comparison.query.day, comparison.basis.catalogue.suppliers
    return {
        "filter_carried": links.pairs(without=FILTER_FIELDS),
        "fixations": labels.FIXATIONS,
        "pricings": labels.PRICINGS,
        "suppliers": {name: name for name, start in suppliers.items() if start <= day},
        "hidden_rows": comparison.hidden_offers + comparison.hidden_reference,
        "no_filters_url": links.ranking(**dict.fromkeys(FILTER_FIELDS)),
        "relaxations": [
            (page.form.fields[name].label, count, links.ranking(**{name: None}))
            for name, count in comparison.relaxations.items()
        ],
    }


def _unpriced(comparison: Comparison) -> dict[str, Any]:
    groups: dict[object, list[str]] = {}
    for price_list, reason in comparison.unpriced[:UNPRICED_NAMED]:
        groups.setdefault(labels.UNPRICED[reason], []).append(price_list.name)
    return {"unpriced": groups, "unnamed": max(0, len(comparison.unpriced) - UNPRICED_NAMED)}


def _spot_origin(comparison: Comparison) -> str:
    shows_spot = any(item.is_spot for item in reversed(comparison.ranked_lists))
    return notices.spot_origin(comparison.basis) if shows_spot else ""


def _download(page: Answered, wanted: str) -> HttpResponse:
    try:
        extension = read_code(wanted, ("csv", "xlsx"))
    except ValidationError as error:
        page.form.add_error(None, f"format: {error.messages[0]}")
        return form_page(page.request, page.form)
    rows = export.ranking_rows(page.comparison, page.share_url())
    name = f"gascompare-{page.comparison.query.day}"
    return spreadsheets.download(rows, name, extension, _("Ranking"))
