"""The priced lines, each with the role that its own words and its headings give it."""

from dataclasses import dataclass, replace
from decimal import Decimal
from re import search

from . import _vocabulary as words
from ._vocabulary import PAYMENT as PAYMENT
from ._vocabulary import TOTAL as TOTAL
from .products import (
    TOLERANCE,
    Product,
    _without_vat_columns,
    best_product,
    is_a_charge,
    price_is_first,
)
from .rows import Figure, Span, TextRow

_LABEL_ROWS = 2
_LONGEST_TITLE_WORDS = 9
_MOST_MONTHS = 40

# OTHER is whatever we don't recognise: an extra service or a discount.
GAS, FEE, CAPACITY, OPERATOR, TAX, OTHER = "gas", "fee", "capacity", "operator", "tax", "other"
SUPPLY, REGULATED = "supply", "regulated"

_KINDS = (
    (OTHER, f"{words.DISCOUNT}|{words.SERVICE}|{words.ROUNDING}"),
    (TAX, words.TAX),
    (OPERATOR, words.OPERATOR),
    (FEE, words.FEE),
    (CAPACITY, words.CAPACITY),
    (GAS, words.GAS),
)


@dataclass(frozen=True, slots=True)
class Charge:
    row: TextRow
    name: str  # as printed
    kind: str
    side: str  # empty if nothing says whose it is
    span: Span | None
    amount: Decimal
    quantity: Decimal | None = None  # MWh, months or days; None if it isn't printed
    price: Decimal | None = None
    unit: str = ""  # mwh, month or day; empty if unknown
    side_is_said: bool = False  # by the line itself
    with_vat: bool = False  # the price includes VAT
    dated_by: TextRow | None = None
    amount_with_vat: bool = False
    side_is_guessed: bool = False  # from its neighbours alone, which is too little to accuse on
    is_recognised: bool = True  # its words are in the vocabulary
    quantity_rounding: Decimal = Decimal(0)
    price_rounding: Decimal = Decimal(0)
    vat_factor: Decimal = Decimal(1)  # from the price's terms to the amount's

    @property
    def excess(self) -> Decimal:
        return self.amount - (self.quantity or 0) * (self.price or 0) * self.vat_factor

    def comes_to(self, count: Decimal, rounding: Decimal = Decimal(0)) -> bool:
        """The amount is `count` × the price, as far as the rounding of both lets us tell."""
        price = abs(self.price or Decimal(0)) * self.vat_factor
        slack = rounding * price + self.price_rounding * count * self.vat_factor + TOLERANCE
        return self.price is not None and abs(abs(self.amount) - count * price) <= slack

    @property
    def multiplies_out(self) -> bool:
        return self.quantity is not None and self.comes_to(self.quantity, self.quantity_rounding)


def _first(choices: tuple[tuple[str, str], ...], label: str) -> str:
    return next((name for name, pattern in choices if search(pattern, label)), "")


def _unit_among(units: list[str]) -> str:
    plain = {unit.removeprefix("per_") for unit in units}
    if plain & {"mwh", "kwh"}:
        return "mwh"
    return next((unit for unit in ("m3", "month", "day") if unit in plain), "")


def _kind(label: str, unit: str) -> str:
    """Empty if the words aren't recognised. "Distribuce" by the month is a fee."""
    kind = _first(_KINDS, label)
    if kind in (GAS, CAPACITY) and unit in ("month", "day"):
        return FEE
    return GAS if kind == FEE and unit == "mwh" and search(words.GAS, label) else kind


