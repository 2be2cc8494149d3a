"""The billing period and the gas used in it."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise, takewhile

from .charges import GAS, REGULATED, SUPPLY, TOTAL, Charge
from .readings import Read, value_of
from .rows import Figure, Row, Span

_PERIOD = (
    r"(?:zuctovaci|zuctovane|fakturovan[ea]|fakturacni|odectove|vyuctovane|uctovane) obdobi"
    r"|(?:vyuctovani|faktura)\b.{0,50}\bobdobi|obdobi (?:vyuctovani|dodavky|fakturace|odberu)"
    r"|^za obdobi"
)
_ANOTHER_TIME = r"predchoz|predchaz|minul|lonsk|pristi|nasleduj|dalsi|zaloh|predpokl|planov|prumer"
_METER_TABLE = r"(?:detail|prehled|udaje o) (?:spotreb|mereni|odect)|odecty|pocatecni stav|^mereni"
_USED = (
    r"(?:dodane|odebrane|fakturovane) mnozstvi|mnozstvi (?:doda|odebra)"
    r"|(?:celkova|fakturovana|vyuctovana|vase) spotreba|spotreba (?:\w+ ){0,2}(?:celkem|za )"
    r"|celkem (?:spotreb|odebr|dodan)|spotrebovali|odebrali"
)
_USED_LOOSELY = r"^spotreba(?: zemniho)?(?: plynu)?\W*(?:v )?(?:[km]wh\W*)?(?=\d)"
_FOR_THE_BAND = (
    r"(?:spotreba|odber) pro (?:urceni|prirazeni|zarazeni|stanoveni|vyber)"
    r"|prepocten\w+ rocni (?:spotreba|odber)|rocni prepocten\w+ (?:spotreba|odber)"
)
_ROWS_BELOW = 2


def _labelled(rows: list[Row], pattern: str) -> Iterator[tuple[int, Row, list[Row]]]:
    """Where the label ends, its row, and the rows that may hold its value if it is a heading."""
    for number, row in enumerate(rows):
        if (match := row.says(pattern)) and not Row(row.text[: match.end() + 16]).says(
            _ANOTHER_TIME
        ):
            yield match.end(), row, rows[number + 1 : number + 1 + _ROWS_BELOW]


def labelled_period(rows: list[Row]) -> Read[Span] | None:
    ends = []
    for pattern in ("zacatek|pocatek", "konec"):
        labelled = _labelled(rows, rf"(?:{pattern}) (?:zuctovaciho |fakturacniho )?obdobi")
        ends += [
            row if row.days else next((r for r in below if r.days), row)
            for _end, row, below in labelled
        ][:1]
    days = [mention.day for row in ends for mention in row.days]
    if len(ends) == 2 and len(days) > 1:
        return Read((min(days), max(days)), tuple(dict.fromkeys(ends)))
    for end, row, below in _labelled(rows, _PERIOD):
        if spans := Row(row.text[end:]).spans:
            return Read(spans[0], (row,))
        if dated := next((other for other in below if other.spans), None):
            # A table may list the period in parts.
            parts = list(takewhile(lambda other: other.spans, rows[rows.index(dated) :]))
            return _joined([own for own in parts if own.label == dated.label])
    return None


def _meter_rows(rows: list[Row]) -> list[Row]:
    """The table of readings, down to its total."""
    for _end, row, _below in _labelled(rows, _METER_TABLE):
        table = [row]
        for other in rows[rows.index(row) + 1 :]:
            is_reading = other.spans and len(other.figures) > 2 and "czk" not in other.units
            if other.says(rf"^(?:{TOTAL})") and other.figures and table[-1].spans:
                return [*table, other]
            if not is_reading and (table[-1].spans or len(table) > 5) and other.label:
                break
            table += [other] if is_reading or not other.spans else []
        if any(own.spans for own in table):
            return table
    return []


def _joined(rows: list[Row]) -> Read[Span] | None:
    days = [day for row in rows for day in row.spans[0]]
    return Read((min(days), max(days)), tuple(dict.fromkeys([rows[0], rows[-1]]))) if days else None


def metered_period(rows: list[Row]) -> Read[Span] | None:
    return _joined([row for row in _meter_rows(rows) if row.spans])


def charged_period(charges: list[Charge]) -> Read[Span] | None:
    """Of lines that follow one another without a gap."""
    spans = sorted({charge.span for charge in charges if charge.span})
    gaps = any(b[0] - a[1] > timedelta(days=1) for a, b in pairwise(spans))
    if not spans or gaps or not all(charge.span for charge in charges):
        return None
    rows = dict.fromkeys(own.dated_by or own.row for own in (charges[0], charges[-1]))
    return Read((spans[0][0], max(span[1] for span in spans)), tuple(rows))


def _in_kwh(value: Decimal, unit: str) -> Decimal:
    return value.scaleb(3) if unit == "mwh" else value


def _energy_unit(row: Row) -> str:
    return next((unit for unit in reversed(row.units) if unit in ("kwh", "mwh")), "")


def _energy(end: int, row: Row, below: list[Row], usual_unit: str = "") -> Read[Decimal] | None:
    """The figure that a label names: after it, or under it."""
    for own in [row] if row.figures else below[:1]:
        after = [figure for figure in own.figures if own is not row or figure.start >= end]
        tagged = [f for f in after if f.unit in ("kwh", "mwh")]
        if tagged:
            exactest = max(
                tagged[:2], key=lambda f: _in_kwh(f.value, f.unit).as_tuple().exponent * -1
            )
            agree = abs(_in_kwh(*exactest[:2]) - _in_kwh(*tagged[0][:2])) < 100
            return Read(_in_kwh(*(exactest if agree else tagged[0])[:2]), (own,))
        bare, unit = [f for f in after if not f.unit], _energy_unit(row)
        if not bare or "czk" in own.units or ("m3" in row.units and not unit):
            continue
        if own is not row or len(set(row.units)) > 1:
            is_last = row.units[-1:] == [unit] and not own.label
            bare = bare[-1:] if is_last else []
        unit = unit or ("mwh" if bare and bare[0].places > 3 else usual_unit)
        if bare and unit:
            return Read(_in_kwh(_whole(bare), unit), (own,))
    return None


def _beside_m3(row: Row) -> Figure | None:
    """The last figure, read so that it is the energy in the m³ before it."""
    for figures in row.readings():
        *_others, m3, energy = [figures[0], *figures]
        if any(10 * m3.value < energy.value * scale < 12 * m3.value for scale in (1, 1000)):
            return energy
    return None


def _whole(columns: list[Figure]) -> Decimal:
    """A column for each part of the period, and perhaps one for their sum."""
    *parts, last = (figure.value for figure in columns)
    return last if abs(sum(parts) - last) <= 1 else last + sum(parts)


def annual_kwh(rows: list[Row]) -> Read[Decimal] | None:
    found = (_energy(*own, "kwh") for own in _labelled(rows, _FOR_THE_BAND))
    return next((read for read in found if read and read.value >= 0), None)


def used_kwh(rows: list[Row], charges: list[Charge], period: Span | None) -> Read[Decimal] | None:
    """The lines for the gas confirm it, or stand in for it if they cover the period."""
    gas, carried = (
        [c for c in charges if (c.kind, c.side) == (GAS, side)] for side in (SUPPLY, REGULATED)
    )
    charged = {charge.row for charge in charges}
    plain = [row for row in rows if row not in charged and not row.says("rocni|pro urceni")]
    found = [
        read
        for pattern in (_USED, _USED_LOOSELY)
        for own in _labelled(plain, pattern)
        if (read := _energy(*own)) and read.value >= 0
    ]
    table = _meter_rows(rows)
    if table and table[-1].says(TOTAL) and table[-1].figures:
        last = _beside_m3(table[-1]) or table[-1].figures[-1]
        headed = next(filter(None, map(_energy_unit, reversed(table))), "")
        unit = last.unit or ("mwh" if last.places > 3 else headed)
        found += [Read(_in_kwh(last.value, unit), (table[-1],))] * (unit in ("kwh", "mwh"))
    mwh = sum((charge.quantity or Decimal(0) for charge in gas), Decimal(0))
    summed = Read(mwh.scaleb(3), tuple(charge.row for charge in gas))
    for read in found:
        rounding = Decimal(1).scaleb(int(read.value.as_tuple().exponent)) / 2
        if gas and abs(read.value - summed.value) <= max(rounding, Decimal(1)):
            return summed if rounding > 1 else read
    covered = charged_period(gas)
    is_undated = gas and not any(charge.span for charge in gas)
    is_whole = (
        value_of(covered) == period
        if covered
        else is_undated and mwh == sum(c.quantity or 0 for c in carried)
    )
    return found[0] if found else summed if is_whole else None
