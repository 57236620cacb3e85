"""A workbook that takes tables and text safely: nothing typed by a user becomes a formula, a link or markup."""

import io
import re
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from itertools import count
from typing import IO, Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from lotwise.core.description import Figure, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Weekday, shown
from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.exporting import house_style
from lotwise.exporting.cells import decimals, is_worded, rows_of, sample, text_of, unwrapped

Sheet = Any
Look = tuple[tuple[str, Any], ...]
"""Properties of an XlsxWriter format."""

HEADER: Look = (
    ("bold", True),
    ("font_color", "#ffffff"),
    ("bg_color", house_style.ACCENT),
    ("text_wrap", True),
    ("valign", "top"),
)
WRAPPED: Look = (("text_wrap", True), ("valign", "top"))
LINE_HEIGHT = 15
_MARKED: Look = (("bold", True), ("bg_color", house_style.MARKED))
_WORDED: Look = (("align", "left"), ("indent", 1), ("valign", "top"))
_NUMERIC: Look = (("align", "right"), ("valign", "top"))
_FEW_ROWS = 10
_LONGEST_NAME = 31
_WIDEST_COLUMN = 60
_FIRST_DATE = date(1900, 3, 1)


class _AllDigits(float):
    """XlsxWriter keeps 16 digits, and some numbers need 17 to be read back the same."""

    def __format__(self, _spec: str) -> str:
        return repr(self).removesuffix(".0")


