"""Whether a line of a log was a sale, by its type, its status, its sign and the columns beside it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lotwise.core.formatting import number
from lotwise.core.text import _, ngettext
from lotwise.importing.sales.coding import Coded, CodedLog
from lotwise.importing.sales.log_columns import LogColumns
from lotwise.importing.words import Entry, entry_of, is_yes
from lotwise.tables.findings import Findings, Note, quoted, some_rows
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.numbers import read_numbers

_MOST_KINDS = 200


class Meanings(NamedTuple):
    """For each line: whether it is `no_sale`, a return, or is called a sale, and the units on it that came back."""

    no_sale: np.ndarray
    returns: np.ndarray
    called_sales: np.ndarray
    came_back: np.ndarray | None
    of_movements: bool


def meanings(
    log: CodedLog,
    grid: Grid,
    columns: LogColumns,
    of_order: Callable[[Coded], Coded],
    is_line: np.ndarray,
    findings: Findings,
) -> Meanings:
    """`of_order` fills a column's empty cells from the first line of their order."""
    found = {entry: np.zeros(log.rows.size, dtype=bool) for entry in Entry}
    others: set[str] = set()
    for at in columns.states:
        texts = list(map(cell_text, log.columns[at].cells))
        entries = list(map(entry_of, texts)) if len(texts) <= _MOST_KINDS else []
        # A till's "Receipt" is a sale, and a customer may pay by "Transfer".
        if Entry.SALE not in entries and (
            at not in columns.entries
            or all("rece" in text.lower() for text, entry in zip(texts, entries, strict=False) if entry is Entry.OTHER)
        ):
            entries = [
                None if entry is Entry.OTHER and "purch" not in text.lower() else entry
                for text, entry in zip(texts, entries, strict=False)
            ]
        others |= {text for text, entry in zip(texts, entries, strict=False) if entry is Entry.OTHER}
        for entry in {each for each in entries if each}:
            found[entry] |= of_order(log.columns[at]).by_line(each is entry for each in entries)
    if columns.cancelled is not None:
        found[Entry.VOID] |= of_order(log.columns[columns.cancelled]).where(
            lambda text: text and is_yes(text) is not False
        )
    came_back = None
    if columns.returned is not None:
        column = log.columns[columns.returned]
        if grid.phrases[columns.returned].startswith("is ") or not grid.profile(columns.returned).is_numbers:
            reverses = grid.phrases[columns.returned].startswith("is ")
            found[Entry.RETURN if reverses else Entry.VOID] |= column.where(is_yes)
        else:
            came_back = np.abs(_numbers(column, grid))
    if columns.incoming is not None and columns.quantity is not None:
        came_in = _numbers(log.columns[columns.incoming], grid)
        came_back = came_in * found[Entry.RETURN]
        found[Entry.OTHER] |= log.columns[columns.quantity].blank & ~found[Entry.RETURN]
    void, other = log.rows[found[Entry.VOID] & is_line], log.rows[found[Entry.OTHER] & ~found[Entry.VOID] & is_line]
    text = ngettext(
        "Row {rows} is left out: it is cancelled, or not yet a sale.",
        "{count} rows are left out as cancelled, or not yet sales: {rows}.",
        void.size,
    )
    findings.notes += [Note(text.format(count=number(void.size), rows=some_rows(void[:21].tolist())))] * bool(void.size)
    _tell_of_movements(other, sorted(others), findings)
    moves = bool(other.size) or columns.incoming is not None
    return Meanings(found[Entry.VOID] | found[Entry.OTHER], found[Entry.RETURN], found[Entry.SALE], came_back, moves)


def units_sold(
    amounts: np.ndarray, meant: Meanings, lines: np.ndarray, rows: np.ndarray, of_movements: bool, findings: Findings
) -> np.ndarray:
    """The `amounts` of these `lines` with sales above zero and returns below; NaN for goods that came in."""
    returns, plain = meant.returns[lines], amounts[~meant.returns[lines]]
    below, above = np.count_nonzero(plain < 0), np.count_nonzero(plain > 0)
    if below > (0 if of_movements and not meant.called_sales.any() else above):
        findings.notes.append(Note(_("Quantities below zero are read as sales, since they leave the stock.")))
        came_in = (amounts > 0) & ~returns & ~meant.called_sales[lines]
        _tell_of_movements(rows[came_in], [], findings)
        amounts = np.where(came_in, np.nan, -amounts)
    amounts = np.where(returns, -np.abs(amounts), amounts)
    if meant.came_back is not None and (came_back := meant.came_back[lines] * (amounts >= 0)).any():
        text = _("{count} units that the lines show as returned are taken off.")
        findings.notes.append(Note(text.format(count=number(float(came_back.sum())))))
        amounts = amounts - came_back
    return amounts


def _numbers(column: Coded, grid: Grid) -> np.ndarray:
    return np.nan_to_num(column.by_line(read_numbers(column.cells, grid.decimal_mark or ".").values, float))


def _tell_of_movements(rows: np.ndarray, kinds: list[str], findings: Findings) -> None:
    if rows.size:
        text = _("Left out, since the stock moved without a sale: {count} of the rows ({rows}).")
        said = f" {quoted(kinds[:8])}." if kinds else ""
        findings.notes.append(Note(text.format(count=number(rows.size), rows=some_rows(rows[:21].tolist())) + said))
