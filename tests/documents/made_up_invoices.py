"""Invoices with known figures, in many wordings. The arithmetic here is independent of ours."""

import unicodedata
from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise
from random import Random

from .made_up_lists import czech
from .pdfs import table_pdf

NAME, STREET, EIC = "Jmeno Prijmeni", "Vzorova 17", "27ZG500Z00000116"
# GasNet in 2026, from 7.56 to 15 MWh.
DISTRIBUTION, DISTRIBUTION_FEE, OPERATOR = map(Decimal, ("369.11", "188.65", "4.06"))
WORDS = {
    "period": ["Zúčtovací období", "Fakturované období:", "Vyúčtování za období"],
    "used": ["Celková spotřeba", "Dodané množství plynu", "Spotřeba celkem:"],
    "annual": ["Spotřeba pro určení pásma:", "Přepočtená roční spotřeba"],
    "supply": ["Obchodní část", "Dodávka plynu", "Neregulované platby"],
    "regulated": ["Distribuční část", "Regulované platby", "Související služby v plynárenství"],
    "gas": ["Spotřeba", "Komoditní složka ceny", "Cena za odebraný plyn", "Zemní plyn"],
    "fee": ["Stálá platba", "Stálý měsíční plat", "Měsíční poplatek"],
    "distribution": ["Distribuce", "Pevná cena za odebraný plyn", "Distribuované množství"],
    "distribution_fee": ["Stálá platba", "Stálý měsíční plat za přistavenou kapacitu"],
    "operator": ["Činnost OTE", "Cena za služby operátora trhu"],
}


def rounded(number, places=2):
    return number.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def months(first, last):
    days = (first + timedelta(n) for n in range((last - first).days + 1))
    return rounded(sum(Decimal(1) / monthrange(day.year, day.month)[1] for day in days), 5)


def unaccented(text):
    """The test font lacks some Czech letters."""
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()


