from dataclasses import dataclass
from functools import cache

from django.core.exceptions import FieldDoesNotExist
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tariffs import models
from tariffs.presentation import formats
from tariffs.pricing.prices import Band


@dataclass(frozen=True, slots=True)
class Problem:
    field: str
    message: str
    band: int | None = None  # an index into the sheet's bands
    is_warning: bool = False
    is_overlap: bool = False

    def in_words(self, bands: tuple[Band, ...]) -> str:
        place = field_label(self.field)
        if self.band is not None:
            place = f"{band_label(bands, self.band)}, {place}"
        return f"{capfirst(place)}: {self.message}"


def band_label(bands: tuple[Band, ...], index: int) -> str:
    known = bands[index].from_mwh is not None
    return _("band %(band)s") % {"band": formats.band(bands[index]) if known else index + 1}


def field_label(name: str) -> str:
    return str(_lazy_label(name))


@cache
def _lazy_label(name: str) -> object:
    for model in (models.PriceBand, models.PriceList, models.RegulatedTariff, models.Product):
        try:
            return getattr(model._meta.get_field(name), "verbose_name", gettext_lazy("bands"))
        except FieldDoesNotExist:
            continue
    return gettext_lazy("categories") if name == "categories" else name
