"""One honest bill, changed in one way at a time. Its figures are worked out beside it."""

from dataclasses import replace
from decimal import Decimal

import pytest

from tariffs.documents.invoices.reader import read_invoice, text_of_file
from tariffs.documents.invoices.readings import value_of
from tests.builders import market, offer

# 1 000 m³ × 1.0100 × 10.9000 = 11 009 kWh. Net 20 404.83, VAT 4 285.01.
HONEST = """Vyúčtování plynu
Zúčtovací období: 1. 1. 2026 - 31. 10. 2026
Dodané množství plynu: 11 009,00 kWh
Spotřeba pro určení pásma: 14 500 kWh
EIC: 27ZG500Z00000116
Plynoměr  Počáteční stav  Konečný stav  Spotřeba  Koeficient  Spalné teplo
555001  4 200 m³  5 200 m³  1 000 m³  1,0100  10,9000
Obchodní část
Spotřeba 1. 1. 2026 - 31. 10. 2026 11,00900 MWh 1 200,00 Kč 13 210,80 Kč
Stálá platba 1. 1. 2026 - 31. 10. 2026 10,00000 měs. 119,93 Kč 1 199,30 Kč
Distribuční část
Distribuce 1. 1. 2026 - 31. 10. 2026 11,00900 MWh 369,11 Kč 4 063,53 Kč
Stálá platba 1. 1. 2026 - 31. 10. 2026 10,00000 měs. 188,65 Kč 1 886,50 Kč
Činnost OTE 1. 1. 2026 - 31. 10. 2026 11,00900 MWh 4,06 Kč 44,70 Kč
Celkem bez DPH: 20 404,83 Kč
DPH 21 %: 4 285,01 Kč
Celkem s DPH: 24 689,84 Kč
Zaplacené zálohy: 22 000,00 Kč
Nedoplatek: 2 689,84 Kč"""
DAYS = "1. 1. 2026 - 31. 10. 2026"
GAS = f"Spotřeba {DAYS} 11,00900 MWh 1 200,00 Kč 13 210,80 Kč"
METER = HONEST[HONEST.index("Plynoměr") : HONEST.index("\nObchodní")]
TOTALS = HONEST[HONEST.index("Celkem bez") :]


@pytest.fixture
def read(catalogue):
    def read(old="", new="", text=HONEST):
        assert old in text
        [site] = read_invoice(text.replace(old, new), catalogue)
        return site

    return read


def not_ok(site):
    return {
        (check.code, check.result, str(check.czk)) for check in site.checks if check.result != "ok"
    }


SAME_BILL = {
    "as it is": ("", ""),
    "tabs for spaces": (" ", "\t"),
    "doubled spaces": (" ", "  "),
    "no-break spaces": (" ", "\xa0"),
    "decomposed accents": ("á", "a\u0301"),
    "pasted twice": (HONEST, f"{HONEST}\n{HONEST}"),
    "a rounded quantity": ("11,00900 MWh", "11,01 MWh"),
    "a fee with no count": ("10,00000 měs. ", ""),
    "a rolled-over counter": ("4 200 m³  5 200 m³", "99 700 m³  700 m³"),
    "a line named after the product": (GAS, GAS.replace("Spotřeba", "Jistota 24")),
    "no headings": ("Obchodní část\n", ""),
    "the calculation below": (GAS, f"Plyn 13 210,80 Kč\n{DAYS} 11,009 MWh × 1 200,00 Kč"),
    "a line printed downwards": (
        GAS,
        f"Cena plynu\nObdobí\n{DAYS}\nMnožství\n11,009 MWh\n"
        "Cena\n1 200,00 Kč\nČástka\n13 210,80 Kč",
    ),
    "readings in a sentence": (
        METER,
        "Stav 4 200 → 5 200 m³\n1 000 m³ × 1,0100 × 10,9000 = 11 009,00 kWh",
    ),
    "values under their labels": (
        TOTALS,
        "Základ daně DPH 21 % Celkem s DPH Zálohy s DPH Nedoplatek\n"
        "20 404,83 4 285,01 24 689,84 22 000,00 2 689,84",
    ),
    "amounts first": (
        TOTALS,
        "20 404,83 Kč celkem bez DPH\n4 285,01 Kč DPH 21 %\n24 689,84 Kč celkem s DPH\n"
        "22 000,00 Kč zaplacené zálohy\n2 689,84 Kč nedoplatek",
    ),
    "next year's figures": (
        TOTALS,
        f"{TOTALS}\nOčekávaná spotřeba 30 000 kWh\nNové zálohy 2 500 Kč",
    ),
}


@pytest.mark.parametrize("change", SAME_BILL)
def test_an_ordinary_way_to_print_a_bill_changes_nothing(read, change):
    site = read(*SAME_BILL[change])
    found = map(value_of, (site.kwh, site.czk_per_mwh, site.czk_per_month, site.balance))
    assert list(found) == [11009, 1200, Decimal("119.93"), Decimal("2689.84")]
    assert (not_ok(site), site.verdict, site.flags, site.doubt) == (set(), "right", [], None)


