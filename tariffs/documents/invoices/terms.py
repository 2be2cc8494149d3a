"""The product, the customer's category and the contract."""

import re
from datetime import date

from django.utils.translation import gettext as _

from .charges import TAX, Charge
from .readings import Read
from .rows import Row

_PRODUCT = r"\b(?:nazev produktu|produktova rada|produkt|cenik(?=:))\b:?"
_USUAL_WORDS = (
    r"cena|ceny|platba|pevna|za|zemni\w*|plyn\w*|spotreb\w*|odeb\w*|doda\w*|komodit\w*|slozka"
    r"|mnozstvi|obchodni|cast|energie"
)
_ENDS = (
    r"(?:konec|ukonceni|platnost\w*|trvani|zavazek) (?:\w+ ){0,2}(?:smlouvy|fixace|produktu)"
    r"|dobu urcitou|(?:smlouva|fixace)\b.{0,30}(?:konci|plati do|platna do|sjednana do)|fixace do"
)
_OPEN = r"smlouv.{0,50}dobu? neurcit|(?:typ|trvani|platnost) smlouvy.{0,20}neurcit"
_LONGEST_NAME = 80


def _name_at_start(text: str) -> str:
    name = re.split(r"\t| [^\W\d]+:|\s(?:Množství|\d+\. ?\d+\. ?\d{4})", text.strip(" \t:"))[0]
    return name.strip(" .,")[:_LONGEST_NAME] if re.match(r"[^\W\d]", name) else ""


def _under_heading(heading: Row, start: int, row: Row) -> str:
    """A heading's last column is what follows the figures. Any other needs cells."""
    if "\t" in heading.text and row.text.count("\t") == heading.text.count("\t"):
        return _name_at_start(row.text.split("\t")[heading.text[:start].count("\t")])
    if not heading.says(r"produkt\W*$"):
        return ""
    ends = [day.end for day in row.days] or [m.end() for m in re.finditer(r"\d{6}\w*", row.text)]
    return _name_at_start(row.text[max(ends) :]) if ends else ""


def product(rows: list[Row], gas: Charge | None) -> Read[str] | None:
    """`gas` is the last line for the gas, which some suppliers name after the product."""
    found = []
    for row, below in zip(rows, [*rows[1:], Row("")], strict=False):
        if match := row.says(_PRODUCT):
            is_heading = not row.figures and not row.days and ":" not in row.text and match.start()
            if not row.text[match.end() :] and not match.start() and not below.days:
                found += [Read(name, (below,))] if (name := _name_at_start(below.text)) else []
            elif is_heading and (name := _under_heading(row, match.start(), below)):
                found.append(Read(name, (below,)))
            elif not is_heading and (name := _name_at_start(row.text[match.end() :])):
                found.append(Read(name, (row,)))
    dated = [read for read in found if read.rows[0].spans]
    if found:
        return max(reversed(dated), key=lambda read: read.rows[0].spans[0][1], default=found[0])
    words = Row(gas.name).label.split() if gas else []
    if gas and not all(re.fullmatch(_USUAL_WORDS, word) for word in words):
        return Read(gas.name[:_LONGEST_NAME], (gas.row,))
    return None


def product_in_table(read: Read[date] | None) -> Read[str] | None:
    """From a row like "3000000001_01 PLYN FIX 31.12.2025"."""
    match = read and re.match(r"\d\w{5,}\s+([^\W\d].*?)\s+\d\d?\. ?\d\d?\.", read.rows[0].text)
    return Read(match[1][:_LONGEST_NAME], read.rows) if read and match else None


def category(rows: list[Row], charges: list[Charge]) -> Read[str] | None:
    if taxed := next((c.row for c in charges if c.kind == TAX and c.amount > 0), None):
        return Read("business", (taxed,), _("Only a business pays gas tax."))
    said = r"(?:kategorie|typ odberu|charakter odberu|segment|\btdd\b)\D{0,25}"
    for name, words in (
        ("business", r"maloodb|\bmo ?\d?\b"),
        ("household", r"domacnost|\bdom ?\d?\b"),
    ):
        if row := next((row for row in rows if row.says(f"{said}(?:{words})")), None):
            return Read(name, (row,))
    untaxed = next((charge.row for charge in charges if charge.kind == TAX), None)
    return Read("household", (untaxed,), _("You pay no gas tax.")) if untaxed else None


def open_ended(rows: list[Row]) -> Read[str] | None:
    hypothetical = r"pokud|v pripade|zmeni|po (?:skonceni|uplynuti)|dobu urcitou"
    row = next((row for row in rows if row.says(_OPEN) and not row.says(hypothetical)), None)
    return Read("open", (row,)) if row else None


def contract_ends(rows: list[Row]) -> list[Read[date]]:
    """One day, or a table's day for each site."""
    for number, row in enumerate(rows):
        if not (match := row.says(_ENDS)) or row.says("neurcit"):
            continue
        rest = Row(row.text[match.end() :])
        notice = rest.says("vypoved|oznam|nejpozdeji")
        days = [own for own in rest.days if not notice or own.start < notice.start()]
        if days and len(days) == 1 and rest.words[: days[0].start].rstrip(" \t:").endswith("od"):
            continue
        if days:
            return [Read(max(own.day for own in days[:2]), (row,))]
        table = []
        for other in rows[number + 1 : number + 40] if not notice else []:
            if other.days and not other.says("vystaven|splatn|vypoved|plneni"):
                table.append(Read(max(own.day for own in other.days), (other,)))
            elif table or other is not rows[number + 1] or other.says("neurcit"):
                break
        if table:
            return table
    return []
