"""Find the table in a file: its sheet, its header and its rows of data."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from functools import cached_property
from itertools import chain, islice
from typing import Any

from lotwise.bundled.translations import spellings
from lotwise.core.formatting import number
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _, ngettext
from lotwise.core.typing_numbers import Reading, read, tidy
from lotwise.tables.dates import is_date
from lotwise.tables.findings import KEEP, SKIP, BadCell, Findings, Note, Topic, Unsettled, quoted, some_rows
from lotwise.tables.headers import only_units, time_unit, words_of
from lotwise.tables.profiles import Profile
from lotwise.tables.sheets import Sheet
from lotwise.tables.spare_rows import is_blank, spare_rows
from lotwise.tables.unpacking import Merge

Score = Callable[[Sequence[str]], int]
"""How many of a row's texts are headers that the caller knows."""

_ROWS_TRIED, _COLUMNS_TRIED = 40, 100
_ROWS_AT_ONCE = 250
_EXPORTED = re.compile(r"(?:Item|Barang)\t(?:.*\t)?(?:Demand \(units|Permintaan \(unit) per \w+\)")
_EXPORTED_SALES = "Sales history", "Sales run up to"
_CODE = re.compile(r"\b(?:sku|code|kode|id|no|number|nomor|item|part|ref|reference|version|account|akun)$")
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"


@dataclass(frozen=True)
class Grid:
    """`columns` hold the data alone, and `rows` their numbers in the sheet. `header_row` is 0 where there is none.

    `titles` name every column, and tell apart those with the same header or with none.
    """

    sheet: Sheet
    header_row: int
    headers: list[str]
    titles: list[str]
    columns: list[list[Any]]
    rows: list[int]
    notes: list[Note]
    bad_rows: list[BadCell]

    @property
    def filled(self) -> list[int]:
        """The columns that hold any data."""
        return [at for at, cells in enumerate(self.columns) if not all(map(is_blank, cells))]

    @cached_property
    def phrases(self) -> list[str]:
        """The headers in small letters, with single spaces for all their marks."""
        return [" ".join(words_of(header)) for header in self.headers]

    def headed(self, pattern: str) -> int | None:
        """The first filled column whose phrase is that."""
        fitting = (at for at, phrase in enumerate(self.phrases) if re.fullmatch(pattern, phrase))
        return next((at for at in fitting if not all(map(is_blank, self.columns[at]))), None)

    def units_beside(self, column: int) -> int | None:
        """The column that names each row's unit of time, as "Lead time unit" does for "Lead time"."""
        phrase = re.escape(self.phrases[column])
        found = self.headed(f"{phrase} (?:units?|uom)|satuan {phrase}")
        return found if found is not None and time_unit(words_of(cell_text(self.columns[found][0]))) else None

    @cached_property
    def exported(self) -> bool:
        """It has the headers of Lotwise's own item table, so an odd name is likely to be meant."""
        return _is_exported(self.headers)

    @cached_property
    def _profiles(self) -> list[Profile]:
        return [Profile(cells, self.sheet.signs.get(at, {})) for at, cells in enumerate(self.columns)]

    def profile(self, column: int) -> Profile:
        return self._profiles[column]

    @cached_property
    def decimal_mark(self) -> str | None:
        """The one that the table's numbers prove, unless they disagree. A code such as 1.10 is no number."""
        numbers = (at for at in self.filled if not _CODE.search(self.phrases[at].split(" per ")[0]))
        return _sole([self.profile(at).decimal_marks(in_workbook=bool(self.sheet.name)) for at in numbers])

    @cached_property
    def date_order(self) -> str | None:
        """The one that the table's dates prove, unless they disagree."""
        return _sole([self.profile(at).date_orders() for at in self.filled])

    def without(self, positions: Collection[int]) -> "Grid":
        kept = [at for at in range(len(self.rows)) if at not in positions]
        rows, *columns = ([cells[at] for at in kept] for cells in (self.rows, *self.columns))
        gone = {self.rows[at] for at in positions}
        return replace(self, rows=rows, columns=columns, bad_rows=[bad for bad in self.bad_rows if bad.row not in gone])

    def find(self, wanted: str) -> int:
        """A column by its header in any letter case, or else by its letter or its number."""
        for names in (self.titles, self.headers, *([name(at) for at in range(len(self.titles))] for name in _PLACES)):
            folded = [" ".join(name.casefold().split()) for name in names]
            if (key := " ".join(wanted.casefold().split())) and key in folded:
                return folded.index(key)
        message = _("There is no column “{column}”. The columns are {columns}.")
        titles = quoted(self.titles[at] for at in self.filled)
        raise Unsettled(message.format(column=wanted, columns=titles), Topic.HEADER_ROW)


