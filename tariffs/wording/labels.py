"""Names for the codes that the pricing module uses."""

from django.utils.translation import gettext_lazy as _

from tariffs.models.offers import Pricing
from tariffs.pricing.bill import UnpricedReason

CATEGORIES = {"household": _("Household"), "business": _("Small business")}
USES = {"cooking": _("I cook"), "water": _("I heat water"), "heating": _("I heat the home")}

LINES = {
    "supply_energy": _("Gas supplied"),
    "supply_monthly": _("Supplier's monthly fee"),
    "supply_capacity": _("Supplier's capacity charge"),
    "distribution_energy": _("Distribution"),
    "distribution_monthly": _("Monthly distribution fee"),
    "distribution_capacity": _("Distribution capacity charge"),
    "market_operator": _("Market operator's fee"),
    "gas_tax": _("Gas tax"),
}
SUMS = {
    "net": _("Total without VAT"),
    "vat": _("VAT"),
    "discount": _("ZTP/P discount"),
    "total": _("Total a year with VAT"),
}
PARTS = {
    "gas": _("Gas"),
    "supplier_fees": _("Supplier's fees"),
    "regulated": _("Regulated charges"),
    "taxes": _("Taxes"),
}
FIXATIONS = {
    "none": _("No fixation"),
    "12": _("Up to 12 months"),
    "24": _("13 to 24 months"),
    "36": _("25 to 36 months"),
    "over": _("Over 36 months"),
}
RECOMMENDATIONS = {
    "best": _("The cheapest offer without reservations"),
    "one_year": _("Binds you for a year at most"),
    "no_commitment": _("No commitment"),
}
CAVEATS = {
    "average_over_term": _("Average of price steps"),
    "maybe_withdrawn": _("May be withdrawn"),
    "rise_expected": _("Rise expected"),
    "later_start": _("Later start"),
}
GUARANTEES = {
    "fixed": _("Fixed price"),
    "changeable": _("Price may change"),
    "spot": _("Spot price, an estimate"),
}
PRICINGS = dict(Pricing.choices)
UNPRICED = {
    UnpricedReason.NO_BAND.value: _("The price list has no band for this consumption."),
    UnpricedReason.NO_SPOT_PRICE.value: _(
        "It follows the spot price, and we know none for this date."
    ),
}
PROFILES = {
    "flat": _("Consumption is spread evenly over the year."),
    "tdd": _("Consumption is spread by the standard load profile (TDD)."),
    "monthly": _("Consumption is spread by typical monthly shares, most of it in winter."),
}
SCALED_BY = {
    "flat": _("Counted in days"),
    "monthly": _("By how heating spreads over the months"),
    "tdd": _("By OTE's daily load profile"),
}
HOME_USES = {"cooking": _("cooking"), "hot_water": _("hot water"), "heating": _("heating")}
HEATED = {"": _("No"), "house": _("Yes, a house"), "flat": _("Yes, a flat")}
INSULATIONS = {
    "none": _("Uninsulated"),
    "partial": _("Partly insulated"),
    "insulated": _("Insulated"),
    "low_energy": _("Low-energy"),
}
LINKS = {
    "readings": _("Meter readings"),
    "energy": _("m³ to kWh"),
    "quantity": _("Quantity charged"),
    "line": _("Quantity × price"),
    "months": _("Months charged"),
    "regulated": _("Regulated prices"),
    "sum": _("Sum of the lines"),
    "vat": _("VAT"),
    "balance": _("Advances and balance"),
}
LINK_STATES = {
    "ok": _("Holds"),
    "differs": _("Differs"),
    "partly": _("Partly checked"),
    "unchecked": _("Not checked"),
}
CONTRACTS = {
    "open": _("Open-ended"),
    "spot": _("At the spot price"),
    "fixed": _("Fixed until a date"),
    "term": _("Until a date, with no fixed price"),
}
SITUATIONS = {
    "open": _("My contract has no end date"),
    "fixed": _("My price is fixed until a date"),
    "term": _("I am bound until a date, but my price can change"),
    "spot": _("I pay the spot price"),
    "just_signed": _("I have just switched online, by phone, at the door or through a broker"),
    "moving": _("I am moving out"),
    "unknown": _("I don't know"),
}
WAYS = {
    "open": _("Ordinary notice"),
    "spot": _("Notice on a spot contract"),
    "fixed": _("At the end of the term"),
    "rise": _("Because of the price rise"),
    "just_signed": _("Soon after signing"),
    "moving": _("Because of moving out"),
    "lapsed": _("If the contract becomes open-ended"),
}
