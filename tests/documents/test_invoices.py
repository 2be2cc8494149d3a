from contextlib import suppress
from datetime import date
from decimal import Decimal
from random import Random

import pytest

from tariffs.documents.invoices.reader import read_invoice
from tariffs.documents.invoices.readings import value_of
from tariffs.presentation.invoices import site_json, verdict
from tariffs.reading.refusal import Refused

from .made_up_invoices import Invoice

FAULTS = ["", "line", "months", "regulated", "sum", "vat"]

# 10 × (1 200 + 369.11 + 4.06) + 10 × (120 + 188.65) = 18 818.20
BY_THE_DECREE = """Přehled vyúčtování v plynárenství
Začátek zúčtovacího období 01.01.2026
Konec zúčtovacího období 31.10.2026
Přepočtená spotřeba (m³) 918
Dodané množství plynu (kWh) 10 000
Přehled plateb
Průměrná jednotková cena Souhrn částek celkem
Platby za spotřebu 10,000 MWh 1 573,17 Kč 15 731,70 Kč
Základ daně DPH 21 % Celkem
18 818,20 3 951,82 22 770,02
Provozovatel distribuční soustavy: GasNet, s.r.o.
Název produktu: Klid 24
Roční spotřeba pro zařazení do pásma 13,600 MWh
Spotřeba za předchozí období 12 400 kWh
Platby za dodávku plynu
Položka Od Do Množství Jednotka Cena/jedn. Celkem
Cena plynu 01.01.2026 31.10.2026 10,00000 MWh 1 200,00 12 000,00
Stálý plat 01.01.2026 31.10.2026 10 měsíc 120,00 1 200,00
Platby za související službu v plynárenství
Distribuce (pásmo 7,56 - 15 MWh) 01.01.2026 31.10.2026 10,00000 MWh 369,11 3 691,10
Stálý plat 01.01.2026 31.10.2026 10 měsíc 188,65 1 886,50
Cena za činnosti operátora trhu 01.01.2026 31.10.2026 10,00000 MWh 4,06 40,60
Smlouva je na dobu určitou od 1. 7. 2025 do 30. 6. 2027. Výpověď doručte do 10. 6. 2027.
Po uplynutí doby se smlouva mění na dobu neurčitou."""

TWO_SITES = """ODBĚRNÉ MÍSTO:0100000001 TŘÍDA TDD: MO2
EIC KÓD: 27ZG100Z0000000A
PŘEPOČTENÁ ROČNÍ SPOTŘEBA (v kWh): 11 050
DETAIL SPOTŘEBY:
77 01.03.2025 - 28.02.2026 01 1 100 2 100 1 000 1,0100 10,9000 11 009,00 11,00900
Celkem: 1 000 11,00900
01.01.2026 - 28.02.2026 Komoditní složka ceny 4,00000 MWh 0,00000 1 150,00 4 600,00
01.01.2026 - 28.02.2026 Stálý měsíční plat 0,00000 2,00000 90,00 180,00
ODBĚRNÉ MÍSTO:0100000002 TŘÍDA TDD: MO2
EIC KÓD: 27ZG900Z0000000B
DETAIL SPOTŘEBY:
78 01.03.2025 - 28.02.2026 01 100 9 300 9 200 1,0100 10,9000 101 282,80 101,28280
Celkem: 9 200 101,28280
01.01.2026 - 28.02.2026 Komoditní složka ceny 30,00000 MWh 0,00000 1 010,00 30 300,00
01.01.2026 - 28.02.2026 Kapacitní složka ceny 80,00000 Nm3 2,00000 0,00 0,00
Datum platnosti smlouvy a produktu
5000000001_01 PLYN PRVNÍ 31.12.2026
5000000002_01 PLYN DRUHÝ 30.06.2027"""


@pytest.fixture
def read(catalogue):
    return lambda text: [site_json(site) for site in read_invoice(text, catalogue)]


def some(site, *names):
    return [None if site[name] is None else str(site[name]) for name in names]


def not_ok(site):
    """Of the links that these excerpts print."""
    checks = [c for c in site["checks"] if c["code"] not in ("readings", "energy", "balance")]
    return [(c["code"], c["result"], c["czk"]) for c in checks if c["result"] != "ok"]


def test_invoices_copied_a_cell_to_a_line_read_back_and_an_overcharge_is_caught(catalogue):
    for seed in range(90):
        made = Invoice(Random(seed), FAULTS[seed % len(FAULTS)])
        [site] = read_invoice(made.text(), catalogue)
        found = (site.period, site.kwh, site.czk_per_mwh, site.czk_per_month, site.contract_end)
        expected = [(made.first, made.last), made.kwh, made.price, made.fee, date(2027, 6, 18)]
        assert list(map(value_of, found)) == expected, seed
        assert (site.annual_kwh, site.total.gross) == (made.annual, made.total), seed
        faults = [(check.code, check.czk) for check in site.checks if check.result == "differs"]
        assert faults == ([(made.fault, made.overcharge)] if made.fault else []), seed


