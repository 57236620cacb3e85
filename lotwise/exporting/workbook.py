"""A report as a workbook: for each chapter a summary, then a sheet for each table, then its plots."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from xlsxwriter.utility import quote_sheetname

from lotwise.core.description import Figure, Table
from lotwise.core.progress import Progress, portion
from lotwise.core.text import _
from lotwise.exporting import house_style
from lotwise.exporting.cells import Meter, for_spreadsheet
from lotwise.exporting.contents import Chapter, Contents
from lotwise.exporting.house_style import Voice
from lotwise.exporting.sheet_charts import add_charts
from lotwise.exporting.sheets import LINE_HEIGHT, WRAPPED, Book, Look, Sheet, book
from lotwise.storage.files import replacing

TITLE: Look = (("bold", True), ("font_size", 16), ("font_color", house_style.ACCENT))
QUIET: Look = (("font_color", house_style.QUIET),)
_HEADING: Look = (("bold", True), ("font_color", house_style.ACCENT), ("bottom", 1), ("bottom_color", house_style.RULE))
_LINK: Look = (*WRAPPED, ("font_color", house_style.ACCENT), ("underline", 1))
_WIDTHS = (44, 22, 44)
_TALLEST_ROW = 409


def write_contents(contents: Contents, path: Path, progress: Progress) -> None:
    chapters = contents.chapters
    meter = Meter([table for chapter in chapters for table in chapter.tables], portion(progress, 0, 0.9))
    with saved_book(path, contents.title, progress) as made:
        index = _Page(made, made.add_sheet(_("Contents")), contents.title) if len(chapters) > 1 else None
        for at, chapter in enumerate(chapters, 1):
            summary = _chapter(made, chapter, f"{at} " if index else "", meter)
            if index:
                index.link(summary, f"{at}  {chapter.title}", chapter.description.headline)


def write_tables(tables: Sequence[Table], path: Path, progress: Progress) -> None:
    meter = Meter(tables, portion(progress, 0, 0.9))
    with saved_book(path, tables[0].title, progress) as made:
        for table in map(for_spreadsheet, tables):
            made.table(made.add_sheet(table.title), table, meter.step(table))


@contextmanager
def saved_book(path: Path, title: str, progress: Progress) -> Iterator[Book]:
    with replacing(path) as draft, draft.open("wb") as file:
        with book(file, title) as made:
            yield made
        progress(1)


def _chapter(made: Book, chapter: Chapter, prefix: str, meter: Meter) -> Sheet:
    page = _Page(made, made.add_sheet(prefix + _("Summary")), chapter.title, chapter.subtitle)
    for voice, text in chapter.sentences():
        page.paragraph(
            text, (("font_color", house_style.VOICES[voice]), ("bold", voice in (Voice.ANSWER, Voice.ERROR)))
        )
    if chapter.figures:
        page.heading(_("Key figures"))
    for figure in chapter.figures:
        page.figure(figure)
    if chapter.tables:
        page.heading(_("Sheets"))
    for table in map(for_spreadsheet, chapter.tables):
        sheet = made.add_sheet(prefix + table.title)
        made.table(sheet, table, meter.step(table))
        page.link(sheet, table.title, table.note)
    if chapter.description.plots:
        sheet = made.add_sheet(prefix + _("Plots"))
        add_charts(made, sheet, chapter.description.plots)
        page.link(sheet, _("Plots"), "")
    for title, lines in chapter.background():
        page.heading(title)
        for line in lines:
            page.paragraph(line)
    made.set_aside(page.sheet)
    return page.sheet


class _Page:
    """A sheet to read, written from the top down."""

    def __init__(self, made: Book, sheet: Sheet, title: str, subtitle: str = "") -> None:
        self._book, self.sheet = made, sheet
        sheet.hide_gridlines(2)
        for at, width in enumerate(_WIDTHS):
            sheet.set_column(at, at, width)
        sheet.set_row(0, 26)
        made.text(sheet, 0, 0, title, TITLE)
        made.text(sheet, 1, 0, subtitle, QUIET)
        self._row = 3 if subtitle else 2

    def heading(self, text: str) -> None:
        for column in range(len(_WIDTHS)):
            self._book.text(self.sheet, self._row + 1, column, "" if column else text, _HEADING)
        self._row += 2

    def paragraph(self, text: str, look: Look = ()) -> None:
        self._across(0, text, look, _lines(text, sum(_WIDTHS)))

    def figure(self, figure: Figure) -> None:
        self._book.text(self.sheet, self._row, 0, figure.label, WRAPPED)
        self._book.figure(self.sheet, self._row, 1, figure, None)
        self._row += 1

    def link(self, target: Sheet, text: str, remark: str) -> None:
        self.sheet.write_url(self._row, 0, f"internal:{quote_sheetname(target.name)}!A1")
        self._book.text(self.sheet, self._row, 0, text, _LINK)
        self._across(1, remark, QUIET, max(_lines(text, _WIDTHS[0]), _lines(remark, sum(_WIDTHS[1:]))))

    def _across(self, column: int, text: str, look: Look, lines: int) -> None:
        # Excel does not fit a row to merged cells.
        self.sheet.set_row(self._row, min(LINE_HEIGHT * lines + 2, _TALLEST_ROW))
        self.sheet.merge_range(self._row, column, self._row, len(_WIDTHS) - 1, "")
        self._book.text(self.sheet, self._row, column, text, WRAPPED + look)
        self._row += 1


def _lines(text: str, width: int) -> int:
    return sum(len(line) // width + 1 for line in text.split("\n"))
