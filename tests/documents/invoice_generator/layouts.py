"""Six made-up suppliers, each with its own order, columns and words."""

from .printing import Printer
from .rendering import Document, Table

PADDED_DATE = "{0:%d.%m.%Y}"


def sections(plan, bill, style):
    """Periods head their lines, and only the section tells the two standing charges apart."""
    labels = (
        "Spotřeba|Stálá platba|Daň z plynu|Sleva za inkaso|Pojištění domácích spotřebičů"
        "|Distribuce|Stálá platba|Činnost OTE"
    )
    out = Printer(plan, bill, style, labels, span_format="{} - {}")
    blocks = [
        "Modrý plamínek, a.s.",
        "VYÚČTOVÁNÍ ZA PLYN",
        out.customer(),
        *out.pairs(
            ("Vyúčtování za období", out.span(plan)),
            ("Variabilní symbol", "7700412398"),
            ("EIC", plan.eic),
            ("Celková spotřeba", out.energy(bill.kwh)),
            ("Spotřeba pro určení pásma", out.energy(plan.band_kwh)),
        ),
        *out.totals("Celkem bez DPH|DPH 21 %|Celkem s DPH|Přijaté platby|Nedoplatek|Přeplatek"),
        out.meters(
            number="Měřidlo",
            span="Období",
            start="Počáteční stav",
            end="Konečný stav",
            m3="Spotřeba",
            coefficient="Objemový koeficient",
            calorific="Spalné teplo",
            kwh="Spotřeba kWh",
            how="Způsob odečtu",
        ),
    ]
    for regulated, part in ((False, "obchodní část"), (True, "distribuční část")):
        blocks.append(f"Podrobný rozpis ({part})")
        for period in plan.periods:
            table = out.table(
                out.lines(regulated, period),
                label="",
                quantity="Množství",
                price=f"Jednotková cena {out.price_basis}",
                amount=f"Celkem {out.amount_basis}",
            )
            blocks += [out.span(period), table]
        subtotal = out.subtotal(out.lines(regulated))
        blocks.append(f"Celková platba ({part}) {out.amount_basis} {subtotal}")
    return Document([*blocks, "Smlouva platí na dobu neurčitou."], " ", "strana {}")


def unit_column(plan, bill, style):
    """The unit stands before the quantity, and the gas goes by the product's name."""
    labels = (
        "Plyn Pohoda domova|Měsíční platba|Daň ze zemního plynu|Věrnostní bonus|Servis kotle Plus"
        "|Cena za distribuovaný plyn|Měsíční plat za přistavenou kapacitu|Služby operátora trhu"
    )
    out = Printer(plan, bill, style, labels, "{0:%d. %m. %Y}", "{} - {}", "měsíc")
    blocks = [
        "Severka Energie s.r.o.",
        "Faktura za zemní plyn č. 260084417",
        out.customer(),
        f"Odběrné místo: EIC {plan.eic}",
        *out.pairs(
            ("Fakturované období", out.span(plan)),
            ("Produkt", "Plyn Pohoda domova"),
            ("Spotřeba celkem", out.energy(bill.kwh)),
        ),
        *out.totals(
            "Cena celkem bez DPH|DPH (21 %)|Cena celkem včetně DPH|Uhrazené zálohy"
            "|Zbývá doplatit|Vrátíme vám"
        ),
        f"Roční spotřeba pro přiřazení ceny = {out.energy(plan.band_kwh)}",
        out.meters(
            number="Plynoměr",
            how="Typ odečtu",
            start="Počáteční stav",
            end="Koncový stav",
            m3="Rozdíl",
            coefficient="Koeficient",
            calorific="Spalné teplo (kWh/m³)",
            kwh="Energie (kWh)",
        ),
    ]
    for regulated, heading in ((False, "Obchodní část"), (True, "Regulovaná část")):
        table = out.table(
            out.lines(regulated),
            label="Položka",
            span="Období",
            unit="Jednotka",
            count="Množství",
            price=f"Za jednotku {out.price_basis}",
            amount=f"Celkem {out.amount_basis}",
        )
        blocks += [heading, table]
    return Document(blocks, " ", "Faktura 260084417 | list {}")


