"""The lines of a sales log, less those that are headings, totals, cancelled or bad."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import Any

import numpy as np

from lotwise.core.fields import Field, Kind
from lotwise.core.formatting import day, number
from lotwise.core.progress import Progress, portion
from lotwise.core.text import _, ngettext
from lotwise.importing.sales.coding import Coded, CodedLog, coded_log
from lotwise.importing.sales.lines import NO_LINES, Lines, one_for_each_name
from lotwise.importing.sales.log_columns import LogColumns
from lotwise.importing.sales.long_text import LongSheet
from lotwise.importing.sales.meanings import meanings, units_sold
from lotwise.tables.cells import CellReader, left_empty, not_a_date
from lotwise.tables.dates import DAY_FIRST, MONTH_FIRST, both_readings, month_number
from lotwise.tables.findings import BadCell, Findings, Note, some_rows
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.numbers import read_numbers

SOLD = Field("quantity", "", Kind.QUANTITY)
MOST_BAD_CELLS = 100_000

_PLAIN = ("regular", "default", "default title", "standard", "-")
_CLOCK = re.compile(r"(?<![0-9:+])([0-2]?[0-9]):([0-5][0-9](?::[0-5][0-9])?) ?([aApP](?=\.?[mM]))?")
_TOTAL = re.compile(r"\W*(?:grand |sub ?)?(?:total|jumlah)\b.*|.*\btotal\W*", re.IGNORECASE | re.DOTALL)


def read_log(
    grid: Grid,
    columns: LogColumns,
    findings: Findings,
    progress: Progress,
    amount: Field = SOLD,
    *,
    movements: bool = False,
) -> Lines:
    """With no column of items, every line is of one item with no name. `amount` gives the range of the quantities."""
    if columns.date is None or columns.quantity is None:
        return NO_LINES
    log = coded_log(grid, columns.used, columns.date, findings, portion(progress, 0, 0.85))
    step = portion(progress, 0.85, 1)
    dates, quantities = _dates(log, columns.date, columns.years), log.columns[columns.quantity]
    items = _items(log, grid, columns, ~dates.blank)
    step(0.04)
    heads = _heads(log, columns, dates, items)
    step(0.08)
    is_line = _is_line(grid, columns, dates, quantities, items)
    step(0.12)
    meant = meanings(log, grid, columns, partial(_from_heads, heads=heads), is_line, findings)
    is_line &= ~meant.no_sale
    if columns.incoming is not None:
        quantities = Coded([cell if cell_text(cell) else "0" for cell in quantities.cells], quantities.codes)
    is_line &= ~_nameless(log, grid, columns, items, is_line & ~log.slipped, findings)
    step(0.16)
    filled_in = _from_heads(dates, heads)
    if (is_line & (filled_in.codes != dates.codes)).any():
        findings.notes.append(Note(_("A line with no date takes that of the line above.")))
    dates, quantities = _only(filled_in, is_line), _only(quantities, is_line)
    step(0.2)
    read_dates = CellReader(dates.cells, grid.titles[columns.date], "date", findings, portion(step, 0.2, 0.4), grid)
    read_sold = CellReader(
        quantities.cells, grid.titles[columns.quantity], amount.key, findings, lambda _: step(0.4), grid
    )
    found, sold = read_dates.dates().values, read_sold.numbers(amount)
    days = dates.by_line((each.toordinal() if each else 0 for each in found), np.int32)
    amounts = quantities.by_line((None if at in sold.faults else own for at, own in enumerate(sold.values)), float)
    stray, slipped = _stray(days), log.slipped[is_line]
    good = (days > 0) & ~stray & ~np.isnan(amounts) & ~slipped
    if not good.all() and not findings.unsettled:
        overflow = _("It has more cells than the header. Put quotes round a value that holds a comma.")
        far = _("{date} lies far from all the other dates.")
        rows = log.rows[is_line]

        def report(wrong: np.ndarray, title: str, reason: Callable[[int], str]) -> None:
            places = np.flatnonzero(wrong)[:MOST_BAD_CELLS].tolist()
            findings.bad_cells += [BadCell(int(rows[at]), title, reason(at)) for at in places]

        report(slipped, "", lambda _at: overflow)
        report((days == 0) & ~slipped, read_dates.title, lambda at: _no_date(dates.cells[dates.codes[at]]))
        report(stray, read_dates.title, lambda at: far.format(date=day(date.fromordinal(days[at]))))
        report(
            np.isnan(amounts) & ~slipped,
            read_sold.title,
            lambda at: sold.faults.get(quantities.codes[at], left_empty()),
        )
        findings.bad_cells.sort(key=lambda cell: cell.row)
    step(0.6)
    if amount is SOLD:
        amounts = units_sold(amounts, meant, is_line, log.rows[is_line], movements, findings)
    good &= ~np.isnan(amounts)
    amounts = amounts[good]
    is_line[is_line] = good
    if columns.variant is not None:
        items = _with_variants(items, log.columns[columns.variant], is_line, grid.titles[columns.variant], findings)
    names, codes = _named(_only(items, is_line))
    step(0.8)
    days = days[good]
    descriptions = (
        {} if columns.description is None else _descriptions(log.columns[columns.description], is_line, codes)
    )
    step(0.85)
    prices = {} if columns.price is None else _prices(grid, log.columns[columns.price], is_line, codes)
    described = {names[at]: text for at, text in descriptions.items()}
    priced = {names[at]: price for at, price in prices.items()}
    order, clocks = _order_shown(dates.cells, found), _clocks(grid, columns.date, np.flatnonzero(is_line), days)
    return Lines(names, codes, days, amounts, None, described, priced, order, clocks, meant.of_movements)


def _clocks(grid: Grid, dated: int, lines: np.ndarray, days: np.ndarray) -> tuple[str, str]:
    """The earliest time of the first day, and the latest of the last."""
    if isinstance(grid.sheet, LongSheet) or not days.size:
        return "", ""

    def times(day: int) -> list[str]:
        found = (_CLOCK.search(cell_text(grid.columns[dated][at])) for at in lines[days == day].tolist())
        return [
            f"{int(each[1]) % (12 if each[3] else 24) + 12 * (each[3] in ('p', 'P')):02}:{each[2]}"
            for each in found
            if each
        ]

    return min(times(days.min()), default=""), max(times(days.max()), default="")


def _with_variants(items: Coded, variants: Coded, is_line: np.ndarray, title: str, findings: Findings) -> Coded:
    """With no codes, an item's sizes have one name. Each is an item, as each has a stock."""
    pairs, codes = np.unique(items.codes.astype(np.int64) * len(variants.cells) + variants.codes, return_inverse=True)
    names, sizes = np.divmod(pairs, len(variants.cells))
    several = np.bincount(names[np.unique(codes[is_line])], minlength=len(items.cells)) > 1
    texts = (
        (cell_text(items.cells[name]), cell_text(variants.cells[size])) for name, size in zip(names, sizes, strict=True)
    )
    if several.any():
        findings.notes.append(Note(_("Items of one name are told apart by “{column}”.").format(column=title)))
    return Coded(
        [f"{name} / {size}" if size and size.casefold() not in _PLAIN else name for name, size in texts], codes
    )


