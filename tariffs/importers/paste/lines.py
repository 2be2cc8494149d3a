"""Released names for reading a single line. `documents.price_lists` does the work."""

from dataclasses import dataclass
from decimal import Decimal

from tariffs.documents.price_lists.labels import Label, labels_in
from tariffs.documents.price_lists.scan import LONGEST_LINE, scan, with_tabs
from tariffs.documents.price_lists.tables import net_values

__all__ = ["LONGEST_LINE", "BandLine", "with_tabs"]


@dataclass(frozen=True, slots=True)
class BandLine:
    low: str | None  # as printed, in kWh or MWh
    high: str | None
    cells: list[Decimal | None]
    in_m3: bool = False
    split_at_spaces: bool = False


def cell_number(text: str) -> Decimal | None:
    """The price without VAT: of a pair like "760,- (919,60)", the smaller one."""
    values = net_values(scan(f"\t{text}")[0].cells)
    return values[0] if len(values) == 1 else None


def is_only_a_label(line: str) -> bool:
    first = scan(line)[0]
    return bool(first.labels) and not first.figures


def starts_with_a_label(line: str) -> bool:
    label = next(labels_in(line[:LONGEST_LINE]), None)
    return bool(label and "\t" in line[label.end :])


def _printed(label: Label, edge: Decimal | None) -> str | None:
    return (
        None
        if edge is None
        else f"{(edge * 1000 if label.in_kwh else edge).normalize():f}".replace(".", ",")
    )


def band_line(line: str, *, spaces_group_edges: bool = True) -> BandLine | None:
    first = scan(line)[0]
    if not (first.labels and first.figures):
        return None
    label = first.labels[0]
    low, high = (_printed(label, edge) for edge in label.edges)
    return BandLine(low, high, net_values(first.cells), label.in_m3, "\t" not in line.strip())


def two_edge_line(line: str) -> BandLine | None:
    """A row of a table whose "from" and "to" are two columns of plain numbers."""
    low, high, rest = (*line.strip().split("\t", 2), "", "")[:3]
    edges = f"nad {low} do {high}" if cell_number(high) is not None else f"nad {low}"
    return band_line(f"{edges}\t{rest}") if rest and cell_number(low) is not None else None
