"""Ranking rows outside a page's table."""

from django.http import QueryDict
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from tariffs.pricing.comparison import Comparison
from tariffs.pricing.ranking import RankedOffer
from tariffs.request.links import Links

from .table import RankingTable


class RowWriter:
    """A released name. The table's own columns decide what a row holds."""

    def __init__(self, comparison: Comparison, links: Links, headings: dict[str, str]) -> None:
        self.comparison, self.links, self.headings = comparison, links, headings

    def html(self, rows: list[RankedOffer], first: RankedOffer) -> SafeString:
        table = RankingTable(rows, self.comparison, self.links, QueryDict(), "offers")
        return render_to_string(
            "result/rows.html", {"table": table, "lines": table.lines(table.rows)}
        )
