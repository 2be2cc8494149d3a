"""The billing period and the gas used in it."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise, takewhile

from . import _vocabulary as words
from ._fields import Field, fields_in, named
from ._meters import Meter, meters_in
from ._spans import cover
from .charges import GAS, REGULATED, SUPPLY, Charge
from .readings import Read, value_of
from .rows import Span, TextRow, _rounding_of

_ROWS_BELOW = 2


def _labelled(rows: list[TextRow], pattern: str) -> Iterator[tuple[int, TextRow, list[TextRow]]]:
    """Where the label ends, its row, and the rows that may hold its value if it is a heading."""
    for place, row in enumerate(rows):
        match = row.says(pattern)
        if match and not TextRow(row.text[: match.end() + 16]).says(f"{words.ANOTHER_TIME}|zaloh"):
            yield match.end(), row, rows[place + 1 : place + 1 + _ROWS_BELOW]


def labelled_period(rows: list[TextRow]) -> Read[Span] | None:
    starts, ends = (
        [
            row if row.days else next((other for other in below if other.days), row)
            for _end, row, below in _labelled(rows, pattern)
        ]
        for pattern in (words.PERIOD_START, words.PERIOD_END)
    )
    days = [mention.day for row in starts + ends for mention in row.days]
    if starts and ends and len(days) > 1:
        return Read((min(days), max(days)), tuple(dict.fromkeys([starts[0], ends[-1]])))
    for end, row, below in _labelled(rows, words.PERIOD):
        if spans := TextRow(row.text[end:]).spans:
            return Read(spans[0], (row,))
        if dated := next((other for other in below if other.spans), None):
            # A table may list the period in parts.
            parts = takewhile(lambda other: other.spans, rows[rows.index(dated) :])
            return _joined([part for part in parts if part.label == dated.label])
    return None


def _joined(rows: list[TextRow]) -> Read[Span] | None:
    days = [day for row in rows for day in row.spans[0]]
    return Read((min(days), max(days)), tuple(dict.fromkeys([rows[0], rows[-1]]))) if days else None


def metered_period(rows: list[TextRow]) -> Read[Span] | None:
    return _period_of(meters_in(rows, fields_in(rows)))


def _period_of(meters: list[Meter]) -> Read[Span] | None:
    return _joined([meter.rows[0] for meter in meters if meter.span])


def _loosely_labelled_period(rows: list[TextRow]) -> Read[Span] | None:
    """ "Období" alone may head each price period, so all of them together are the bill's."""
    return _joined(
        [row for _end, row, _below in _labelled(rows, words.PERIOD_LOOSELY) if row.spans]
    )


def charged_period(charges: list[Charge]) -> Read[Span] | None:
    """Of lines that follow one another without a gap."""
    spans = sorted({charge.span for charge in charges if charge.span})
    gaps = any(later[0] - earlier[1] > timedelta(days=1) for earlier, later in pairwise(spans))
    if not spans or gaps or not all(charge.span for charge in charges):
        return None
    rows = dict.fromkeys(charge.dated_by or charge.row for charge in (charges[0], charges[-1]))
    return Read((spans[0][0], max(span[1] for span in spans)), tuple(rows))


def _energy(field: Field, usual_unit: str = "") -> Read[Decimal] | None:
    """In kWh. The unit stands after the figure, or in its label."""
    tagged = [figure for figure in field.figures if figure.unit in ("kwh", "mwh")]
    bare = [figure for figure in field.figures if not figure.unit]
    units = [unit for unit in TextRow(field.heading).units if unit in ("kwh", "mwh", "m3", "czk")]
    if tagged:
        unit = tagged[0].unit
        columns = [figure.value for figure in tagged if figure.unit == unit]
    elif bare and not field.rows[-1].has_money:
        unit = units[-1] if units else "mwh" if bare[0].places > 3 else usual_unit
        columns = [figure.value for figure in bare]
    else:
        return None
    if unit not in ("kwh", "mwh") or min(columns) < 0:
        return None
    return Read(_whole(columns).scaleb(3 if unit == "mwh" else 0), field.rows[-1:])


def _whole(columns: list[Decimal]) -> Decimal:
    """A column for each part of the period, and perhaps one for their sum."""
    *parts, last = columns
    return last if abs(sum(parts) - last) <= 1 else last + sum(parts)


def annual_kwh(rows: list[TextRow]) -> Read[Decimal] | None:
    return _band_kwh(fields_in(rows))


def _band_kwh(fields: list[Field]) -> Read[Decimal] | None:
    found = (
        _energy(field._replace(figures=field.figures[:1]), "kwh")
        for field in named(fields, "band_kwh")
    )
    return next(filter(None, found), None)