def dates_first(plan, bill, style):
    """Bare figures, with the units in the headings, and the regulated lines first."""
    labels = (
        "Komoditní složka ceny|Stálý měsíční plat|Daň z plynu|Sleva z ceny|Asistenční služba"
        "|Pevná cena za odebraný plyn|Stálý měsíční plat za kapacitu|Cena za zúčtování OTE"
    )
    out = Printer(plan, bill, style, labels, PADDED_DATE, "{} - {}", currency="")
    blocks = [
        "Městská plynárna Ukázkov, a. s.",
        "FAKTURA ZA SDRUŽENÉ SLUŽBY DODÁVKY PLYNU",
        out.customer(),
        *out.pairs(
            ("ZÚČTOVACÍ OBDOBÍ", out.span(plan)),
            ("EIC KÓD", plan.eic),
            ("PŘEPOČTENÁ ROČNÍ SPOTŘEBA (v kWh)", out.number(plan.band_kwh, 0)),
        ),
        "DETAIL SPOTŘEBY:",
        out.meters(
            "",
            number="Plynoměr",
            span="Období",
            how="Odečet",
            start="Počáteční stav",
            end="Konečný stav",
            m3="Spotřeba (m3)",
            coefficient="Přepočtový koeficient",
            calorific="Spalné teplo",
            kwh="Spotřeba (kWh)",
        ),
        f"Dodané množství celkem: {out.energy(bill.kwh)}",
    ]
    for regulated, heading in ((True, "DISTRIBUCE PLYNU:"), (False, "DODÁVKA PLYNU:")):
        table = out.table(
            out.lines(regulated),
            span="Období",
            label="Položka",
            count="Počet",
            unit="MJ",
            price=f"Kč/MJ {out.price_basis}",
            amount=f"Kč {out.amount_basis}",
        )
        blocks += [heading, table]
    totals = out.totals(
        "Základ daně|DPH 21 %|Celkem včetně DPH|Zúčtované zálohy|Rozdíl k úhradě|Rozdíl k úhradě"
    )
    return Document([*blocks, "SOUHRN:", *totals], " ", "Strana {}")


def price_first(plan, bill, style):
    """One table for each price period, with no sections and the price before the quantity."""
    labels = (
        "Dodávka plynu|Stálý plat dodavateli|Daň z plynu|Sleva za e-fakturu|Balíček Klidný domov"
        "|Distribuce plynu|Stálý plat za distribuci|Poplatek operátorovi trhu"
    )
    out = Printer(plan, bill, style, labels, PADDED_DATE, "{} až {}", "měsíc")
    blocks = [
        "JISKRA TRADE, a.s.",
        "Roční vyúčtování zemního plynu" if not style.part_year else "Vyúčtování zemního plynu",
        out.customer(),
        *out.pairs(
            ("Období dodávky", out.span(plan)),
            ("Vaše spotřeba plynu", out.energy(bill.kwh)),
            ("Kód EIC", plan.eic),
            ("Spotřeba pro zařazení do pásma", out.energy(plan.band_kwh)),
        ),
    ]
    for period in plan.periods:
        table = out.table(
            out.lines(period=period),
            label="Co platíte",
            rate=f"Cena {out.price_basis}",
            quantity="Množství",
            amount=f"Částka {out.amount_basis}",
        )
        blocks += [f"Období {out.span(period)} Produkt: Jiskra Start", table]
    totals = out.totals(
        "Součet bez DPH|DPH 21 %|Součet s DPH|Zaplaceno na zálohách|Váš nedoplatek|Váš přeplatek"
    )
    meters = out.meters(
        number="Číslo plynoměru",
        start="Starý stav",
        end="Nový stav",
        m3="Odběr",
        calorific="Spalné teplo kWh/m³",
        coefficient="Objemový koeficient",
        kwh="Odběr v kWh",
        how="Zjištěno",
    )
    return Document([*blocks, *totals, "Údaje z měření", meters], "  ", "JISKRA TRADE, str. {}")


