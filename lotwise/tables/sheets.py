"""A file of any kind as sheets of cells. What it is comes from its content, since suffixes lie."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from lotwise.core.errors import Cancelled
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _
from lotwise.storage.files import FileError, read_bytes
from lotwise.tables.findings import Note
from lotwise.tables.limits import check_size
from lotwise.tables.number_formats import currency_of, shown_by
from lotwise.tables.text_file import read_text
from lotwise.tables.unpacking import Looks, Merge, vetted_with_looks

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# Old versions of Excel, and many programs to this day, write the records with no container round them.
_BARE_XLS = re.compile(rb"\x09[\x00\x02\x04\x08][\x04-\x14]\x00..[\x00\x05\x10]\x00", re.DOTALL)


@dataclass(frozen=True)
class Sheet:
    """Rows from the first; an empty cell is "". A text file is one sheet with no name.

    `hidden_rows` are numbered from 1. `signs` counts, by column and currency, the numbers with a format of money.
    """

    name: str
    rows: list[list[Any]]
    hidden: bool = False
    notes: Sequence[Note] = ()
    merges: Sequence[Merge] = ()
    hidden_rows: Sequence[int] = ()
    signs: Mapping[int, dict[str, int]] = field(default_factory=dict)


def read_sheets(path: Path, encoding: str | None = None, progress: Progress = no_progress) -> list[Sheet]:
    """The sheets that hold anything. Raises `FileError`."""
    data = read_bytes(path)
    try:
        if data.startswith((_ZIP, _COMPOUND)) or _BARE_XLS.match(data):
            with _plain_failures(data):
                sheets = list((_zipped if data.startswith(_ZIP) else _legacy)(data, progress))
        else:
            rows, notes = read_text(data, encoding, progress)
            sheets = [Sheet("", rows, notes=notes)]
        if not (sheets := [sheet for sheet in sheets if any(map(any, sheet.rows))]):
            raise FileError(_("It is empty."))
    except FileError as error:
        error.args = (_("Cannot open {file}. {cause}").format(file=path.name, cause=error),)
        raise
    return sheets


@contextmanager
def _plain_failures(data: bytes) -> Iterator[None]:
    try:
        yield
    except (FileError, Cancelled, KeyboardInterrupt, SystemExit):
        raise
    # A damaged file fails in any way at all, and a panic in calamine is not even an Exception.
    except BaseException as error:
        locked = isinstance(error, PasswordError) or "encrypted" in str(error)
        if locked or "EncryptedPackage".encode("utf-16-le") in data:
            raise FileError(_("It is protected by a password. Save a copy without one.")) from error
        raise FileError(_("It is damaged, or it is not an XLSX, XLS or ODS workbook.")) from error


def _zipped(data: bytes, progress: Progress) -> Iterator[Sheet]:
    copy, every = vetted_with_looks(data, portion(progress, 0, 0.45))
    with CalamineWorkbook.from_filelike(copy) as book:
        listed = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
        looks_of = dict(zip(book.sheet_names, every, strict=False))
        for at, about in enumerate(listed):
            step = portion(progress, 0.45 + 0.55 * at / len(listed), 0.45 + 0.55 * (at + 1) / len(listed))
            step(0)
            sheet = book.get_sheet_by_name(about.name)
            if sheet.start is None or sheet.end is None:
                continue
            # Calamine gives the empty rows above a table, but not the empty columns to its left.
            margin, source = [""] * sheet.start[1], sheet.iter_rows()
            rows: list[list[Any]] = []
            while more := list(islice(source, 5000)):
                rows += [margin + row for row in more] if margin else more
                step(0.8 + 0.2 * len(rows) / (sheet.end[0] + 1))
            merges = [(top, bottom, left) for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ()]
            looks, hidden = looks_of.get(about.name, Looks()), about.visible != SheetVisibleEnum.Visible
            yield Sheet(about.name, rows, hidden, (), merges + looks.merges, looks.hidden_rows, dict(looks.signs))


def _legacy(data: bytes, progress: Progress) -> Iterator[Sheet]:
    """xlrd shows error cells, and keeps a far-away cell from costing memory. Few files need it, so it loads late."""
    import xlrd

    def value(kind: int, stored: Any, style: int) -> Any:
        if kind == xlrd.XL_CELL_NUMBER and (show := styles.get(style)):
            return show(float(stored))
        if kind == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(stored, "#ERROR")
        if kind == xlrd.XL_CELL_DATE and 1 <= stored < 2_900_000:
            return xlrd.xldate_as_datetime(stored, book.datemode)
        return bool(stored) if kind == xlrd.XL_CELL_BOOLEAN else stored

    options = {"file_contents": data, "logfile": io.StringIO(), "on_demand": True, "ragged_rows": True}
    try:
        book = xlrd.open_workbook(**options, formatting_info=True)
        book.sheet_by_index(0)
    except (xlrd.XLRDError, AssertionError, LookupError):
        # A program that writes bare records may refer to formats that it never defines.
        book = xlrd.open_workbook(**options)
    codes = [getattr(book.format_map.get(style.format_key), "format_str", None) or "" for style in book.xf_list]
    styles, currencies = dict(enumerate(map(shown_by, codes))), dict(enumerate(map(currency_of, codes)))
    cells = 0
    for at in range(book.nsheets):
        sheet, looks = book.sheet_by_index(at), Looks()
        rows: list[list[Any]] = []
        width = 0
        for row in range(sheet.nrows):
            progress((at + row / sheet.nrows) / book.nsheets)
            # A cell with a format and no value is no part of the table.
            if count := len(bytes(sheet.row_types(row)).rstrip(bytes([xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK]))):
                check_size(row + 1, width := max(width, count), cells)
                filled = sheet.row_slice(row, 0, count)
                rows += [[] for _empty in range(row - len(rows))]
                rows.append([value(cell.ctype, cell.value, cell.xf_index) for cell in filled])
                for column, cell in enumerate(filled):
                    if cell.ctype == xlrd.XL_CELL_NUMBER and (sign := currencies.get(cell.xf_index)):
                        looks.signs[column][sign] += 1
        cells += len(rows) * width
        merges = [(top, end - 1, left) for top, end, left, _right in sheet.merged_cells]
        hidden = [row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden]
        yield Sheet(sheet.name, rows, bool(sheet.visibility), (), merges, hidden, dict(looks.signs))
