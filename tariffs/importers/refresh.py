"""A file that says what was on offer on one day."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from fractions import Fraction

from django.utils.translation import gettext as _

from tariffs.catalogue.renames import Renames
from tariffs.editing.refresh import CLOSED, STARTED, ProductRefresh, Step, places_of
from tariffs.pricing.prices import PriceList
from tariffs.validation import Timelines, check
from tariffs.validation.bands import band_errors
from tariffs.validation.sheets import sheet_errors
from tariffs.wording import formats

from . import cells
from ._comebacks import with_comebacks_marked
from ._leftovers import Succession, warn_of_caveat_dates, warn_of_what_new_prices_keep
from .offers import OfferImporter
from .plan import Plan
from .refresh_preview import RefreshPlan, entries_of, recommendation_changes
from .sheets import Group
from .table import FileRow, Readers, Report

MAY_END_UNASKED = Fraction(1, 5)
_DATES = ("valid_from", "checked_on")


def _without_past_steps(sheet: PriceList) -> PriceList:
    passed = [step for step in sheet.steps if step.valid_from <= sheet.valid_from]
    return (
        replace(sheet, bands=passed[-1].bands, steps=sheet.steps[len(passed) :])
        if passed
        else sheet
    )


def _warn_of_leftovers(steps: list[Step], groups: dict[PriceList, Group], report: Report) -> None:
    successions = [
        Succession(groups[step.filed].first.number, step.old, step.new)
        for step in steps
        if step.filed and step.new
    ]
    warn_of_caveat_dates(successions, report)
    warn_of_what_new_prices_keep(successions, report)
    report.warnings[:] = dict.fromkeys(report.warnings)  # one row can become several lists


class MarketRefresh(OfferImporter):
    market_on: date
    optional = (*OfferImporter.optional, "valid_from")

    def __init__(self, day: date, *, only_listed_suppliers: bool = False) -> None:
        super().__init__()
        self.market_on, self.only_listed_suppliers = day, only_listed_suppliers

    def columns(self) -> Readers:
        return {**super().columns(), **dict.fromkeys(_DATES, cells.day)}

    def rows(self, content: bytes, report: Report) -> Iterator[FileRow]:
        day = self.market_on
        self._listed_suppliers: set[str] = set()
        for row in super().rows(content, report):
            self.absent -= {*_DATES, "valid_to"}
            self._listed_suppliers.add(row.values["supplier"] or "")
            if (row.values.get("valid_to") or day) >= day:
                start = max(row.values.get("valid_from") or day, day)
                yield row._replace(values=row.values | {"valid_from": start, "checked_on": day})

    def plan(self, read: list[Group], report: Report) -> Plan:
        day, published = self.market_on, self.store.published()
        self._renames = Renames(published.values())
        groups = self._sound(read, report)
        if report.errors:
            return Plan([], report)
        stored = {pk: item for pk, item in published.items() if (item.valid_to or day) >= day}
        steps = list(self._steps(stored, list(groups)))
        changed = {step.pk: step.new for step in steps if step.pk}
        after = [*(published | changed).values(), *(s.new for s in steps if s.pk is None)]
        lists = [item for item in after if item]
        self._check(steps, Timelines(lists), groups, report)
        self._warn_of_the_day(stored, report)
        unknown = [s.new for s in steps if s.kind == STARTED and s.new and not s.old]
        self.warn_of_assumed_terms(unknown, report)
        entries = entries_of(steps, day, self.area_names)
        entries = with_comebacks_marked(entries, published.values(), report)
        _warn_of_leftovers(steps, groups, report)
        return RefreshPlan(
            entries, report, self._alarm(stored, steps), recommendation_changes(lists, day)
        )

    def _sound(self, read: list[Group], report: Report) -> dict[PriceList, Group]:
        """The file's lists, if each is right in itself and none repeats another."""
        groups, rows = {}, dict[object, int]()
        for group, sheet in self.readable(read, report):
            sheet = self.as_new(_without_past_steps(sheet))
            groups[sheet] = group
            for problem in [*sheet_errors(sheet), *band_errors(group.bands)]:
                group.report(problem, report)
            slots = [(sheet.product_key, place, sheet.valid_from) for place in places_of(sheet)]
            number = group.first.number
            for other in {rows.setdefault(slot, number) for slot in slots} - {number}:
                message = _("%(name)s is already in row %(row)s for the same area and category.")
                report.add(number, "areas", message % {"name": sheet.name, "row": other})
        return groups

    def _steps(self, stored: dict[int, PriceList], filed: list[PriceList]) -> Iterator[Step]:
        listed = {self._renames.supplier(name).casefold() for name in self._listed_suppliers}
        listed |= {item.supplier.casefold() for item in filed}
        products: dict[tuple[str, str], tuple[dict[int, PriceList], list[PriceList]]]
        products = defaultdict(lambda: ({}, []))
        for pk, item in stored.items():
            if not self.only_listed_suppliers or item.supplier.casefold() in listed:
                products[item.product_key][0][pk] = item
        for item in filed:
            products[item.product_key][1].append(item)
        for stored_lists, in_file in products.values():
            yield from ProductRefresh(self.market_on, stored_lists, in_file, self.completed).steps()

    def _check(
        self,
        steps: list[Step],
        timelines: Timelines,
        groups: dict[PriceList, Group],
        report: Report,
    ) -> None:
        for step in steps:
            if step.kind != STARTED or step.new is None or step.filed is None:
                continue
            problems = check(step.new, timelines, step.old if step.pk else None, taxes=self.taxes)
            problems += [] if step.old else self.doubts_about_new(step.new)
            for problem in problems:
                # A product may pause, or be cut anew; and the day is questioned once, not per list.
                if problem.code not in ("gap", "unchanged") and problem.field != "checked_on":
                    is_same_cut = len(step.new.bands) == len(groups[step.filed].bands)
                    named = replace(problem, message=f"{problem.message} ({step.new.name})")
                    placed = named if is_same_cut else replace(named, band=None)
                    groups[step.filed].report(placed, report)
        report.warnings[:] = dict.fromkeys(report.warnings)

    def _warn_of_the_day(self, stored: dict[int, PriceList], report: Report) -> None:
        latest = max((item.checked_on for item in stored.values()), default=self.market_on)
        if self.market_on > self._today:
            report.add_for_file(_("The market's day is in the future."), is_warning=True)
        elif latest > self.market_on:
            message = _("Some lists were checked as late as %(date)s. Is the file old?")
            report.add_for_file(message % {"date": formats.day(latest)}, is_warning=True)

    def _alarm(self, stored: dict[int, PriceList], steps: list[Step]) -> str:
        market = sum(item.valid_from <= self.market_on for item in stored.values())
        ended = sum(step.kind == CLOSED and bool(step.gone) for step in steps)
        if ended <= market * MAY_END_UNASKED:
            return ""
        message = _(
            "This ends more than a fifth of the market: %(ended)s of %(all)s. "
            "If the file has only some suppliers, limit the refresh to them."
        )
        return message % {"ended": ended, "all": market}