def overview(plan, bill, style):
    """The decree's overview, with a column for each meter and an average price as a decoy."""
    labels = (
        "Cena za odebraný plyn|Stálý měsíční plat|Daň z plynu|Zákaznická sleva|Revize spalinových "
        "cest|Cena za distribuci plynu|Plat za přistavenou kapacitu|Cena za činnosti operátora trhu"
    )
    out = Printer(plan, bill, style, labels)
    rows = {
        "number": "Číslo plynoměru",
        "first": "Začátek zúčtovacího období",
        "last": "Konec zúčtovacího období",
        "start": "Počáteční stav (m³)",
        "end": "Konečný stav (m³)",
        "how": "Způsob odečtu",
        "m3": "Nepřepočtená spotřeba (m³)",
        "coefficient": "Přepočtový objemový koeficient",
        "corrected": "Přepočtená spotřeba (m³)",
        "calorific": "Spalné teplo (kWh/m³)",
        "kwh": "Dodané množství plynu (kWh)",
    }
    meters = [out.meter_cells(row, "") for row in bill.metered]
    blocks = [
        "Podhorská energetická, s.r.o.",
        out.customer(),
        f"Část A: vyúčtování dodávky plynu za období {out.span(plan)}",
        *out.totals(
            "Celková platba bez DPH|DPH 21 %|Celková platba s DPH|Zaplacené zálohy"
            "|Nedoplatek|Přeplatek"
        ),
        "Přehled vyúčtování v plynárenství",
        Table([[label, *(meter[key] for meter in meters)] for key, label in rows.items()], None, 0),
        "Přehled plateb",
        f"Průměrná jednotková cena bez DPH {out.number(bill.net / bill.kwh * 1000)} Kč/MWh",
        "Část B",
        *out.pairs(("EIC", plan.eic), ("Přepočtená roční spotřeba", out.energy(plan.band_kwh))),
    ]
    for regulated, heading in ((False, "Dodávka plynu"), (True, "Související služba")):
        table = out.table(
            out.lines(regulated),
            label="Položka",
            span="Období",
            quantity="Množství",
            rate=f"Cena {out.price_basis}",
            amount=f"Platba {out.amount_basis}",
        )
        blocks += [heading, table]
    return Document([*blocks, "Část C", "Smlouva: na dobu neurčitou"], None, "- {} -")


def letter(plan, bill, style):
    """Sentences and written-out sums, with no table of lines."""
    labels = (
        "Odebraný plyn|Měsíční poplatek|Daň z plynu|Sleva za doporučení|Pronájem detektoru CO"
        "|Distribuce|Měsíční poplatek za distribuci|Poplatek OTE"
    )
    out = Printer(plan, bill, style, labels, "{0.day}.{0.month}.{0.year}", "od {} do {}")
    blocks = [
        "Sousedský plyn, družstvo",
        out.customer(),
        f"Dobrý den, posíláme vyúčtování plynu za období {out.span(plan)}.",
        f"Na odběrném místě s EIC {plan.eic} jste spotřebovali {out.energy(bill.kwh)}.",
        f"Roční spotřeba pro určení pásma je {out.energy(plan.band_kwh)}.",
    ]
    for row in bill.metered:
        blocks += [
            sentence.format(**out.meter_cells(row))
            for sentence in (
                "Plynoměr {number}: počáteční stav {start}, konečný stav {end} ({how}), odběr {m3}",
                "Přepočet: {m3} × koeficient {coefficient} × spalné teplo {calorific} = {kwh} kWh",
            )
        ]
    blocks.append(f"Ceny uvádíme {out.price_basis}, částky {out.amount_basis}.")
    for period in plan.periods:
        blocks.append(f"Ceny {out.span(period)}")
        for cells in map(out.cells, out.lines(period=period)):
            factors = " × ".join(filter(None, [cells["quantity"], cells["rate"]]))
            blocks.append(f"{cells['label']}: {factors and factors + ' = '}{cells['amount']}")
    totals = out.totals("Celkem bez DPH|DPH 21 %|Celkem s DPH|Vaše zálohy|Doplatek|Přeplatek")
    return Document([*blocks, *totals], "  ", "Sousedský plyn, strana {}")


LAYOUTS = {
    layout.__name__: layout
    for layout in (sections, unit_column, dates_first, price_first, overview, letter)
}
