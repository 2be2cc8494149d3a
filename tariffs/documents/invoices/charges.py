"""The priced lines, and what each one is for."""

from dataclasses import dataclass, replace
from decimal import Decimal
from re import search

from .products import PRICE_HEADING, TOLERANCE, Product, best_product, is_a_charge, price_is_first
from .rows import Row, Span

_LABEL_ROWS = 2

GAS, FEE, CAPACITY, OPERATOR, TAX, OTHER = "gas", "fee", "capacity", "operator", "tax", "other"
SUPPLY, REGULATED = "supply", "regulated"

TOTAL = r"celkem|celkov|soucet|souhrn|zaklad dane|k uhrade|k platbe"
PAYMENT = r"zaloh|prijat[ey] plat|zaplacen|uhrazen|preplat|nedoplat|rozdil|dobropis"
_NO_CHARGE = rf"^(?:{TOTAL})|{PAYMENT}|prumer|^dph|spalne|koeficient|stav\b|tel\b"
_DISCOUNT = r"^(?:\w+ ){0,2}(?:sleva|bonus|odmena|premie)"
_KINDS = (
    (OTHER, _DISCOUNT + r"|poplatek za (?!cinn|sluzb|odber)|upominka"),
    (TAX, r"\bdan (?:z|ze)\b|ekologick\w+ dan|spotrebni dan"),
    (OPERATOR, r"\bote\b|operator|\beru\b|cinnost\w* zuctovani"),
    (FEE, r"\bstal[ayeo]|mesicni (?:plat|popl)|pausal|pevny plat|za odberne misto"),
    (CAPACITY, r"kapacit"),
    (GAS, r"spotreb|odebran|odber|dodav|dodan|komodit|distribu|^(?:zemni )?plyn|cena plynu"),
)
_SIDES = (
    (SUPPLY, r"neregul|obchodni|komodit|bez distribu"),
    (REGULATED, r"distribu|regulovan|pristaven|souvisejici\w* sluzb|\bote\b|operator"),
    (SUPPLY, r"dodav(?:k|an)|dodan[ey]"),
)
_SUPPLY_TITLE = r"^(?:odber|cena|platb[ay]|spotrebovany)(?: za)?(?: zemni\w*)? plyn"


@dataclass(frozen=True, slots=True)
class Charge:
    row: Row
    name: str  # as printed
    kind: str
    side: str
    span: Span | None
    amount: Decimal
    quantity: Decimal | None = None  # MWh, months, days or m³; None: only an amount is printed
    price: Decimal | None = None
    unit: str = ""
    side_is_said: bool = False  # by the line itself
    with_vat: bool = False
    dated_by: Row | None = None

    @property
    def excess(self) -> Decimal:
        return self.amount - (self.quantity or 0) * (self.price or 0)


def _first(choices: tuple[tuple[str, str], ...], label: str) -> str:
    return next((name for name, pattern in choices if search(pattern, label)), "")


