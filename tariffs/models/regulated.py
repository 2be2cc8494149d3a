from datetime import date

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from .areas import Area
from .base import AMOUNT, BandRow, Sheet


class RegulatedTariff(Sheet):
    area = models.ForeignKey(
        Area, verbose_name=_("area"), on_delete=models.PROTECT, related_name="tariffs"
    )
    market_operator_czk_per_mwh = models.DecimalField(_("market operator's fee (Kč/MWh)"), **AMOUNT)
    capacity_divisor = models.DecimalField(
        _("capacity divisor"), help_text=_("Daily capacity = annual m³ / this number."), **AMOUNT
    )
    kwh_per_m3 = models.DecimalField(_("kWh per m³"), **AMOUNT)
    checked_on = models.DateField(_("checked on"), null=True, blank=True)

    natural_lookups = ("area__code", "valid_from", "status")

    class Meta(Sheet.Meta):
        ordering = ["-valid_from", "area_id"]
        verbose_name = _("regulated tariff")
        verbose_name_plural = _("regulated tariffs")
        constraints = [
            *Sheet.Meta.constraints,
            models.UniqueConstraint(
                name="one_tariff_per_start", fields=["area", "valid_from", "status"]
            ),
            models.CheckConstraint(
                name="tariff_factors_positive",
                condition=Q(
                    market_operator_czk_per_mwh__gte=0, capacity_divisor__gt=0, kwh_per_m3__gt=0
                ),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.area} ({self.valid_from:%d.%m.%Y})"

    def natural_key(self) -> tuple[str, date, str]:
        return (self.area.code, self.valid_from, self.status)


class RegulatedBand(BandRow):
    sheet = models.ForeignKey(RegulatedTariff, on_delete=models.CASCADE, related_name="bands")

    natural_lookups = ("sheet__area__code", "sheet__valid_from", "sheet__status", "from_mwh")

    def natural_key(self) -> tuple[str, date, str, str]:
        return (*self.sheet.natural_key(), str(self.from_mwh))