class _Table:
    """Walks down the rows, keeping what the headings above say."""

    def __init__(self) -> None:
        self.charges: list[Charge] = []
        self.heading: TextRow | None = None
        self.side = ""
        self.span: Span | None = None
        self.span_row: TextRow | None = None
        self.above: list[TextRow] = []  # the rows since the last charge

    def read(self, row: TextRow, *, is_billing_period: bool) -> None:
        charge = self._charge(row)
        if charge:
            self.charges.append(self._dated(charge))
        if charge and charge.price is not None:
            self.above = []
            return
        self.above.append(row)
        if not (is_billing_period or any(figure.places for figure in row.figures)):
            self._take_heading(row)

    def _dated(self, charge: Charge) -> Charge:
        if charge.kind == GAS and charge.span is None and charge.quantity is not None:
            # The same gas is charged twice: for itself, and for its distribution.
            same = (other.span for other in self.charges if other.quantity == charge.quantity)
            self.span = next(same, None)
            charge = replace(charge, span=self.span)
        return replace(charge, dated_by=charge.row if charge.row.spans else self.span_row)

    def _take_heading(self, row: TextRow) -> None:
        if row.spans:
            self.span, self.span_row = row.spans[0], row
        if row.says(words.PRICE_HEADING):
            self.heading = row
        label = " ".join(row.label.split()[:6])
        is_short = row is self.heading or len(row.label.split()) <= _LONGEST_TITLE_WORDS
        side = _first((*words.SIDES, (SUPPLY, words.SUPPLY_TITLE)), label)
        if side and is_short and row.text[-1] != "." and not search(words.NO_TITLE, label):
            self.side = side
            is_spent = self.charges and not any(other.spans for other in self.above)
            self.span = None if is_spent else self.span
            if self.heading and self.heading is not row and self.heading.says(words.AVERAGE):
                self.heading = None

    def _label(self, row: TextRow) -> tuple[str, str]:
        """Its own, or else one that has wrapped onto the rows above, or the last charge's."""
        is_known = _first(_KINDS, row.label)
        is_a_tail = not row.label or row.text[0] == "(" or row.text[0].islower()
        for other in reversed(self.above[-(1 if is_known else _LABEL_ROWS) :] * is_a_tail):
            is_a_label = other is not self.heading and not (
                other.values or (other.spans and is_known)
            )
            if is_a_label and _first(_KINDS, other.label) and not other.text.endswith((".", ":")):
                return f"{other.label} {row.label}", _name(other)
        if row.label:
            return row.label, _name(row)
        if self.above and self.above[-1] is not self.heading and not self.above[-1].values:
            return self.above[-1].label, _name(self.above[-1])
        last = self.charges[-1] if self.charges and not self.above and row.spans else None
        return (last.row.label, last.name) if last else ("", "")

    def _charge(self, row: TextRow) -> Charge | None:
        if not row.values or row.is_a_meter_reading:
            return None
        label, name = self._label(row)
        is_an_average = self.heading and self.heading.says(words.AVERAGE)
        if not label or search(words.NO_CHARGE, label) or is_an_average:
            return None
        unit, said = _unit_among(row.units), _first(words.SIDES, label)
        kind, span = _kind(label, unit), row.spans[0] if row.spans else self.span
        charge = Charge(row, name, kind or OTHER, said or self.side, span, Decimal(0), unit=unit)
        charge = replace(charge, side_is_said=bool(said), is_recognised=bool(kind))
        found = best_product(row, self.heading.units if self.heading else [])
        is_named = bool(kind) and bool(row.label or self.heading or (found and found.holds))
        is_priced = found and is_a_charge(row, found, named=is_named, units=row.units)
        if found and is_priced and (found.holds or kind != CAPACITY) and unit != "m3":
            return self._priced(charge, found)
        return _without_a_quantity(charge) if not search(TOTAL, label) else None

    def _priced(self, charge: Charge, found: Product) -> Charge:
        units = charge.row.units if charge.unit else self.heading.units if self.heading else []
        is_a_fee = charge.kind in (FEE, CAPACITY) or charge.unit in ("month", "day")
        in_kwh = "kwh" in units and not is_a_fee
        price, quantity = found.first, found.second
        if not price_is_first(found, self.heading, in_kwh=in_kwh):
            price, quantity = quantity, price
        if is_a_fee:
            if (
                not (quantity.unit or price.unit)
                and 0 < price.value < _MOST_MONTHS < quantity.value
            ):
                price, quantity = quantity, price
            kind = FEE if charge.kind == CAPACITY else charge.kind
            charge = replace(charge, kind=kind, unit=charge.unit or "month")
        charge = self._with_figures(charge, quantity, price, found.amount.value)
        is_energy = not is_a_fee and (charge.unit or charge.kind != OTHER)
        return _per_mwh(charge, found.scale, units) if is_energy else charge

    def _with_figures(
        self, charge: Charge, quantity: Figure, price: Figure, amount: Decimal
    ) -> Charge:
        heading = self.heading.words if self.heading else ""
        amount = -abs(amount) if price.value < 0 or quantity.value < 0 else _signed(charge, amount)
        with_vat = bool(search(words.WITH_VAT, heading)) and not search("bez|zaklad", heading)
        return replace(
            charge,
            kind=OTHER if amount < 0 else charge.kind,
            amount=amount,
            quantity=abs(quantity.value),
            price=abs(price.value).copy_sign(amount),
            quantity_rounding=quantity.rounding,
            price_rounding=price.rounding,
            with_vat=with_vat,
        )


