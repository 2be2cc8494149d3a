"""The directory of suppliers, and each one's page."""

from datetime import date

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from tariffs.catalogue._supplier_slugs import renamed_from, slugs
from tariffs.catalogue._suppliers import ended_keys, holdings, read_lists
from tariffs.catalogue.cache import recent_catalogue
from tariffs.presentation._price_history import HISTORY_MWH, price_history
from tariffs.presentation._supplier_lists import DescribedList, describe, years
from tariffs.pricing.catalogue import Catalogue, name_order
from tariffs.pricing.prices import HOUSEHOLD, Supplier
from tariffs.validation.sheets import is_web_link

ENDED_A_PAGE = 20
ENDED_IN_HISTORY = 200


@require_safe
def suppliers(request: HttpRequest) -> HttpResponse:
    slug_of = slugs(recent_catalogue())
    rows = [
        (item, slug_of[item.name], years(item.first_start, item.last_end or item.first_start))
        for item in holdings(timezone.localdate())
        if item.name in slug_of  # unless it was added a moment ago
    ]
    context = {
        "active": [row for row in rows if row[0].current],
        "past": [row for row in rows if not row[0].current],
    }
    return render(request, "suppliers/index.html", context)


@require_safe
def supplier(request: HttpRequest, slug: str) -> HttpResponse:
    catalogue, today = recent_catalogue(), timezone.localdate()
    slug_of = slugs(catalogue)
    name = next((name for name, its_slug in slug_of.items() if its_slug == slug), "")
    unended, keys = _unended(catalogue, name, today), ended_keys(name, today)
    if not (unended or keys):
        return _to_new_name(slug, slug_of)
    page = Paginator(keys, ENDED_A_PAGE).get_page(request.GET.get("page"))
    first_page = page.number == 1
    ended = read_lists(keys[:ENDED_IN_HISTORY] if first_page else page.object_list)
    details = catalogue.supplier_details.get(name, Supplier())
    context: dict[str, object] = {
        "name": name,
        "legal_name": details.legal_name,
        "website": details.website if is_web_link(details.website) else "",
        "page": page,
        "page_query": [] if first_page else [("page", page.number)],
        "ended": [describe(catalogue, ended[key], today) for key in page if key in ended],
    }
    if first_page:
        drawn = [*ended.values(), *(item.price_list for item in unended)]
        context |= {
            "current": [item for item in unended if item.price_list.valid_from <= today],
            "announced": [item for item in unended if item.price_list.valid_from > today],
            "history": price_history(catalogue, drawn),
            "history_mwh": HISTORY_MWH,
            "history_is_cut": len(keys) > ENDED_IN_HISTORY,
        }
    return render(request, "suppliers/supplier.html", context)


def _unended(catalogue: Catalogue, name: str, today: date) -> list[DescribedList]:
    """Those in force, and their announced successors. A new product shows once it starts."""
    current = [item for item in catalogue.in_force(today) if item.supplier == name]
    current.sort(key=lambda item: (name_order(item), HOUSEHOLD not in item.categories))
    products = {item.product_key for item in current}
    announced = [
        item
        for item in catalogue.starting_after(today)
        if item.product_key in products and (item.known_from or today) <= today
    ]
    return [describe(catalogue, item, today) for item in (*current, *announced)]


def _to_new_name(slug: str, slug_of: dict[str, str]) -> HttpResponse:
    new_slug = slug_of.get(renamed_from(slug) or "", slug)
    if new_slug == slug:
        raise Http404
    # Not permanent: a browser that remembered it would loop once the rename is undone.
    return redirect("supplier", new_slug)
