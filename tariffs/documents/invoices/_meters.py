"""The meter's readings, and the factors that turn their m³ into kWh."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from operator import itemgetter

from . import _vocabulary as words
from ._fields import Field, named
from .rows import Figure, Span, TextRow

_WRAPPED_HEADING_ROWS = 3
_BLOCK_ROWS = 9
_EXACT, _PER_CUT, _NO_FIT = Decimal("0.002"), Decimal("0.15"), Decimal(2)


@dataclass(frozen=True, slots=True)
class Meter:
    """One meter for one period. What isn't printed with it is None."""

    rows: tuple[TextRow, ...]
    is_labelled: bool  # words say that the figures are readings
    start: Figure | None = None
    end: Figure | None = None
    m3: Figure | None = None
    coefficient: Figure | None = None
    calorific: Figure | None = None
    kwh: Figure | None = None

    @property
    def span(self) -> Span | None:
        return self.rows[0].spans[0] if self.rows[0].spans else None

    @property
    def counted(self) -> Decimal | None:
        """End less start. An end below the start is a counter that has rolled over."""
        if self.start is None or self.end is None:
            return None
        difference = self.end.value - self.start.value
        digits = str(int(self.start.value))
        may_roll_over = difference < 0 and len(digits) > 3 and digits[0] in "89"
        return difference + 10 ** len(digits) if may_roll_over else difference

    @property
    def volume(self) -> Decimal | None:
        return self.m3.value if self.m3 else self.counted

    @property
    def factors(self) -> list[Figure]:
        return [factor for factor in (self.coefficient, self.calorific) if factor]

    @property
    def converted(self) -> Decimal | None:
        if self.volume is None or self.calorific is None:
            return None
        coefficient = self.coefficient.value if self.coefficient else 1
        return self.volume * coefficient * self.calorific.value


def meters_in(rows: list[TextRow], fields: list[Field]) -> list[Meter]:
    meters = list(_labelled(rows, fields))
    taken = {row for meter in meters for row in meter.rows}
    for row, is_labelled in _table_rows(rows):
        if row in taken:
            continue
        is_a_pair = len(row.values) == 2 and row.values[0].value < row.values[1].value < 10**6
        readings = [row.figures] if is_a_pair else list(row.readings())
        if meter := _best(Meter((row,), is_labelled), readings):
            meters.append(meter)
        elif meters and not meters[-1].factors:  # the factors, in a row of their own
            meters[-1] = _completed(replace(meters[-1], rows=(*meters[-1].rows, row)), row.values)
    if any(meter.calorific for meter in meters):
        return meters
    return [_with_factors_from(fields, meter) for meter in meters]


def _is_a_heading(row: TextRow) -> bool:
    """It may hold a footnote's number, but no figure between the names of its columns."""
    if not row.values:
        return bool(row.says(words.METER_HEADING))
    opening = TextRow(row.text[: row.values[0].start])
    return (
        bool(opening.says(words.METER_START) and opening.says(words.METER_END))
        and not row.is_a_meter_reading
    )


def _table_rows(rows: list[TextRow]) -> Iterator[tuple[TextRow, bool]]:
    """Those under a heading of readings, and any other that holds both factors."""
    rows_left = 0
    for row in rows:
        is_total = row.says(f"^{words.TOTAL}")
        is_data = len(row.values) > 1 and not row.has_money and not is_total
        is_terse = len(row.label.split()) < (8 if row.days or "m3" in row.units else 4)
        if _is_a_heading(row):
            rows_left = _WRAPPED_HEADING_ROWS
        elif is_data and row.says(words.METER_ROW) and "m3" in row.units:
            yield row, True
        elif is_data and (row.is_a_meter_reading or (rows_left > 0 and is_terse)):
            yield row, rows_left > 0
            rows_left = min(rows_left, 2)
        else:
            is_over = row.has_money or row.says(words.PRICE_HEADING) or (is_total and row.values)
            rows_left = 0 if is_over else rows_left - 1


def _labelled(rows: list[TextRow], fields: list[Field]) -> Iterator[Meter]:
    """Readings with their labels beside them, and a column for each meter or period."""
    starts, ends = (
        [f for f in named(fields, name) if len(f.rows) == 1] for name in ("start", "end")
    )
    for start, end in zip(starts, ends, strict=False):
        later = [row for other in starts if other is not start for row in other.rows]
        block = _block(rows, min(map(rows.index, start.rows + end.rows)), stops=later)
        counters = [f for row in block for f in row.values if f not in start.figures + end.figures]
        columns = len(start.figures)
        if columns != len(end.figures):
            continue
        for column in range(columns):
            rest = counters if columns == 1 else _column(block, start, end, column)
            meter = Meter(tuple(block), True, start.figures[column], end.figures[column])
            yield _completed(meter, rest)


