"""One price list's itemised bill."""

from typing import Any
from urllib.parse import quote, urlencode

from django.conf import settings
from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _

from tariffs.catalogue._supplier_slugs import slugs
from tariffs.catalogue.load import earlier_lists
from tariffs.presentation import _provenance, caveats, notices, savings, tags
from tariffs.pricing.bill import (
    REGULATED_LINES,
    SUPPLY_LINES,
    TAX_LINES,
    Calculator,
    UnpricedReason,
)
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.pricer import bill_or_none
from tariffs.pricing.prices import Band, PriceList, band_for
from tariffs.pricing.spot_risk import past_year_bill, spot_risks
from tariffs.pricing.steps import step_prices, term_average
from tariffs.pricing.what_if import near_edge
from tariffs.validation.sheets import is_web_link
from tariffs.wording import formats, labels

from .answered import Answered, answered

EARLIER_SHOWN = 24


@answered
def bill(page: Answered, list_id: str) -> HttpResponse:
    comparison, basis = page.comparison, page.comparison.basis
    price_list = basis.catalogue.started_list(list_id, basis.query.day)
    if price_list is None:
        raise Http404
    context = {
        "price_list": price_list,
        "reasons": caveats.reasons(comparison, price_list),
        "tags": tags.explained(comparison, price_list),
        "note": formats.text(price_list.note_at(basis.mwh)),
        "changes": caveats.other_changes(comparison, price_list),
        "kinds": [labels.RECOMMENDATIONS[k] for k in comparison.advice.kinds_of(price_list)],
        "steps": step_prices(basis, price_list),
        "average": term_average(basis, price_list),
        "earlier": _earlier_prices(page, price_list),
        "supplier": basis.catalogue.supplier_details.get(price_list.supplier),
        "supplier_slug": slugs(basis.catalogue).get(price_list.supplier),
        "switch_url": page.links.switch(price_list),
        "ended_since": page.ended_since(price_list),
        "report_url": _report_url(page, price_list),
        "visitors_band": band_for(price_list.bands, basis.mwh),
        "regulated_band": basis.regulated_band(),
        "validity": formats.period(price_list.valid_from, price_list.valid_to),
        "verification": _provenance.verification(price_list),
        "source": _provenance.source(price_list),
        "source_url": price_list.source_url if is_web_link(price_list.source_url) else "",
    }
    return page.render("bill.html", context | _figures(page, price_list))


def _earlier_prices(
    page: Answered, price_list: PriceList
) -> list[tuple[PriceList, Band | None, str]]:
    """The product's lists before this one, latest first, each with the visitor's band."""
    basis = page.comparison.basis
    customer = (basis.query.area, basis.query.category)
    if basis.catalogue.whole_since:
        versions = earlier_lists(price_list, *customer, EARLIER_SHOWN)
    else:
        versions = basis.catalogue.versions(price_list, *customer)
    earlier = [item for item in versions if item.valid_from < price_list.valid_from]
    return [
        (item, band_for(item.bands, basis.mwh), page.links.bill(item))
        for item in reversed(earlier[-EARLIER_SHOWN:])
    ]


def _report_url(page: Answered, price_list: PriceList) -> str:
    if not settings.CONTACT_EMAIL:
        return ""
    mail = {
        "subject": _("A wrong price: %(id)s") % {"id": price_list.id},
        "body": f"{price_list.name}\r\n{page.share_url()}\r\n\r\n",
    }
    return f"mailto:{quote(settings.CONTACT_EMAIL, safe='@')}?{urlencode(mail, quote_via=quote)}"


def _figures(page: Answered, price_list: PriceList) -> dict[str, Any]:
    comparison, basis = page.comparison, page.comparison.basis
    calculator = comparison.on_the_date
    on_the_date = calculator.bill(price_list)
    if isinstance(on_the_date, UnpricedReason):
        return {"unpriced": labels.UNPRICED[on_the_date]}
    ranked_bill = bill_or_none(comparison.pricer, price_list)
    return {
        "bill": on_the_date,
        "ranked_bill": ranked_bill,
        **_sections(calculator, price_list),
        "saving": ranked_bill and savings.saving(comparison, price_list, ranked_bill),
        "worked_from": savings.worked_from(comparison, price_list),
        "payback": ranked_bill and savings.payback(comparison, price_list, ranked_bill),
        "edge_notice": notices.band_edge(near_edge(basis, price_list)),
        **_year_ahead(comparison, price_list),
        **(_spot(page, price_list) if price_list.is_spot else {}),
    }


def _sections(calculator: Calculator, price_list: PriceList) -> dict[str, Any]:
    """A line without a price is left out, unless that is because the customer is exempt."""
    exemptions = calculator.exemptions()
    shown = {
        item.line: (labels.LINES[item.line], item)
        for item in calculator.items(price_list)
        if item.unit_price is not None or item.line in exemptions
    }
    sections = {"supply": SUPPLY_LINES, "regulated": REGULATED_LINES, "taxes": TAX_LINES}
    return {
        name: [shown[line] for line in lines if line in shown] for name, lines in sections.items()
    }


def _year_ahead(comparison: Comparison, price_list: PriceList) -> dict[str, Any]:
    ahead = comparison.year_ahead
    periods = ahead.periods(price_list)
    if len(periods) == 1:
        return {}
    total = bill_or_none(ahead, price_list)
    names = labels.LINES | labels.SUMS
    return {
        "periods": [
            (period, band_for(period.price_list.bands, comparison.basis.mwh)) for period in periods
        ],
        "profile": labels.PROFILES[ahead.profile.kind],
        "ahead_lines": [(names[name], getattr(total, name)) for name in names] if total else [],
    }


def _spot(page: Answered, price_list: PriceList) -> dict[str, Any]:
    past, past_bill = past_year_bill(page.comparison, price_list)
    return {
        "spot_origin": notices.spot_origin(page.comparison.basis),
        "spot_carried": page.links.pairs(without=["spot", "confirm"]),
        "form": page.form,
        "risks": spot_risks(page.comparison, [price_list]),
        "past": past,
        "past_bill": past_bill,
        "past_profile": labels.PROFILES[past.profile],
    }
