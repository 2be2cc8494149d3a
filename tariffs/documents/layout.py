"""From a page's placed words to lines of cells."""

from typing import NamedTuple

# In heights of the text. A space is about a quarter.
_CELL_GAP = 0.7
_SAME_LINE = 0.35


class Word(NamedTuple):
    text: str
    left: float
    right: float
    top: float
    bottom: float

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def height(self) -> float:
        return self.bottom - self.top


Line = list[Word]  # each a whole cell, from the left
Page = list[Line]


def page_of(words: list[Word]) -> Page:
    lines: Page = []
    for word in sorted(words, key=lambda word: word.y):
        if lines and word.y - lines[-1][0].y <= _SAME_LINE * max(word.height, lines[-1][0].height):
            lines[-1].append(word)
        else:
            lines.append([word])
    return [_cells(line) for line in lines]


def _cells(words: list[Word]) -> Line:
    cells: Line = []
    for word in sorted(words, key=lambda word: word.left):
        if cells and word.left - cells[-1].right < _CELL_GAP * word.height:
            cells[-1] = cells[-1]._replace(text=f"{cells[-1].text} {word.text}", right=word.right)
        else:
            cells.append(word)
    return cells


def text_of(line: Line) -> str:
    return "\t".join(cell.text for cell in line)
