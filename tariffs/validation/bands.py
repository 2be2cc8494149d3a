"""What is wrong with a sheet's bands. They come sorted, and any value may still be missing."""

from collections.abc import Iterator
from itertools import pairwise

from django.utils.translation import gettext as _

from tariffs.catalogue.sheets import BAND_FIELDS
from tariffs.pricing.prices import Band
from tariffs.wording import formats

from .problems import Problem

MOST_BANDS = 100
REQUIRED = ("from_mwh", "czk_per_mwh")


def band_errors(bands: tuple[Band, ...]) -> Iterator[Problem]:
    if not 1 <= len(bands) <= MOST_BANDS:
        yield Problem("bands", _("There must be 1 to %(most)s bands.") % {"most": MOST_BANDS})
        return
    for index, band in enumerate(bands):
        for name in BAND_FIELDS:
            value = getattr(band, name)
            if value is None and name in REQUIRED:
                yield Problem(name, _("It is missing."), index)
            elif value is not None and value < 0:
                yield Problem(name, _("It can't be negative."), index)
    if all(band.from_mwh is not None and band.from_mwh >= 0 for band in bands):
        yield from _edge_errors(bands)


def _edge_errors(bands: tuple[Band, ...]) -> Iterator[Problem]:
    backwards = [
        index
        for index, band in enumerate(bands)
        if band.to_mwh is not None and band.to_mwh <= band.from_mwh
    ]
    for index in backwards:
        yield Problem(
            "to_mwh", _("The edges are out of order: it must end above its start."), index
        )
    if backwards:
        return
    if bands[0].from_mwh:
        yield Problem("from_mwh", _("There is a gap: the first band must start at 0."), 0)
    for index, (before, band) in enumerate(pairwise(bands), 1):
        if before.to_mwh == band.from_mwh:
            continue
        edges = {"end": formats.mwh(before.to_mwh), "start": formats.mwh(band.from_mwh)}
        if before.to_mwh is None:
            message = _("It overlaps the band before it, which has no upper limit.")
        elif before.to_mwh > band.from_mwh:
            message = _("It overlaps the band before it, which ends at %(end)s.") % edges
        else:
            message = _("There is a gap between %(end)s and %(start)s.") % edges
        yield Problem("from_mwh", message, index)