def _no_date(cell: Any) -> str:
    return not_a_date(cell) if cell_text(cell) else left_empty()


def _only(column: Coded, lines: np.ndarray) -> Coded:
    """A cell that stood only in a heading or a total must not raise a question."""
    codes = column.codes[lines]
    used = np.bincount(codes, minlength=len(column.cells)) > 0
    cells = [cell for cell, kept in zip(column.cells, used.tolist(), strict=True) if kept]
    return Coded(cells, (np.cumsum(used, dtype=np.int32) - 1)[codes])


def _latest(marked: np.ndarray) -> np.ndarray:
    """For each line, the last marked one up to it."""
    return np.maximum.accumulate(np.where(marked, np.arange(marked.size, dtype=np.int32), 0))


def _from_heads(column: Coded, heads: np.ndarray) -> Coded:
    """An empty cell takes that of its line's head."""
    return Coded(column.cells, np.where(column.blank, column.codes[heads], column.codes))


def _dates(log: CodedLog, dated: int, years: int | None) -> Coded:
    months = log.columns[dated]
    if years is None:
        return months
    # A year is often written once, beside its January.
    given = _from_heads(log.columns[years], _latest(~log.columns[years].blank))
    pairs, codes = np.unique(given.codes.astype(np.int64) * len(months.cells) + months.codes, return_inverse=True)
    cells = (
        (given.cells[pair // len(months.cells)], months.cells[pair % len(months.cells)]) for pair in pairs.tolist()
    )
    return Coded([f"{cell_text(year)}-{month_number(own)}" if month_number(own) else own for year, own in cells], codes)


def _items(log: CodedLog, grid: Grid, columns: LogColumns, dated: np.ndarray) -> Coded:
    """A report that is grouped by item names each once, in its first column."""
    if columns.item is None:
        return Coded([""], np.zeros(log.rows.size, dtype=np.int32))
    items = log.columns[columns.item]
    blank = items.blank
    grouped = columns.item == grid.filled[0] and 2 * np.count_nonzero(blank & dated) > np.count_nonzero(dated)
    return _from_heads(items, _latest(~blank)) if grouped else items


def _heads(log: CodedLog, columns: LogColumns, dates: Coded, items: Coded) -> np.ndarray:
    """The first line of each line's order. Many systems write the order's date and state only there."""
    undated = dates.blank
    if columns.document is None:
        # A date written once for its day leaves many blank; a few blanks are slips.
        habit = 5 * np.count_nonzero(undated & ~items.blank) > max(undated.size, 10)
        return _latest(~undated | (not habit))
    documents = log.columns[columns.document]
    same = np.append(False, documents.codes[1:] == documents.codes[:-1])
    return _latest(~np.where(documents.blank, undated, same))


def _is_line(grid: Grid, columns: LogColumns, dates: Coded, quantities: Coded, items: Coded) -> np.ndarray:
    """Not an empty row, a heading, a total or the header printed again."""
    header = grid.headers[columns.date or 0]
    undated = dates.where(lambda text: not text[:1].isdigit() and not any(both_readings(text)))
    totals = (
        dates.where(_TOTAL.fullmatch) | items.where(_TOTAL.fullmatch) | dates.where(lambda text: text == header != "")
    )
    if columns.item is None:
        return ~(dates.blank & quantities.blank) & ~(undated & totals)
    return ~(undated & (totals | quantities.blank | items.blank))


def _nameless(
    log: CodedLog, grid: Grid, columns: LogColumns, items: Coded, is_line: np.ndarray, findings: Findings
) -> np.ndarray:
    """Delivery charges and the like."""
    found = items.blank & is_line & (columns.item is not None)
    if (rows := log.rows[found]).size and columns.item is not None:
        text = ngettext(
            "Row {rows} is left out: it has nothing under “{column}”.",
            "{count} rows are left out, as they have nothing under “{column}”: {rows}.",
            rows.size,
        )
        words = {"count": number(rows.size), "rows": some_rows(rows[:21].tolist()), "column": grid.titles[columns.item]}
        findings.notes.append(Note(text.format(**words), warns=20 * rows.size > is_line.size))
    return found


def _stray(days: np.ndarray) -> np.ndarray:
    """A mistyped year would add years of no sales."""
    known = days[days > 0]
    stray = np.zeros(days.size, dtype=bool)
    counts = np.bincount(known - known.min()) if known.size >= 20 else np.zeros(0)
    distinct = np.flatnonzero(counts)
    if distinct.size > 5:
        gaps, before = np.diff(distinct), np.cumsum(counts[distinct])[:-1]
        for at in np.flatnonzero(gaps > max(300, 20 * np.median(gaps))).tolist():
            if min(before[at], known.size - before[at]) <= max(1, known.size / 1000):
                edge = distinct[at] + known.min()
                stray |= (days > 0) & (days <= edge) if 2 * before[at] < known.size else days > edge
    return stray


def _named(items: Coded) -> tuple[list[str], np.ndarray]:
    names, places = one_for_each_name(list(map(cell_text, items.cells)))
    return names, places[items.codes]


def _descriptions(column: Coded, is_line: np.ndarray, items: np.ndarray) -> dict[int, str]:
    """The commonest, since write-offs carry remarks such as "damaged" in its place."""
    filled = ~column.blank[is_line]
    keys = items[filled].astype(np.int64) * len(column.cells) + column.codes[is_line][filled]
    pairs, counts = np.unique(keys, return_counts=True)
    ranked = (divmod(pair, len(column.cells)) for pair in pairs[np.argsort(counts, kind="stable")].tolist())
    return {item: cell_text(column.cells[code]) for item, code in dict(ranked).items()}


def _prices(grid: Grid, column: Coded, is_line: np.ndarray, items: np.ndarray) -> dict[int, float]:
    """The middle one of those above zero. With no mark to go by, 1.250 is left unread."""
    values = read_numbers(column.cells, grid.decimal_mark).values
    prices, ranks = np.unique(np.nan_to_num(np.array(values, dtype=float)), return_inverse=True)
    ranks = ranks[column.codes[is_line]]
    priced = (prices > 0)[ranks]
    keys = np.sort(items[priced].astype(np.int64) * prices.size + ranks[priced])
    counts = np.bincount(items[priced])
    found = np.flatnonzero(counts)
    middles = keys[(np.cumsum(counts) - (counts + 1) // 2)[found]] % max(prices.size, 1)
    return dict(zip(found.tolist(), prices[middles].tolist(), strict=True))


def _order_shown(cells: Sequence[Any], found: Sequence[date | None]) -> str | None:
    """Next week's log may be too short to show it."""
    for cell, taken in zip(cells, found, strict=True):
        first, second = both_readings(cell)
        if taken and first != second:
            return DAY_FIRST if taken == first else MONTH_FIRST
    return None
