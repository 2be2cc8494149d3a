"""Exact arithmetic and the one rounding rule: half-up to the haléř."""

from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

# Wide enough that no product of an accepted consumption and a stored price is ever cut short.
EXACT = Context(prec=60, rounding=ROUND_HALF_UP)
_quantize = EXACT.quantize
multiply = EXACT.multiply
divide = EXACT.divide

HALER = Decimal("0.01")
NOTHING = Decimal("0.00")
MONTHS = Decimal(12)
KWH_PER_MWH = Decimal(1000)


def to_haler(amount: Decimal) -> Decimal:
    return _quantize(amount, HALER)


def charge(quantity: Decimal, unit_price: Decimal | None) -> Decimal:
    """One rounded bill line. A missing price means that the charge does not exist."""
    return _quantize(multiply(quantity, unit_price), HALER) if unit_price else NOTHING


def rounded(value: Fraction, places: int = 2) -> Decimal:
    exact = divide(Decimal(value.numerator), Decimal(value.denominator))
    return _quantize(exact, Decimal(1).scaleb(-places))


def plain(value: Decimal) -> Decimal:
    """The same number with no trailing zeros and no exponent."""
    return Decimal(format(value.normalize(EXACT), "f"))
