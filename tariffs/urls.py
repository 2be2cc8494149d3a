from django.urls import path

from .views import (
    _suppliers,
    api,
    bill,
    current,
    forms,
    guides,
    invoice,
    result,
    side_by_side,
    switch,
    what_if,
)

urlpatterns = [
    path("", forms.home, name="home"),
    path("period/", forms.other_way_in, {"way": "period"}, name="period"),
    path("estimate/", forms.other_way_in, {"way": "estimate"}, name="estimate"),
    path("compare/", result.result, name="compare"),
    path("compare/offer/<slug:list_id>/", bill.bill, name="bill"),
    path("compare/switch/<slug:list_id>/", switch.switch, name="switch"),
    path("compare/current/", current.current, name="current"),
    path("compare/side-by-side/", side_by_side.side_by_side, name="side_by_side"),
    path("compare/what-if/", what_if.what_if, name="what_if"),
    path("suppliers/", _suppliers.suppliers, name="suppliers"),
    path("suppliers/<slug:slug>/", _suppliers.supplier, name="supplier"),
    path("about/", guides.about, name="about"),
    path("invoice/", invoice.invoice, name="invoice"),
    path("api/v1/compare/", api.compare, name="api_compare"),
    path("api/v1/invoice/", api.invoice, name="api_invoice"),
    path("api/v1/openapi.json", api.openapi, name="openapi"),
]
