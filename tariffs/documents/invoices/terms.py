"""The product and the customer's category."""

import re
from datetime import date

from django.utils.translation import gettext as _

from . import _vocabulary as vocabulary
from ._contract import contract_ends as contract_ends
from ._contract import open_ended as open_ended
from .charges import TAX, Charge
from .readings import Read
from .rows import TextRow

_LONGEST_NAME = 80


def _name_at_start(text: str) -> str:
    name = re.split(r"\t| [^\W\d]+:|\s(?:Množství|\d+\. ?\d+\. ?\d{4})", text.strip(" \t:"))[0]
    return name.strip(" .,")[:_LONGEST_NAME] if re.match(r"[^\W\d]", name) else ""


def _under_heading(heading: TextRow, start: int, row: TextRow) -> str:
    """A heading's last column is what follows the figures. Any other needs cells."""
    if "\t" in heading.text and row.text.count("\t") == heading.text.count("\t"):
        return _name_at_start(row.text.split("\t")[heading.text[:start].count("\t")])
    if not heading.says(r"produkt\W*$"):
        return ""
    ends = [day.end for day in row.days] or [m.end() for m in re.finditer(r"\d{6}\w*", row.text)]
    return _name_at_start(row.text[max(ends) :]) if ends else ""


def _labelled(row: TextRow, below: TextRow) -> Read[str]:
    if not (match := row.says(vocabulary.PRODUCT)):
        return Read("")
    if not row.text[match.end() :] and not match.start() and not below.days:
        return Read(_name_at_start(below.text), (below,))
    if not row.figures and not row.days and ":" not in row.text and match.start():
        return Read(_under_heading(row, match.start(), below), (below,))
    return Read(_name_at_start(row.text[match.end() :]), (row,))


def product(rows: list[TextRow], gas: Charge | None) -> Read[str] | None:
    """`gas` is the last line for the gas, which some suppliers name after the product."""
    pairs = zip(rows, [*rows[1:], TextRow("")], strict=False)
    found = [read for row, below in pairs if (read := _labelled(row, below)).value]
    dated = [read for read in found if read.rows[0].spans]
    if found:
        return max(reversed(dated), key=lambda read: read.rows[0].spans[0][1], default=found[0])
    words = TextRow(gas.name).label.split() if gas else []
    if gas and not all(re.fullmatch(vocabulary.USUAL_WORDS, word) for word in words):
        return Read(gas.name[:_LONGEST_NAME], (gas.row,))
    return None


def product_in_table(read: Read[date] | None) -> Read[str] | None:
    """From a row like "3000000001_01 PLYN FIX 31.12.2025"."""
    match = read and re.match(r"\d\w{5,}\s+([^\W\d].*?)\s+\d\d?\. ?\d\d?\.", read.rows[0].text)
    return Read(match[1][:_LONGEST_NAME], read.rows) if read and match else None


def category(rows: list[TextRow], charges: list[Charge]) -> Read[str] | None:
    if taxed := next((c.row for c in charges if c.kind == TAX and c.amount > 0), None):
        return Read("business", (taxed,), _("Only a business pays gas tax."))
    for name, words in vocabulary.CATEGORIES.items():
        if row := next(
            (row for row in rows if row.says(f"{vocabulary.CATEGORY}(?:{words})")), None
        ):
            return Read(name, (row,))
    untaxed = next((charge.row for charge in charges if charge.kind == TAX), None)
    return Read("household", (untaxed,), _("You pay no gas tax.")) if untaxed else None
