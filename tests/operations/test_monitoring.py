import errno
import gzip
import logging
import os
from datetime import date, timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client
from django.utils import timezone

from gascompare import _database, _jobs, _mail_quota, backups
from tariffs import models
from tariffs.management.commands import collect, fetch_market_data

HOUR = timedelta(hours=1)
# On PostgreSQL, a backup must start its own transaction.
backs_up = pytest.mark.django_db(transaction=connection.vendor == "postgresql")


@pytest.fixture(autouse=True)
def site(settings, tmp_path_factory, monkeypatch):
    settings.DATA_DIR = tmp_path_factory.mktemp("data")
    settings.EMAIL_HOST, settings.OPERATOR_RECIPIENTS = "localhost", ["operator@plyn.example"]
    monkeypatch.setattr(_mail_quota, "_sent_at", {})


def fail(*args, **kwargs):
    raise OSError(errno.ENOSPC, "No space left on device")


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@backs_up
@pytest.mark.parametrize("step", [(backups, "_as_text"), (os, "fsync")])
def test_a_failed_write_leaves_the_old_backup(command, tmp_path, monkeypatch, step):
    command("backup", file := tmp_path / "prices.gz")
    before = file.read_bytes()
    monkeypatch.setattr(*step, fail)
    with pytest.raises(CommandError, match=r"No backup was written.*No space"):
        command("backup", file)
    assert (file.read_bytes(), names(tmp_path)) == (before, ["prices.gz"])


def test_a_pipe_is_refused_instead_of_waited_for(command, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(CommandError, match="is not a backup"):
        command("backup", tmp_path / "pipe")


@backs_up
def test_retention_removes_only_its_older_backups_after_a_success(
    command, tmp_path, monkeypatch, mailoutbox
):
    dated = "gascompare-{}-01-01T000000Z.gz".format
    for name in (dated(2023), dated(2024), dated(2025), dated(2030), "before-upgrade.gz"):
        (tmp_path / name).write_bytes(gzip.compress(b'{"migrations": []}'))
    (tmp_path / dated(2020)).write_text("not a backup")
    (tmp_path / dated(2021)).symlink_to("before-upgrade.gz")
    (draft := tmp_path / ".gascompare-draft-killed").touch()
    os.utime(draft, (0, 0))
    before = set(names(tmp_path))
    with monkeypatch.context() as patch, pytest.raises(CommandError):
        patch.setattr(backups, "_as_text", fail)
        command("backup", "--into", tmp_path, "--keep", 1)
    assert set(names(tmp_path)) == before
    assert "backup failed" in mailoutbox[0].subject

    command("backup", "--into", tmp_path, "--keep", 2)
    assert before - set(names(tmp_path)) == {dated(2023), dated(2024), draft.name}
    [new] = tmp_path.glob("gascompare-2026-12-20T10????Z.gz")
    assert new.stat().st_mode & 0o077 == 0
    assert _jobs.history(_jobs.BACKUP).failures_since == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "either a file or --into"),
        (["a.gz", "--into", "b"], "either a file or --into"),
        (["a.gz", "--keep", "2"], "--keep needs --into"),
        (["--into", "b", "--keep", "0"], "whole number from 1"),
        (["missing/a.gz"], "no folder missing"),
    ],
)
def test_wrong_backup_arguments_are_named(command, arguments, message):
    with pytest.raises(CommandError, match=message):
        command("backup", *arguments)


def test_the_wrong_place_is_named_and_gets_no_backup(install, tmp_path):
    wrong = install(sqlite=True)
    for arguments in (["backup", "--into", tmp_path / "new"], ["createsuperuser"], ["status"]):
        said = wrong.run(*arguments, expect=1)
        assert f"is empty. Looked in the data directory {wrong.directory}" in said
    assert names(tmp_path) == []


def test_a_database_is_named_without_its_password(monkeypatch):
    class Postgres:
        vendor = "postgresql"
        settings_dict = {"NAME": "gas", "HOST": "db", "PORT": 5433, "PASSWORD": "secret"}

    monkeypatch.setattr(_database, "connection", Postgres)
    assert _database.whereabouts() == "the database gas on db:5433 (from DATABASE_URL)"


@pytest.fixture
def visit_broken_page(shipped, monkeypatch):
    def broken(*args, **kwargs):
        typed = "".join(["Nov", "ák"])
        try:
            int(typed)
        except ValueError as error:
            raise LookupError(typed) from error

    monkeypatch.setattr(models.CatalogueStamp, "read", broken)
    client = Client(raise_request_exception=False, headers={"user-agent": "Prohlizec"})
    return lambda: client.get("/healthz?postcode=60200").status_code


