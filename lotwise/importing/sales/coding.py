"""A log's columns as their distinct cells and a code for each line. Millions of lines repeat few dates and items."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import count
from operator import itemgetter
from typing import Any

import numpy as np

from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.importing.sales.long_text import LongSheet
from lotwise.tables.findings import Findings, Note, Topic, Unsettled
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.text_file import unguard

_LINES_AT_ONCE = 20_000
_CLOCKS = re.compile(r"[ T][0-9]{1,2}:[0-9]{2}.*"), re.compile(r"(?<=[0-9]{4}) [0-2]?[0-9]\.[0-5][0-9]\b.*")
_SERIAL = re.compile(r"(?<=^[0-9]{5})[.,][0-9]+$", re.MULTILINE)


@dataclass(frozen=True)
class Coded:
    cells: list[Any]
    codes: np.ndarray

    def by_line(self, values: Iterable[Any], dtype: type = bool) -> np.ndarray:
        """`values` has one for each distinct cell."""
        return np.array(list(values), dtype=dtype)[self.codes]

    def where(self, fits: Callable[[str], Any]) -> np.ndarray:
        return self.by_line(bool(fits(cell_text(cell))) for cell in self.cells)

    @cached_property
    def blank(self) -> np.ndarray:
        # A column of invoice numbers has a million distinct cells, and nearly all end in a digit.
        return self.by_line(not ((type(cell) is str and cell[-1:].isdigit()) or cell_text(cell)) for cell in self.cells)


@dataclass(frozen=True)
class CodedLog:
    """`rows` are the lines' numbers in the sheet. A `slipped` line has more cells than the header."""

    columns: dict[int, Coded]
    rows: np.ndarray
    slipped: np.ndarray


class _Coder:
    def __init__(self, *, of_dates: bool) -> None:
        self._of_dates = of_dates
        self._codes: dict[Any, int] = defaultdict(count().__next__)
        self._pieces: list[np.ndarray] = []

    def add(self, cells: Sequence[Any]) -> None:
        cells = _without_clock(cells) if self._of_dates else cells
        self._pieces.append(np.fromiter(map(self._codes.__getitem__, cells), np.int32, len(cells)))

    def finish(self) -> Coded:
        pieces, self._pieces = self._pieces, []
        return Coded(list(self._codes), np.concatenate(pieces))


def coded_log(grid: Grid, used: Sequence[int], dated: int, findings: Findings, progress: Progress) -> CodedLog:
    sheet = grid.sheet
    if not isinstance(sheet, LongSheet):
        return _from_cells(grid, used, dated, progress)
    for encoding in sheet.encodings:
        try:
            log = _from_stream(grid, sheet, encoding, {at: _Coder(of_dates=at == dated) for at in used}, progress)
        except UnicodeError:
            continue
        if encoding == "cp1252":
            text = _(
                "The file is not Unicode, so it is read as Windows-1252. If letters look wrong, choose its encoding."
            )
            findings.notes.append(Note(text, Topic.ENCODING))
        return log
    raise Unsettled(_("It is not {encoding} text.").format(encoding=", ".join(sheet.encodings)), Topic.ENCODING)


def _from_cells(grid: Grid, used: Sequence[int], dated: int, progress: Progress) -> CodedLog:
    coders = {at: _Coder(of_dates=at == dated) for at in used}
    for start in range(0, len(grid.rows), _LINES_AT_ONCE):
        progress(start / len(grid.rows))
        for at, coder in coders.items():
            coder.add(grid.columns[at][start : start + _LINES_AT_ONCE])
    rows = np.array(grid.rows)
    slipped = np.isin(rows, [bad.row for bad in grid.bad_rows])
    return CodedLog({at: coder.finish() for at, coder in coders.items()}, rows, slipped)


def _from_stream(
    grid: Grid, sheet: LongSheet, encoding: str, coders: dict[int, _Coder], progress: Progress
) -> CodedLog:
    first, seen, needed = grid.rows[0], 0, max(coders) + 1
    width = len(sheet.rows[grid.header_row - 1]) if grid.header_row else len(grid.headers)
    slipped: list[int] = []
    for piece in sheet.stream(encoding, progress):
        rows = piece[max(first - 1 - seen, 0) :]
        seen += len(piece)
        widths = set(map(len, rows)) or {needed}
        if max(widths) > width:
            slipped += [at for at, row in enumerate(rows, seen - len(rows) + 1 - first) if "".join(row[width:]).strip()]
        if min(widths) < needed:
            rows = [row + [""] * (needed - len(row)) for row in rows]
        for at, coder in coders.items():
            coder.add(list(map(itemgetter(at), rows)))
    columns = {at: coder.finish() for at, coder in coders.items()}
    unguard([column.cells for column in columns.values()], lambda _share: progress(1))
    marked = np.zeros(seen + 1 - first, dtype=bool)
    marked[slipped] = True
    return CodedLog(columns, np.arange(first, seen + 1, dtype=np.int32), marked)


def _without_clock(cells: Sequence[Any]) -> Sequence[Any]:
    """With its time of day, nearly every line would have a date of its own to be read."""
    try:
        text = "\n".join(cells)
    except TypeError:
        return [
            cell.date() if type(cell) is datetime else cell // 1 if type(cell) is float and cell >= 10_000 else cell
            for cell in cells
        ]
    if ":" in text:
        cut = _CLOCKS[0].sub("", text)
    else:
        cut = _SERIAL.sub("", _CLOCKS[1].sub("", text)) if "." in text or "," in text else text
    days = cells if len(cut) == len(text) else cut.split("\n")
    return days if len(days) == len(cells) else cells
