"""Pages to read."""

from datetime import date

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from tariffs.catalogue.cache import recent_catalogue
from tariffs.pricing.catalogue import latest_started

from .invoice import invoice as invoice

# These describe the prices in fixtures/, whatever the staff have done to the catalogue since.
_SHIPPED = {
    "seen_on": date(2026, 11, 21),
    "reference_years": "2013–2022",
    "single_source_year": "2026",
}


@require_safe
def about(request: HttpRequest) -> HttpResponse:
    catalogue, today = recent_catalogue(), timezone.localdate()
    in_force = catalogue.in_force(today)
    checks = [item.checked_on for item in in_force]
    context = {
        "shipped": _SHIPPED,
        "operator": settings.OPERATOR,
        "contact": settings.CONTACT_EMAIL,
        "tariffs": [
            (area, tariff, tariff.bands[-1].to_mwh if tariff.bands else None)
            for area in catalogue.areas
            for tariff in catalogue.tariffs_of(area.code)
        ],
        "lists": len(in_force),
        "suppliers": len({item.supplier for item in in_force}),
        "oldest_check": min(checks, default=None),
        "newest_check": max(checks, default=None),
        "spot": latest_started(catalogue.spot_assumptions, today),
    }
    return render(request, "about.html", context)
