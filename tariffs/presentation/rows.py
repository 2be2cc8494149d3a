"""The HTML of ranking rows. In a template these would take a fifth of the page's time."""

from html import escape

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from tariffs.pricing.comparison import Comparison
from tariffs.pricing.ranking import Row
from tariffs.request.links import Links

from . import caveats, formats, savings


class RowWriter:
    """Every value passes through `escape` or is a formatted figure."""

    def __init__(self, comparison: Comparison, links: Links, headings: dict[str, str]) -> None:
        self.comparison, self.links = comparison, links
        self.headings = {name: escape(text) for name, text in headings.items()}
        self.pick_label = escape(_("Side by side"))

    def html(self, rows: list[Row], first: Row) -> SafeString:
        return mark_safe("\n".join(self._row(row, first) for row in rows))

    def _row(self, row: Row, first: Row) -> str:
        item, bill = row.price_list, row.bill
        figures = {
            "total": formats.czk(bill.total),
            "net": formats.czk(bill.net) if "net" in self.headings else "",
            "monthly": formats.czk(bill.monthly),
            "difference": formats.signed_czk(row.above(first) or None),
        }
        reasons = caveats.reasons(self.comparison, item)
        notes = escape(" ".join(reasons + caveats.caveats(self.comparison, item)))
        if reasons:
            verdict = escape(_("Can't be ordered."))
            notes = f"<strong>{verdict}</strong> {notes}"
        terms = (escape(caveats.fixation(item)), escape(caveats.contract(item)))
        return "".join(
            [
                '<tr class="unavailable">' if reasons else "<tr>",
                f'<td class="rank">{row.rank}.</td>',
                self._offer(row),
                *(
                    f'<td class="{name}" data-label="{self.headings[name]}">{figure}</td>'
                    for name, figure in figures.items()
                    if figure
                ),
                self._saving(row) if "saving" in self.headings else "",
                f'<td class="terms"><span>{terms[0]}</span> <span>{terms[1]}</span></td>',
                f'<td class="caveats">{notes}</td>',
                self._pick(row),
                "</tr>",
            ]
        )

    def _offer(self, row: Row) -> str:
        item = row.price_list
        name = f"<strong>{escape(item.supplier)}</strong> {escape(item.product)}"
        link = f'<a href="{escape(self.links.bill(item))}">{name}</a>'
        if (current := self.comparison.current) and current.price_list.id == item.id:
            tag = escape(_("Your product"))
            link += f' <span class="tag">{tag}</span>'
        return f'<th scope="row" class="offer">{link}</th>'

    def _saving(self, row: Row) -> str:
        saving = escape(savings.saving(self.comparison, row.price_list, row.bill))
        payback = escape(savings.payback(self.comparison, row.price_list, row.bill))
        return f'<td class="saving">{saving} <span class="hint">{payback}</span></td>'

    def _pick(self, row: Row) -> str:
        item, label = row.price_list, self.pick_label
        checked = " checked" if item.id in self.comparison.query.picks else ""
        box = f'<input type="checkbox" name="pick" value="{escape(item.id)}"{checked}'
        box += f' aria-label="{label}: {escape(item.name)}">'
        return f'<td class="pick"><label>{box} <span>{label}</span></label></td>'
