"""What is worth pointing out or asking about, though it is no error."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.pricing.catalogue import Catalogue
from tariffs.pricing.money import plain
from tariffs.pricing.prices import band_for
from tariffs.wording import formats

from . import _vocabulary as words
from ._bill import Bill
from ._contract import Renewal
from .charges import GAS, OTHER, SUPPLY, Charge
from .readings import DIFFERS, Choice, ConsumptionDoubt, Flag, value_of
from .rows import TextRow
from .usage import _charged_kwh

_FOOTNOTE_ROWS = 3
_HALF_AGAIN = Decimal("1.5")


def corrective() -> Flag:
    message = _(
        "This is a corrective document. Its figures are differences from an earlier invoice, "
        "so we take no consumption or price from it. Upload the original invoice."
    )
    return Flag("corrective", message)


def renews(renewal: Renewal) -> Flag:
    message = (
        _("Unless you give notice in time, the contract renews itself until %(date)s.")
        if renewal.until
        else _("Unless you give notice in time, the contract renews itself.")
    )
    advice = _("The deadline depends on the day on which the present term ends.")
    return Flag("renews", f"{message % {'date': formats.day(value_of(renewal.until))}} {advice}")


def flags(bill: Bill, scaled_kwh: Decimal | None, catalogue: Catalogue) -> Iterator[Flag]:
    if _is_estimated(bill):
        message = _(
            "A meter reading is an estimate. Read your meter, and send the figure and a photo to "
            "your supplier (samoodečet); if it is far off, ask for the bill to be corrected."
        )
        yield Flag("estimated_reading", message)
    yield from _extra_services(bill)
    if _band_consumption_differs(bill, scaled_kwh):
        message = _(
            "Your band was set by %(band)s kWh, but this period comes to %(year)s kWh a year."
        )
        facts = {
            "band": formats.number(bill.site.annual_kwh, 0),
            "year": formats.number(scaled_kwh),
        }
        yield Flag("band_consumption_differs", message % facts)
    yield from _above_price_list(bill, catalogue)


def _marks_an_estimate(row: TextRow) -> bool:
    is_a_legend = len(TextRow(row.text).words.split(" - ")) + row.text.count("=") > 2
    is_general = row.says(words.ESTIMATE_IN_GENERAL)
    return bool(row.says(words.ESTIMATE)) and not (is_general or (is_a_legend and not row.days))


def _is_estimated(bill: Bill) -> bool:
    """In words at the readings, or by a code that a legend explains."""
    read = [row for meter in bill.meters for row in meter.rows]
    places = [place for place, row in enumerate(bill.rows) if row in read]
    near = bill.rows[places[0] : places[-1] + 1 + _FOOTNOTE_ROWS] if places else []
    labelled = [row for row in bill.rows if row.says(r"odect|odecet|\bstav\b")]
    codes = [match[1] for row in bill.rows if (match := row.says(r"\b(\w\w?) ?[-=] ?odhad"))]
    is_coded = any(code in row.words.split() for code in codes for row in read)
    return is_coded or any(
        _marks_an_estimate(row) and not row.says(r"\b\w\w? ?[-=] ?odhad") for row in near + labelled
    )


def _extra_services(bill: Bill) -> Iterator[Flag]:
    by_name: dict[str, list[Charge]] = defaultdict(list)
    for charge in bill.lines(OTHER):
        if charge.amount > 0 and not charge.row.says(words.ROUNDING):
            by_name[charge.name].append(charge)
    for name, lines in by_name.items():
        last, czk = lines[-1], sum(map(bill.net_amount, lines), Decimal(0))
        message = _(
            "“%(name)s” is not a charge that we know for gas. "
            "It costs %(czk)s with VAT on this bill."
        )
        if last.unit == "month" and last.price is not None:
            czk = 12 * bill.net_price(last)
            message = _(
                "“%(name)s” is not a charge that we know for gas. It costs %(czk)s a year with VAT."
            )
        facts = {"name": name, "czk": formats.crowns(czk * (1 + bill.vat_rate))}
        yield Flag("extra_service", message % facts)


def _band_consumption_differs(bill: Bill, scaled_kwh: Decimal | None) -> bool:
    printed = value_of(bill.site.printed_annual_kwh)
    if printed is None or scaled_kwh is None:
        return False
    return max(printed, scaled_kwh) > min(printed, scaled_kwh) * _HALF_AGAIN


def _above_price_list(bill: Bill, catalogue: Catalogue) -> Iterator[Flag]:
    """Only a list with no fixation applies to all its customers, whenever they signed."""
    site = bill.site
    if not (site.supplier and site.product and site.area and site.annual_kwh is not None):
        return
    key = site.supplier.value.casefold(), site.product.value.casefold()
    lists = [
        item
        for item in catalogue.price_lists
        if item.product_key == key and site.area.value in item.areas and not item.is_spot
        if not site.category or site.category.value in item.categories
    ]
    for charge in bill.lines(GAS, SUPPLY):
        span = charge.span or value_of(site.period)
        listed = [
            band.czk_per_mwh
            for item in lists
            if span and item.valid_from <= span[0] and span[1] <= (item.valid_to or span[1])
            if (band := band_for(item.bands_on(span[1]), site.annual_kwh / 1000))
        ]
        if listed and bill.net_price(charge) > max(listed) + charge.price_rounding + Decimal(
            "0.01"
        ):
            message = _(
                "The invoice charges %(paid)s, but our price list for %(product)s has "
                "%(listed)s for those days. "
                "Look at your contract: you may have agreed on another price."
            )
            facts = {
                "paid": formats.czk_per_mwh(bill.net_price(charge)),
                "listed": formats.czk_per_mwh(max(listed)),
                "product": site.product.value,
            }
            yield Flag("above_price_list", message % facts)
            return


def _choice(message: str, kwh: Decimal) -> Choice:
    kwh = plain(round(kwh, 2))
    return Choice(message % {"kwh": formats.amount(kwh, "kwh")}, kwh)


def doubt(bill: Bill, scaled_kwh: Decimal | None) -> ConsumptionDoubt | None:
    """The question to settle before a consumption goes on to the comparison."""
    site, stated = bill.site, value_of(bill.site.kwh)
    if stated is not None:
        others = [
            choice for choice in _other_figures(bill) if abs(choice.kwh - stated) > stated / 200
        ]
        if others:
            question = _(
                "The invoice's figures for the gas disagree. How much did you use in this period?"
            )
            return ConsumptionDoubt(
                question, (_choice(_("%(kwh)s, as it states"), stated), *others), False
            )
    if (
        scaled_kwh is not None
        and site.annual_kwh is not None
        and _band_consumption_differs(bill, scaled_kwh)
    ):
        choices = (
            _choice(_("%(kwh)s, which set your band"), site.annual_kwh),
            _choice(_("%(kwh)s, as in this period"), scaled_kwh),
        )
        return ConsumptionDoubt(_("Which describes your coming year better?"), choices, True)
    if stated is not None and any(flag.code == "estimated_reading" for flag in site.flags):
        question = _(
            "The consumption rests on an estimated reading. How much did you use in this period?"
        )
        return ConsumptionDoubt(question, (_choice(_("%(kwh)s, as it states"), stated),), False)
    return None


def _other_figures(bill: Bill) -> Iterator[Choice]:
    differing = {check.code for check in bill.site.checks if check.result == DIFFERS}
    charged = value_of(_charged_kwh(bill.charges, SUPPLY))
    is_whole = "quantity" in differing or (charged or 0) > (value_of(bill.site.kwh) or 0)
    if charged is not None and is_whole:
        yield _choice(_("%(kwh)s, as it charges"), charged)
    by_meter = [
        meter.converted * meter.counted / meter.volume
        for meter in bill.meters
        if meter.converted and meter.volume and meter.counted is not None
    ]
    if by_meter and len(by_meter) == len(bill.meters) and differing & {"readings", "energy"}:
        yield _choice(_("%(kwh)s, by the meter's readings"), sum(by_meter, Decimal(0)))
