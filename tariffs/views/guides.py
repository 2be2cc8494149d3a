"""Pages to read."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from tariffs.catalogue.cache import recent_catalogue
from tariffs.pricing.catalogue import latest_started

from .invoice import invoice as invoice


@require_safe
def about(request: HttpRequest) -> HttpResponse:
    catalogue, today = recent_catalogue(), timezone.localdate()
    in_force = catalogue.in_force(today)
    checks = [item.checked_on for item in in_force]
    context = {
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
