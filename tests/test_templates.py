"""What djLint leaves unchecked: it wraps what it can, and passes the lines that it can't."""

import re
from pathlib import Path

TEMPLATES = Path(__file__).parent.parent / "templates"
# A year after a slash is part of a law's number, like 458/2000.
YEAR = re.compile(r"(?<![\d/])20\d\d(?!\d)")


def lines_where(is_wrong):
    paths = [path for path in TEMPLATES.rglob("*") if path.suffix in (".html", ".txt")]
    assert paths
    return [
        f"{path.relative_to(TEMPLATES)}:{number}"
        for path in paths
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        if is_wrong(line)
    ]


def test_no_line_is_over_120_characters():
    assert lines_where(lambda line: len(line) > 120) == []


def test_no_year_is_written_into_a_template():
    assert lines_where(YEAR.search) == []