class Book:
    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self._formats: dict[Look, Any] = {}
        # Excel keeps this name for itself.
        self._names = {"history"}

    def add_sheet(self, wanted: str) -> Sheet:
        """Under the nearest name that is legal and free."""
        legal = " ".join(re.sub(r"[\[\]:*?/\\\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", wanted).split())
        endings = ("" if turn == 1 else f" ({turn})" for turn in count(1))
        names = ((_shortened(legal, _LONGEST_NAME - len(end)) or _("Sheet")) + end for end in endings)
        name = next(name for name in names if name.casefold() not in self._names)
        self._names.add(name.casefold())
        sheet = self.workbook.add_worksheet(name)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    def format(self, look: Look) -> Any:
        if look not in self._formats:
            self._formats[look] = self.workbook.add_format(dict(look))
        return self._formats[look]

    def text(self, sheet: Sheet, row: int, column: int, text: str, look: Look = ()) -> None:
        text = text.encode(errors="replace").decode()
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy this into the file as its own markup.
            sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], self.format(look))
        elif text:
            sheet.write_string(row, column, text, self.format(look))
        else:
            sheet.write_blank(row, column, None, self.format(look))

    def figure(self, sheet: Sheet, row: int, column: int, figure: Figure, table: Table | None, look: Look = ()) -> None:
        value = unwrapped(figure)
        look += _NUMERIC + _number_look(figure.kind, decimals(table, [value], figure.kind))
        self._value(sheet, row, column, value, figure.kind, look)

    def table(self, sheet: Sheet, table: Table, progress: Progress, top: int = 0, *, browsed: bool = True) -> None:
        """The header goes in row `top`, and is repeated in print. Nothing more can be written to the sheet.

        A table that is `browsed` has its header frozen, and filters if it is long.
        """
        looks = self._header(sheet, table, top, browsed)
        formats, kinds = [self.format(look) for look in looks], [column.kind for column in table.columns]
        for at, cells in enumerate(rows_of(table, progress)):
            row, mark = top + 1 + at, _MARKED if at in table.marked else ()
            for column, value in enumerate(cells):
                if type(value) is float and not mark:
                    sheet.write_number(row, column, _AllDigits(value), formats[column])
                elif isinstance(value, Figure):
                    self.figure(sheet, row, column, value, table, mark)
                elif value is not None or mark:
                    self._value(sheet, row, column, value, kinds[column], looks[column] + mark)
        self.set_aside(sheet)

    def set_aside(self, sheet: Sheet) -> None:
        """A finished sheet's rows wait in a file, and a process may hold only so many files open."""
        sheet._opt_close()

    def _header(self, sheet: Sheet, table: Table, top: int, browsed: bool) -> list[Look]:
        looks, widths, sides = [], [], []
        for at, column in enumerate(table.columns):
            values = sample(column)
            places = column.decimals or decimals(table, values, column.kind)
            longest = max((len(text_of(table, value, column.kind, places)) for value in values), default=0)
            word = max(map(len, column.title.split()), default=0)
            widths.append(min(max(longest + 4, word + 6, len(column.title) / 2 + 7), _WIDEST_COLUMN))
            sheet.set_column(at, at, widths[-1])
            worded = is_worded(column.kind, values)
            sides.append(_WORDED if worded else _NUMERIC)
            wrap = WRAPPED[:1] if longest > _WIDEST_COLUMN else ()
            looks.append((*sides[-1], *wrap, *_number_look(column.kind, places)))
        lines = [len(column.title) // int(width - 3) + 1 for column, width in zip(table.columns, widths, strict=True)]
        # Filter buttons get a line of their own, or they would cover the titles.
        filtered = browsed and table.row_count > _FEW_ROWS
        if filtered:
            sheet.autofilter(top, 0, top + table.row_count, len(table.columns) - 1)
        sheet.set_row(top, LINE_HEIGHT * (min(max(lines, default=1), 4) + filtered) + 3)
        for at, column in enumerate(table.columns):
            self.text(sheet, top, at, column.title, HEADER + sides[at])
        if browsed:
            sheet.freeze_panes(top + 1, 1 if len(widths) > 6 else 0)
        sheet.repeat_rows(top)
        if sum(widths) > 95:
            sheet.set_landscape()
        return looks

    def _value(self, sheet: Sheet, row: int, column: int, value: Any, kind: Kind, look: Look) -> None:
        if isinstance(value, date) and value >= _FIRST_DATE:
            written = "ddd " * isinstance(value, Weekday) + number_format(Kind.DATE, 0)
            sheet.write_datetime(row, column, value, self.format((*look, ("num_format", written))))
        elif type(value) in (int, float) and kind is not Kind.FLAG:
            sheet.write_number(row, column, _AllDigits(value), self.format(look))
        else:
            self.text(sheet, row, column, shown(value, Kind.FLAG if isinstance(value, bool) else kind), look)


@contextmanager
def book(file: IO[bytes], title: str) -> Iterator[Book]:
    """Rows must be written in order, since they leave memory at once. Raises `OSError`."""
    packed = io.BytesIO()
    with tempfile.TemporaryDirectory(prefix="lotwise-", ignore_cleanup_errors=True) as scratch:
        workbook = Workbook(packed, {"constant_memory": True, "tmpdir": scratch})
        workbook.set_properties({"title": "".join(filter(str.isprintable, title))[:255], "author": "Lotwise"})
        try:
            yield Book(workbook)
            workbook.close()
        except FileCreateError as error:
            # Frees the half-written archive now, while what it writes to is still open.
            traceback.clear_frames(error.args[0].__traceback__)
            raise error.args[0] from None
        finally:
            for sheet in workbook.worksheets():
                for opened in (sheet.fh, sheet.row_data_fh):
                    with suppress(OSError):
                        opened.close()
    file.write(packed.getbuffer())


def number_format(kind: Kind, places: int) -> str:
    digits = "#,##0" + ("." + "0" * places if places else "")
    return {Kind.DATE: "d mmm yyyy", Kind.FRACTION: digits + "%", Kind.TEXT: "@"}.get(kind, digits)


def _number_look(kind: Kind, places: int) -> Look:
    return (("num_format", number_format(kind, places)),)


def _shortened(name: str, length: int) -> str:
    """Excel counts UTF-16 units, and takes no apostrophe at either end."""
    return name.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").strip("' ")
