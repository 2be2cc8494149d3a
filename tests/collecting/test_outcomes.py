"""`collect PATH`: what each kind of document leads to. Today is 20 December 2026."""

import json
from datetime import date, timedelta
from decimal import Decimal
from io import StringIO
from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command

from tariffs import models
from tariffs._collecting import evidence
from tariffs._collecting.outcomes import judge_again
from tariffs._collecting.products import meaning_of
from tariffs.editing.store import PRICE_LISTS, TARIFFS
from tests.builders import band, find
from tests.documents.made_up_invoices import unaccented
from tests.documents.pdfs import scan_pdf, text_pdf

from .lists import SUPPLIER, document, published

PRAGUE = "Pražská plynárenská Distribuce"
TODAY = date(2026, 12, 20)


def run_collect(*arguments):
    output = StringIO()
    call_command("collect", *map(str, arguments), "--json", stdout=output, stderr=StringIO())
    return json.loads(output.getvalue())["documents"]


@pytest.fixture
def collect(shipped, tmp_path_factory):
    def collect(*contents, options=()):
        folder = tmp_path_factory.mktemp("files")
        for number, content in enumerate(contents):
            (folder / f"{number}.txt").write_bytes(content)
        collect.results = sorted(run_collect(folder, *options), key=lambda found: found["source"])
        return [found["outcome"] for found in collect.results]

    return collect


def drafts():
    return list(PRICE_LISTS.read(models.PriceList.objects.filter(status="draft")).values())


def test_an_equal_list_is_verified_until_its_prices_are_edited(collect, api):
    row = published()
    assert collect(document()) == ["confirmed"]
    found = find(api()["offers"], SUPPLIER)
    assert (found["verified_on"], found["checked_on"]) == ("2026-12-20", "2026-11-21")
    assert (drafts(), models.Finding.objects.count()) == ([], 0)
    row.bands.update(czk_per_mwh=1001)
    assert find(api()["offers"], SUPPLIER)["verified_on"] is None


def test_changed_prices_for_two_areas_are_one_draft_with_the_old_terms(collect):
    row = published()
    files = [document(1100, area=area, dates="od 1. 1. 2027") for area in ("GasNet", PRAGUE)]
    for _run in range(2):
        assert collect(*files) == ["changed", "changed"]
    [draft], [finding] = drafts(), models.Finding.objects.all()
    assert (draft.areas, draft.valid_from) == ({"gasnet", "ppd"}, date(2027, 1, 1))
    assert (draft.fixation_months, draft.bands[2]) == (24, band("7.56", 15, 1100, 120))
    assert (finding.draft.replaces, finding.documents.count()) == (row, 2)
    assert finding.proved_prices
    assert PRICE_LISTS.one(row.pk).bands[0].czk_per_mwh == 1000


@pytest.mark.parametrize(
    ("changes", "start", "doubt"),
    [
        ({"dates": "od 1. 12. 2026"}, date(2026, 12, 1), ""),
        ({"dates": "od 1. 12. 2026", "price": 1000}, date(2026, 12, 1), ""),
        ({"dates": "od 21. 11. 2026"}, TODAY, ""),
        ({}, TODAY, "may be out of date"),
        ({"dates": "do odvolání"}, TODAY, "no clear start"),
        ({"dates": "od 1. 12. 2026", "totals": False}, date(2026, 12, 1), "No sum proves"),
        ({"dates": "od 1. 12. 2026", "footnote": "Fixace na 1 rok"}, date(2026, 12, 1), "fixation"),
    ],
)
def test_only_a_change_beyond_doubt_may_be_approved_with_the_others(collect, changes, start, doubt):
    published()
    assert collect(document(**{"price": 1100} | changes)) == ["changed"]
    finding = models.Finding.objects.get()
    assert (drafts()[0].valid_from, bool(finding.proved_prices)) == (start, not doubt)
    assert doubt in finding.messages["en"] != finding.messages["cs"]


def test_a_list_is_not_verified_while_another_areas_document_differs(collect):
    published()
    assert collect(document(), document(1100, area=PRAGUE)) == ["confirmed", "changed"]
    assert (models.Verification.objects.count(), drafts()[0].areas) == (0, {"ppd"})


