"""The whole ranking as spreadsheet rows. Each row repeats the inputs, so it stands on its own."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.pricing.advice.flags import guarantee
from tariffs.pricing.bill import Bill
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.money import plain
from tariffs.pricing.pricer import totals_by_id
from tariffs.pricing.prices import PriceList
from tariffs.pricing.ranking import RankedOffer, merged
from tariffs.spreadsheets import Cell
from tariffs.wording import labels

from . import caveats, consumption, notices, savings

Cells = dict[str, Cell]

# A line that was added after the sums goes last, so that no column moves under a script.
_AFTER_SUMS = Bill._fields.index("total") + 1
_AMOUNTS, _ADDED_LINES = Bill._fields[:_AFTER_SUMS], Bill._fields[_AFTER_SUMS:]


def _inputs(comparison: Comparison, link: str) -> Cells:
    basis, query = comparison.basis, comparison.query
    yes, no = _("yes"), _("no")
    warnings = [warning.message for warning in notices.warnings(comparison)]
    return {
        _("Distribution area"): basis.area.name,
        _("Customer"): str(labels.CATEGORIES[query.category]),
        _("Consumption (kWh a year)"): plain(basis.kwh),
        _("Prices on the date"): query.day,
        _("Conversion factor (kWh per m³)"): basis.kwh_per_m3,
        _("Spot price (Kč/MWh without VAT)"): basis.spot.czk_per_mwh if basis.spot else None,
        _("ZTP/P card"): yes if query.has_ztp_card else no,
        _("Pays gas tax"): yes if query.pays_gas_tax else no,
        _("Rank by the next twelve months"): yes if query.year_ahead else no,
        _("Warnings"): " ".join([consumption.explained(comparison), *warnings]).strip(),
        _("Link"): link,
    }


def _figures(
    comparison: Comparison, row: RankedOffer, first: RankedOffer, ahead: Decimal | None
) -> list[Cell]:
    bill = row.bill
    return [
        *(getattr(bill, name) for name in _AMOUNTS),
        bill.monthly,
        row.above(first),
        ahead,
        comparison.saving(row.price_list, bill),
        comparison.payback_months(row.price_list, bill),
    ]


def _terms(comparison: Comparison, item: PriceList, *more: str) -> list[Cell]:
    notes = [*more, *caveats.reasons(comparison, item), *caveats.caveats(comparison, item)]
    return [item.fixation_months, item.contract_months, " ".join(notes), item.checked_on, item.id]


def _advice(comparison: Comparison, item: PriceList) -> list[Cell]:
    kinds = [str(labels.RECOMMENDATIONS[kind]) for kind in comparison.advice.kinds_of(item)]
    return ["; ".join(kinds), str(labels.GUARANTEES[guarantee(item)])]


def ranking_rows(
    comparison: Comparison, link: str, rankings: Sequence[Sequence[RankedOffer]] | None = None
) -> list[list[Cell]]:
    """`rankings` are the page's tables as the visitor sorted them. Without them, cheapest first."""
    inputs = _inputs(comparison, link)
    headings = labels.LINES | labels.SUMS
    figures = [
        *(str(headings[name]) for name in _AMOUNTS),
        _("Monthly advance"),
        _("Above the cheapest"),
        _("Next twelve months"),
        _("Saving a year"),
        _("Months to pay back the penalty"),
    ]
    terms = [_("Fixation (months)"), _("Contract (months)"), _("Keep in mind"), _("Checked"), "id"]
    # Last, so that the columns before them stay where scripts expect them.
    advice = [_("Recommended"), _("Guarantee"), _("What the saving rests on")]
    worked_from = savings.worked_from(comparison)
    rows: list[list[Cell]] = [
        [_("Group"), _("Rank"), _("Supplier"), _("Product"), *figures, *terms, *inputs, *advice]
    ]
    rows[0] += [str(headings[line]) for line in _ADDED_LINES]
    ahead = totals_by_id(comparison.year_ahead, comparison.ranked_lists)
    if rankings is None:
        groups = [comparison.offers, comparison.reference]
        rankings = [merged(*groups)] if comparison.query.together else groups
    for ranking in filter(None, rankings):
        cheapest = min(ranking, key=lambda row: row.rank)
        for row in ranking:
            item = row.price_list
            group = _("reference") if comparison.reasons(item) else _("offer")
            names: list[Cell] = [group, row.rank, item.supplier, item.product]
            priced = _figures(comparison, row, cheapest, ahead[item.id])
            rows.append([*names, *priced, *_terms(comparison, item), *inputs.values()])
            rows[-1] += [*_advice(comparison, item), worked_from]
            rows[-1] += [getattr(row.bill, line) for line in _ADDED_LINES]
    for item, reason in comparison.unpriced:
        names = [_("not priced"), None, item.supplier, item.product, *[None] * len(figures)]
        why = str(labels.UNPRICED[reason])
        rows.append([*names, *_terms(comparison, item, why), *inputs.values()])
        rows[-1] += [*_advice(comparison, item), None, *[None] * len(_ADDED_LINES)]
    return rows
