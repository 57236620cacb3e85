"""A grid as a history: a column of dates and a column of sales or prices, perhaps for one item of many."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np

from lotwise.analysis.fitting import PRICE_MODEL, History
from lotwise.core.fields import Field, Kind
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _
from lotwise.storage.importing.cells import CellReader, left_empty, not_a_date, not_converted
from lotwise.storage.importing.dates import is_date, month_number
from lotwise.storage.importing.findings import Answers, BadCell, Findings, Note, Topic, Unsettled, quoted
from lotwise.storage.importing.grid import Grid, Score, cell_text
from lotwise.storage.importing.headers import read_header, words_of
from lotwise.storage.importing.mapping import holds_numbers, sample_of


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_DAY_WORDS = _words("date tanggal tgl timestamp datetime")
_MONTH_WORDS, _YEAR_WORDS = _words("month bulan bln"), _words("year tahun thn")
_DATE_WORDS = _DAY_WORDS | _MONTH_WORDS | _YEAR_WORDS | _words("day week period time hari minggu periode waktu")
_SALES_WORDS = _words(
    "sales sold demand quantity qty units usage consumption volume penjualan terjual permintaan jumlah pemakaian "
    "kuantitas kebutuhan"
)
_QUARTER_WORDS = _words("quarter quarterly qtr kuartal triwulan")
_PRICE_WORDS = _words("price cost harga biaya")
_MONEY_WORDS = _words("total amount value revenue nilai omzet")
_CODE_WORDS = _words("no nr number id code nomor kode sku")
_ITEM_WORDS = _words("sku item product article material part barang produk")


@dataclass(frozen=True)
class HistoryChoices:
    """Columns by position; None leaves one to be guessed. `item` keeps only the rows of that item."""

    date_column: int | None = None
    value_column: int | None = None
    item: str | None = None
    answers: Answers = field(default_factory=dict)


@dataclass(frozen=True)
class ReadHistory:
    """`history` leaves out the bad rows. A column is None where it is still to be chosen."""

    history: History
    findings: Findings
    date_column: int | None
    value_column: int | None
    items: list[str]


def history_score(model: str) -> Score:
    wanted = (_DATE_WORDS, _PRICE_WORDS if model == PRICE_MODEL else _SALES_WORDS)

    def score(texts: Sequence[str]) -> int:
        # A title such as "Sales by month" has both words, but in one cell.
        naming = [{at for at, text in enumerate(texts) if not words.isdisjoint(words_of(text))} for words in wanted]
        return min(sum(map(bool, naming)), len(set().union(*naming))) if sum(map(bool, texts)) > 1 else 0

    return score


def read_history(model: str, grid: Grid, choices: HistoryChoices, progress: Progress = no_progress) -> ReadHistory:
    findings = Findings(choices.answers, list(grid.notes), bad_cells=list(grid.bad_rows))
    dated = _date_column(grid, choices.value_column, findings) if choices.date_column is None else choices.date_column
    years = None if dated is None else _year_column(grid, dated)
    valued = choices.value_column
    if valued is None:
        valued = _value_column(model, grid, {dated, years}, findings)
    items, wanted = _item_rows(model, grid, {dated, years, valued}, choices.item, findings)
    days: list[int] = []
    values: list[float] = []
    if dated is not None and valued is not None:
        dates = _dates(grid, dated, years, findings, portion(progress, 0, 0.5))
        amount = Field("value", "", Kind.MONEY, above=0 if model == PRICE_MODEL else None)
        read = CellReader(grid.columns[valued], grid.titles[valued], amount.key, findings, progress).numbers(amount)
        broken, settled = {cell.row for cell in grid.bad_rows}, not findings.unsettled
        for at in wanted:
            if at % 10_000 == 0:
                progress(0.5 + at / len(dates) / 2)
            when, value = dates[at], read.values[at]
            if when and value is not None and at not in read.faults and grid.rows[at] not in broken:
                days.append(when.toordinal())
                values.append(value)
            elif settled:
                reasons = {valued: read.faults.get(at) or ("" if value is not None else left_empty())}
                reasons[dated] = "" if when else not_a_date(cell) if (cell := grid.columns[dated][at]) else left_empty()
                findings.bad_cells += [
                    BadCell(grid.rows[at], grid.titles[column], reason)
                    for column, reason in sorted(reasons.items())
                    if reason
                ]
    header = read_header("" if valued is None else grid.headers[valued])
    if valued is not None and header.unconverted and not _says(grid, valued, _QUARTER_WORDS):
        findings.notes.append(not_converted(grid.titles[valued]))
    history = History(np.array(days, dtype=np.int64), np.array(values, dtype=float), header.unit)
    return ReadHistory(history, findings, dated, valued, items)


def _says(grid: Grid, column: int, words: frozenset[str]) -> bool:
    return not words.isdisjoint(words_of(grid.headers[column]))


def _mostly(cells: Sequence[Any], fits: Any) -> bool:
    sample = sample_of(cells)
    return sum(map(bool, map(fits, sample))) > len(sample) / 2


def _date_column(grid: Grid, taken: int | None, findings: Findings) -> int | None:
    """Any five-digit number could be a spreadsheet's date, so numbers need a header that says so."""
    free = [at for at in grid.filled if at != taken]
    dated = [at for at in free if _mostly(grid.columns[at], is_date)]
    written = [at for at in dated if not holds_numbers(grid.columns[at])]
    months = [at for at in free if _year_column(grid, at) is not None]
    for found in (
        [at for at in dated if _says(grid, at, _DAY_WORDS)],
        written,
        months,
        [at for at in dated if _says(grid, at, _DATE_WORDS) and not _says(grid, at, _SALES_WORDS | _PRICE_WORDS)],
        [at for at in dated if at == free[0]],
    ):
        if len(found) > 1:
            text = _("The dates are taken from “{column}”, not from {others}.")
            others = quoted(grid.titles[at] for at in found[1:])
            findings.notes.append(Note(text.format(column=grid.titles[found[0]], others=others), Topic.DATE_COLUMN))
        if found:
            return found[0]
    findings.gaps.append(Note(_("No column holds dates such as 2027-03-31 or Mar 2027."), Topic.DATE_COLUMN))
    return None