def _signed(charge: Charge, amount: Decimal) -> Decimal:
    return -abs(amount) if search(words.SURE_DISCOUNT, charge.row.label) else amount


def _per_mwh(charge: Charge, scale: Decimal, units: list[str]) -> Charge:
    quantity, price = charge.quantity or Decimal(0), charge.price or Decimal(0)
    in_kwh = bool({"kwh", "per_kwh"} & {*units}) and ("mwh" not in units or scale < 1)
    in_kwh = in_kwh or (quantity > 630 and 0 < abs(price) < 10)
    to_mwh = -3 if in_kwh and scale <= 1 else 0
    to_czk_per_mwh = 3 if (in_kwh and scale == 1) or scale > 1 else 0
    return replace(
        charge,
        unit="mwh",
        quantity=quantity.scaleb(to_mwh),
        quantity_rounding=charge.quantity_rounding.scaleb(to_mwh),
        price=price.scaleb(to_czk_per_mwh),
        price_rounding=charge.price_rounding.scaleb(to_czk_per_mwh),
    )


def _without_a_quantity(charge: Charge) -> Charge | None:
    """A fee with a price and no count, or any line with an amount alone."""
    *others, last = _without_vat_columns(charge.row.values)
    if not last.is_money:
        return None
    amount = _signed(charge, last.value)
    charge = replace(charge, amount=amount, kind=OTHER if amount < 0 else charge.kind)
    if charge.kind != FEE or len(others) != 1:
        return charge
    [other] = others
    if other.unit in ("month", "day") or other.places > 2:
        return replace(charge, quantity=other.value, unit=charge.unit or "month")
    unit = charge.unit or "month"
    return replace(charge, price=other.value, price_rounding=other.rounding, unit=unit)


def _name(row: TextRow) -> str:
    """The first words, which may hold a figure like "6%" or "24"."""
    text = row.text
    for day in reversed(row.days):
        text = f"{text[: day.start]}\t{text[day.end :]}"
    cell = next((cell for cell in text.split("\t") if search(r"[^\W\d]{3}", cell)), "")
    end = search(r"\s(?:[\d ]*(?:[kM]Wh\b|m[ěe]s(?:\.|[íi]c\b))|-?\d[\d ]*[.,]\d)", cell)
    return cell[: end.start() if end else None].strip(" :-(").removesuffix(" od")


def _candidates(rows: list[TextRow], billing_period: list[TextRow]) -> list[Charge]:
    """With every row that holds a label and an amount, of which most are no charge."""
    table = _Table()
    for row in rows:
        table.read(row, is_billing_period=row in billing_period)
    return table.charges


def charges_in(rows: list[TextRow], billing_period: list[TextRow]) -> list[Charge]:
    return _beyond_doubt(_candidates(rows, billing_period), rows)


def _beyond_doubt(candidates: list[Charge], rows: list[TextRow]) -> list[Charge]:
    """The lines with a price, and the recognised amounts that stand among them."""
    priced = _without_summary([charge for charge in candidates if charge.price is not None])
    if not priced:
        return []
    table = rows[max(0, rows.index(priced[0].row) - 1) : rows.index(priced[-1].row) + 3]
    fees, gas = (sum(charge.kind == kind for charge in priced) for kind in (FEE, GAS))
    kinds = {OTHER, CAPACITY} | ({FEE} if fees < gas else set())
    return [
        charge
        for charge in candidates
        if charge in priced
        or (
            charge.price is None
            and charge.row in table
            and (charge.row.spans or (charge.is_recognised and charge.kind in kinds))
            and not charge.row.says(words.ROUNDING)
        )
    ]


def _without_summary(charges: list[Charge]) -> list[Charge]:
    """The first page may repeat the dated lines without dates, at average prices."""
    first = next((place for place, charge in enumerate(charges) if charge.span), 0)
    dated = {(charge.kind, charge.side) for charge in charges[first:]}
    return [c for c in charges[:first] if (c.kind, c.side) not in dated] + charges[first:]
