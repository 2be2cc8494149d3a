from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from django.db import Error
from django.utils import timezone

from gascompare import _mail
from gascompare._database import whereabouts
from gascompare._error_mail import mail_error
from gascompare._jobs import JOBS
from tariffs.management._status import Observation, about_job, about_prices
from tariffs.management.base import EnglishCommand, _require_database


class Command(EnglishCommand):
    help = (
        "Checks the prices and the scheduled jobs. It exits with 1 if prices are stale, regulated "
        "prices are about to end, or a job has stopped, keeps failing or has never run."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--mail", action="store_true", help="If there is a problem, also mail the findings."
        )
        parser.add_argument(
            "--without",
            action="append",
            default=[],
            choices=[job.name for job in JOBS],
            help="A job that this host doesn't run. Can be repeated.",
        )

    def _check_database(self) -> None:
        """Here a missing database is a finding, to be printed and mailed like the others."""

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            found = [*_prices(), *_scheduled_jobs(options["without"])]
        except Exception as error:
            if options["mail"]:
                mail_error("status failed", error, "The command `status` could not finish.")
            raise
        problems = [item for item in found if item.level == "Problem"]
        others = [item for item in found if item.level != "Problem"]
        report = "\n".join(map(str, [f"Looked in {whereabouts()}.", *problems, *others])) + "\n"
        self.stdout.write(report)
        summary = f"Problems: {len(problems)}."
        if options["mail"] and not _mail.is_set_up():
            raise CommandError(
                f"{summary} --mail needs GASCOMPARE_EMAIL_HOST and GASCOMPARE_EMAIL_TO."
            )
        if not problems:
            self.stdout.write("No problems were found.")
            return
        if options["mail"]:
            was_sent = _mail.tell_operator("something needs your attention", report)
            summary += " They were mailed." if was_sent else " The mail could not be sent."
        raise CommandError(summary)


def _prices() -> list[Observation]:
    try:
        _require_database(needs_setup=True)
        return list(about_prices(timezone.localdate()))
    except (CommandError, Error) as error:
        return [Observation("Problem", f"Prices were not checked. {error}")]


def _scheduled_jobs(without: list[str]) -> list[Observation]:
    return [
        Observation("Note", f"`{job.command}` was not checked.")
        if job.name in without
        else about_job(job, timezone.now())
        for job in JOBS
    ]
