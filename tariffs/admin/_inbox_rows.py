"""The inbox's rows, most important first, with a constant number of queries."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

from django.db.models import Prefetch, Q
from django.utils.translation import gettext as _

from tariffs import models
from tariffs._collecting.waiting import proved_among, waiting_findings
from tariffs.catalogue.cache import recent_catalogue
from tariffs.editing.differences import differences, title
from tariffs.editing.store import PRICE_LISTS, TARIFFS
from tariffs.models._collecting import CollectedDocument, Finding, FindingKind
from tariffs.pricing.advice.typical import typical_comparisons
from tariffs.pricing.basis import Basis, CannotPrice, basis_for
from tariffs.pricing.catalogue import Catalogue, latest_started
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.days import ONE_DAY
from tariffs.pricing.pricer import totals_on
from tariffs.pricing.prices import CATEGORIES, Band, PriceList, Tariff, Text, band_for
from tariffs.pricing.query import Query
from tariffs.pricing.standing import TYPICAL_KWH
from tariffs.wording import formats

TYPICAL_MWH = TYPICAL_KWH["heating"] / 1000


class Figures(NamedTuple):
    """One side of a change, at the typical consumption."""

    band: Band | None = None
    total: Decimal | None = None


@dataclass
class InboxRow:
    finding: Finding
    name: str
    old: Any = None  # a price list or a tariff
    new: Any = None
    is_proved: bool = False
    touches_advice: bool = False
    area: str = ""  # of the typical bill
    before: Figures = field(default_factory=Figures)
    after: Figures = field(default_factory=Figures)
    changes: list[str] = field(default_factory=list)

    @property
    def effect(self) -> Decimal | None:
        if self.before.total is None or self.after.total is None:
            return None
        return self.after.total - self.before.total

    @property
    def message(self) -> str:
        messages = self.finding.messages
        return formats.text(Text(messages.get("en", ""), messages.get("cs", "")))

    @property
    def link(self) -> str:
        address = self.finding.address
        return address if address.lower().startswith(("http://", "https://")) else ""

    @property
    def sides(self) -> list[tuple[str, Figures]]:
        both = [(self.old, _("Published"), self.before), (self.new, _("Draft"), self.after)]
        return [(label, figures) for sheet, label, figures in both if sheet]

    @property
    def readable(self) -> CollectedDocument | None:
        documents: Any = self.finding.documents.all()
        return next((document for document in documents if document.has_text), None)


def inbox_sections(today: date) -> list[tuple[str, list[InboxRow]]]:
    def heading(row: InboxRow) -> str:
        if row.touches_advice:
            return _("Affects today's recommendations")
        return str(FindingKind(row.finding.kind).label)

    rows = sorted(inbox_rows(today), key=_importance)
    return [(words, list(found)) for words, found in groupby(rows, heading)]


def _importance(row: InboxRow) -> tuple[Any, ...]:
    kind = FindingKind.values.index(row.finding.kind)
    return not row.touches_advice, kind, -abs(row.effect or Decimal(0)), row.name, row.finding.pk


def inbox_rows(today: date) -> list[InboxRow]:
    documents = CollectedDocument.objects.only("name").annotate(
        has_content=Q(content__isnull=False), has_text=~Q(text="")
    )
    findings = list(
        waiting_findings(today)
        .select_related("supplier")
        .prefetch_related(Prefetch("documents", documents.order_by("pk")))
    )
    list_pks = [pk for found in findings for pk in (found.price_list_id, found.draft_id) if pk]
    lists = PRICE_LISTS.read(models.PriceList.objects.filter(pk__in=list_pks))
    tariffs = TARIFFS.read(models.RegulatedTariff.objects.filter(status=models.Status.DRAFT))
    proved, catalogue = proved_among(findings, lists), recent_catalogue()
    comparisons = list(typical_comparisons(catalogue, today)) if findings else []
    areas = {area.code: area.name for area in catalogue.areas}
    rows = []
    for finding in findings:
        row = InboxRow(finding, _plain_name(finding), is_proved=finding.pk in proved)
        if tariff := tariffs.get(finding.draft_tariff_id or 0):
            _add_tariff(row, tariff, catalogue, comparisons)
        else:
            row.old = lists.get(finding.price_list_id or 0)
            row.new = lists.get(finding.draft_id or 0)
            _add_bills(row, catalogue, today)
        if sheet := row.new or row.old:
            row.name = title(sheet, areas)
        if row.old and row.new:
            row.changes = differences(row.old, row.new, areas)
        rows.append(row)
    _mark_advice([row for row in rows if row.finding.kind != FindingKind.TARIFF], comparisons)
    return rows


def _plain_name(finding: Finding) -> str:
    names = [finding.supplier.name if finding.supplier else "", finding.product]
    return " – ".join(filter(None, names)) or finding.address or finding.get_kind_display()


def _add_bills(row: InboxRow, catalogue: Catalogue, today: date) -> None:
    """Both lists on one day and one tariff, so that only the supplier's prices differ."""
    sheet = row.new or row.old
    if not sheet or not sheet.areas:
        return
    area = next(area for area in catalogue.areas if area.code in sheet.areas)
    category = next(code for code in CATEGORIES if code in sheet.categories)
    day = max(today, sheet.valid_from)
    try:
        basis = basis_for(catalogue, Query(area.code, day, TYPICAL_MWH, "mwh", category))
    except CannotPrice:
        return
    row.area = area.name
    row.before, row.after = (
        Figures(band_for(item.on(day).bands, TYPICAL_MWH), _total(basis, item))
        if item
        else Figures()
        for item in (row.old, row.new)
    )


def _total(basis: Basis, price_list: PriceList) -> Decimal | None:
    return totals_on(basis, [price_list.on(basis.query.day)])[0]


def _add_tariff(
    row: InboxRow, tariff: Tariff, catalogue: Catalogue, comparisons: list[Comparison]
) -> None:
    """Today's recommended offer on the old regulated prices, and on the new."""
    row.old = latest_started(catalogue.tariffs_of(tariff.area), tariff.valid_from - ONE_DAY)
    row.new, row.area = tariff, catalogue.area(tariff.area).name
    leads = [
        (found.basis, found.advice.lead.price_list)
        for found in comparisons
        if found.advice.lead and (found.query.area, found.basis.mwh) == (tariff.area, TYPICAL_MWH)
    ]

    def figures(side: Tariff) -> Figures:
        totals = (_total(replace(basis, tariff=side), lead) for basis, lead in leads)
        return Figures(band_for(side.bands, TYPICAL_MWH), next(totals, None))

    row.before, row.after = figures(row.old) if row.old else Figures(), figures(tariff)


def _mark_advice(rows: list[InboxRow], comparisons: list[Comparison]) -> None:
    """A recommended list changes or is gone, or a draft is cheaper than the recommendation."""
    advised = {offer.price_list.id for found in comparisons for offer in found.advice.rows}
    for row in rows:
        row.touches_advice = bool(row.old) and row.old.id in advised
    for comparison in comparisons:
        for row in _undercutting(rows, comparison):
            row.touches_advice = True


def _undercutting(rows: list[InboxRow], comparison: Comparison) -> Iterator[InboxRow]:
    query, lead = comparison.query, comparison.advice.lead
    to_beat = _total(comparison.basis, lead.price_list) if lead else None
    for row in rows if to_beat else ():
        if row.new and query.area in row.new.areas and query.category in row.new.categories:
            total = _total(comparison.basis, row.new)
            if total and to_beat and total < to_beat:
                yield row
