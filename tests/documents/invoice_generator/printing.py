"""Figures as a style prints them, and the parts that all layouts share."""

from dataclasses import dataclass

from .bill import VAT, Bill, rounded
from .plan import Plan, Style
from .rendering import Table

ROLES = ("gas", "fee", "tax", "discount", "service", "distribution", "capacity", "ote")


@dataclass(frozen=True)
class Printer:
    plan: Plan
    bill: Bill
    style: Style
    labels: str  # one for each of ROLES, separated by |
    date_format: str = "{0.day}. {0.month}. {0.year}"
    span_format: str = "{} – {}"
    month: str = "měs."
    currency: str = " Kč"

    def number(self, figure, places=2):
        digits = f"{abs(rounded(figure, places)):,}".replace(",", self.style.thousands)
        digits = digits.replace(".", ",")
        return self.style.minus.format(digits) if figure < 0 else digits

    def czk(self, figure):
        return f"{self.number(figure)} Kč"

    def day(self, day):
        return self.date_format.format(day)

    def span(self, days):
        return self.span_format.format(self.day(days.first), self.day(days.last))

    def energy(self, kwh):
        if self.style.unit == "MWh":
            return f"{self.number(kwh / 1000, 5)} MWh"
        return f"{self.number(kwh)} kWh"

    @property
    def price_basis(self):
        return "s DPH" if self.style.with_vat == "prices_and_amounts" else "bez DPH"

    @property
    def amount_basis(self):
        return "s DPH" if self.style.with_vat else "bez DPH"

    def cells(self, line):
        """Everything that a layout may print of a line, by name."""
        unit = {"MWh": self.style.unit, "month": self.month, None: ""}[line.unit]
        count, price = self._count(line), self._price(line)
        return {
            "label": dict(zip(ROLES, self.labels.split("|"), strict=True))[line.role],
            "span": self.span(line.period),
            "unit": unit,
            "count": count,
            "quantity": count and f"{count} {unit}",
            "price": price and price + self.currency,
            "rate": price and f"{price} Kč/{unit}",
            "amount": self.number(self._amount(line)) + self.currency,
        }

    def _count(self, line):
        short = self.style.rounded
        if line.unit is None or (line.role == "fee" and self.style.fee_without_count):
            return ""
        if line.unit == "month":
            return self.number(line.quantity, 2 if short else 5)
        if self.style.unit == "kWh":
            return self.number(line.quantity * 1000, 0 if short else 2)
        return self.number(line.quantity, 3 if short else 5)

    def _price(self, line):
        if line.price is None:
            return ""
        gross = self.price_basis == "s DPH"
        price = line.price * (1 + VAT) if gross else line.price
        if line.unit == "MWh" and self.style.unit == "kWh":
            return self.number(price / 1000, 3 if self.style.rounded and not gross else 5)
        return self.number(price)

    def _amount(self, line):
        return rounded(line.amount * (1 + VAT)) if self.style.with_vat else line.amount

    def subtotal(self, lines):
        return self.czk(sum(map(self._amount, lines)))

    def table(self, lines, **headings):
        rows = [[self.cells(line)[column] for column in headings] for line in lines]
        return Table(rows, list(headings.values()), list(headings).index("label"))

    def lines(self, regulated=None, period=None):
        return [
            line
            for line in self.bill.lines
            if regulated in (None, line.regulated) and period in (None, line.period)
        ]

    def meter_cells(self, row, m3=" m³"):
        estimated = self.style.estimated and row is self.bill.metered[-1]
        return {
            "number": row.meter.number,
            "span": self.span(row.meter),
            "first": self.day(row.meter.first),
            "last": self.day(row.meter.last),
            "start": self.number(row.meter.start, 0) + m3,
            "end": self.number(row.meter.end, 0) + m3,
            "m3": self.number(row.m3, 0) + m3,
            "corrected": self.number(row.m3 * self.plan.coefficient) + m3,
            "coefficient": self.number(self.plan.coefficient, 4),
            "calorific": self.number(self.plan.kwh_per_m3, 4),
            "kwh": self.number(row.kwh),
            "how": "odhad" if estimated else "odečet",
        }

    def meters(self, unit=" m³", **headings):
        cells = [self.meter_cells(row, unit) for row in self.bill.metered]
        return Table([[row[column] for column in headings] for row in cells], [*headings.values()])

    def pairs(self, *pairs):
        """Labels and values: beside each other, in two rows, or run together in a line."""
        if self.style.values == "beside":
            return [Table([[f"{label}:", value] for label, value in pairs], label_column=0)]
        groups = [pairs[index : index + 3] for index in range(0, len(pairs), 3)]
        if self.style.values == "under":
            return [
                Table([[value for _, value in group]], [label for label, _ in group])
                for group in groups
            ]
        return ["  ".join(f"{label}: {value}" for label, value in group) for group in groups]

    def totals(self, labels):
        net, vat, total, advances, arrears, refund = labels.split("|")
        bill, czk = self.bill, self.czk
        rounding = [("Zaokrouhlení", czk(bill.rounding))] if bill.rounding else []
        # A label that is the same either way leaves the direction to the sign.
        balance = bill.balance if arrears == refund else abs(bill.balance)
        paid = -self.plan.advances if arrears == refund else self.plan.advances
        settlement = [
            (advances, czk(paid)),
            (refund if bill.balance < 0 else arrears, czk(balance)),
        ]
        gross = [*rounding, (total, czk(bill.total))]
        if not self.style.vat_row:
            return self.pairs((net, czk(bill.net)), (vat, czk(bill.vat)), *gross, *settlement)
        row = ["Základní sazba", czk(bill.net), "21 %", czk(bill.vat)]
        summary = Table(
            [[*row, czk(bill.total - bill.rounding)]],
            ["Rekapitulace DPH", "Základ daně", "Sazba", "Daň", "Celkem s DPH"],
        )
        return [summary, *self.pairs(*(gross if rounding else []), *settlement)]

    def customer(self):
        if self.style.business:
            return "Odběratel: Dílna Ukázková s.r.o., Smyšlená 8, Ukázkov"
        return "Zákazník: Jana Ukázková, Smyšlená 8, Ukázkov"
