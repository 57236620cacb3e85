"""Tell a sales log and a table of periods from a list of items."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import islice
from pathlib import Path

from lotwise.core.progress import Progress, no_progress
from lotwise.importing.sales.across import period_columns
from lotwise.importing.sales.headings import FEWEST_PERIODS, heads_periods
from lotwise.importing.sales.log_columns import is_log, item_column, log_score
from lotwise.importing.sales.long_text import LongSheet, long_sheet, refuse_too_long
from lotwise.storage.files import FileError
from lotwise.tables.grid import Grid, Score, cell_text, find_grid, guess_header
from lotwise.tables.sheets import Sheet, read_sheets

LIST, LOG, ACROSS = "list", "log", "periods"

_ROWS_TRIED, _ROWS_JUDGED = 200, 300


def open_sheets(path: Path, encoding: str | None = None, progress: Progress = no_progress) -> list[Sheet]:
    """As `read_sheets`, but a long log in a text file is left to be streamed."""
    sheet = long_sheet(path, encoding, progress)
    if sheet is None or shape_of(sheet)[0] != LOG:
        return read_sheets(path, encoding, progress)
    refuse_too_long(sheet, progress)
    return [sheet]


def saved_on(path: Path) -> date:
    try:
        return min(date.fromtimestamp(path.stat().st_mtime), date.today())
    except (OSError, ValueError, OverflowError):
        return date.today()


def shape_of(sheet: Sheet, header_row: int | None = None) -> tuple[str, int | None]:
    """And the header's row, where it is one of sales."""
    known, row = guess_header(sheet, log_score)
    grid = sample_grid(sheet, header_row or row) if known >= 2 else None
    if grid and is_log(grid, cut_short=isinstance(sheet, LongSheet)):
        return LOG, grid.header_row
    for tried in [header_row] if header_row is not None else _period_rows(sheet, row):
        if (grid := sample_grid(sheet, tried)) and is_across(grid):
            return ACROSS, tried
    return LIST, header_row


def sample_grid(sheet: Sheet, header_row: int) -> Grid | None:
    """The first rows and some from all the rest, which are enough to judge a table by."""
    head = header_row + _ROWS_JUDGED
    rows = sheet.rows[:head] + sheet.rows[head :: len(sheet.rows) // _ROWS_JUDGED + 1]
    try:
        return find_grid([replace(sheet, rows=rows, merges=())], log_score, None, header_row)
    except FileError:
        return None


def find_sales(
    sheets: Sequence[Sheet],
    score: Score,
    sheet_name: str | None = None,
    header_row: int | None = None,
    progress: Progress = no_progress,
) -> Grid:
    """As `find_grid`, but it knows a header of periods, which looks like a row of dates."""
    wanted = [each for each in sheets if (each.name == sheet_name if sheet_name and each.name else not each.hidden)]
    for sheet in wanted if header_row is None else ():
        shape, row = shape_of(sheet)
        if shape == LOG:
            break
        if shape == ACROSS:
            return find_grid(sheets, score, sheet.name, row, progress)
    return find_grid(sheets, score, sheet_name, header_row, progress)


def name_column(grid: Grid, chosen: Mapping[str, int | None]) -> int | None:
    """Of a table of periods."""
    if chosen.get("item") is not None:
        return chosen["item"]
    periods = found.columns if (found := period_columns(grid)) else []
    return item_column(grid, (at for at in grid.filled if at not in periods))


def _period_rows(sheet: Sheet, worded: int) -> list[int]:
    """Below a `worded` row, which may be the header, one date is not enough."""
    rows = islice(((at, row) for at, row in enumerate(sheet.rows, 1) if any(row)), _ROWS_TRIED)
    return [
        at for at, row in rows if heads_periods(list(map(cell_text, row)), FEWEST_PERIODS if at > worded > 0 else 1)
    ][:3]


def is_across(grid: Grid) -> bool:
    """One or two periods make a history only where the table holds little else, as an export of last month does."""
    found = period_columns(grid)
    if found is None or grid.exported:
        return False
    doubtful = len(grid.filled) > len(found.columns) + 2 or grid.headers[found.columns[0]].isdigit()
    if len(found.columns) < FEWEST_PERIODS and doubtful:
        return False
    numeric = sum(grid.profile(at).is_numbers for at in found.columns)
    return numeric > sum(grid.profile(at).is_words for at in found.columns)
