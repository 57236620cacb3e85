"""A table with a row for each item and a column for each period."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import chain

import numpy as np

from lotwise.core.formatting import day, number
from lotwise.core.progress import Progress
from lotwise.core.text import _, ngettext
from lotwise.importing.sales.headings import Headings, headings_in, period_end
from lotwise.importing.sales.lines import NO_LINES, Lines, one_for_each_name
from lotwise.importing.sales.log import MOST_BAD_CELLS, SOLD
from lotwise.tables.cells import CellReader, left_empty
from lotwise.tables.dates import DAY_FIRST, MONTH_FIRST
from lotwise.tables.findings import BadCell, Findings, Note, Topic, quoted
from lotwise.tables.grid import Grid, cell_text

_UNKNOWN = frozenset({"na", "n/a", "n.a.", "nan", "null", "none", "?", "oos", "out of stock", "habis", "kosong"})
_YEAR = re.compile(r"(?<![0-9./-])(?:19|20)[0-9]{2}(?![0-9])")


def period_columns(grid: Grid) -> Headings | None:
    """A year that the headers lack may stand above them. Columns still to be filled in do not count towards it."""
    above = grid.sheet.rows[max(grid.header_row - 4, 0) : max(grid.header_row - 1, 0)]
    years = (_YEAR.search(" ".join(map(cell_text, row))) for row in reversed(above) if not _is_stamp(row))
    year = next((int(found[0]) for found in years if found), None)
    # One column is enough for the latest period alone, where its header leaves no doubt.
    found = headings_in(grid.headers, year=year) or headings_in(grid.headers, 1, year)
    if found is None or (len(found.columns) < 3 and (not found.dated or found.other_way)):
        return None
    filled = set(grid.filled)
    last = max((start for start, at in zip(found.starts, found.columns, strict=True) if at in filled), default=date.min)
    empty = {at for start, at in zip(found.starts, found.columns, strict=True) if start > last}
    return (
        headings_in(["" if at in empty else text for at, text in enumerate(grid.headers)], 1, year) if empty else found
    )


def read_across(grid: Grid, item: int | None, saved_on: date, findings: Findings, progress: Progress) -> Lines:
    """An empty cell sold nothing. `saved_on` is the file's day, whose period is not over."""
    found = period_columns(grid)
    if found is None or (found := _in_order(grid, found, findings)) is None:
        return NO_LINES
    if grid.profile(found.columns[-1]).is_money and grid.profile(found.columns[0]).is_money:
        text = _("{columns} holds money, and no column holds the units sold.")
        findings.gaps.append(Note(text.format(columns=quoted([grid.titles[found.columns[0]]]))))
        return NO_LINES
    amounts, sound = _amounts(grid, found.columns, findings, progress)
    names = [""] * len(grid.rows) if item is None else list(map(cell_text, grid.columns[item]))
    if item is not None and not all(names):
        nameless = np.array([not name for name in names])
        selling = np.flatnonzero(nameless & np.nan_to_num(amounts).any(axis=1)).tolist()
        findings.bad_cells += [BadCell(grid.rows[at], grid.titles[item], left_empty()) for at in selling]
        sound &= ~nameless
    findings.bad_cells.sort(key=lambda cell: cell.row)
    starts = np.array([start.toordinal() for start in found.starts], dtype=np.int32)
    over = _are_over(found, amounts, saved_on, findings)
    names, items = one_for_each_name([names[at] for at in np.flatnonzero(sound).tolist()])
    if len(names) < items.size and item is not None:
        findings.notes.append(Note(_("Rows of the same item are added together.")))
    if not found.dated:
        text = _("The headers give no year, so the sales are taken to run from {first} to {last}.")
        last = period_end(found.period, max(found.starts))
        findings.notes.append(Note(text.format(first=day(min(found.starts)), last=day(last))))
    days = np.tile(starts[over], items.size)
    return Lines(names, np.repeat(items, over.sum()), days, amounts[sound][:, over].ravel(), found.period)


def _is_stamp(row: Sequence[object]) -> bool:
    """The day on which a report was printed says nothing of its months."""
    return bool(re.search("print|cetak|export|generated|created|dibuat", " ".join(map(cell_text, row)), re.IGNORECASE))


def _in_order(grid: Grid, found: Headings, findings: Findings) -> Headings | None:
    if (other := found.other_way) is None:
        return found
    at = next(at for at, pair in enumerate(zip(found.starts, other.starts, strict=True)) if pair[0] != pair[1])
    options = {DAY_FIRST: day(found.starts[at]), MONTH_FIRST: day(other.starts[at])}
    text = _("The header “{text}” can be {one} or {other}.")
    text = text.format(text=grid.titles[found.columns[at]], one=options[DAY_FIRST], other=options[MONTH_FIRST])
    return {DAY_FIRST: found, MONTH_FIRST: other}.get(findings.ask(Note(text, Topic.DATE_ORDER, "date"), options) or "")


def _amounts(grid: Grid, columns: list[int], findings: Findings, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    """By row and period, and which rows are sound. All periods are read as one column, which settles its separators."""
    cells = list(dict.fromkeys(chain.from_iterable(grid.columns[at] for at in columns)))
    title = f"{grid.titles[columns[0]]} – {grid.titles[columns[-1]]}"
    unknown = {at for at, cell in enumerate(cells) if type(cell) is str and cell.strip().casefold() in _UNKNOWN}
    known = ["" if at in unknown else cell for at, cell in enumerate(cells)]
    read = CellReader(known, title, SOLD.key, findings, lambda _share: progress(0), grid).numbers(SOLD)
    values = [np.nan if at in unknown else 0 if at in read.faults else own or 0 for at, own in enumerate(read.values)]
    places = {cell: at for at, cell in enumerate(cells)}
    codes = np.empty((len(grid.rows), len(columns)), dtype=np.int32)
    for count, at in enumerate(columns):
        progress(count / len(columns))
        codes[:, count] = list(map(places.__getitem__, grid.columns[at]))
    wrong = np.isin(codes, list(read.faults))
    findings.bad_cells += grid.bad_rows + [
        BadCell(grid.rows[row], grid.titles[columns[at]], read.faults[codes[row, at]])
        for row, at in np.argwhere(wrong)[:MOST_BAD_CELLS].tolist()
    ]
    amounts = np.array(values, dtype=float)[codes]
    if count := int(np.isnan(amounts).sum()):
        text = ngettext(
            "{count} cell such as “{text}” tells nothing, and does not count as zero.",
            "{count} cells such as “{text}” tell nothing, and do not count as zero.",
            count,
        )
        findings.notes.append(Note(text.format(count=number(count), text=cells[min(unknown)].strip())))
    return amounts, ~wrong.any(axis=1) & ~np.isin(grid.rows, [bad.row for bad in grid.bad_rows])


def _are_over(found: Headings, amounts: np.ndarray, saved_on: date, findings: Findings) -> np.ndarray:
    """A table of this year may show zeros for the months to come, and a part of the present one."""
    ends = np.array([period_end(found.period, start).toordinal() for start in found.starts])
    selling = np.nan_to_num(amounts).any(axis=0)
    over = (ends < saved_on.toordinal()) | (ends <= ends[selling].max(initial=0))
    last = int(np.where(over, ends, 0).argmax())
    if found.starts[last] <= saved_on and saved_on.toordinal() < ends[last] and over.sum() > 1:
        over[last] = False
        text = _("The period from {first} was not over when the file was saved, so it is left out.")
        findings.notes.append(Note(text.format(first=day(found.starts[last]))))
    return over
