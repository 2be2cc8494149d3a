"""From a pasted table, and what staff say its columns are, to bands."""

from collections.abc import Mapping
from decimal import Decimal

from django.utils.translation import gettext as _

from tariffs.documents.price_lists.columns import ROLES as ROLES
from tariffs.documents.price_lists.columns import as_capacity, as_price
from tariffs.importers.limits import Refused
from tariffs.pricing.money import plain

from .tables import PastedTable

Marks = Mapping[tuple[int, int], str]  # (section, column) to one of ROLES
DraftBand = dict[str, Decimal | None]


def draft_bands(
    table: PastedTable, marks: Marks, *, open_ended: bool
) -> tuple[list[DraftBand], list[str]]:
    """The bands, and a sentence for each unit converted. Unmarked sections are left out."""
    bands: list[DraftBand] = []
    notes = [_("Band edges were converted from kWh to MWh.")] if table.edges_in_kwh else []
    for number, section in enumerate(table.sections):
        columns = {column: role for (marked, column), role in marks.items() if marked == number}
        if len(set(columns.values())) < len(columns):
            raise Refused(_("Two columns of one table are marked as the same thing."))
        if not columns:
            continue
        rows: list[DraftBand] = [
            {"from_mwh": row.from_mwh, "to_mwh": row.to_mwh, **dict.fromkeys(ROLES)}
            for row in section.rows
        ]
        for column, role in columns.items():
            for band, row in zip(rows, section.rows, strict=True):
                band[role], note = _converted(role, row.cells[column])
                notes += [note] if note else []
        bands += rows
    if not bands:
        raise Refused(_("Mark at least one column."))
    bands.sort(key=lambda band: band["from_mwh"] or 0)
    if open_ended:
        bands[-1]["to_mwh"] = None
    return bands, list(dict.fromkeys(notes))


def _converted(role: str, value: Decimal | None) -> tuple[Decimal | None, str]:
    """The units differ a thousandfold, so size tells them apart better than headings do."""
    if value and role == "czk_per_mwh" and as_price(value) != value:
        return as_price(value), _("Prices were converted from Kč/kWh to Kč/MWh.")
    if value and role == "czk_per_m3_capacity" and as_capacity(value) != value:
        return as_capacity(value), _("Capacity was converted from Kč per 1000 m³ to Kč/m³.")
    return value and plain(value), ""