@pytest.mark.parametrize(
    ("old", "new", "code", "czk"),
    [
        ("5 200 m³", "5 199 m³", "readings", "17.32"),  # 11.009 kWh at 1 573.17 Kč/MWh
        ("10,9000", "10,8000", "energy", "158.89"),  # 101 kWh
        ("1 200,00 Kč", "1 201,00 Kč", "line", "-11.01"),
        ("1 200,00 Kč", "1 199,00 Kč", "line", "11.01"),
        ("10,00000 měs. 119,93", "11,00000 měs. 109,027", "months", "109.03"),
        ("14 500 kWh", "15 001 kWh", "regulated", None),
        ("Celkem s DPH: 24 689,84", "Celkem s DPH: 24 689,94", "vat", "0.10"),
        ("Nedoplatek: 2 689,84", "Nedoplatek: 2 689,90", "balance", "0.06"),
        ("Nedoplatek", "Přeplatek", "balance", "-5379.68"),
    ],
)
def test_a_small_fault_is_found_with_its_cost(read, old, new, code, czk):
    site = read(old, new)
    first = next(check for check in site.checks if check.result != "ok")
    assert (site.verdict, first.code, first.result) == ("wrong", code, "differs")
    assert czk in (None, str(first.czk))


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        (METER, "", "readings"),
        ("  1,0100", "", "energy"),
        ("Spotřeba pro určení pásma: 14 500 kWh\n", "", "regulated"),
        (f"Stálá platba {DAYS} 10,00000 měs. 188,65 Kč 1 886,50 Kč\n", "", "sum"),
        ("Zaplacené zálohy: 22 000,00 Kč\n", "", "balance"),
        ("Nedoplatek: 2 689,84", "Dluh z minula: 300,00 Kč\nNedoplatek: 2 989,84", "balance"),
    ],
)
def test_a_missing_or_explicable_link_is_unchecked_and_the_bill_is_not_cleared(
    read, old, new, code
):
    site = read(old, new)
    assert (site.verdict, (code, "unchecked", "None") in not_ok(site)) == ("partly", True)


def test_an_unknown_line_counts_in_the_sum_and_is_nothing_else(read):
    extra = f"Klidný spánek {DAYS} 10,00000 měs. 50,00 Kč 500,00 Kč"
    back = f"Sleva za inkaso {DAYS} (500,00 Kč)"
    site = read("Celkem bez", f"{extra}\n{back}\nCelkem bez")
    [flag] = site.flags
    assert (site.verdict, flag.code) == ("right", "extra_service")
    assert "“Klidný spánek”" in flag.message
    assert "726\xa0Kč a year" in flag.message  # 12 × 50 × 1.21


def test_gas_charged_but_not_supplied_is_asked_about(read):
    site = read("11,00900 MWh 1 200,00", "22,01800 MWh 600,00")
    assert ("quantity", "differs", "6605.40") in not_ok(site)
    assert (site.kwh.value, [choice.kwh for choice in site.doubt.choices]) == (
        11009,
        [11009, 22018],
    )


@pytest.mark.parametrize(
    ("terms", "end", "renews_until"),
    [
        (
            "Smlouva platí do 31. 1. 2027, pak se prodlouží do 31. 1. 2028.",
            "2027-01-31",
            "2028-01-31",
        ),
        (
            "Konec smlouvy: 31. 1. 2027. Poté se smlouva prodlouží\ndo 31. 1. 2028.",
            "2027-01-31",
            "2028-01-31",
        ),
        ("Smlouva se prodlužuje na dobu určitou do 31. 1. 2028.", None, "2028-01-31"),
        ("Pokud smlouvu nevypovíte do 11. 1. 2027, obnoví se do 31. 1. 2028.", None, "2028-01-31"),
        ("Platnost smlouvy po prodloužení: 31. 1. 2028", None, "2028-01-31"),
        ("Smlouva končí 31. 1. 2027 a neprodlužuje se.", "2027-01-31", None),
    ],
)
def test_a_renewals_end_is_never_the_contracts(read, terms, end, renews_until):
    site = read(TOTALS, f"{TOTALS}\n{terms}")
    found = [read and str(read.value) for read in (site.contract_end, site.renews_until)]
    assert found == [end, renews_until]
    assert [flag.code for flag in site.flags] == ["renews"] * bool(renews_until)


def test_only_a_title_makes_a_document_corrective(read):
    site = read("Vyúčtování plynu", "Opravný daňový doklad k vyúčtování plynu")
    assert (site.kwh, site.czk_per_mwh, site.verdict) == (None, None, "partly")
    assert [flag.code for flag in site.flags] == ["corrective"]
    remark = "Pokud najdeme chybu, pošleme opravné vyúčtování."
    assert read(TOTALS, f"{TOTALS}\n{remark}").verdict == "right"


def test_an_estimate_is_flagged_but_not_its_legend(read):
    legend = "\nZpůsob odečtu: A - odečet, E - odhad\nObchodní"
    assert read("\nObchodní", legend).flags == []
    for site in (
        read("10,9000", "10,9000 odhad"),
        read("10,9000\nObchodní", f"10,9000 E{legend}"),
    ):
        assert ([flag.code for flag in site.flags], bool(site.doubt)) == (
            ["estimated_reading"],
            True,
        )


@pytest.mark.parametrize(("listed", "flags"), [(1199, ["above_price_list"]), (1200, [])])
def test_a_price_above_our_list_is_pointed_out(catalogue, listed, flags):
    known = market(catalogue, replace(offer("Zkušební energie", listed), product="Klid"))
    [site] = read_invoice(f"Zkušební energie\nProdukt: Klid\n{HONEST}", known)
    assert ([flag.code for flag in site.flags], site.verdict) == (flags, "right")


def test_a_text_file_in_iso_8859_2_is_read(read):
    content = HONEST.replace("³", "3").encode("iso-8859-2")
    assert read(text=text_of_file(content)).verdict == "right"
