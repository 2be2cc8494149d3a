"""The links `readings` and `energy`: from the meter to the kWh supplied."""

from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.wording import formats

from .._bill import Bill
from .._meters import Meter
from .._spans import cover
from ..readings import OK, UNCHECKED, Check, value_of
from ..rows import TextRow, _rounding_of
from .wording import differs, kwh

# A larger gap is more likely a row that we misread or didn't find than a supplier's error.
_LARGEST_ERROR = Decimal("0.4")
_LARGEST_SHORTFALL = Decimal("0.2")


def _czk_for(bill: Bill, excess_kwh: Decimal) -> Decimal | None:
    """An estimate, at the bill's average price of everything that is charged by the MWh."""
    czk = sum(bill.net_amount(charge) for charge in bill.charges if charge.unit == "mwh")
    supplied = value_of(bill.site.kwh)
    return excess_kwh * czk / supplied if czk and supplied else None


def _quoted(meters: list[Meter]) -> tuple[TextRow, ...]:
    return tuple(dict.fromkeys(row for meter in meters for row in meter.rows if row.values))


def readings(bill: Bill) -> list[Check]:
    read = [meter for meter in bill.meters if meter.counted is not None]
    if not read:
        return [Check("readings", UNCHECKED, _("We found no meter readings."))]
    apart = [meter for meter in bill.meters if meter.counted is None and meter.m3]
    if apart:  # the m³ billed stand in a table of their own
        billed = sum((meter.volume or Decimal(0) for meter in apart), Decimal(0))
        return [_counted(bill, read, billed, _quoted(read + apart))]
    if all(meter.m3 for meter in read):
        return [_counted(bill, [m], m.volume or Decimal(0), _quoted([m])) for m in read]
    printed = {figure.value for row in bill.rows for figure in row.values if figure.unit == "m3"}
    counted = sum((meter.counted or Decimal(0) for meter in read), Decimal(0))
    if counted in printed:
        return [_counted(bill, read, counted, _quoted(read))]
    return [Check("readings", UNCHECKED, _("We found no m³ to hold the readings against."))]


def _counted(bill: Bill, meters: list[Meter], billed: Decimal, rows: tuple[TextRow, ...]) -> Check:
    counted, first = sum((meter.counted or Decimal(0) for meter in meters), Decimal(0)), meters[0]
    facts = {
        "readings": "; ".join(
            f"{formats.number(m.start.value)} → {formats.number(m.end.value)}"
            for m in meters
            if m.start and m.end
        ),
        "counted": formats.amount(counted, "m3"),
        "billed": formats.amount(billed, "m3"),
    }
    corrected = counted * first.coefficient.value if first.coefficient else counted
    is_exact = not (counted % 1 or billed % 1)
    if abs(billed - counted) <= (0 if is_exact else Decimal("0.5")):
        return Check(
            "readings", OK, _("Readings of %(readings)s are %(counted)s.") % facts, rows=rows
        )
    message = _("Readings of %(readings)s are %(counted)s, but the invoice has %(billed)s.") % facts
    is_plausible = abs(billed - counted) <= max(billed, counted) * _LARGEST_ERROR
    is_corrected = abs(billed - corrected) <= Decimal("0.5")
    is_swapped = any(row.says("vymen") for row in rows) and len(meters) == len(bill.meters) == 1
    if is_corrected or is_swapped or not (first.is_labelled and is_plausible):
        why = _("We may have misread them, or the meter may have been changed.")
        return Check("readings", UNCHECKED, f"{message} {why}", rows=rows)
    supplied, volume = (
        value_of(bill.site.kwh),
        sum(m.volume or Decimal(0) for m in bill.meters if m.m3),
    )
    czk = _czk_for(bill, (billed - counted) * supplied / volume) if supplied and volume else None
    return differs("readings", message, czk, rows)


def energy(bill: Bill) -> list[Check]:
    meters = [meter for meter in bill.meters if meter.converted is not None]
    if not meters:
        return [Check("energy", UNCHECKED, _("We found no m³ with their calorific value."))]
    supplied = bill.supplied_kwh
    if not all(meter.kwh for meter in meters):
        if supplied is None:
            return [Check("energy", UNCHECKED, _("We found no kWh to hold the m³ against."))]
        return [_converted(bill, meters, supplied.value, supplied.rows)]
    checks = [_converted(bill, [meter], meter.kwh.value, ()) for meter in meters if meter.kwh]
    metered = [meter.kwh.value for meter in meters if meter.kwh]
    slack = sum(map(_rounding_of, metered)) + (_rounding_of(supplied.value) if supplied else 0)
    if supplied and abs(supplied.value - sum(metered)) > slack + Decimal("0.01"):
        message = _("The meter's rows come to %(metered)s, but the invoice states %(stated)s.")
        facts = {"metered": kwh(sum(metered, Decimal(0))), "stated": kwh(supplied.value)}
        excess = supplied.value - sum(metered)
        checks.append(
            _mismatch(bill, meters, message % facts, excess, supplied.rows, is_total=True)
        )
    return checks


def _slack(meter: Meter) -> Decimal:
    """Half of each factor's last digit, carried through the product."""
    converted = meter.converted or Decimal(0)
    factors = [*meter.factors, *([meter.m3] if meter.m3 and meter.m3.value else [])]
    return sum((converted * _rounding_of(f.value) / f.value for f in factors), Decimal(0))


def _converted(
    bill: Bill, meters: list[Meter], printed: Decimal, rows: tuple[TextRow, ...]
) -> Check:
    right = sum((meter.converted or Decimal(0) for meter in meters), Decimal(0))
    products = (
        " × ".join([formats.amount(m.volume, "m3"), *(formats.number(f.value) for f in m.factors)])
        for m in meters
    )
    facts = {"sum": " + ".join(products), "right": kwh(right), "printed": kwh(printed)}
    if abs(printed - right) <= sum(map(_slack, meters)) + _rounding_of(printed) * len(meters):
        return Check("energy", OK, "{sum} = {printed}.".format(**facts), rows=_quoted(meters))
    message = _("%(sum)s is %(right)s, but the invoice has %(printed)s.") % facts
    return _mismatch(bill, meters, message, printed - right, rows, is_total=bool(rows))


def _mismatch(
    bill: Bill,
    meters: list[Meter],
    message: str,
    excess: Decimal,
    rows: tuple[TextRow, ...],
    *,
    is_total: bool,
) -> Check:
    rows = tuple(dict.fromkeys(_quoted(meters) + rows))
    share = excess / max(
        sum((meter.converted or Decimal(0) for meter in meters), Decimal(0)), Decimal(1)
    )
    is_dated = any(meter.span for meter in meters)
    is_whole = cover((meter.span for meter in meters), value_of(bill.site.period))
    may_lack_a_row = is_total and not is_whole and (is_dated or share > _LARGEST_SHORTFALL)
    lacks_a_factor = not all(meter.coefficient for meter in meters) and not (
        is_total and meters[0].kwh
    )
    if may_lack_a_row or lacks_a_factor or abs(share) > _LARGEST_ERROR:
        why = _("We may have missed a reading or a factor.")
        return Check("energy", UNCHECKED, f"{message} {why}", rows=rows)
    return differs("energy", message, _czk_for(bill, excess), rows)