def test_a_draft_ends_where_an_announced_list_starts(collect):
    published(valid_to=date(2026, 12, 31))
    published(1200, valid_from=date(2027, 1, 1))
    files = document(1100, dates="od 1. 12. 2026"), document(1200, dates="od 1. 1. 2027")
    assert collect(*files) == ["changed", "confirmed"]
    assert drafts()[0].valid_to == date(2026, 12, 31)


def test_an_archive_is_ignored(collect):
    published()
    files = [
        document(),
        document(900, dates="od 1. 3. 2026"),
        document(800, "Starý", dates="od 1. 1. 2026 do 30. 6. 2026"),
        document(700, "Prastarý", dates="od 1. 1. 2024", dearer=-20),
    ]
    assert collect(*files) == ["confirmed", "ignored", "ignored", "ignored"]
    assert collect(files[1]) == ["ignored"]
    assert drafts() == []


def test_an_ended_product_does_not_come_back_by_its_old_document(collect):
    published(valid_to=date(2026, 12, 10), discontinued=True)
    assert collect(document()) == ["ignored"]


def test_a_new_product_is_a_draft_that_no_bulk_approval_takes(collect):
    published()
    assert collect(document(950, "Jistota", footnote="Smlouva na 2 roky")) == ["new"]
    [draft] = drafts()
    assert (draft.product, draft.contract_months, draft.areas) == ("Jistota", 24, {"gasnet"})
    assert models.Finding.objects.get().proved_prices == ""


def test_a_title_near_a_product_of_ours_is_asked_about_once(collect):
    row = published()
    for _run in range(2):
        assert collect(document(product="Klid Plus")) == ["new"]
    finding = models.Finding.objects.get()
    assert (finding.candidates, drafts()) == (["Klid"], [])
    models.ProductAlias.objects.create(
        supplier=row.product.supplier, title="klid plus", product="Klid"
    )
    assert [result.outcome for result in judge_again(finding)] == ["confirmed"]
    assert collect(document(product="Klid Plus", area=PRAGUE)) == ["confirmed"]
    assert not models.Finding.objects.exists()


@pytest.mark.parametrize(
    ("title", "product", "candidates"),
    [
        ("PLYN FIX 24", "Fix 24", ()),
        ("Fix 12", "Fix 12", ()),
        ("Fix", "", ("Fix 24", "Fix 36")),
        ("Benefit+", "Benefit+", ()),
        ("Benefitt", "", ("Benefit", "Benefit+")),
    ],
)
def test_which_product_a_title_means(title, product, candidates):
    ours = ["Fix 24", "Fix 36", "Benefit", "Benefit+"]
    assert meaning_of(title, "Dodavatel", ours, {}) == (product, candidates)


def test_a_deleted_draft_and_a_dismissed_document_stay_away_until_the_bytes_change(collect):
    published()
    changed = document(1100, dates="od 1. 1. 2027")
    collect(changed)
    models.Finding.objects.get().draft.delete()
    assert (collect(changed), drafts()) == (["ignored"], [])
    assert collect(changed + b"\n") == ["changed"]
    models.CollectedDocument.objects.update(is_dismissed=True)
    assert collect(changed + b"\n") == ["ignored"]


def test_each_kind_of_bad_document_is_named_and_the_run_goes_on(shipped, tmp_path):
    published()
    with ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("a-broken.pdf", b"%PDF-1.4 broken")
        archive.writestr("b-scan.pdf", scan_pdf())
        archive.writestr("c-obchodni-podminky.pdf", scan_pdf())
        archive.writestr("d.txt", "Ceník elektřiny\nJistič 3x25 A, sazba D02d, VT 3 000,00 Kč/MWh")
        archive.writestr("e.txt", "Ceník plynu Klid\nCeny sdělíme na požádání.")
        archive.writestr("f.txt", document(totals=False))
        archive.writestr("g.txt", document(supplier="Neznámá firma"))
        archive.writestr("h.pdf", text_pdf(unaccented(document().decode()).replace("\t", "     ")))
    found = sorted(run_collect(tmp_path / "all.zip", tmp_path / "none"), key=lambda f: f["source"])
    expected = [
        ("unreadable", "damaged"),
        ("unreadable", "scan"),
        ("ignored", "no supplier's gas price list"),
        ("ignored", "no supplier's gas price list"),
        ("unreadable", "No bands"),
        ("unreadable", "no sum proves"),
        ("unreadable", "names no supplier"),
        ("confirmed", "proved"),
        ("failed", ""),
    ]
    assert [each["outcome"] for each in found] == [outcome for outcome, _words in expected]
    assert all(words in each["message"] for each, (_o, words) in zip(found, expected, strict=True))


