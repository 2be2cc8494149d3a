"""What a file carries over from earlier prices, probably by oversight."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from tariffs.catalogue.identity import prices_and_terms
from tariffs.models.offers import Caveat
from tariffs.pricing.prices import PriceList
from tariffs.wording import formats, labels

from .table import Report

CAVEAT_DATES = {
    "rise_expected_on": Caveat.RISE_EXPECTED.value,
    "supply_starts_on": Caveat.LATER_START.value,
}


class Succession(NamedTuple):
    row: int  # in the file
    old: PriceList | None
    new: PriceList


def warn_of_caveat_dates(successions: Iterable[Succession], report: Report) -> None:
    for row, old, new in successions:
        for column, message in _parted_from_their_dates(old, new):
            report.add(row, column, message, is_warning=True)


def _parted_from_their_dates(old: PriceList | None, new: PriceList) -> Iterator[tuple[str, str]]:
    for column, code in CAVEAT_DATES.items():
        was, now = getattr(old, column, None), getattr(new, column)
        had_caveat = old is not None and code in old.caveats
        if code in new.caveats and was and not now:
            message = _(
                "%(name)s keeps the caveat “%(caveat)s” but loses its date, %(date)s. "
                "Put the date in this column, or remove the caveat."
            )
        elif code not in new.caveats and now and (had_caveat or now != was):
            message = _(
                "%(name)s has the date %(date)s without the caveat “%(caveat)s”. "
                "Add the caveat, or leave this column empty."
            )
        else:
            continue
        facts = {"name": new.name, "caveat": labels.CAVEATS[code], "date": formats.day(now or was)}
        yield column, message % facts


def warn_of_what_new_prices_keep(successions: Iterable[Succession], report: Report) -> None:
    same_link: dict[int, str] = {}
    for row, old, new in successions:
        if old is None or prices_and_terms(old.since(new.valid_from)) == prices_and_terms(new):
            continue
        if new.source_url and new.source_url == old.source_url:
            same_link[row] = new.name
        for code in new.caveats:
            if code in old.caveats and code != Caveat.AVERAGE_OVER_TERM:
                message = _(
                    "%(name)s has new prices or terms but keeps the caveat “%(caveat)s”. "
                    "Does it still hold?"
                )
                facts = {"name": new.name, "caveat": labels.CAVEATS[code]}
                report.add(row, "caveats", message % facts, is_warning=True)
    if same_link:
        # One warning for all, since an edited export has many, and they would bury the others.
        message = _(
            "These lists have new prices or terms but keep the link to the old document. "
            "Change or empty source_url, unless it shows the new ones: %(lists)s."
        )
        names = (
            _("%(name)s (row %(row)s)") % {"name": name, "row": row}
            for row, name in sorted(same_link.items())
        )
        report.add_for_file(message % {"lists": "; ".join(names)}, is_warning=True)
