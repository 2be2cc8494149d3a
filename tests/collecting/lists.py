"""Made-up price lists whose totals are added up here, on the regulated prices of 2026."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise

from tests.builders import band, offer, stored
from tests.documents.made_up_lists import czech

SUPPLIER = "Zkušební plyn"
EDGES = ("0", "1.89", "7.56", "15", "25")
OPERATOR = Decimal("4.06")
# Each band's price and monthly fee.
DISTRIBUTION = {
    "GasNet": ("751.81 110.94", "407.27 165.09", "369.11 188.65", "341.52 222.19"),
    "Pražská plynárenská Distribuce": (
        *("799.79 124.71", "474.75 175.78", "426.20 205.89", "395.95 242.75"),
    ),
}


def document(price=1000, product="Klid", area="GasNet", dates="od 1. 9. 2026", **changes):
    """`dearer` makes the distribution prices those of a year that we don't have."""
    lines = [
        f"{changes.get('supplier', SUPPLIER)}, s.r.o.",
        f"Ceník plynu {product}",
        f"Pro domácnosti, {area}, platný {dates}",
        "Pásmo\tCena Kč/MWh\tPlat Kč/měsíc\tDistribuce Kč/MWh"
        "\tKapacita Kč/měsíc\tCelkem Kč/MWh\tCelkem Kč/měsíc",
    ]
    for (low, high), prices in zip(pairwise(EDGES), DISTRIBUTION[area], strict=True):
        carried, fee = (Decimal(text) + changes.get("dearer", 0) for text in prices.split())
        figures = [Decimal(price), Decimal(120), carried + OPERATOR, fee]
        figures += [price + carried + OPERATOR, 120 + fee] if changes.get("totals", True) else []
        lines.append("\t".join([f"nad {low} do {high}".replace(".", ","), *map(czech, figures)]))
    fee = "Distribuce zahrnuje poplatek operátora trhu 4,06 Kč/MWh."
    return "\n".join([*lines, "Ceny jsou bez DPH.", changes.get("footnote", fee)]).encode()


def published(price=1000, product="Klid", **changes):
    """As the shipped ones are: first seen after its document's start, and for all areas."""
    usual = offer(
        SUPPLIER,
        product=product,
        areas=frozenset(["gasnet", "gasd", "ppd"]),
        categories=frozenset(["household"]),
        valid_from=date(2026, 11, 21),
        checked_on=date(2026, 11, 21),
        fixation_months=24,
        contract_months=24,
        bands=(band(0, 25, price, 120),),
    )
    return stored(replace(usual, **changes))
