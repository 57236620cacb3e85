"""Each export, by the suffix of its file. For a PDF of orders, it gives the `Document` for Qt to draw.

All raise `UserError`, and leave a file that was there as it was.
"""

from collections.abc import Collection, Sequence
from pathlib import Path

from lotwise.core.description import Table
from lotwise.core.errors import UserError
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _
from lotwise.exporting import csv_file, order_files, order_lists, workbook
from lotwise.exporting.contents import Contents
from lotwise.exporting.inputs import item_tables
from lotwise.exporting.pages import Document
from lotwise.exporting.purchase_orders import PurchaseOrder
from lotwise.exporting.report import Report

REPORT_SUFFIXES = (".xlsx", ".csv", ".pdf")
TABLE_SUFFIXES = (".xlsx", ".csv")
ORDER_LIST_SUFFIXES = (".xlsx", ".zip", ".pdf")


def suffix_of(path: Path, allowed: Collection[str]) -> str:
    if path.suffix.lower() not in allowed:
        message = _("Cannot export to {file}: its name must end in one of {suffixes}.")
        raise UserError(message.format(file=path.name, suffixes=", ".join(allowed)))
    return path.suffix.lower()


def write_contents(contents: Contents, path: Path, progress: Progress = no_progress) -> None:
    """On paper the contents are a `pages.document`."""
    (workbook if suffix_of(path, TABLE_SUFFIXES) == ".xlsx" else csv_file).write_contents(contents, path, progress)


def write_tables(tables: Sequence[Table], path: Path, progress: Progress = no_progress) -> None:
    """A CSV file holds only the first."""
    if suffix_of(path, TABLE_SUFFIXES) == ".xlsx":
        workbook.write_tables(tables, path, progress)
    else:
        csv_file.write_table(tables[0], path, progress)


def write_item_table(report: Report, path: Path, progress: Progress = no_progress) -> None:
    write_tables(item_tables(report.only_entry().scenario, report.project.currency), path, progress)


def write_order_lists(report: Report, path: Path, progress: Progress = no_progress) -> Document | None:
    suffix = suffix_of(path, ORDER_LIST_SUFFIXES)
    lists, rest = order_lists.order_lists(report, portion(progress, 0, 0.2)), portion(progress, 0.2, 1)
    if suffix == ".pdf":
        return order_lists.printed(lists, report.title, rest)
    (order_lists.write_workbook if suffix == ".xlsx" else order_lists.write_archive)(lists, report.title, path, rest)
    return None


def write_purchase_orders(
    orders: Sequence[PurchaseOrder], path: Path, progress: Progress = no_progress
) -> Document | None:
    suffix = suffix_of(path, REPORT_SUFFIXES)
    if suffix == ".pdf":
        return order_files.printed(orders, progress)
    (order_files.write_workbook if suffix == ".xlsx" else order_files.write_csv)(orders, path, progress)
    return None