class _Table:
    """Walks down the rows, keeping what the headings above say."""

    def __init__(self) -> None:
        self.charges: list[Charge] = []
        self.heading: Row | None = None
        self.side = self.side_of_gas = ""
        self.span: Span | None = None
        self.span_row: Row | None = None
        self.above: list[Row] = []  # the rows since the last charge

    def read(self, row: Row, *, is_billing_period: bool) -> None:
        if charge := self._charge(row):
            if charge.kind == GAS and charge.span is None:
                # The same gas is charged twice: for itself, and for its distribution.
                same = (own.span for own in self.charges if own.quantity == charge.quantity)
                self.span = next(same, None)
                charge = replace(charge, span=self.span)
            self.charges.append(replace(charge, dated_by=row if row.spans else self.span_row))
            self.above = []
            self.side_of_gas = charge.side if charge.kind == GAS else self.side_of_gas
            return
        self.above.append(row)
        if any(figure.places for figure in row.figures) or is_billing_period:
            return
        if row.spans:
            self.span, self.span_row = row.spans[0], row
        if row.says(PRICE_HEADING):
            self.heading = row
        label = " ".join(row.label.split()[:6])
        is_a_title = (row is self.heading or len(row.label.split()) <= 9) and row.text[-1] != "."
        no_title = search(
            rf"^(?:{TOTAL})|provozovatel|distributor|soustav[ay]$|podmink|zastup", label
        )
        side = _first((*_SIDES, (SUPPLY, _SUPPLY_TITLE)), label)
        if side and is_a_title and not no_title:
            self.side, self.side_of_gas = side, ""
            is_spent = self.charges and not any(other.spans for other in self.above)
            self.span = None if is_spent else self.span

    def _label(self, row: Row) -> tuple[str, str]:
        """Its own, or else one that has wrapped onto the rows above, or the last charge's."""
        if row.label and not (self.above and row.text[0].islower()):
            return row.label, _name(row)
        for other in reversed(self.above[-_LABEL_ROWS:]):
            if other is not self.heading and _first(_KINDS, other.label):
                return f"{other.label} {row.label}", _name(other)
        last = self.charges[-1] if self.charges and not self.above and row.spans else None
        return (last.row.label, last.name) if last and not row.label else (row.label, _name(row))

    def _charge(self, row: Row) -> Charge | None:
        if not row.figures or row.is_a_meter_reading:
            return None
        label, name = self._label(row)
        if not label or search(_NO_CHARGE, label):
            return None
        if self.heading and self.heading.says("prumer"):
            return None
        kind, own_side = _first(_KINDS, label), _first(_SIDES, label)
        units = [
            u.removeprefix("per_") for u in row.units + (self.heading.units if self.heading else [])
        ]
        own_units = units[: len(row.units)]
        if (
            kind == CAPACITY
            and "m3" not in own_units
            and not row.says("m3")
            and "month" in own_units
        ):
            kind = FEE
        if (
            kind in ("", GAS)
            and {"month", "day"} & {*own_units}
            and not {"mwh", "kwh"} & {*own_units}
        ):
            kind = FEE
        side = own_side or (self.side_of_gas if kind != GAS else "") or self.side or SUPPLY
        span = row.spans[0] if row.spans else self.span
        last = row.figures[-1]
        charge = Charge(row, name, kind or GAS, side, span, last.value, side_is_said=bool(own_side))
        is_amount = last.places == 2 and last.unit in ("", "czk")
        if kind == CAPACITY:
            return charge if is_amount and len(row.figures) > 2 else None
        found = best_product(row)
        holds = found is not None and found.miss <= TOLERANCE
        if kind == OTHER and not holds:
            return charge if is_amount and (self.charges or self.side) else None
        is_named = bool(kind) and bool(row.label or holds or self.heading)
        if found is None or not is_a_charge(row, found, named=is_named, units=own_units):
            return None
        if not kind and not {"mwh", "kwh"} & {*(own_units or units)}:
            charge = replace(charge, kind=OTHER)
        return self._priced(charge, found, own_units or units)

    def _priced(self, charge: Charge, found: Product, units: list[str]) -> Charge:
        pair = (found.first.value, found.second.value)
        in_kwh = "kwh" in units and charge.kind != FEE
        price, quantity = pair if price_is_first(found, self.heading, in_kwh=in_kwh) else pair[::-1]
        unit = "day" if charge.kind == FEE and "day" in units else "month"
        if charge.kind != FEE:
            unit, is_kwh = "mwh", "kwh" in units and ("mwh" not in units or found.scale < 1)
            is_kwh = is_kwh or (charge.kind == GAS and quantity > 630 and 0 < price < 10)
            quantity = quantity / 1000 if is_kwh and found.scale <= 1 else quantity
            price = price * 1000 if (is_kwh and found.scale == 1) or found.scale > 1 else price
        amount = found.amount.value
        if amount < 0 < quantity * price:
            price = -price
        heading = self.heading.words if self.heading else ""
        with_vat = bool(search(r"(?:\bs|vc\.?|vcetne) dph", heading)) and "bez" not in heading
        kind = OTHER if amount < 0 else charge.kind
        return replace(
            charge,
            kind=kind,
            amount=amount,
            quantity=quantity,
            price=price,
            unit=unit,
            with_vat=with_vat,
        )


def _name(row: Row) -> str:
    """The first words, which may hold a figure like "6%" or "24"."""
    text = row.text
    for day in reversed(row.days):
        text = f"{text[: day.start]}\t{text[day.end :]}"
    cell = next((own for own in text.split("\t") if search(r"[^\W\d]{3}", own)), "")
    end = search(r"\s(?:[kM]Wh\b|m[ěe]s(?:\.|[íi]c\b)|-?\d[\d ]*[.,]\d)", cell)
    return cell[: end.start() if end else None].strip(" :-")


def charges_in(rows: list[Row], billing_period: list[Row]) -> list[Charge]:
    table = _Table()
    for row in rows:
        table.read(row, is_billing_period=row in billing_period)
    return _without_summary(table.charges)


def _without_summary(charges: list[Charge]) -> list[Charge]:
    """The first page may repeat the dated lines without dates, at average prices."""
    first = next((n for n, charge in enumerate(charges) if charge.span), 0)
    dated = {(charge.kind, charge.side) for charge in charges[first:]}
    return [c for c in charges[:first] if (c.kind, c.side) not in dated] + charges[first:]