def _year_column(grid: Grid, months: int) -> int | None:
    """The years that go with a column of bare months."""
    if not (_says(grid, months, _MONTH_WORDS) and _mostly(grid.columns[months], month_number)):
        return None
    return next((at for at in grid.filled if at != months and _says(grid, at, _YEAR_WORDS)), None)


def _value_column(model: str, grid: Grid, taken: set[int | None], findings: Findings) -> int | None:
    words = _PRICE_WORDS if model == PRICE_MODEL else _SALES_WORDS
    numeric = [at for at in grid.filled if at not in taken and holds_numbers(grid.columns[at])]
    numeric = [at for at in numeric if not _says(grid, at, _CODE_WORDS) or _says(grid, at, words)] or numeric
    named = [at for at in numeric if _says(grid, at, words)]
    plain = [at for at in named if not _says(grid, at, _MONEY_WORDS | (_PRICE_WORDS - words))]
    found = plain or named or numeric
    if len(found) == 1:
        return found[0]
    text = _("Several columns could be fitted: {columns}.") if found else _("No column holds numbers to fit.")
    findings.gaps.append(Note(text.format(columns=quoted(grid.titles[at] for at in found)), Topic.COLUMN))
    return None


def _item_rows(
    model: str, grid: Grid, taken: set[int | None], item: str | None, findings: Findings
) -> tuple[list[str], Sequence[int]]:
    """The items that the history names, and the positions of the rows to fit."""
    others = _SALES_WORDS | _PRICE_WORDS
    named = (
        at for at in grid.filled if at not in taken and _says(grid, at, _ITEM_WORDS) and not _says(grid, at, others)
    )
    column = next(named, None)
    names = [] if column is None else list(map(cell_text, grid.columns[column]))
    items = sorted(set(names) - {""})
    if item is not None:
        if item not in items:
            raise Unsettled(_("No row is for the item “{item}”.").format(item=item), Topic.ITEM)
        return items, [at for at, name in enumerate(names) if name == item]
    if column is not None and len(items) > 1:
        text = (
            _("The prices of all {count} items under “{column}” are fitted as one.")
            if model == PRICE_MODEL
            else _("The sales of all {count} items under “{column}” are added together.")
        )
        findings.notes.append(Note(text.format(count=len(items), column=grid.titles[column]), Topic.ITEM))
    return items, range(len(grid.rows))


def _dates(grid: Grid, column: int, years: int | None, findings: Findings, progress: Progress) -> list[date | None]:
    cells = grid.columns[column]
    if years is not None:
        year, cells = "", list(cells)
        for at, cell in enumerate(cells):
            # A year is often written once, beside its January.
            year = cell_text(grid.columns[years][at]) or year
            cells[at] = f"{year}-{month}" if (month := month_number(cell)) else cell
    return CellReader(cells, grid.titles[column], "date", findings, progress).dates().values