def _block(rows: list[TextRow], first: int, stops: list[TextRow]) -> list[TextRow]:
    block = [rows[first]]
    for row in rows[first + 1 : first + _BLOCK_ROWS]:
        is_foreign = bool(row.says(f"{words.ANOTHER_TIME}|{words.BAND}|rocni"))
        is_foreign = is_foreign and not row.says(words.METER_END) and not row.says("spaln")
        if row in stops or row.has_money or row.says(words.PRICE_HEADING) or is_foreign:
            break
        block.append(row)
    return block


def _column(block: list[TextRow], start: Field, end: Field, column: int) -> list[Figure]:
    others = [row.values for row in block if row not in start.rows + end.rows]
    shared = [row[0] for row in others if len(row) == 1 and _is_a_factor(row[0])]
    return [row[column] for row in others if len(row) >= len(start.figures)] + shared


def _is_coefficient(figure: Figure) -> bool:
    return 0.85 < figure.value < 1.25 and 2 <= figure.places <= 6 and not figure.unit


def _is_calorific(figure: Figure) -> bool:
    return 9.5 < figure.value < 12 and figure.places >= 2 and figure.unit in ("", "kwh_per_m3")


def _is_a_factor(figure: Figure) -> bool:
    return _is_coefficient(figure) or _is_calorific(figure)


def _with_factors(meter: Meter, figures: list[Figure]) -> Meter:
    coefficient = next(filter(_is_coefficient, figures), None)
    return replace(
        meter, coefficient=coefficient, calorific=next(filter(_is_calorific, figures), None)
    )


def _with_factors_from(fields: list[Field], meter: Meter) -> Meter:
    """Printed once, apart from the readings."""
    printed = named(fields, "coefficient", "calorific")
    figures = [figure for field in printed for figure in field.figures if _is_a_factor(figure)]
    if len({figure.value for figure in figures}) > 2:
        return meter
    rows = dict.fromkeys([*meter.rows, *(field.rows[-1] for field in printed)])
    return replace(_with_factors(meter, figures), rows=tuple(rows))


def _distance(printed: Decimal, expected: Decimal) -> Decimal:
    return abs(printed - expected) / max(abs(printed), abs(expected), Decimal(1))


def _completed(meter: Meter, figures: list[Figure]) -> Meter:
    """Adds the factors, and the figures nearest to what the m³ and the kWh should be."""
    meter = _with_factors(meter, figures)
    rest = [figure for figure in figures if figure not in meter.factors]
    if meter.m3 is None and (counted := meter.counted) is not None:
        volumes = [figure for figure in rest if figure.unit in ("", "m3")]
        near = [f for f in volumes if f.unit == "m3" or _distance(f.value, counted) < 0.6]
        meter = replace(meter, m3=next(iter(near), None))
    if (expected := meter.converted) is None:
        return meter
    energies = [figure for figure in rest if figure is not meter.m3 and figure.unit != "m3"]
    in_kwh = [*energies, *(f._replace(value=f.value.scaleb(3)) for f in energies if f.places)]
    return replace(meter, kwh=next((f for f in in_kwh if _distance(f.value, expected) < 0.4), None))


def _ways_to_read(meter: Meter, figures: list[Figure]) -> Iterator[Meter]:
    """Readings and m³ stand side by side, after the meter's number and before the factors."""
    stop = next(
        (place for place, figure in enumerate(figures) if _is_a_factor(figure)), len(figures)
    )
    volumes = [f for f in figures[:stop] if f.unit in ("", "m3") and f.value >= 0][-6:]
    if stop == len(figures) and not meter.is_labelled:
        return
    after = figures[stop:]
    for first, second, m3 in reversed(list(zip(volumes, volumes[1:], volumes[2:], strict=False))):
        yield _completed(replace(meter, start=first, end=second, m3=m3), after)
        if first.value - second.value == m3.value:  # the end is printed first
            yield _completed(replace(meter, start=second, end=first, m3=m3), after)
    if len(volumes) > 1 and meter.is_labelled:
        yield _completed(replace(meter, start=volumes[-2], end=volumes[-1]), after)
    if volumes and after:
        yield _completed(replace(meter, m3=volumes[-1]), after)


def _misfit(meter: Meter) -> Decimal:
    """How far a way of reading a row is from adding up. What it leaves out counts against it."""
    counted, converted = meter.counted, meter.converted
    volume = _distance(meter.m3.value, counted) if meter.m3 and counted is not None else None
    energy = _distance(meter.kwh.value, converted) if meter.kwh and converted is not None else None
    if counted is not None and not 0 <= counted <= 100_000:  # or far above a small business's year
        return _NO_FIT
    missing = Decimal("0.55")
    return (missing if volume is None else volume) + (missing if energy is None else energy)


def _best(meter: Meter, readings: list[list[Figure]]) -> Meter | None:
    """If no way adds up, each further cut at a space makes a near miss more likely to be chance."""
    ways = [
        (misfit if misfit < _EXACT else misfit + _PER_CUT * (len(figures) - len(readings[0])), way)
        for figures in readings
        for way in _ways_to_read(meter, figures)
        if (misfit := round(_misfit(way), 3)) < _NO_FIT
    ]
    return min(ways, key=itemgetter(0))[1] if ways else None
