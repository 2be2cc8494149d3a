"""Price lists with known prices, printed in many layouts."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise
from random import Random

from tariffs.pricing.prices import Band, Tariff, band_for

from .pdfs import table_pdf

VAT = Decimal("1.21")
GAS_TAX = Decimal("30.60")
EDGES = [Decimal(edge) for edge in ("0", "1.89", "7.56", "15", "25", "45", "63", "630")]
FINE_EDGES = sorted({*EDGES, *map(Decimal, range(20, 60, 5))})


def czech(number, places=2, space=" "):
    rounded = number.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
    return f"{rounded:,f}".translate({ord(","): space, ord("."): ","})


def made_up_bands(random, edges=EDGES):
    price, fee, bands = (
        Decimal(random.randint(70_000, 250_000)) / 100,
        Decimal(random.randint(30, 110)),
        [],
    )
    for low, high in pairwise(edges):
        if random.random() < 0.4:
            price, fee = price - random.randint(1, 40), fee + random.randint(0, 30)
        top = random.choice(
            [(None, None), (fee, None), (None, Decimal(random.randint(4000, 16000)) / 100)]
        )
        bands.append(Band(low, high, price, *(top if low == 63 else (fee, None))))
    return bands


@dataclass
class Layout:
    random: Random
    totals: bool = True

    def __post_init__(self):
        choice = self.random.choice
        self.in_kwh = choice([False, False, True])
        self.vat = choice(["none", "net first", "gross first", "columns", "totals only"])
        self.fee = choice(["apart", "in distribution"])
        self.gas_tax = choice([0, 0, GAS_TAX])
        self.label = choice(["nad {} do {}", "{} - {}", "od {} do {}", "{}–{}"])
        self.space = choice([" ", " ", "", "\xa0"])
        self.per_thousand = choice([False, True])
        self.order = choice(
            ["rows", "rows", "rows", "cells", "columns", "transposed", "descending"]
        )
        self.separator = choice(["\t", " ", " | "])
        self.between = choice([" ", "\n"])
        self.merged = choice([False, True])
        self.shuffle = self.random.random()

    def band_label(self, band):
        edges = [
            czech(e * 1000, 0, self.space) if self.in_kwh else f"{e}".replace(".", ",")
            for e in (band.from_mwh, band.to_mwh)
        ]
        return self.label.format(*edges) if band.from_mwh else f"do {edges[1]}"

    def columns(self, band, tariff):
        """Each as its heading, unit and amount."""
        regulated, ote = band_for(tariff.bands, band.to_mwh), tariff.market_operator_czk_per_mwh
        distribution = regulated.czk_per_mwh + (ote if self.fee != "apart" else 0)
        found = [("Dodávka", "MWh", band.czk_per_mwh), ("Distribuce", "MWh", distribution)]
        found += [("OTE", "MWh", ote)] * (self.fee == "apart") + [("Dan", "MWh", GAS_TAX)] * bool(
            self.gas_tax
        )
        sums = [("Celkem", "MWh", band.czk_per_mwh + regulated.czk_per_mwh + ote + self.gas_tax)]
        for name, unit in (("czk_per_month", "mesic"), ("czk_per_m3_capacity", "m3")):
            own, theirs = getattr(band, name), getattr(regulated, name)
            found += [
                (heading, unit, value)
                for heading, value in (("Dodávka", own), ("Distribuce", theirs))
                if value
            ]
            sums += [("Celkem", unit, (own or 0) + (theirs or 0))] * bool(own or theirs)
        Random(self.shuffle).shuffle(found)
        return found + sums if self.totals else found

    def cells(self, heading, unit, value, between):
        places = 2
        if unit == "MWh" and self.in_kwh:
            unit, value, places = "kWh", value / 1000, 5
        elif unit == "m3":
            unit, value, places = (
                ("tis. m3", value * 1000, 2) if self.per_thousand else (unit, value, 5)
            )
        heading = f"{heading} Kc/{unit}"
        net, gross = (czech(own, places, self.space) for own in (value, value * VAT))
        if self.vat == "columns" or (self.vat == "totals only" and heading.startswith("Celkem")):
            return [(f"{heading} bez DPH", net), (f"{heading} s DPH", gross)]
        pairs = {"net first": f"{net}{between}({gross})", "gross first": f"{gross}{between}({net})"}
        return [(heading, pairs.get(self.vat, net))]

    def tables(self, bands, tariff, between=" "):
        """One table up to 63 MWh and a second above it, each with its heading row."""
        tables = []
        for own in ([b for b in bands if b.from_mwh < 63], [b for b in bands if b.from_mwh >= 63]):
            rows = [
                [
                    ("Pásmo", self.band_label(band)),
                    *(
                        cell
                        for column in self.columns(band, tariff)
                        for cell in self.cells(*column, between)
                    ),
                ]
                for band in (own[::-1] if self.order == "descending" else own)
            ]
            if rows:
                table = [
                    [heading for heading, _text in rows[0]],
                    *([text for _h, text in row] for row in rows),
                ]
                is_transposed = self.order == "transposed" and len(rows) > 1
                tables.append(
                    [list(line) for line in zip(*table, strict=True)] if is_transposed else table
                )
        return tables

    def text(self, title, bands, tariff):
        lines = [title]
        for table in self.tables(bands, tariff):
            if self.order in ("cells", "columns"):
                lines += [
                    cell
                    for own in (table if self.order == "cells" else zip(*table, strict=True))
                    for cell in own
                ]
            else:
                lines += [self.separator.join(row) for row in table]
        if self.fee != "apart":
            fee = czech(tariff.market_operator_czk_per_mwh)
            lines.append(
                f"Cena za distribuci obsahuje cenu za služby operátora trhu ve výši {fee} Kč/MWh."
            )
        return "\n".join(lines)

    def pdf(self, *lists):
        """A page for each title with its bands and tariff."""
        pages = [
            [title, *self.tables(bands, tariff, self.between)] for title, bands, tariff in lists
        ]
        merged = self.merged and self.order != "transposed"
        return table_pdf(pages, merged=merged, align=self.random.choice(["RIGHT", "CENTER"]))


def next_year(tariff: Tariff, random) -> Tariff:
    def dearer(price):
        return price and (price * Decimal(random.randint(10300, 10500)) / 10000).quantize(
            Decimal("0.01")
        )

    bands = [
        Band(
            b.from_mwh,
            b.to_mwh,
            *map(dearer, (b.czk_per_mwh, b.czk_per_month, b.czk_per_m3_capacity)),
        )
        for b in tariff.bands
    ]
    return Tariff(
        tariff.area,
        None,
        None,
        Decimal("4.31"),
        tariff.capacity_divisor,
        tariff.kwh_per_m3,
        tuple(bands),
    )
