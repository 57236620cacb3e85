"""How large a table may be. docs/reference/import.md states these."""

from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.storage.files import FileError

MOST_ROWS = 1_048_576
MOST_COLUMNS = 1000
MOST_CELLS = 10_000_000
MOST_LOG_LINES, LARGEST_LOG = 10_000_000, 2_000_000_000
MOST_SALES_FIGURES = 25_000_000
LARGEST_UNPACKED = 500_000_000
TIGHTEST_PACKING, PACKING_JUDGED_FROM = 150, 50_000_000


def check_size(rows: int, columns: int, cells_before: int = 0) -> None:
    """`rows` and `columns` reach from the top left to the farthest filled cell; `cells_before` are other sheets'."""
    if rows > MOST_ROWS or columns > MOST_COLUMNS or cells_before + rows * columns > MOST_CELLS:
        message = _(
            "Its cells reach row {rows} and column {columns}. The limits are {most_rows} rows, {most_columns} columns "
            "and {most_cells} cells in all. Delete stray cells, or copy the table to a file of its own."
        )
        limits = {"most_rows": MOST_ROWS, "most_columns": MOST_COLUMNS, "most_cells": MOST_CELLS}
        figures = {key: number(value) for key, value in {"rows": rows, "columns": columns, **limits}.items()}
        raise FileError(message.format(**figures))


def check_log_size(size: int, lines: int) -> None:
    """A sales log in a text file is read as a stream, so it may be far longer than other tables."""
    if size > LARGEST_LOG or lines > MOST_LOG_LINES:
        message = _("A sales log may have up to {lines} lines and {size} MB. Export a shorter stretch of time.")
        raise FileError(message.format(lines=number(MOST_LOG_LINES), size=number(LARGEST_LOG // 10**6)))


def check_sales_figures(items: int, periods: int) -> None:
    if items * periods > MOST_SALES_FIGURES:
        message = _(
            "{items} items over {periods} periods are more than the limit of {most} sales figures. "
            "Export a shorter stretch of time."
        )
        raise FileError(message.format(items=number(items), periods=number(periods), most=number(MOST_SALES_FIGURES)))


def check_unpacked(size: int) -> None:
    if size > LARGEST_UNPACKED:
        raise FileError(_("It unpacks to more than the limit of {most} MB.").format(most=LARGEST_UNPACKED // 10**6))


def check_packing(size: int, packed: int) -> None:
    """Real cells differ too much to pack this tightly."""
    if size > max(PACKING_JUDGED_FROM, TIGHTEST_PACKING * packed):
        message = _("It unpacks to {size} MB, which is more than the limit of {most} times its own size.")
        raise FileError(message.format(size=number(size // 10**6), most=TIGHTEST_PACKING))
