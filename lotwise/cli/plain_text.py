"""An answer for a terminal: its sentences, and as much of its first table as fits."""

import textwrap
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from lotwise.core.description import Column, Table
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.exporting import cells
from lotwise.exporting.contents import Chapter

_ROWS = 10
_GAP = "  "
_NARROWEST = 40


def chapter_lines(chapter: Chapter, width: int) -> Iterator[str]:
    width = max(width, _NARROWEST)
    title = _fitted(f"{chapter.title} ({chapter.subtitle})" if chapter.subtitle else chapter.title, width)
    yield from (title, "=" * _width(title))
    for _voice, sentence in chapter.sentences():
        yield from _wrapped(sentence, width)
    if table := next((table for table in chapter.description.tables if table.row_count), None):
        yield from ("", *_wrapped(table.title, width), *_table_lines(table.without_empty_columns(), width))


@dataclass(frozen=True)
class _Block:
    """A column as lines of one width."""

    heading: list[str]
    rows: list[str]
    width: int
    worded: bool

    @property
    def mostly_cut(self) -> bool:
        """A column of sentences, whose room is better spent on the numbers."""
        return 2 * sum(row.endswith("…") for row in self.rows) > len(self.rows)

    def lines(self, heading_height: int) -> list[str]:
        texts = [*[""] * (heading_height - len(self.heading)), *self.heading, "-" * self.width, *self.rows]
        pads = (" " * (self.width - _width(text)) for text in texts)
        return [text + pad if self.worded else pad + text for text, pad in zip(texts, pads, strict=True)]


def _table_lines(table: Table, width: int) -> Iterator[str]:
    blocks = [_block(table, column, width // 3) for column in table.columns[: width // len(_GAP)]]
    blocks[1:] = [block for block in blocks[1:] if not block.mostly_cut]
    ends = accumulate(block.width + len(_GAP) for block in blocks)
    blocks = [block for block, end in zip(blocks, ends, strict=True) if end - len(_GAP) <= width]
    height = max((len(block.heading) for block in blocks), default=0)
    for parts in zip(*(block.lines(height) for block in blocks), strict=True):
        yield _GAP.join(parts).rstrip()
    if table.row_count > _ROWS or len(blocks) < len(table.columns):
        note = _("Shown: {rows} of {all_rows} rows, {columns} of {all_columns} columns. An export has them all.")
        counts = {"rows": min(table.row_count, _ROWS), "all_rows": number(table.row_count)}
        yield from _wrapped(note.format(**counts, columns=len(blocks), all_columns=len(table.columns)), width)


def _block(table: Table, column: Column, widest: int) -> _Block:
    values = cells.plain(column.values, range(min(table.row_count, _ROWS)))
    places, worded = cells.decimals(table, values, column.kind), cells.is_worded(column.kind, values)
    texts = [cells.text_of(table, value, column.kind, places) for value in values]
    # A number is never cut short.
    rows = [_fitted(text, widest) if worded else _printable(text) for text in texts]
    words = [_fitted(word, widest) for word in column.title.split()]
    heading = _wrapped(" ".join(words), max(1, *map(_width, (*rows, *words))))
    return _Block(heading, rows, max(map(_width, (*rows, *heading))), worded)


def _wrapped(text: str, width: int) -> list[str]:
    return textwrap.wrap(_printable(text), width, break_on_hyphens=False)


def _printable(text: str) -> str:
    """A name must not move the terminal's cursor."""
    return "".join(" " if unicodedata.category(letter) in ("Cc", "Cs") else letter for letter in text)


def _fitted(text: str, width: int) -> str:
    text = _printable(text)
    if _width(text) <= width:
        return text
    return text[: sum(end < width for end in accumulate(map(_width, text[:width])))] + "…"


def _width(text: str) -> int:
    """Chinese and Japanese letters take two cells, and accents none."""
    return sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in text if not unicodedata.combining(each))
