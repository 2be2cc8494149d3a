from dataclasses import dataclass
from datetime import date

from django.core.exceptions import FieldDoesNotExist
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.pricing.prices import Band
from tariffs.wording import formats


@dataclass(frozen=True, slots=True)
class Problem:
    field: str
    message: str
    band: int | None = None  # an index into the sheet's bands
    is_warning: bool = False
    code: str = ""  # for the few that a caller treats specially

    def in_words(self, bands: tuple[Band, ...]) -> str:
        place = field_label(self.field)
        if self.band is not None:
            place = f"{band_label(bands, self.band)}, {place}"
        return f"{capfirst(place)}: {self.message}"


def warning(field: str, message: str, band: int | None = None, code: str = "") -> Problem:
    return Problem(field, message, band, is_warning=True, code=code)


def band_label(bands: tuple[Band, ...], index: int) -> str:
    known = bands[index].from_mwh is not None
    return _("band %(band)s") % {"band": formats.band(bands[index]) if known else index + 1}


def step_label(day: date) -> str:
    return _("step from %(date)s") % {"date": formats.day(day)}


def field_label(name: str) -> str:
    for model in (
        models.PriceBand,
        models.PriceList,
        models.RegulatedTariff,
        models.Product,
        models.MarketDay,
    ):
        try:
            return str(getattr(model._meta.get_field(name), "verbose_name", _("bands")))
        except FieldDoesNotExist:
            continue
    return _("categories") if name == "categories" else name
