"""The ranking as a sortable, paged table."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import django_tables2 as tables
from django.core.paginator import Paginator
from django.http import QueryDict
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_tables2.data import TableListData
from django_tables2.rows import BoundRow

from tariffs.pricing.catalogue import name_order
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.prices import BUSINESS
from tariffs.pricing.ranking import RankedOffer
from tariffs.request.links import Links
from tariffs.wording import formats

from . import savings
from .tags import GOOD, PLAIN, Tag, tags

ROWS_A_PAGE = 15
# A saving adds a line to each row on a phone, and another card to the answer.
_ROWS_WITH_SAVINGS = 10

SORT_KEYS: dict[str, Callable[[RankedOffer], Any]] = {
    "offer": lambda row: name_order(row.price_list),
    "terms": lambda row: (row.price_list.fixation_months, row.price_list.contract_months or 0),
    "saving": lambda row: -row.rank,
}
SORTINGS = {
    "-total": _("Dearest first"),
    "offer": _("By supplier"),
    "-terms": _("Longest fixation first"),
    "terms": _("Shortest fixation first"),
}


class RankedRows(TableListData):
    """Sorts with plain keys; the library's accessors take most of a second on thousands of rows."""

    data: Sequence[RankedOffer]

    def order_by(self, aliases: Any) -> None:
        for alias in reversed(aliases):
            key = SORT_KEYS.get(alias.bare, lambda row: row.rank)
            self.data = sorted(self.data, key=key, reverse=alias.is_descending)


class Column(tables.Column):
    """A sum in whole crowns."""

    render = staticmethod(formats.crowns)


def _about(comparison: Comparison, links: Links, row: RankedOffer) -> dict[str, Any]:
    item, best = row.price_list, comparison.advice.best
    found = tags(comparison, item)
    if best and best.price_list is item and not comparison.should_stay:
        found.insert(0, Tag("best", f"{GOOD} strong", str(_("We recommend"))))
    if comparison.current and comparison.current.price_list.id == item.id:
        found.insert(0, Tag("current", f"{PLAIN} strong", str(_("Your product"))))
    is_doubtful = item.caveats or comparison.judge.is_not_for_you(item)
    return {
        "class": "unavailable" if comparison.reasons(item) else "doubtful" if is_doubtful else "",
        "id": item.id,
        "name": item.name,
        "supplier": item.supplier,
        "product": item.product,
        "url": links.bill(item),
        "tags": found,
        "note": formats.text(item.note_at(comparison.basis.mwh)),
        "saving": savings.saving(comparison, item, row.bill, formats.crowns),
        "payback": savings.payback(comparison, item, row.bill),
        "ticked": item.id in comparison.query.picks,
    }


class RankingTable(tables.Table):
    """Columns render the figures, and `result/rows.html` the cells that hold markup."""

    rank = tables.Column(_("Rank"))
    offer = tables.Column(_("Supplier and product"))
    terms = tables.Column(_("Keep in mind"))
    saving = tables.Column(_("Against your current price"))
    net = Column(_("A year without VAT"), accessor="bill__net")
    monthly = Column(_("Monthly advance"), accessor="bill__monthly")
    total = Column(_("A year with VAT"), accessor="bill__total")
    pick = tables.Column(_("Side by side"), orderable=False)
    # Shared links sort by these.
    difference = tables.Column(visible=False)
    caveats = tables.Column(visible=False)

    class Meta:
        template_name = "result/table.html"

    def __init__(
        self,
        rows: Sequence[RankedOffer],
        comparison: Comparison,
        links: Links,
        asked: QueryDict,
        name: str,
    ) -> None:
        self.shows_net = comparison.query.category == BUSINESS
        self.shows_saving = comparison.promises_savings
        hidden = {"net": not self.shows_net, "saving": not self.shows_saving}
        super().__init__(
            RankedRows(rows),
            exclude=[column for column, is_hidden in hidden.items() if is_hidden],
            prefix="" if name == "offers" else f"{name}_",
        )
        self.name, self.comparison, self.links, self.ranking = name, comparison, links, rows
        self.order_by = asked.get(self.prefixed_order_by_field, "").split(",")[0]
        self.paginator = Paginator(
            self.rows, _ROWS_WITH_SAVINGS if self.shows_saving else ROWS_A_PAGE
        )
        self.page = self.paginator.get_page(asked.get(self.prefixed_page_field))

    @staticmethod
    def render_rank(value: int) -> str:
        return f"{value}."

    @staticmethod
    def render_net(value: Decimal) -> str:
        return gettext("%(amount)s without VAT") % {"amount": formats.crowns(value)}

    @staticmethod
    def render_monthly(value: Decimal) -> str:
        return gettext("%(amount)s/mo.") % {"amount": formats.crowns(value)}

    def lines(self, rows: Iterable[BoundRow] | None = None) -> list[dict[str, Any]]:
        return [
            {"cells": row.cells, **_about(self.comparison, self.links, row.record)}
            for row in rows or self.paginated_rows
        ]

    def _link(self, sort: str, page: int | None = None) -> str:
        changes = {self.prefixed_order_by_field: sort, self.prefixed_page_field: page}
        return f"{self.links.ranking(**changes)}#{self.name}"

    @cached_property
    def headings(self) -> dict[str, dict[str, str]]:
        sort = str(self.order_by) or "rank"
        directions = {sort.lstrip("-"): "descending" if sort.startswith("-") else "ascending"}
        return {
            column.name: {
                "name": column.name,
                "text": str(column.header),
                "direction": directions.get(column.name, ""),
                "url": self._link(f"-{sort}" if sort == column.name else column.name)
                if column.orderable
                else "",
            }
            for column in self.columns
        }

    def page_links(self) -> list[dict[str, Any]]:
        numbers = self.paginator.get_elided_page_range(self.page.number, on_each_side=1, on_ends=1)
        return [
            {
                "text": str(number),
                "url": self._link(str(self.order_by), number) if isinstance(number, int) else "",
                "current": number == self.page.number,
            }
            for number in numbers
        ]

    def next_url(self) -> str:
        return self._link(str(self.order_by), self.page.number + 1) if self.page.has_next() else ""

    @cached_property
    def shown(self) -> list[RankedOffer]:
        return [bound.record for bound in self.paginated_rows]

    def body(self) -> SafeString:
        return render_to_string("result/rows.html", {"table": self, "lines": self.lines()})