def test_the_decrees_overview_is_read_and_its_averages_are_not(read):
    [site] = read(BY_THE_DECREE)
    assert some(site, "area", "period_from", "period_to") == ["gasnet", "2026-01-01", "2026-10-31"]
    assert some(site, "consumption_kwh", "annual_kwh", "product") == ["10000", "13600", "Klid 24"]
    assert some(site, "czk_per_mwh", "czk_per_month", "total") == ["1200.00", "120.00", "22770.02"]
    assert some(site, "contract", "contract_end", "category") == ["fixed", "2027-06-30", None]
    assert not_ok(site) == []


def test_each_site_has_its_own_figures(read):
    names = ("area", "consumption_kwh", "annual_kwh", "czk_per_mwh", "czk_per_month", "product")
    first, second = read(TWO_SITES)
    assert some(first, *names) == ["ppd", "11009", "11050", "1150.00", "90.00", "PLYN PRVNÍ"]
    assert some(second, *names) == ["gasd", "101282.8", "101283", "1010.00", "0.00", "PLYN DRUHÝ"]
    assert some(second, "period_from", "contract_end", "category") == [
        "2025-03-01",
        "2027-06-30",
        "business",
    ]


def test_an_excerpt_is_never_called_right_or_wrong(catalogue):
    text = "\n".join(line for line in BY_THE_DECREE.splitlines() if "188,65" not in line)
    [site] = read_invoice(text, catalogue)
    assert not_ok(site_json(site)) == [("sum", "unchecked", None)]
    assert verdict(site).startswith("Nothing differs in what we could check")


def test_a_year_without_a_tariff_is_unchecked(read):
    [site] = read(BY_THE_DECREE.replace("2026", "2025"))
    assert not_ok(site) == [("regulated", "unchecked", None)] * 3


def test_months_count_both_ends(read):
    [site] = read(
        "Spotřeba celkem 5 kWh\nStálá platba 9. 10. 2025 - 31. 12. 2025 3 měs. 100,00 Kč 300,00 Kč"
    )
    assert ("months", "differs", "25.81") in not_ok(site)  # 3 − 2.74194


def test_without_headings_the_dearer_of_two_lines_for_the_same_gas_is_the_suppliers(read):
    [site] = read(
        "Distribuce\n1. 1. 2025 - 31. 12. 2025\nSpotřeba 2,000 MWh 400,00 Kč 800,00 Kč\n"
        "Stálá platba 12 měs. 150,00 Kč 1 800,00 Kč\nNaše ceny\n"
        "Spotřeba 2,000 MWh 1 300,00 Kč 2 600,00 Kč\nStálá platba 12 měs. 99,00 Kč 1 188,00 Kč"
    )
    assert some(site, "czk_per_mwh", "czk_per_month", "consumption_kwh") == [
        "1300.00",
        "99.00",
        "2000",
    ]


def test_an_earlier_periods_price_is_not_taken_for_the_latest(read):
    [site] = read(
        BY_THE_DECREE.replace("Cena plynu 01.01.2026 31.10", "Cena plynu 01.01.2026 31.03")
    )
    assert site["czk_per_mwh"] is None
    assert "earlier part" in site["notices"][0]


def test_a_daily_fee_and_prices_with_vat_are_converted(read):
    [site] = read(
        "Položka Množství Cena za jednotku s DPH Celkem\n"
        "Plyn 5,000 MWh 1 210,00 6 050,00\nPaušál 100 dní 4,84 484,00"
    )
    assert Decimal(site["czk_per_mwh"]) == 1000
    assert site["czk_per_month"] == "121.67"  # 4 × 365 / 12


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Vyúčtování za elektřinu\nDodávky VT 1,000 MWh 2 000,00 Kč 2 000,00 Kč", "electricity"),
        (
            "Ceník plynu\ndo 1,89 1 200,00 50\n1,89 - 7,56 1 100,00 80\n7,56 - 15 990,00 90",
            "price list",
        ),
        ("Rozpis záloh na plyn\nPředpokládaná spotřeba celkem 15 000 kWh", "schedule of advances"),
        ("Vodné\nSpotřeba 50 m3 60,00 Kč 3 000,00 Kč", "for water"),
        ("1 2 3\n" * 2000, "too long"),
    ],
    ids=["electricity", "price list", "advances", "water", "long"],
)
def test_other_documents_are_named(read, text, cause):
    with pytest.raises(Refused, match=cause):
        read(text)


def test_shuffled_and_cut_text_is_read_or_refused(read):
    random, sites = Random(1), []
    words = f"{BY_THE_DECREE} {TWO_SITES} -0,00 0 999999999 31.12.2100".replace("\n", " \n ").split(
        " "
    )
    for _attempt in range(150):
        kept = [random.choice(words) if random.random() < 0.1 else word for word in words]
        with suppress(Refused):
            sites += read(" ".join(kept[random.randrange(200) :]))
    # Neither text prints a balance, so no jumble of them has a whole chain to call right.
    assert {site["verdict"] for site in sites} in ({"partly"}, {"partly", "wrong"})


def test_an_endless_run_of_thousands_is_no_figure(read):
    [site] = read(f"Spotřeba celkem 5 kWh\nStálá platba 1 měs. 5,00 Kč {'111 ' * 60}111,00 Kč")
    assert site["consumption_kwh"] == "5"