def test_an_error_is_mailed_without_input_and_once_in_six_hours(
    visit_broken_page, mailoutbox, clock
):
    assert visit_broken_page() == 500
    _mail_quota._sent_at.clear()  # as in another worker
    clock.shift(5 * HOUR)
    visit_broken_page()
    [mail] = mailoutbox
    assert mail.to == ["operator@plyn.example"]
    assert all(word in mail.body for word in ("LookupError", "ValueError", "in broken"))
    assert not any(word in mail.subject + mail.body for word in ("Novák", "60200", "Prohlizec"))
    clock.shift(2 * HOUR)
    visit_broken_page()
    assert len(mailoutbox) == 2


@pytest.mark.parametrize("can_write", [True, False])
def test_many_different_errors_send_ten_mails(settings, mailoutbox, can_write):
    settings.DATA_DIR /= "" if can_write else "missing"
    for number in range(30):
        logging.getLogger(f"part{number // 2}").error("Novák")
    assert len({mail.body for mail in mailoutbox}) == len(mailoutbox) == 10
    assert "Novák" not in mailoutbox[0].body


def test_a_forged_host_sends_no_mail(client, mailoutbox):
    assert client.get("/healthz", headers={"host": "other.example"}).status_code == 400
    assert mailoutbox == []


def test_a_busy_answer_sends_no_mail(mailoutbox):
    logging.getLogger("django.request").error("Service Unavailable", extra={"status_code": 503})
    assert mailoutbox == []


def test_a_mail_failure_is_only_logged(visit_broken_page, monkeypatch, caplog):
    monkeypatch.setattr("gascompare._mail.send_mail", fail)
    assert visit_broken_page() == 500
    assert "was not sent" in caplog.text


def run_job(job, *, fails=False):
    try:
        with _jobs.watched(job):
            if fails:
                fail()
    except OSError:
        assert fails


def status(*arguments):
    """The problems, which the exit status must agree with."""
    output, has_failed = StringIO(), False
    try:
        call_command("status", *arguments, stdout=output)
    except CommandError:
        has_failed = True
    problems = [line for line in output.getvalue().splitlines() if line.startswith("Problem: ")]
    assert has_failed == bool(problems) != ("No problems" in output.getvalue())
    return "\n".join(problems)


@pytest.fixture
def healthy(shipped):
    today = timezone.localdate()
    models.RegulatedTariff.objects.filter(valid_from__gt=today).delete()
    models.RegulatedTariff.objects.filter(valid_to__gte=today).update(valid_to=date(2027, 12, 31))
    models.PriceList.objects.update(checked_on=today)
    models.SpotAssumption.objects.update_or_create(valid_from=today, defaults={"czk_per_mwh": 900})
    for job in _jobs.JOBS:
        run_job(job)


def test_a_healthy_site_passes_and_sends_nothing(healthy, mailoutbox):
    assert (status("--mail"), mailoutbox) == ("", [])


def test_stale_and_ending_prices_are_problems_and_are_mailed(healthy, mailoutbox):
    models.PriceList.objects.update(checked_on=date(2026, 10, 20))
    models.RegulatedTariff.objects.filter(valid_to="2027-12-31").update(valid_to="2027-01-31")
    problems = status("--mail")
    assert "not checked for over 60 days" in problems
    assert "have no successor" in problems
    assert problems in mailoutbox[0].body


def test_an_old_spot_price_is_a_problem(healthy, clock):
    clock.shift(timedelta(days=31))
    assert "The spot price is old" in status()


def test_jobs_that_stop_keep_failing_or_never_ran_are_problems(healthy, clock):
    run_job(_jobs.MARKET_DATA, fails=True)
    assert status() == ""
    run_job(_jobs.MARKET_DATA, fails=True)
    _jobs.COLLECT.path.unlink()
    clock.shift(49 * HOUR)
    problems = status()
    assert "`backup --into` has stopped. It last succeeded on 2026-12-20" in problems
    assert "`fetch_market_data` has failed 2 times in a row" in problems
    assert "`collect` has never run" in problems
    run_job(_jobs.MARKET_DATA)
    _jobs.BACKUP.path.write_text("{")
    assert "can't be read" in status("--without", "collect")
    assert status("--without", "collect", "--without", "backup") == ""


def test_mail_that_is_not_set_up_is_an_error(healthy, command, settings):
    settings.EMAIL_HOST = ""
    with pytest.raises(CommandError, match="needs GASCOMPARE_EMAIL_HOST"):
        command("status", "--mail")


@pytest.mark.parametrize(
    ("module", "job", "partial_runs"),
    [
        (collect, _jobs.COLLECT, ["a.pdf", "--uploads", "--dry-run", "--supplier=MND"]),
        (fetch_market_data, _jobs.MARKET_DATA, ["--from=2026-01-01", "--to=2026-01-01"]),
    ],
)
def test_only_a_whole_run_counts_as_the_job(command, monkeypatch, module, job, partial_runs):
    monkeypatch.setattr(module.Command, "handle", lambda *args, **options: None)
    for argument in partial_runs:
        command(job.name, argument)
    assert _jobs.history(job).succeeded_at is None
    command(job.name)
    assert _jobs.history(job).succeeded_at.date() == date(2026, 12, 20)
