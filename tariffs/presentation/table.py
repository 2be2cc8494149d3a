"""The ranking as a sortable, paged table."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import django_tables2 as tables
from django.core.paginator import Paginator
from django.http import QueryDict
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _
from django_tables2.data import TableListData

from tariffs.pricing.catalogue import name_order
from tariffs.pricing.comparison import Comparison
from tariffs.pricing.prices import BUSINESS
from tariffs.pricing.ranking import Row
from tariffs.request.links import Links

from .rows import RowWriter

ROWS_A_PAGE = 15

SORT_KEYS: dict[str, Callable[[Row], Any]] = {
    "offer": lambda row: name_order(row.price_list),
    "terms": lambda row: (row.price_list.fixation_months, row.price_list.contract_months or 0),
    "saving": lambda row: -row.rank,
}


class RankedRows(TableListData):
    """Sorts with plain keys; the library's accessors take most of a second on thousands of rows."""

    data: Sequence[Row]

    def order_by(self, aliases: Any) -> None:
        for alias in reversed(aliases):
            key = SORT_KEYS.get(alias.bare, lambda row: row.rank)
            self.data = sorted(self.data, key=key, reverse=alias.is_descending)


class Column(tables.Column):
    def __deepcopy__(self, memo: object) -> "Column":
        """The library copies every column for every table; ours never change."""
        return self


class RankingTable(tables.Table):
    """The template prints `body` instead of the library's cells, which render slowly."""

    rank = Column(_("Rank"))
    offer = Column(_("Supplier and product"))
    total = Column(_("A year with VAT"))
    net = Column(_("A year without VAT"))
    monthly = Column(_("Monthly advance"))
    difference = Column(_("Above the cheapest"))
    saving = Column(_("Against your current price"))
    terms = Column(_("Fixation and contract"))
    caveats = Column(_("Keep in mind"), orderable=False)

    class Meta:
        template_name = "result/table.html"

    def __init__(
        self, rows: Sequence[Row], comparison: Comparison, links: Links, asked: QueryDict, name: str
    ) -> None:
        self.shows_net = comparison.query.category == BUSINESS
        self.shows_saving = bool(comparison.current and comparison.current.bill)
        hidden = {"net": not self.shows_net, "saving": not self.shows_saving}
        super().__init__(
            RankedRows(rows),
            exclude=[column for column, is_hidden in hidden.items() if is_hidden],
            prefix="" if name == "offers" else f"{name}_",
        )
        self.name, self.comparison, self.links, self.ranking = name, comparison, links, rows
        self.order_by = asked.get(self.prefixed_order_by_field, "").split(",")[0]
        self.paginator = Paginator(self.rows, ROWS_A_PAGE)
        self.page = self.paginator.get_page(asked.get(self.prefixed_page_field))

    def _link(self, sort: str, page: int | None = None) -> str:
        url = self.links.ranking()
        url += f"&{self.prefixed_order_by_field}={sort}" if sort else ""
        url += f"&{self.prefixed_page_field}={page}" if page else ""
        return f"{url}#{self.name}"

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

    @cached_property
    def shown(self) -> list[Row]:
        return [bound.record for bound in self.paginated_rows]

    def body(self) -> SafeString:
        headings = {name: heading["text"] for name, heading in self.headings.items()}
        return RowWriter(self.comparison, self.links, headings).html(self.shown, self.ranking[0])
