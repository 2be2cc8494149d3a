"""The choices beside an uploaded file."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tariffs.reading.fields import DayField


class NoOptions(forms.Form):
    def options(self) -> dict[str, Any]:
        """As JSON, since they wait in the database between the preview and the import."""
        return {}


class OfferOptions(NoOptions):
    mode = forms.ChoiceField(
        label=_("The file holds"),
        # No default: the wrong mode would rewrite past prices, or end half the market.
        error_messages={"required": _("Choose what the file holds.")},
        widget=forms.RadioSelect,
        choices=[
            ("market", _("The whole market on one day. Changed and missing lists end.")),
            ("suppliers", _("All that its suppliers offered on one day. Other suppliers stay.")),
            ("lists", _("Lists to add or correct. A correction rewrites past prices too.")),
        ],
    )
    market_on = DayField(label=_("That day"), required=False, initial=timezone.localdate)

    def clean(self) -> None:
        if (
            self._is_refresh
            and "market_on" not in self.errors
            and not self.cleaned_data["market_on"]
        ):
            self.add_error("market_on", _("It is missing."))

    @property
    def _is_refresh(self) -> bool:
        return self.cleaned_data.get("mode") in ("market", "suppliers")

    def options(self) -> dict[str, Any]:
        if not self.is_bound or not self._is_refresh:
            return {}
        data = self.cleaned_data
        return {"day": str(data["market_on"]), "only_listed_suppliers": data["mode"] == "suppliers"}
