"""The printed report as a run of blocks, ready to be laid on pages. Users' text in its HTML is escaped."""

import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from html import escape
from itertools import accumulate, chain

from lotwise.core.description import Plot, Risk, Table
from lotwise.core.formatting import shown
from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.exporting import house_style
from lotwise.exporting.cells import cut, decimals, is_worded, plain, text_of
from lotwise.exporting.contents import Chapter, Contents
from lotwise.exporting.house_style import Voice

MOST_ROWS = 1000
"""Of a plan, a schedule or a table of answers."""
MOST_OTHER_ROWS = 100
MOST_COLUMNS = 24
_MAIN_TABLES = ("order_now", "plan", "schedule", "scenarios")
_FIRST_RISKS = 900  # characters, so that the chart stays on the first page
_LONGEST_PASSAGE = 1500  # characters, so that any passage fits a page
_SIZES = {Voice.ANSWER: 16, Voice.ERROR: 16, Voice.SAVING: 13}


@dataclass(frozen=True)
class Passage:
    """`before` is the room above it, in pixels. One that `leads` stays with what follows; one that `opens`, a page.

    One with a `foot` starts a paper of its own, whose pages bear that text and are numbered from 1.
    """

    html: str
    before: int = 4
    leads: bool = False
    opens: bool = False
    foot: str = ""


@dataclass(frozen=True)
class Tiles:
    """Key figures, each as its label and its value."""

    figures: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Grid:
    """A table as plain text, by column. `worded` columns stand to the left, and may wrap.

    Where it is too wide even for a turned page, the last columns are left out.
    """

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
    """Each chapter opens with a page that stands alone. What was typed and assumed waits in one appendix."""
    chapters = contents.chapters
    appended = [chapter for chapter in chapters if chapter.inputs or chapter.background()]
    parts = [*map(_chapter, chapters), *(_appendix(each, first=each is appended[0]) for each in appended)]
    blocks: list[Block] = []
    for at, part in enumerate(parts):
        for block in part:
            progress(at / len(parts))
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
    shorter = cut(table.without_empty_columns(), most_rows, MOST_COLUMNS)
    yield _heading(table.title)
    if shorter.note:
        more = _("The Excel export has more.") if shorter.note != table.note else ""
        yield remark(f"{shorter.note} {more}")
    yield grid(shorter)


def grid(table: Table) -> Grid:
    columns, worded = [], []
    for column in table.columns:
        values = plain(column.values, range(table.row_count))
        places = column.decimals or decimals(table, values, column.kind)
        columns.append([text_of(table, value, column.kind, places)[:_LONGEST_PASSAGE] for value in values])
        worded.append(is_worded(column.kind, values))
    headers = tuple(column.title[:200] for column in table.columns)
    return Grid(table.title, headers, tuple(columns), tuple(worded), table.marked)


def _chapter(chapter: Chapter) -> Iterator[Block]:
    told = chapter.description
    risks = [*told.warnings, *(note for note in told.notes if isinstance(note, Risk))]
    first = max(sum(length <= _FIRST_RISKS for length in accumulate(len(risk) + 60 for risk in risks)), 1)
    plots = [plot for plot in told.plots if not plot.is_one_bar]
    yield from _decision(chapter)
    if risks:
        yield _heading(_("Risks"))
        yield from _paragraphs(risks[:first], house_style.VOICES[Voice.WARNING], bullet=True)
    elif chapter.assumptions:
        yield _heading(_("Risks: the plan holds as long as this does"))
        yield from _paragraphs(chapter.assumptions, bullet=True)
    if risks[first:]:
        yield from _paragraphs([_("More risks follow on the next page.")], house_style.QUIET)
    yield from plots[:1]
    notes = [note for note in (*told.notes, *told.own_plan) if not isinstance(note, Risk)]
    if chapter.figures and (risks[first:] or notes or told.tables or plots[1:]):
        yield Passage(passage(_("The plan in detail"), 18, house_style.ACCENT, bold=True), leads=True, opens=True)
    # They go with the first table, so that a turned page does not leave them alone on an upright one.
    said = chain(_paragraphs(risks[first:], house_style.VOICES[Voice.WARNING], bullet=True), _paragraphs(notes))
    yield from (replace(each, leads=bool(told.tables)) for each in said)
    yield from _tables(told.tables)
    yield from plots[1:]


def _decision(chapter: Chapter) -> Iterator[Block]:
    told = chapter.description
    yield from opening(chapter.title, chapter.subtitle)
    answer = Voice.ERROR if chapter.error else Voice.ANSWER
    for voice, text in ((answer, told.headline), (Voice.NOTE, chapter.error), (Voice.SAVING, told.saving)):
        for piece in _pieces(text):
            words = passage(piece, _SIZES.get(voice, 12), house_style.VOICES[voice], bold=voice is answer)
            yield Passage(words, 16 if voice is answer else 5)
    if chapter.figures:
        yield Tiles(tuple((figure.label, shown(figure, figure.kind)) for figure in chapter.figures))


def _appendix(chapter: Chapter, *, first: bool) -> Iterator[Block]:
    title = _("Appendix: what “{name}” is based on").format(name=chapter.title[:200])
    yield Passage(passage(title, 18, house_style.ACCENT, bold=True), 36, leads=True, opens=first)
    yield from _tables(chapter.inputs)
    for heading, lines in chapter.background():
        yield _heading(heading)
        yield from _paragraphs(lines, size=11, bullet=lines == chapter.assumptions)


def _tables(tables: Iterable[Table]) -> Iterator[Block]:
    for table in tables:
        yield from table_blocks(table, MOST_ROWS if table.key in _MAIN_TABLES else MOST_OTHER_ROWS)


def _paragraphs(
    texts: Iterable[str], colour: str = house_style.INK, size: int = 12, *, bullet: bool = False
) -> Iterator[Passage]:
    for piece in chain.from_iterable(map(_pieces, texts)):
        yield Passage(passage(piece, size, colour, bullet=bullet), 5)


def _heading(text: str) -> Passage:
    return Passage(passage(text[:200], 14, house_style.ACCENT, bold=True), 20, leads=True)


def _pieces(text: str) -> list[str]:
    return textwrap.wrap(text, _LONGEST_PASSAGE)
