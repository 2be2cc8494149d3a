"""`collect` against a supplier's site on loopback. Each run names it, so no other is asked."""

import fcntl
from threading import Thread

import pytest
from django.core.management import CommandError

from tariffs import models
from tariffs._collecting import evidence, run
from tests.documents.made_up_invoices import unaccented
from tests.documents.pdfs import text_pdf

from .lists import SUPPLIER, document, published
from .sites import Reply, Site, archive, page, redirect
from .test_outcomes import drafts, run_collect


def pdf(*arguments, **changes):
    return text_pdf(unaccented(document(*arguments, **changes).decode()).replace("\t", "     "))


@pytest.fixture
def site(shipped, settings):
    settings.COLLECT_ALLOW_HOSTS, settings.COLLECT_DELAY_MS = ["127.0.0.1"], 0
    with Site({"/ceniky": page(("/klid", "Ceník plynu")), "/klid": pdf()}) as site:
        site.row = published()
        site.source = site.row.product.supplier.sources.create(url=site.url("/ceniky"))
        yield site


def collect(*options):
    return sorted(found["outcome"] for found in run_collect("--supplier", SUPPLIER, *options))


@pytest.mark.parametrize(("on_sale", "checked_on"), [(False, "2026-11-21"), (True, "2026-12-20")])
def test_a_confirmed_list_gets_its_link_and_from_a_page_of_offers_its_check(
    site, on_sale, checked_on
):
    models.Source.objects.filter(pk=site.source.pk).update(on_sale=on_sale)
    assert collect() == ["confirmed"]
    site.row.refresh_from_db()
    assert (site.row.source_url, str(site.row.checked_on)) == (site.url("/klid"), checked_on)


def test_a_second_run_downloads_and_parses_nothing(site, monkeypatch):
    site["/ceniky"] = page(("/klid", "Ceník"), ("/old", "Ceníky v ZIP"))
    site["/old"], site["/all"] = redirect("/all"), archive({"j.pdf": pdf(950, "Jistota")})
    assert collect() == ["confirmed", "new"]
    site.requests.clear()
    monkeypatch.setattr(evidence, "read_source", None)
    assert (collect(), len(drafts())) == (["confirmed", "new"], 1)
    assert 200 not in {request.status for request in site.requests}


def test_a_list_is_proposed_for_ending_after_two_whole_visits_without_it(site):
    collect()
    linking, site["/ceniky"] = site["/ceniky"], page(("/j.pdf", "Ceník"))
    site["/j.pdf"] = pdf(950, "Jistota")
    assert collect() == collect("--dry-run")[1:] == ["new"]
    site["/j.pdf"] = Reply(status=500)
    assert collect() == collect() == ["failed"]
    site["/j.pdf"] = pdf(950, "Jistota")
    assert collect() == ["gone", "new"]
    site.row.refresh_from_db()
    assert site.row.valid_to is None
    site["/ceniky"] = linking
    assert (collect(), models.Finding.objects.count(), drafts()) == (["confirmed"], 0, [])


@pytest.mark.parametrize(
    "broken",
    [("/ceniky", Reply(status=503)), ("/robots.txt", Reply(b"User-agent: *\nDisallow: /"))],
)
def test_a_failed_site_changes_nothing_and_is_never_taken_for_gone(site, broken):
    collect()
    site.update([broken])
    for _run in range(3):
        with pytest.raises(CommandError, match="Every source failed"):
            collect()
    assert list(models.Finding.objects.values_list("kind", flat=True)) == ["failed"]
    assert models.Verification.objects.get().visits_missed == 0


def test_a_newer_document_replaces_the_draft_of_the_one_before(site):
    for price in (1100, 1150):
        site["/ceniky"] = page((f"/{price}.pdf", "Ceník"))
        site[f"/{price}.pdf"] = pdf(price, dates="od 1. 1. 2027")
        assert collect() == ["changed"]
    assert [draft.bands[0].czk_per_mwh for draft in drafts()] == [1150]


def test_without_a_source_the_website_is_searched_and_the_page_suggested(site):
    site.source.delete()
    site["/"] = page(("/ceniky", "Ceníky plynu"))
    suppliers = models.Supplier.objects.filter(name=SUPPLIER)
    suppliers.update(website=site.url("/"))
    assert collect() == collect() == ["confirmed"]
    assert list(suppliers.get().sources.values_list("url", "is_suggested")) == [
        (site.url("/ceniky"), True)
    ]


def test_a_lists_own_link_is_read_only_when_asked_for_and_shows_nothing_of_today(site):
    site.source.delete()
    models.PriceList.objects.filter(pk=site.row.pk).update(source_url=site.url("/klid"))
    assert (collect(), site.asked) == ([], [])
    assert collect("--originals") == ["confirmed"]
    site.row.refresh_from_db()
    assert (str(site.row.checked_on), site.row.verification.source_url) == ("2026-11-21", "")


def test_a_run_that_dies_leaves_no_half_and_the_next_goes_on_from_its_documents(site, monkeypatch):
    site["/klid"] = pdf(1100, dates="od 1. 1. 2027")
    with monkeypatch.context() as patch, pytest.raises(TypeError):
        patch.setattr(run, "count_visit", None)
        collect()
    assert (drafts(), models.CollectedDocument.objects.count()) == ([], 1)
    monkeypatch.setattr(evidence, "read_source", None)
    assert (collect(), len(drafts())) == (["changed"], 1)


def test_a_second_run_waits_for_the_first(settings, tmp_path):
    settings.DATA_DIR, events = tmp_path, []
    with (tmp_path / "collect.lock").open("w") as first:
        fcntl.flock(first, fcntl.LOCK_EX)

        def finish_the_first(words):
            events.append(words)
            Thread(target=lambda: (events.append("finished"), first.close())).start()

        with run.alone(finish_the_first):
            events.append("started")
    assert events == ["Waiting for another run to finish", "finished", "started"]
