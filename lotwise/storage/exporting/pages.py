"""The printed report as a run of blocks, ready to be laid on pages. Users' text in its HTML is escaped."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

from lotwise.core.description import Plot, Table
from lotwise.core.formatting import shown
from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.storage.exporting import house_style
from lotwise.storage.exporting.cells import cut, decimals, is_worded, plain, text_of
from lotwise.storage.exporting.contents import Chapter, Contents
from lotwise.storage.exporting.house_style import Voice

MOST_ROWS = 1000
"""Of a plan, a schedule or a table of answers."""
MOST_OTHER_ROWS = 100
MOST_COLUMNS = 24
_MAIN_TABLES = ("plan", "schedule", "scenarios")
_LONGEST_PASSAGE = 1500  # characters, so that any passage fits a page
_SIZES = {Voice.ANSWER: 16, Voice.ERROR: 16, Voice.SAVING: 13}


@dataclass(frozen=True)
class Passage:
    """`before` is the room above it, in pixels. One that `leads` stays with what follows; one that `opens`, a page."""

    html: str
    before: int = 4
    leads: bool = False
    opens: bool = False


@dataclass(frozen=True)
class Tiles:
    """Key figures, each as its label and its value."""

    figures: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Grid:
    """A table as plain text, by column. `worded` columns stand to the left, and may wrap."""

    title: str
    headers: tuple[str, ...]
    columns: tuple[list[str], ...]
    worded: tuple[bool, ...]
    marked: frozenset[int]


Block = Passage | Tiles | Grid | Plot


@dataclass(frozen=True)
class Document:
    title: str
    blocks: tuple[Block, ...]


def document(contents: Contents, progress: Progress) -> Document:
    blocks: list[Block] = []
    for at, chapter in enumerate(contents.chapters):
        for block in _chapter(chapter):
            progress(at / len(contents.chapters))
            blocks.append(block)
    return Document(contents.title, tuple(blocks))


def passage(
    text: str, size: int = 12, colour: str = house_style.INK, *, bold: bool = False, bullet: bool = False
) -> str:
    words = escape(" ".join(text.split()))
    style = f"font-size:{size}px; color:{colour}; font-weight:{700 if bold else 400}"
    if bullet:
        return f'<table style="{style}" cellspacing="0"><tr><td width="14">•</td><td>{words}</td></tr></table>'
    return f'<div style="{style}">{words}</div>'


def remark(text: str, before: int = 2) -> Passage:
    """Small print above a table."""
    return Passage(passage(text[:_LONGEST_PASSAGE], 11, house_style.QUIET), before, leads=True)


def opening(title: str, subtitle: str) -> Iterator[Passage]:
    title = title if len(title) <= 200 else title[:200] + "…"
    yield Passage(passage(title, 24, house_style.ACCENT, bold=True), leads=True, opens=True)
    if subtitle:
        yield Passage(passage(subtitle[:_LONGEST_PASSAGE], 13, house_style.QUIET), 0, leads=True)


def table_blocks(table: Table, most_rows: int) -> Iterator[Block]:
    shorter = cut(table, most_rows, MOST_COLUMNS)
    yield _heading(table.title)
    if shorter.note:
        more = _("The Excel export has more.") if shorter.note != table.note else ""
        yield remark(f"{shorter.note} {more}")
    columns, worded = [], []
    for column in shorter.columns:
        values = plain(column.values, range(shorter.row_count))
        places = decimals(table, values, column.kind)
        columns.append([text_of(table, value, column.kind, places)[:_LONGEST_PASSAGE] for value in values])
        worded.append(is_worded(column.kind, values))
    headers = tuple(column.title[:200] for column in shorter.columns)
    yield Grid(table.title, headers, tuple(columns), tuple(worded), table.marked)


def _chapter(chapter: Chapter) -> Iterator[Block]:
    yield from opening(chapter.title, chapter.subtitle)
    for at, (voice, text) in enumerate(chapter.sentences()):
        bold = voice in (Voice.ANSWER, Voice.ERROR)
        for piece in _pieces(text):
            yield Passage(passage(piece, _SIZES.get(voice, 12), house_style.VOICES[voice], bold=bold), 5 if at else 16)
    if chapter.figures:
        yield Tiles(tuple((figure.label, shown(figure, figure.kind)) for figure in chapter.figures))
    yield from chapter.description.plots
    for table in chapter.tables:
        yield from table_blocks(table, MOST_ROWS if table.key in _MAIN_TABLES else MOST_OTHER_ROWS)
    for title, lines in chapter.background():
        yield _heading(title)
        pieces = [piece for line in lines for piece in _pieces(line)]
        for at, piece in enumerate(pieces, 1):
            yield Passage(passage(piece, 11, bullet=lines == chapter.assumptions), leads=at < len(pieces))


def _heading(text: str) -> Passage:
    return Passage(passage(text[:200], 14, house_style.ACCENT, bold=True), 20, leads=True)


def _pieces(text: str) -> list[str]:
    return textwrap.wrap(text, _LONGEST_PASSAGE)
