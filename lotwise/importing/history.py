"""A grid as a history of sales or prices, perhaps for one item of many. Sales may be a log or periods across."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from lotwise.analysis.fitting import PRICE_MODEL, History
from lotwise.core.fields import Field, Kind
from lotwise.core.names import Names
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.importing.sales.across import read_across
from lotwise.importing.sales.lines import Lines
from lotwise.importing.sales.log import SOLD, read_log
from lotwise.importing.sales.log_columns import LogColumns, log_columns, log_score, numeric_columns
from lotwise.importing.sales.shapes import is_across, name_column
from lotwise.tables.cells import not_converted
from lotwise.tables.findings import Answers, Findings, Note, Topic, Unsettled, quoted
from lotwise.tables.grid import Grid, Score, shown_rows
from lotwise.tables.headers import read_header, words_of

_PRICE = Field("value", "", Kind.MONEY, above=0)
_PRICE_WORDS = frozenset({"price", "cost", "harga", "biaya"})
_TOTAL_WORDS = frozenset({"total", "amount", "value", "revenue", "nilai", "omzet"})
_QUARTER_WORDS = frozenset({"quarter", "quarterly", "qtr", "kuartal", "triwulan"})


@dataclass(frozen=True)
class HistoryChoices:
    """Columns by position; None leaves one to be guessed. `item` keeps only the rows of that item.

    `saved_on` is the file's day, if it is not today.
    """

    date_column: int | None = None
    value_column: int | None = None
    item: str | None = None
    answers: Answers = field(default_factory=dict)
    saved_on: date | None = None


@dataclass(frozen=True)
class ReadHistory:
    """`history` leaves out the bad rows. A column is None until it is chosen, or if the periods run `across`."""

    history: History
    findings: Findings
    date_column: int | None
    value_column: int | None
    items: list[str]
    across: bool = False


def history_score(model: str) -> Score:
    def score(texts: Sequence[str]) -> int:
        return log_score(["Quantity" if _says(text, _PRICE_WORDS) else text for text in texts])

    return score if model == PRICE_MODEL else log_score


def read_history(model: str, grid: Grid, choices: HistoryChoices, progress: Progress = no_progress) -> ReadHistory:
    findings = Findings(choices.answers, list(grid.notes))
    grid = shown_rows(grid, findings)
    across = model != PRICE_MODEL and choices.date_column is None and is_across(grid)
    if across:
        columns = LogColumns(item=name_column(grid, {}))
        lines = read_across(grid, columns.item, choices.saved_on or date.today(), findings, progress)
    else:
        columns = _columns(model, grid, choices, findings)
        lines = read_log(grid, columns, findings, progress, _PRICE if model == PRICE_MODEL else SOLD)
    valued = columns.quantity
    header = read_header("" if valued is None else grid.headers[valued])
    if valued is not None and header.unconverted and not _says(grid.headers[valued], _QUARTER_WORDS):
        findings.notes.append(not_converted(grid.titles[valued]))
    wanted = _wanted(model, lines, choices.item, "" if columns.item is None else grid.titles[columns.item], findings)
    told = ~np.isnan(lines.amounts)
    unknown = lines.days[wanted & ~told]
    file_days = None if model == PRICE_MODEL else np.setdiff1d(lines.distinct_days, unknown)
    kept = wanted & told & ~np.isin(lines.days, unknown)
    history = History(lines.days[kept].astype(np.int64), lines.amounts[kept], header.unit, file_days)
    return ReadHistory(history, findings, columns.date, valued, sorted(filter(None, lines.names)), across)


def _says(header: str, words: frozenset[str]) -> bool:
    return not words.isdisjoint(words_of(header))


def _columns(model: str, grid: Grid, choices: HistoryChoices, findings: Findings) -> LogColumns:
    chosen = {"date": choices.date_column, "quantity": choices.value_column}
    columns = log_columns(grid, chosen, findings)
    if model == PRICE_MODEL:
        findings.gaps = [gap for gap in findings.gaps if gap.topic is not Topic.COLUMN]
        price = _price_column(grid, columns, findings) if choices.value_column is None else choices.value_column
        columns = replace(columns, quantity=price, states=())
    # A column of remarks names no items.
    named = columns.item is not None and (choices.item or 2 * grid.columns[columns.item].count("") < len(grid.rows))
    return replace(columns, item=columns.item if named else None, description=None, price=None)


def _price_column(grid: Grid, columns: LogColumns, findings: Findings) -> int | None:
    numeric = numeric_columns(grid, (at for at in grid.filled if at not in (columns.date, columns.years)))
    named = [at for at in numeric if _says(grid.headers[at], _PRICE_WORDS)]
    found = [at for at in named if not _says(grid.headers[at], _TOTAL_WORDS)] or named or numeric
    if len(found) == 1:
        return found[0]
    text = _("Several columns could be fitted: {columns}.") if found else _("No column holds numbers to fit.")
    findings.gaps.append(Note(text.format(columns=quoted(grid.titles[at] for at in found)), Topic.COLUMN))
    return None


def _wanted(model: str, lines: Lines, item: str | None, column: str, findings: Findings) -> np.ndarray:
    if item is not None and not findings.unsettled:
        if (at := Names(lines.names).find(item)) is None:
            raise Unsettled(_("No row is for the item “{item}”.").format(item=item), Topic.ITEM)
        return np.asarray(lines.items == at)
    if item is None and len(lines.names) > 1:
        text = (
            _("The prices of all {count} items under “{column}” are fitted as one.")
            if model == PRICE_MODEL
            else _("The sales of all {count} items under “{column}” are added together.")
        )
        findings.notes.append(Note(text.format(count=len(lines.names), column=column), Topic.ITEM))
    return np.ones(lines.days.size, dtype=bool)
