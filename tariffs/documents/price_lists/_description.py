"""Giving a reading its dates, steps, area, product and terms, each with the words it came from."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.days import ONE_DAY

from .. import names
from . import _dates, _title, facts
from . import _vocabulary as words
from .blocks import Block
from .readings import ListReading


@dataclass(frozen=True, slots=True)
class Surroundings:
    """The words that belong to one table."""

    header: str
    footer: str
    document_header: str
    document: str


def surroundings(blocks: list[Block], block: Block) -> Surroundings:
    """What stands between two tables is the first one's footer, up to the second one's title."""
    place = blocks.index(block)
    header = _cut_at_title(block.header)[1] if place else block.header
    end = block.table_lines[-1].number
    rows = [line.number for line in block.lines if line.labels and line.figures]
    footer = [line.text for line in block.lines if line.number > (rows[-1] if rows else end)]
    footer += [_cut_at_title(following.header)[0] for following in blocks[place + 1 : place + 2]]
    document = "\n".join(each.text for each in blocks)
    return Surroundings(header, "\n".join(footer), blocks[0].header, document)


def _cut_at_title(between: str) -> tuple[str, str]:
    lines = between.split("\n")
    titles = (
        place
        for place, line in enumerate(lines)
        if words.found(words.PRICE_LIST, line) and not re.search(r"[^\W\d]{3}\.$|\d\.$", line)
    )
    cut = next(titles, 0)
    return "\n".join(lines[:cut]), "\n".join(lines[cut:])


def describe(
    reading: ListReading, block: Block, around: Surroundings, catalogue: Catalogue
) -> None:
    _date(reading, around)
    _date_steps(reading, block, around)
    _place(reading, around, catalogue)
    _name(reading, around, catalogue)
    if facts.says_no_upper_limit(around.document) and reading.bands and reading.bands[-1].to_mwh:
        reading.notices.append(
            _("A footnote says that the last band has no upper limit for households.")
        )
    if reading.pricing == "spot":
        reading.notices.append(
            _("It follows the spot price. The price shown is the margin, which no sum can prove.")
        )


def _date(reading: ListReading, around: Surroundings) -> None:
    found = _dates.validity_of(around.header, around.footer, around.document_header)
    reading.valid_from, reading.valid_to = found.start, found.end
    reading.quotes |= {
        name: found.quote for name in ("valid_from", "valid_to") if getattr(reading, name)
    }
    reading.dates_compete = bool(found.rivals)
    if found.rivals:
        message = _("The document gives different dates for these prices, so choose one: %(dates)s")
        reading.notices.append(message % {"dates": " | ".join(found.rivals)})
    elif found.start is None:
        reading.notices.append(_("The document doesn't say from when its prices hold."))


def _date_steps(reading: ListReading, block: Block, around: Surroundings) -> None:
    if not (later := len(reading.later_prices)):
        return
    days = _dates.step_starts(around.header, reading.valid_from)
    days = days or _dates.step_starts(block.text, reading.valid_from)
    # With no start, the first day may be the list's own, and each step would be off by one.
    if len(days) == later or (len(days) == later + 1 and reading.valid_from):
        reading.step_days, reading.valid_to = days[:later], None
        reading.fixed_until = days[-1] - ONE_DAY if len(days) > later else None
        reading.quotes.pop("valid_to", None)
        return
    reading.refusal = _(
        "Several columns could be the supplier's price, and no dates say that they are steps."
    )
    reading.bands, reading.later_prices = [band.unproved() for band in reading.bands], []


def _place(reading: ListReading, around: Surroundings, catalogue: Catalogue) -> None:
    text = around.header if names.areas_named(catalogue, around.header) else around.document
    named = names.areas_named(catalogue, text)
    printed = reading.tariff.area if reading.tariff else ""
    reading.areas = [printed] if printed else named
    lines = [
        line
        for line in text.split("\n")
        if {*names.areas_named(catalogue, line)} & {*reading.areas}
    ]
    if lines:
        reading.quotes["areas"] = _title._quote(lines[0])
    if printed and named and printed not in named:
        message = _("It names another area than %(area)s, whose distribution prices it prints.")
        reading.notices.append(message % {"area": catalogue.area(printed).name})


def _name(reading: ListReading, around: Surroundings, catalogue: Catalogue) -> None:
    reading.supplier = names.supplier_named(catalogue, around.document)
    product = _title.product(around.header, around.document_header, reading.supplier, catalogue)
    reading.product, reading.product_is_new = product.name, product.is_new
    categories = _title.categories(around.header)
    categories = categories if categories.value else _title.categories(around.document_header)
    reading.categories = categories.value
    quotes = {"product": product.quote, "categories": categories.quote}
    for name in ("fixation_months", "contract_months"):
        read = getattr(_title, name)
        if said := read(f"{around.header}\n{around.footer}") or read(around.document):
            setattr(reading, name, said.value)
            quotes[name] = said.quote
    reading.quotes |= {name: quote for name, quote in quotes.items() if quote}
