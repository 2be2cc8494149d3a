"""Made-up price lists, as import files."""

import csv
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from io import StringIO
from itertools import pairwise
from random import Random

from tariffs.spreadsheets import Cell

DAY = "2026-12-20"
EDGES = [Decimal(edge) for edge in ("0", "1.89", "7.56", "15", "25", "45", "63", "630")]
BANDS_A_LIST = len(EDGES) - 1
LISTS_A_SUPPLIER = 10
LISTS_A_WEEK = 200
HEADER = (
    "supplier,product,areas,categories,valid_from,valid_to,checked_on,pricing,fixation_months,"
    "contract_months,open_to,band_from_mwh,band_to_mwh,czk_per_mwh,czk_per_month,"
    "czk_per_m3_capacity,ztp_discount_czk_per_mwh,reference,caveats,source_url"
)


def offer_rows(lists: int, name: str = "Benchmark", seed: int = 1) -> Iterator[list[Cell]]:
    """Lists of seven bands, each available to everyone on DAY."""
    random = Random(seed)
    yield [*HEADER.split(",")]
    for number in range(lists):
        is_spot = number % 50 == 49
        months = random.choice([0, 0, 12, 24, 36])
        terms: list[Cell] = [
            f"{name} {number // LISTS_A_SUPPLIER}",
            f"Product {number}",
            "gasnet gasd ppd",
            "household business",
            *("2026-11-01", None, "2026-11-21"),
            "spot" if is_spot else "fixed",
            *(months, months or None, "all"),
        ]
        base = random.randint(200, 600) if is_spot else random.randint(900, 2300)
        for low, high in pairwise(EDGES):
            price = Decimal(base * 100 + random.randint(0, 15_000)) / 100
            capacity = random.randint(60, 140) if low == 63 else None
            prices: list[Cell] = [price, random.randint(50, 250), capacity]
            yield [*terms, low, high, *prices, None, "no", None, f"https://example.com/{number}"]


def ended_files(lists: int) -> Iterator[list[list[Cell]]]:
    """The same products, week after week before DAY, in files small enough to import."""
    weeks = range(1, lists // LISTS_A_WEEK + 1)
    for some_weeks in (weeks[: len(weeks) // 2], weeks[len(weeks) // 2 :]):
        rows: list[list[Cell]] = [[*HEADER.split(",")]]
        for week in some_weeks:
            first = date.fromisoformat(DAY) - timedelta(weeks=week)
            _header, *weekly_rows = offer_rows(LISTS_A_WEEK, "Ended", seed=week)
            rows += [
                [*row[:4], first, first + timedelta(6), first, *row[7:]] for row in weekly_rows
            ]
        yield rows


def next_tariff(exported: str) -> list[list[Cell]]:
    """GasNet's regulated prices on DAY, published again for the next year."""
    rows = [row for row in csv.DictReader(StringIO(exported)) if row["area"] == "gasnet"]
    latest = max(row["valid_from"] for row in rows)
    year = int(DAY[:4]) + 1
    dates = {"valid_from": f"{year}-01-01", "valid_to": f"{year}-12-31"}
    return [[*rows[0]], *([*(row | dates).values()] for row in rows if row["valid_from"] == latest)]