def _meter_total(rows: list[TextRow], meters: list[Meter]) -> Iterator[Read[Decimal]]:
    """The last figure of the row that totals the readings, if it is the energy in the m³."""
    below = rows[rows.index(meters[-1].rows[0]) + 1 :][:1] if meters else []
    for row in (row for row in below if row.says(f"^{words.TOTAL}") and row.values):
        for figures in row.readings():
            m3, energy = (figure.value for figure in [figures[0], *figures][-2:])
            fitting = [kwh for kwh in (energy, energy.scaleb(3)) if 9 * m3 < kwh < 13 * m3]
            yield from (Read(kwh, (row,)) for kwh in fitting)


def _is_plain(field: Field) -> bool:
    """ "Spotřeba" counts only with hardly another word, which might make it some other figure."""
    return not field.rows[-1].has_money and len(TextRow(field.heading).label.split()) <= 3


def _stated_kwh(
    rows: list[TextRow], fields: list[Field], meters: list[Meter], charges: list[Charge]
) -> list[Read[Decimal]]:
    """Every figure that is given as the period's whole consumption, the likeliest first."""
    lines = {charge.row for charge in charges if charge.price is not None}
    parts = {row for meter in meters for row in meter.rows} if len(meters) > 1 else set()
    labelled = [
        read
        for field in named(fields, "used", "used_loosely")
        if field.rows[-1] not in lines | parts and (read := _energy(field))
        if field.name == "used" or _is_plain(field)
    ]
    return [*labelled, *_meter_total(rows, meters)]


def _metered_kwh(meters: list[Meter]) -> Read[Decimal] | None:
    converted = [meter for meter in meters if meter.calorific]
    energies = [meter.kwh.value for meter in converted if meter.kwh]
    if not energies or len(energies) < len(converted):
        return None
    return Read(sum(energies, Decimal(0)), tuple(meter.rows[0] for meter in converted))


def _charged_kwh(charges: list[Charge], side: str) -> Read[Decimal] | None:
    gas = [c for c in charges if (c.kind, c.side) == (GAS, side) and c.quantity is not None]
    mwh = sum((charge.quantity or Decimal(0) for charge in gas), Decimal(0))
    return Read(mwh.scaleb(3), tuple(charge.row for charge in gas)) if gas else None


def _agree(first: Decimal, second: Decimal) -> bool:
    return abs(first - second) <= _rounding_of(first) + _rounding_of(second) + 1


def _supplied_kwh(
    stated: list[Read[Decimal]], meters: list[Meter], charges: list[Charge], period: Span | None
) -> Read[Decimal] | None:
    """What the invoice says was supplied, never what it charges. Of two that agree, the exacter."""
    metered, charged = _metered_kwh(meters), _charged_kwh(charges, SUPPLY)
    witnesses = [read.value for read in (metered, charged) if read]
    confirmed = [read for read in stated if any(_agree(read.value, kwh) for kwh in witnesses)]
    if not confirmed and metered and charged and _agree(metered.value, charged.value):
        return metered  # two figures against one, which we may have misread
    best = next(iter(confirmed or stated), None)
    if best is None:
        is_whole = cover((meter.span for meter in meters if meter.calorific), period)
        is_undated = not any(meter.span for meter in meters)
        return metered if is_whole or is_undated or period is None else None
    same = [read for read in (*stated, metered) if read and _agree(read.value, best.value)]
    return min(same, key=lambda read: max(_rounding_of(read.value), Decimal("0.005")))


def used_kwh(
    rows: list[TextRow], charges: list[Charge], period: Span | None
) -> Read[Decimal] | None:
    fields = fields_in(rows)
    meters = meters_in(rows, fields)
    supplied = _supplied_kwh(_stated_kwh(rows, fields, meters, charges), meters, charges, period)
    return _best_known(supplied, charges, period)


def _best_known(
    supplied: Read[Decimal] | None, charges: list[Charge], period: Span | None
) -> Read[Decimal] | None:
    """The lines for the gas stand in for a missing or coarsely rounded figure."""
    charged, carried = (_charged_kwh(charges, side) for side in (SUPPLY, REGULATED))
    if supplied:
        is_coarse = _rounding_of(supplied.value) > 1
        return (
            charged if charged and is_coarse and _agree(charged.value, supplied.value) else supplied
        )
    gas = [charge for charge in charges if (charge.kind, charge.side) == (GAS, SUPPLY)]
    if any(charge.span for charge in gas):
        return charged if cover((charge.span for charge in gas), period) else None
    return charged if value_of(charged) == value_of(carried) else None