def _sole(found: list[set[str]]) -> str | None:
    every = set[str]().union(*found)
    return every.pop() if len(every) == 1 else None


def shown_rows(grid: Grid, findings: Findings) -> Grid:
    """Asks about the rows that a filter or the user has hidden, and leaves them out if so answered."""
    numbers = set(grid.sheet.hidden_rows)
    hidden = [at for at, row in enumerate(grid.rows) if row in numbers] if numbers else []
    if not 0 < len(hidden) < len(grid.rows):
        return grid
    text = ngettext(
        "Row {rows} is hidden in the sheet. It is read unless you leave it out.",
        "{count} rows are hidden in the sheet: {rows}. They are read unless you leave them out.",
        len(hidden),
    ).format(count=number(len(hidden)), rows=some_rows([grid.rows[at] for at in hidden]))
    options = {KEEP: _("Read hidden rows"), SKIP: _("Leave hidden rows out")}
    return grid.without(set(hidden)) if findings.propose(Note(text, Topic.HIDDEN_ROWS), options, KEEP) == SKIP else grid


def cell_text(cell: Any) -> str:
    """A cell as the text that it shows: a code stored as 123.0 is 123."""
    if isinstance(cell, str):
        return cell.strip().strip(_INVISIBLE).strip()
    if isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    if isinstance(cell, date | time):
        return cell.isoformat()
    return str(tidy(cell) if isinstance(cell, float) and abs(cell) < 2**53 else "" if cell is None else cell)