def test_the_supplier_can_be_given_but_not_against_the_document(collect):
    published()
    given = ("--supplier", "zkusebni plyn")
    assert collect(document(supplier="Neznámá firma"), options=given) == ["confirmed"]
    assert collect(document(supplier="ČEZ Prodej"), options=given) == ["unreadable"]
    with pytest.raises(CommandError, match="Did you mean “Zkušební plyn”"):
        collect(document(), options=("--supplier", "Zkusebni"))


def test_a_fault_in_our_reader_costs_one_document(collect, monkeypatch):
    published()
    read = evidence.contents_of
    monkeypatch.setattr(
        evidence, "contents_of", lambda text, *more: 1 / 0 if "Boom" in text else read(text, *more)
    )
    assert collect(document(product="Boom"), document()) == ["unreadable", "confirmed"]


def test_known_bytes_are_not_parsed_again(collect, monkeypatch):
    published()
    collect(document())
    monkeypatch.setattr(evidence, "read_source", None)
    monkeypatch.setattr(evidence, "contents_of", None)
    assert collect(document()) == ["confirmed"]


def test_a_dry_run_writes_nothing(collect):
    published()
    files = document(), document(950, "Jistota"), b"%PDF-1.4 broken"
    assert collect(*files, options=["--dry-run"]) == ["confirmed", "new", "unreadable"]
    tables = (models.CollectedDocument, models.Finding, models.Verification, models.CollectRun)
    assert ([table.objects.count() for table in tables], drafts()) == ([0, 0, 0, 0], [])


def test_it_fails_only_if_every_path_does(shipped, tmp_path):
    with pytest.raises(CommandError, match="Every source failed"):
        run_collect(tmp_path / "none")


def test_two_documents_that_agree_give_one_draft_tariff(collect):
    published()
    first, second = (
        document(1100, name, dates="od 1. 1. 2027", dearer=20) for name in ("Klid", "Jistota")
    )
    tariffs = models.RegulatedTariff.objects.filter(status="draft")
    collect(first)
    assert not tariffs.exists()
    for _run in range(2):
        collect(second)
    [draft] = TARIFFS.read(tariffs).values()
    assert (draft.area, draft.valid_from) == ("gasnet", date(2027, 1, 1))
    assert (draft.bands[2].czk_per_mwh, draft.market_operator_czk_per_mwh) == (
        Decimal("389.11"),
        Decimal("4.06"),
    )
    change = models.Finding.objects.get(kind="changed")
    assert not change.proved_prices
    tariffs.update(status="published")
    collect(first)
    assert models.Finding.objects.get(pk=change.pk).proved_prices


def test_documents_that_are_silent_on_the_fee_give_a_question_and_no_tariff(collect):
    published()
    collect(*(document(1100, name, dates="od 1. 1. 2027", dearer=20, footnote="") for name in "AB"))
    assert models.Finding.objects.get(kind="tariff").draft_tariff is None


def test_documents_are_kept_for_two_years_or_while_they_are_needed(collect, clock):
    published()
    collect(document(), document(900, dates="od 1. 3. 2026"), b"%PDF-1.4 broken")
    for days, kept in ((730, 3), (1, 2)):
        clock.shift(timedelta(days))
        collect(b"Nothing")
        assert models.CollectedDocument.objects.exclude(content=None).count() == kept


def test_an_upload_whose_run_was_killed_is_read_by_the_next(collect):
    published()
    waiting = models.CollectRun.objects.create()
    waiting.files.create(name="klid.txt", content=document())
    collect(b"Nothing")
    waiting.refresh_from_db()
    assert ([each["outcome"] for each in waiting.documents], waiting.files.count()) == (
        ["confirmed"],
        0,
    )
