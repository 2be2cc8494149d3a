"""Up to four price lists beside each other."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _

from tariffs.presentation import caveats, charts, savings, tags
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.ranking import Ranking, price_all
from tariffs.wording import formats, labels

from .answered import Answered, answered

TableRows = list[tuple[object, list[str]]]


@answered
def side_by_side(page: Answered) -> HttpResponse:
    comparison, query = page.comparison, page.comparison.query
    picked = (comparison.basis.catalogue.started_list(pick, query.day) for pick in query.picks)
    priced, unpriced = price_all(comparison.pricer, [item for item in picked if item])
    context: dict[str, Any] = {
        "unpriced": [(item.name, labels.UNPRICED[reason]) for item, reason in unpriced],
        "columns": [
            {
                "letter": letter,
                "price_list": item,
                "bill": bill,
                "url": page.links.bill(item),
                # The audience's sentence has the very words of its tag.
                "tags": [tag for tag in tags.tags(comparison, item) if tag.code != "open_to"],
                "reasons": " ".join(caveats.reasons(comparison, item)),
                "caveats": " ".join(caveats.caveats(comparison, item)),
            }
            for letter, (_rank, item, bill) in zip(charts.LETTERS, priced, strict=False)
        ],
    }
    if priced:
        context |= {
            "bill_rows": _bill_rows(comparison, priced),
            "total_label": labels.SUMS["total"],
            "term_rows": _term_rows(priced),
            "part_rows": [
                (label, [formats.price(bill.parts[part]) for _rank, _list, bill in priced])
                for part, label in labels.PARTS.items()
            ],
            "parts_chart": charts.parts_chart(priced),
            "worked_from": savings.worked_from(comparison),
            **page.chart_links(),
            "chart": charts.curve_chart(comparison, priced.price_lists),
        }
    return page.render("side_by_side.html", context)


def _bill_rows(comparison: Comparison, priced: Ranking) -> TableRows:
    bills = [bill for _rank, _list, bill in priced]
    rows: TableRows = [
        (label, [formats.price(getattr(bill, name)) for bill in bills])
        for name, label in (labels.LINES | labels.SUMS).items()
        if any(getattr(bill, name) for bill in bills)
    ]
    rows.append(
        (
            _("The supplier's prices without VAT"),
            [_breakable(savings.unit_prices(comparison, item)) for item in priced.price_lists],
        )
    )
    rows.append((_("Monthly advance"), [formats.price(bill.monthly) for bill in bills]))
    if comparison.promises_savings:
        rows.append(
            (
                _("Against your current price"),
                [savings.saving(comparison, *row[1:]) or formats.DASH for row in priced],
            )
        )
    return rows


def _breakable(prices: str) -> str:
    """On a phone, a column is narrower than a price with its unit."""
    return prices.replace(f"{formats.NBSP}Kč/", " Kč/")


def _term_rows(priced: Ranking) -> TableRows:
    items = priced.price_lists
    return [
        (_("Type of price"), [str(labels.PRICINGS[item.pricing]) for item in items]),
        (_("Price fixation"), [caveats.fixation(item) for item in items]),
        (_("Contract"), [caveats.contract(item) for item in items]),
        (_("Validity"), [formats.period(item.valid_from, item.valid_to) for item in items]),
        (_("Checked"), [formats.day(item.checked_on) for item in items]),
    ]
