"""Figures that others worked out: the suppliers' own sums, and a separate implementation."""

from datetime import date
from decimal import Decimal

import pytest
from django.http import QueryDict

from tariffs.pricing.catalogue import latest_started
from tariffs.pricing.printed import printed_totals
from tests.builders import band, find, table


@pytest.mark.parametrize("known", table("known_answers"), ids=lambda row: row["query"])
def test_known_answer(api, known):
    answer = api(**QueryDict(known["query"]).dict())
    assert (
        find(answer[known["group"]], known["supplier"], known["product"])["total"] == known["total"]
    )


def totals_of(catalogue, supplier, area, day, with_gas_tax=False):
    [price_list] = [i for i in catalogue.price_lists if i.reference and i.supplier == supplier]
    tariff = latest_started(catalogue.tariffs_of(area), day)
    return printed_totals(price_list, tariff, catalogue.taxes[0], with_gas_tax=with_gas_tax)


@pytest.mark.parametrize(
    "printed", table("printed_totals"), ids=lambda row: f"{row['supplier']} {row['band_from_mwh']}"
)
def test_printed_total(catalogue, printed):
    day, taxed = date.fromisoformat(printed["date"]), printed["category"] == "business"
    rows = totals_of(catalogue, printed["supplier"], printed["area"], day, taxed)
    [ours] = [row.net for row in rows if row.net.from_mwh == Decimal(printed["band_from_mwh"])]
    if printed["band_to_mwh"]:
        assert ours.to_mwh == Decimal(printed["band_to_mwh"])
    if printed["czk_per_mwh"]:  # a spot list prints none
        assert ours.czk_per_mwh == Decimal(printed["czk_per_mwh"])
    for fee in ("czk_per_month", "czk_per_m3_capacity"):
        assert getattr(ours, fee) == (Decimal(printed[fee]) if printed[fee] else None)


def test_totals_with_vat_are_as_carbounion_prints_them(catalogue):
    rows = totals_of(catalogue, "Carbounion", "ppd", date(2016, 6, 1))
    assert rows[0].with_vat == band(0, "1.89", "1402.14", "191.28")
    assert rows[5].with_vat == band(45, 63, "1101.66", "395.21")
