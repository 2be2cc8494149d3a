"""From a page's placed letters to its words, upright. Plain geometry, run in the child process."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from .layout import Word

# In sizes of the font. A space is about a quarter.
_SAME_BASELINE = 0.15
_OVERPRINT = 0.12
_NARROWEST_SPACE = 0.05
_WORD_GAP = 0.15
_WIDEST_LETTER_SPACING = 0.65
_DESCENT = 0.2
# Turned text of this extent is a table or a paragraph. Less is a mark in the margin.
_LEAST_TURNED_LINES = 4
_LEAST_TURNED_WORDS = 20
_POINTS_BETWEEN_DIRECTIONS = 100

# Left, right, the character and the number of its run. A plain tuple, as there are very many.
Letter = tuple[float, float, str, int]


class Run(NamedTuple):
    """Letters drawn in one go, measured on the page turned so that they stand upright."""

    turns: int  # quarter turns from the way that the page is shown
    baseline: float
    size: float
    letters: list[Letter]


def words_of(runs: list[Run]) -> list[Word]:
    """The page's main direction comes first. Any other that is kept gets rows of its own below."""
    directions = defaultdict(list)
    for run in runs:
        directions[run.turns].append(run)
    words: list[Word] = []
    for direction in sorted(directions.values(), key=_letter_count, reverse=True):
        lines = list(_lines(direction))
        found = [word for line in lines for word in _words(line)]
        is_block = len(lines) >= _LEAST_TURNED_LINES and len(found) >= _LEAST_TURNED_WORDS
        if not words:
            words = found
        elif found and (is_block or direction[0].turns == 0):
            words += _moved_below(found, words)
    return words


def _letter_count(runs: list[Run]) -> int:
    return sum(len(run.letters) for run in runs)


def _moved_below(words: list[Word], others: list[Word]) -> list[Word]:
    start = max(word.bottom for word in others) + _POINTS_BETWEEN_DIRECTIONS
    shift = start - min(word.top for word in words)
    return [word._replace(top=word.top + shift, bottom=word.bottom + shift) for word in words]


def _lines(runs: list[Run]) -> Iterator[list[Run]]:
    line: list[Run] = []
    for run in sorted(_with_cubes_lowered(runs), key=lambda run: run.baseline):
        if line and run.baseline - line[0].baseline > _SAME_BASELINE * min(run.size, line[0].size):
            yield line
            line = []
        line.append(run)
    yield line


def _with_cubes_lowered(runs: list[Run]) -> Iterator[Run]:
    """The raised 3 of m³ belongs to its word. A footnote's number must stay apart from a price."""
    yield runs[0]
    for before, run in pairwise(runs):
        is_cube = before.letters[-1][2] + run.letters[0][2] == "m3"
        if is_cube and 0 < before.baseline - run.baseline < 0.6 * before.size:
            yield run._replace(baseline=before.baseline, size=before.size)
        else:
            yield run


def _words(line: list[Run]) -> Iterator[Word]:
    runs = {run.letters[0][3]: run for run in line}
    letters = sorted((letter for run in line for letter in run.letters), key=itemgetter(0))
    spacing = 0.0
    for stretch, has_gaps in _stretches(letters, runs):
        _turns, baseline, size, _letters = runs[stretch[0][3]]
        bottom = baseline + _DESCENT * size
        parts = [stretch]
        if len(stretch) > 1:  # a lone letter is taken to be spaced like the word before it
            parts, spacing = _split_at_gaps(stretch, size) if has_gaps else (parts, 0.0)
        for part in parts:
            text = "".join([letter[2] for letter in part])
            # Without the spacing, the words of a letter-spaced cell would look like two cells.
            yield Word(text, part[0][0] - spacing, part[-1][1] + spacing, bottom - size, bottom)


def _stretches(letters: list[Letter], runs: dict[int, Run]) -> Iterator[tuple[list[Letter], bool]]:
    """Letters between spaces or wide gaps, each once, and whether smaller gaps lie among them."""
    stretch: list[Letter] = []
    has_gaps, space, size = False, None, 0.0
    for letter in letters:
        if letter[2] == " ":
            space = letter
            continue
        if stretch:
            last = stretch[-1]
            if letter[2] == last[2] and _is_overprint(last, letter, size):
                continue
            gap = letter[0] - last[1]
            # Another run's padding may lie under a word, where it parts nothing.
            if gap > _WIDEST_LETTER_SPACING * size or (
                space and (space[3] == last[3] == letter[3] or gap > _NARROWEST_SPACE * size)
            ):
                yield stretch, has_gaps
                stretch = []
            elif gap > _WORD_GAP * size:
                has_gaps = True
        if not stretch:
            has_gaps, size = False, runs[letter[3]].size
        stretch.append(letter)
        space = None
    if stretch:
        yield stretch, has_gaps


def _is_overprint(first: Letter, second: Letter, size: float) -> bool:
    """Some PDFs print bold text twice. The two letters of the ligature ff are equal in all."""
    return first != second and second[0] - first[0] < _OVERPRINT * size


def _split_at_gaps(letters: list[Letter], size: float) -> tuple[list[list[Letter]], float]:
    """A gap parts words only where it exceeds the usual spacing, which is returned too."""
    gaps = [after[0] - before[1] for before, after in pairwise(letters)]
    spacing = max(0.0, sorted(gaps)[len(gaps) // 4])  # short words leave most gaps wide
    parts = [[letters[0]]]
    for gap, letter in zip(gaps, letters[1:], strict=True):
        if gap > spacing + _WORD_GAP * size:
            parts.append([])
        parts[-1].append(letter)
    return parts, spacing
