import re

import polib
import pytest
from django.utils import translation
from reversion.models import Revision

from tariffs import models
from tariffs.admin._history_comments import _PHRASES, in_readers_language
from tests.collecting.lists import document, published
from tests.html import text_of
from tests.test_translations import FOLDER, messages

from .pages import edit, mnd

ENGLISH = re.compile(r"\b(the|from|of|prices?|shipped|imported|undone|band|drafted|dec)\b", re.I)


def history_of(client, row):
    page = client.get(f"/admin/tariffs/pricelist/{row.pk}/history/")
    return " ".join(text_of(page).split())


def test_history_written_in_english_shows_no_english_and_stays_stored(staff, command, tmp_path):
    file = tmp_path / "ceny 1. 12. 2026.csv"
    file.write_text(command("export_offers").replace(",1327.27,", ",1400.5,"))
    command("import_offers", file)
    command("undo_import")
    staff.get(edit(staff, mnd(), checked_on="2026-12-01").url)  # takes the English notice
    stored = list(Revision.objects.order_by("pk").values_list("comment", flat=True))

    shown = history_of(staff, mnd())

    assert ENGLISH.findall(shown) == [], shown
    assert "Ceny dodané s aplikací" in shown
    assert "ceny 1. 12. 2026.csv. 0–7,56 MWh, cena (Kč/MWh): 1 327,27 → 1 400,5" in shown
    assert "Import souboru ceny 1. 12. 2026.csv byl vrácen." in shown
    assert "ověřeno dne: 21. 11. 2026 → 1. 12. 2026" in shown
    assert list(Revision.objects.order_by("pk").values_list("comment", flat=True)) == stored
    assert "The import of ceny 1. 12. 2026.csv was undone." in stored


def test_a_collected_drafts_history_is_czech(staff, command, tmp_path):
    published()
    (tmp_path / "a.txt").write_bytes(document(900, dates="od 15. 12. 2026"))
    command("collect", tmp_path / "a.txt")
    shown = history_of(staff, models.PriceList.objects.get(status="draft"))
    assert "dokumentu dodavatele" in shown
    assert ENGLISH.findall(shown) == [], shown


@pytest.mark.parametrize(
    ("stored", "czech"),
    [
        ("No longer offered from 1 Jan 2027.", "Nenabízí se od 1. 1. 2027."),
        ("added band above 63 MWh (9.5 / – / –)", "přidáno pásmo nad 63 MWh (9,5 / – / –)"),
        ("reference list: no → yes; Published", "orientační ceník: ne → ano; Zveřejněno"),
        (
            "step from 1 May 2027: removed band 0–1.89 MWh (1)",
            "stupeň od 1. 5. 2027: odebráno pásmo 0–1,89 MWh (1)",
        ),
        ("Imported from 1.5.csv. 1.50 → 3.00 Kč/month", "1.5.csv. 1,50 → 3,00 Kč/měsíc"),
        (
            "Imported from a.csv. 9.00 Kč/MWh and 1.00 Kč a month",
            "a.csv. 9,00 Kč/MWh a 1,00 Kč měsíčně",
        ),
        ("Missing from the file for: GasNet (household).", "GasNet (domácnost)."),
        ("Name: yes → 2.0", "Název: yes → 2.0"),
        ("ověřeno dne: 1. 1. 2026 → 2. 1. 2026", "ověřeno dne: 1. 1. 2026 → 2. 1. 2026"),
        ("Anything else, 100%.", "Anything else, 100%."),
    ],
)
def test_stored_comments_are_reworded_but_typed_text_is_not(stored, czech):
    with translation.override("cs"):
        assert " ".join(in_readers_language(stored).split()).endswith(czech)
    with translation.override("en"):
        assert in_readers_language(stored) == stored


def test_every_recognised_phrase_still_has_its_czech():
    assert set(_PHRASES) <= messages(polib.pofile(FOLDER / "django.po")).keys()


def test_the_pages_for_accounts_are_czech(admin_client):
    group = text_of(admin_client.get("/admin/auth/group/add/"))
    assert "Ceník: smí upravovat" in group
    assert re.findall("Can |Access|Pending|Revision", group) == []
    short = {"username": "a", "password1": "x", "password2": "x", "usable_password": "true"}
    assert "alespoň 8 znaků" in text_of(admin_client.post("/admin/auth/user/add/", short))
    assert "Odebrat v" in admin_client.get("/admin/jsi18n/").text
    source, compiled = polib.pofile(FOLDER / "djangojs.po"), polib.mofile(FOLDER / "djangojs.mo")
    assert messages(compiled) == messages(source)
