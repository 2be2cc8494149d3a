"""One fault for each link. It bends one figure, and everything after follows from that figure."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Fault:
    code: str  # the check that must differ
    figure: str
    bend: Callable[[Decimal], Decimal]


def _times(factor, step):
    return lambda figure: (figure * Decimal(factor)).quantize(Decimal(step))


def _plus(amount):
    return lambda figure: figure + Decimal(amount)


# No factor is near 1.21, which would be an ordinary amount with VAT.
FAULTS = {
    "readings": Fault("readings", "m3", _times("1.12", "1")),
    "energy": Fault("energy", "kwh", _times("1.11", "0.01")),
    "quantity": Fault("quantity", "charged_kwh", _times("1.09", "0.01")),
    "line_over": Fault("line", "gas_amount", _times("1.08", "0.01")),
    "line_under": Fault("line", "gas_amount", _times("0.93", "0.01")),
    "months": Fault("months", "fee_months", _plus("1")),
    "regulated_distribution": Fault("regulated", "distribution_price", _plus("63.37")),
    "regulated_ote": Fault("regulated", "ote_price", _plus("13.50")),
    "sum": Fault("sum", "net", _plus("437.60")),
    "vat": Fault("vat", "vat", _plus("286.40")),
    "gross_total": Fault("vat", "gross", _plus("612")),
    "balance": Fault("balance", "balance", _plus("1130")),
}


def bender(fault):
    """Return bend(name, figure), which changes only the figure that the fault is about."""

    def bend(name, figure):
        return FAULTS[fault].bend(figure) if fault and FAULTS[fault].figure == name else figure

    return bend


def stake(honest, faulty):
    """The overcharge at the broken link, and in what the customer finally pays."""
    paid = (faulty.balance - faulty.rounding) - (honest.balance - honest.rounding)
    return faulty.net - honest.net or paid, paid