@dataclass
class Invoice:
    """`fault` is the code of the check that an overcharge must trip."""

    random: Random
    fault: str = ""

    def __post_init__(self):
        random, choice = self.random, self.random.choice
        self.words = {name: choice(options) for name, options in WORDS.items()}
        self.day_format = choice(["{0.day}. {0.month}. {0.year}", "{0:%d.%m.%Y}", "{0:%d.%m.%y}"])
        self.dates = choice(["first", "after the name", "above", "in columns"])
        self.units = choice(["after", "column", "heading"])
        self.price_first, self.in_kwh = random.random() < 0.25, random.random() < 0.25
        self.space = choice([" ", " ", "", "."])
        cuts = sorted(random.sample(range(20, 300), random.randint(1, 2)))
        days = [date(2026, 1, 1) + timedelta(n) for n in (random.randint(0, 9), *cuts, 345)]
        self.first, self.last = days[0], days[-1] - timedelta(1)
        self.periods = [
            (
                start,
                stop - timedelta(1),
                Decimal(random.randint(300_000, 450_000)) / 100_000,
                Decimal(random.randint(80_000, 190_000)) / 100,
                Decimal(random.randint(60, 190)),
            )
            for start, stop in pairwise(days)
        ]
        *_dates, _mwh, self.price, self.fee = self.periods[-1]
        self.kwh = sum(period[2] for period in self.periods) * 1000
        self.annual, self.net, self.overcharge = random.randint(8000, 14_000), Decimal(0), None
        sides = [self.supply(), self.regulated()]
        random.shuffle(sides)
        self.details = [part for side in sides for part in side]

    def planted(self, code, right, more):
        if self.fault != code or self.overcharge:
            return right
        self.overcharge = more
        return right + more

    def span(self, first, last):
        days = [self.day_format.format(day) for day in (first, last)]
        return days if self.dates == "in columns" else [" - ".join(days)]

    def line(self, name, span, quantity, unit, price):
        amount = self.planted("line", rounded(quantity * price), Decimal("143.50"))
        self.net += amount
        places = (5, 2)
        if unit == "MWh" and self.in_kwh:
            quantity, unit, price, places = quantity * 1000, "kWh", price / 1000, (2, 5)
        figures = [czech(n, p, self.space) for n, p in zip((quantity, price), places, strict=True)]
        figures.append(czech(amount, 2, self.space))
        if self.units == "after":
            figures = [f"{n} {u}" for n, u in zip(figures, (unit, "Kč", "Kč"), strict=True)]
        figures[:2] = figures[1::-1] if self.price_first else figures[:2]
        figures = [unit, *figures] if self.units == "column" else figures
        name = self.words[name] + (f" ({unit})" if self.units == "heading" else "")
        days = self.span(*span) if self.dates != "above" else []
        return [*days, name, *figures] if self.dates == "first" else [name, *days, *figures]

    def tables(self, title, lines_of):
        parts = [self.words[title]]
        for period in self.periods:
            lines = lines_of(period[:2], *period[2:])
            heading = ["Množství", "Jednotková cena"][:: -1 if self.price_first else 1]
            heading = [""] * (len(lines[0]) - 3) + [*heading, "Celkem bez DPH"]
            parts += self.span(*period[:2]) if self.dates == "above" else []
            parts += [[heading, *lines], "strana 2/3"]
        return parts

    def supply(self):
        def lines(span, mwh, price, fee):
            count = months(*span)
            if self.fault == "months" and not self.overcharge:
                count, self.overcharge = count + 1, fee
            return [
                self.line("gas", span, mwh, "MWh", price),
                self.line("fee", span, count, "měs.", fee),
            ]

        return self.tables("supply", lines)

    def regulated(self):
        def lines(span, mwh, _price, _fee):
            price = DISTRIBUTION
            if self.fault == "regulated" and not self.overcharge:
                price, self.overcharge = price + 10, rounded(10 * mwh)
            return [
                self.line("distribution", span, mwh, "MWh", price),
                self.line("distribution_fee", span, months(*span), "měs.", DISTRIBUTION_FEE),
                self.line("operator", span, mwh, "MWh", OPERATOR),
            ]

        return self.tables("regulated", lines)

    def parts(self):
        net = self.planted("sum", self.net, Decimal("77.70"))
        vat = self.planted("vat", rounded(net * Decimal("0.21")), Decimal("12.00"))
        self.total = net + vat
        net, vat, total = (f"{czech(own)} Kč" for own in (net, vat, self.total))
        totals = self.random.choice(
            [
                [["Cena za plyn a služby", net, "21 %", vat, total]],
                [["Celkem bez DPH", net], ["DPH 21 %", vat], ["Celkem s DPH", total]],
            ]
        )
        return [
            f"VYÚČTOVÁNÍ ZA PLYN\n{NAME}\n{STREET}, 500 02 Vzorov EIC: {EIC}",
            f"{self.words['period']} {' - '.join(self.span(self.first, self.last))}",
            f"{self.words['used']} {czech(self.kwh)} kWh",
            f"{self.words['annual']} {czech(Decimal(self.annual), 0)} kWh",
            "Kategorie odběru: domácnost\nProdukt: Zkušební FIX 24",
            totals,
            [["Zaplacené zálohy", "30 000,00 Kč", "21 %", "6 300,00 Kč", "36 300,00 Kč"]],
            [["Průměrná jednotková cena", "10,000 MWh", "2 100,00 Kč", "21 000,00 Kč"]],
            *self.details,
            "Smlouva je sjednána na dobu určitou do 18. 6. 2027.",
        ]

    def text(self):
        between = self.random.choice([" ", " ", "\t", "\n"])
        return "\n".join(
            part if isinstance(part, str) else "\n".join(between.join(row).strip() for row in part)
            for part in self.parts()
        )

    def pdf(self):
        page = [
            unaccented(part) if isinstance(part, str) else [list(map(unaccented, r)) for r in part]
            for part in self.parts()
        ]
        return table_pdf([page])
