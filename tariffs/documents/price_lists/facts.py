"""What a price list says in words: what its prices include, and a spot margin."""

from datetime import date
from decimal import Decimal

from . import _dates, _title
from . import _vocabulary as words
from ._vocabulary import all_found, found
from .columns import as_price
from .labels import labels_in

_FEE = r"(?<![\d,])(\d{1,2},\d\d) ?kc ?/ ?mwh"
_MARKET_OPERATOR = rf"{words.OPERATOR}[^\n]{{0,160}}?{_FEE}|{_FEE}[^\n.]{{0,40}}{words.OPERATOR}"
_SPOT = rf"{words.SPOT}\(?(\d+(?:,\d+)?)([^\t)\n]*)"
_COEFFICIENT = rf"([^=\n]{{0,40}})= ?{words.COEFFICIENT} (\d+(?:,\d+)?)"


def _number(text: str) -> Decimal:
    return Decimal(text.replace(",", "."))


def validity(text: str, *, regulated: bool = False) -> tuple[date | None, date | None]:
    """The first that is given, of the supplier's prices or of the regulated ones."""
    starts = [said for said in _dates.statements_in(text, regulated=regulated) if said.start]
    return (starts[0].start, starts[0].end) if starts else (None, None)


def period_starts(header: str, first_day: date | None) -> list[date]:
    return _dates.step_starts(header, first_day)


def categories(text: str) -> list[str]:
    return _title.categories(text).value


def says_no_upper_limit(text: str) -> bool:
    return bool(found(words.NO_UPPER_LIMIT, text))


def says_with_vat(text: str) -> bool:
    return bool(found(words.WITH_VAT, text))


def says_without_vat(text: str) -> bool:
    return bool(found(words.WITHOUT_VAT, text))


def market_operator_fee(text: str) -> Decimal | None:
    match = found(_MARKET_OPERATOR, text)
    return _number(match[1] or match[2]) if match else None


def is_spot(text: str) -> bool:
    return bool(found(_SPOT, text))


def spot_margin(text: str, mwh: Decimal) -> Decimal | None:
    """From a cell like "SPOT + 350", times the band's coefficient if the cell names one."""
    formulas = {(_number(match[1]), "koef" in match[2]) for match in all_found(_SPOT, text)}
    if len(formulas) != 1:
        return None
    [(margin, has_coefficient)] = formulas
    factors = [
        _number(match[2])
        for match in all_found(_COEFFICIENT, text)
        for label in list(labels_in(match[1]))[-1:]
        if (label.low or 0) < mwh <= (label.high or mwh)
    ]
    if not has_coefficient:
        return as_price(margin)
    return as_price(margin * factors[0]) if len(factors) == 1 else None


def _distribution_includes_fee(text: str) -> bool | None:
    """None if no sentence says. One about the totals says nothing of the distribution price."""
    for sentence in all_found(rf"[^\n\t.]*{words.OPERATOR}[^\n\t.]*", text):
        if found(words.EXCLUDES, sentence[0]):
            return False
        verb = found(words.INCLUDES, sentence[0])
        if verb and not found("celk|soucet|konecn", sentence[0][: verb.start()]):
            return True
    return None


def says_distribution_includes_fee(text: str) -> bool:
    return bool(_distribution_includes_fee(text))