def column_letter(at: int) -> str:
    return (column_letter(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)


_PLACES: tuple[Callable[[int], str], ...] = (column_letter, lambda at: str(at + 1))


def find_grid(
    sheets: Sequence[Sheet],
    score: Score,
    sheet_name: str | None = None,
    header_row: int | None = None,
    progress: Progress = no_progress,
) -> Grid:
    """The sheet and the header row are guessed unless given. Raises `FileError`."""
    sheet = _named_sheet(sheets, sheet_name) if sheet_name else _likeliest_sheet(sheets, score, progress)
    notes = list(sheet.notes)
    if not sheet_name and (others := [each.name for each in sheets if each is not sheet and not each.hidden]):
        text = _("The table is taken from the sheet “{sheet}”, not from {others}.")
        notes.append(
            Note(text.format(sheet=sheet.name, others=quoted(others[:5]) + ("…" if others[5:] else "")), Topic.SHEET)
        )
    if header_row is None:
        header_row = guess_header(sheet, score)[1]
    if not 0 <= header_row <= len(sheet.rows):
        message = _("The header cannot be in row {row}: the last row is {last}.")
        raise Unsettled(message.format(row=header_row, last=len(sheet.rows)), Topic.HEADER_ROW)
    return _cut(sheet, header_row, notes, progress)


def guess_header(sheet: Sheet, score: Score) -> tuple[int, int]:
    """The best score among the first rows, and that row's number. A title has fewer cells, and data has numbers."""
    best = (0, 0, 0)
    filled = ((at, row) for at, row in enumerate(sheet.rows, 1) if any(row))
    # In a text file with several tables, such as a report, each header follows a title on a line of its own.
    titled = ((at + 2, sheet.rows[at + 1]) for at, row in enumerate(sheet.rows[:-1]) if len(row) == 1)
    for at, row in chain(islice(filled, _ROWS_TRIED), islice((each for each in titled if each[1][1:]), _ROWS_TRIED)):
        texts = [cell_text(cell) for cell in row]
        words = sum(read(text) == Reading() and not is_date(text) for text in texts if text)
        known = score(texts[:_COLUMNS_TRIED]) if words else 0
        if words > 1 or known:
            data = sum(map(bool, texts)) - words
            best = max(best, (known, words, -at)) if known > 1 or data == 0 else best
    return best[0], -best[2]


def _named_sheet(sheets: Sequence[Sheet], name: str) -> Sheet:
    for at, sheet in sorted(enumerate(sheets, 1), key=lambda pair: pair[1].name.casefold() != name.casefold()):
        if name.casefold() in (sheet.name.casefold(), str(at)) or not sheet.name:
            return sheet
    message = _("There is no sheet “{sheet}” with anything in it. The sheets are {sheets}.")
    raise Unsettled(message.format(sheet=name, sheets=quoted(sheet.name for sheet in sheets)), Topic.SHEET)


def _likeliest_sheet(sheets: Sequence[Sheet], score: Score, progress: Progress) -> Sheet:
    def merit(sheet: Sheet) -> tuple[bool, int]:
        progress(0)
        known, row = guess_header(sheet, score)
        return not sheet.hidden and len(sheet.rows) > row, known

    return max(sheets, key=merit) if len(sheets) > 1 else sheets[0]


def _cut(sheet: Sheet, header_row: int, notes: list[Note], progress: Progress) -> Grid:
    header = sheet.rows[header_row - 1] if header_row else []
    units = _units_row(sheet.rows[header_row : header_row + 2]) if header else []
    explained = bool(header) and not units and _explains(sheet.rows[header_row : header_row + 4])
    first = header_row + bool(units) + explained
    body = sheet.rows[first:]
    if units:
        notes.append(Note(_("Row {row} is read as the columns' units.").format(row=first)))
    if explained:
        notes.append(Note(_("Row {row} explains the columns, and is left out.").format(row=first)))
    widths = set(map(len, body))
    width = max(len(header), *widths, 0)
    padded = body if widths <= {width} else [row + [""] * (width - len(row)) for row in body]
    headers = [cell_text(cell) for cell in header] + [""] * (width - len(header))
    _stack(headers, sheet.rows[max(header_row - 3, 0) : max(header_row - 1, 0)])
    for at, unit in enumerate(units[:width]):
        headers[at] += f" ({unit})" if words_of(unit) else ""
    columns = _transposed(padded, width, progress)
    rows = list(range(first + 1, first + 1 + len(body)))
    spare, doubtful = spare_rows(columns, header, progress, exported=_is_exported(headers))
    titles = _titles(headers)
    if merged := _fill_merged(columns, sheet.merges, first):
        text = _("Under {columns}, a cell merged over several rows counts for each of them.")
        notes.append(Note(text.format(columns=quoted(titles[at] for at in merged))))
    text = _("Row {row} is named like a total, but does not add up as one, so it is kept.")
    notes += [Note(text.format(row=rows[at])) for at in doubtful[:20]]
    notes += _left_out([rows[at] for at in sorted(spare) if spare[at]])
    # Only in a text file can a cell hold a delimiter by mistake, which shifts the cells after it.
    overflowing = range(len(body) if header and not sheet.name and width > len(header) else 0)
    bad_rows = [
        BadCell(rows[at], "", _("It has more cells than the header. Put quotes round a value that holds a comma."))
        for at in overflowing
        if at not in spare and not all(map(is_blank, body[at][len(header) :]))
    ]
    if spare:
        kept = [at for at in range(len(body)) if at not in spare]
        rows, *columns = ([cells[at] for at in kept] for cells in (rows, *columns))
    if not rows:
        raise Unsettled(_("There are no rows under the header in row {row}.").format(row=header_row), Topic.HEADER_ROW)
    return Grid(sheet, header_row, headers, titles, columns, rows, notes, bad_rows)


def _is_exported(headers: list[str]) -> bool:
    with_sales = all(not set(spellings(label)).isdisjoint(headers) for label in _EXPORTED_SALES)
    return with_sales or bool(_EXPORTED.match("\t".join(headers)))


def _fill_merged(columns: list[list[Any]], merges: Sequence[Merge], first: int) -> list[int]:
    """Gives the columns that it changed. `first` is the sheet's row at which the columns begin."""
    changed = set()
    for top, bottom, column in merges:
        cells = columns[column] if column < len(columns) and top >= first else []
        for at in range(top - first + 1, min(bottom - first + 1, len(cells))):
            if is_blank(cells[at - 1]) or not is_blank(cells[at]):
                break
            cells[at] = cells[at - 1]
            changed.add(column)
    return sorted(changed)


def _transposed(rows: list[list[Any]], width: int, progress: Progress) -> list[list[Any]]:
    """A few rows at a time, which stay in the processor's cache."""
    columns: list[list[Any]] = [[] for _column in range(width)]
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        progress(start / len(rows))
        for column, cells in zip(columns, zip(*rows[start : start + _ROWS_AT_ONCE], strict=True), strict=True):
            column += cells
    return columns


def _units_row(rows: list[list[Any]]) -> list[str]:
    """The first of these rows, if it says only such things as "days", "$", "%" or "(kg)", and has no name."""
    texts = [cell_text(cell) for cell in rows[0]] if len(rows) > 1 else []
    fitting = (
        not any(map(str.isdigit, text)) and (text[:1] in "([" or only_units(words_of(text.replace("%", ""))))
        for text in texts
    )
    found = any(texts) and not texts[0][:1].isalpha() and all(fitting)
    return [text.strip("()[]") for text in texts] if found else []


def _explains(rows: list[list[Any]]) -> bool:
    """Whether the first of these has a sentence in every cell, also above the numbers and dates of the others."""
    texts = {at: text for at, cell in enumerate(rows[0] if rows else ()) if (text := cell_text(cell))}
    if len(set(texts.values())) < max(len(texts), 3) or not all(
        " " in text and len(text) > 8 for text in texts.values()
    ):
        return False

    def is_data(text: str) -> bool:
        return read(text) != Reading() or is_date(text)

    below = [at for at in texts if rows[1:] and all(at < len(row) and is_data(cell_text(row[at])) for row in rows[1:])]
    return len(below) > 1 and not any(is_data(texts[at]) for at in below)


def _stack(headers: list[str], above: list[list[Any]]) -> None:
    """Under a header of several rows, the first column is named in an upper one, and a bare quantity is explained."""
    rows = [[cell_text(cell) for cell in row] + [""] * len(headers) for row in reversed(above)]
    if len(headers) < 3 or headers[0] or not rows or not any(rows[0][1:]):
        return
    headers[0] = next((row[0] for row in rows if row[0] and any(row[1:])), "")
    for at, header in enumerate(headers):
        if header and only_units(words_of(header)) and not any(map(str.isdigit, rows[0][at])):
            headers[at] = f"{rows[0][at]} {header}".strip()


def _left_out(rows: list[int]) -> list[Note]:
    text = ngettext(
        "Row {rows} is left out: it is a total, a footnote or a heading.",
        "{count} rows are left out as totals, footnotes, headings or another table: {rows}.",
        len(rows),
    )
    return [Note(text.format(count=number(len(rows)), rows=some_rows(rows)))] if rows else []


def _titles(headers: list[str]) -> list[str]:
    titles = [" ".join(header[:100].split()) for header in headers]
    return [
        _("Column {letter}").format(letter=column_letter(at))
        if not title
        else f"{title} [{column_letter(at)}]"
        if titles.count(title) > 1
        else title
        for at, title in enumerate(titles)
    ]
