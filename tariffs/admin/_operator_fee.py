"""The question between a document and a draft tariff: is OTE's fee in the printed prices?"""

from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs import models
from tariffs.reading.fields import NumberField
from tariffs.wording import formats

from . import drafts
from .band_forms import _pasted_bands

_FEE = "market_operator_czk_per_mwh"


class _FeeForm(forms.Form):
    included = forms.ChoiceField(
        label=gettext_lazy("Do the printed distribution prices include the market operator's fee?"),
        choices=[
            ("yes", gettext_lazy("Yes. Subtract it from them")),
            ("no", gettext_lazy("No. It is charged on top of them")),
        ],
        widget=forms.RadioSelect,
    )
    fee = NumberField(
        label=gettext_lazy("The market operator's fee (Kč/MWh without VAT)"),
        thousands_possible=False,
        min_value=Decimal("0.01"),
    )

    def __init__(self, bands: list[dict[str, Any]], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.priced = [band for band in bands if band.get("czk_per_mwh") is not None]

    def clean(self) -> None:
        fee = self.cleaned_data.get("fee")
        if fee and any(band["czk_per_mwh"] <= fee for band in self.priced):
            self.add_error("fee", _("The fee must be lower than every distribution price."))


def fee_page(page: Any, request: HttpRequest) -> HttpResponse:
    """Its address holds the draft as printed, and it leads to the draft without the fee."""
    if not page.has_add_permission(request):
        raise PermissionDenied
    bands = _pasted_bands(request.GET)
    if not bands:
        return redirect(f"admin:{page.route('paste')}")
    sent = request.POST if request.method == "POST" else None
    form = _FeeForm(bands, sent, initial={"fee": request.GET.get(_FEE)})
    if form.is_valid():
        fee = form.cleaned_data["fee"]
        for band in form.priced if form.cleaned_data["included"] == "yes" else ():
            band["czk_per_mwh"] -= fee
        values = {name: request.GET[name] for name in drafts._TARIFF_FACTS if name in request.GET}
        into = request.GET.get("into", "")
        return redirect(drafts.form_url(page.model, bands, into, **values | {_FEE: fee}))
    context = page.page_context(request, _("The market operator's fee"))
    context |= {
        "form": form,
        "latest": models.RegulatedTariff.objects.published().order_by("-valid_from").first(),
        "rows": [
            (formats.edges(band["from_mwh"], band["to_mwh"]), band["czk_per_mwh"])
            for band in form.priced
            if band["from_mwh"] is not None
        ],
    }
    return TemplateResponse(request, "admin/tariffs/operator_fee.html", context)
