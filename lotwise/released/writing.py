"""`storage.exporting.writing`, whose writers give the pages of a PDF and also draw them."""

from collections.abc import Sequence
from pathlib import Path

from lotwise.core.progress import Progress, no_progress
from lotwise.exporting import writing
from lotwise.exporting.contents import Contents
from lotwise.exporting.pages import Document, document
from lotwise.exporting.purchase_orders import PurchaseOrder
from lotwise.exporting.report import Report
from lotwise.programs import draw

REPORT_SUFFIXES, TABLE_SUFFIXES = writing.REPORT_SUFFIXES, writing.TABLE_SUFFIXES
ORDER_LIST_SUFFIXES, suffix_of = writing.ORDER_LIST_SUFFIXES, writing.suffix_of
write_tables, write_item_table = writing.write_tables, writing.write_item_table


def write_contents(contents: Contents, path: Path, progress: Progress = no_progress) -> Document | None:
    if writing.suffix_of(path, writing.REPORT_SUFFIXES) == ".pdf":
        return _drawn(document(contents, progress), path)
    writing.write_contents(contents, path, progress)
    return None


def write_order_lists(report: Report, path: Path, progress: Progress = no_progress) -> Document | None:
    return _drawn(writing.write_order_lists(report, path, progress), path)


def write_purchase_orders(
    orders: Sequence[PurchaseOrder], path: Path, progress: Progress = no_progress
) -> Document | None:
    return _drawn(writing.write_purchase_orders(orders, path, progress), path)


def _drawn(pages: Document | None, path: Path) -> Document | None:
    draw(pages, path)
    return pages
