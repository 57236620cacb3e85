"""The plan as one list for each supplier."""

import re
import zipfile
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from lotwise.core.description import Table
from lotwise.core.errors import UserError
from lotwise.core.fields import Kind
from lotwise.core.formatting import number
from lotwise.core.progress import Progress, portion
from lotwise.core.text import _
from lotwise.exporting.cells import plain
from lotwise.exporting.pages import Block, Document, opening, table_blocks
from lotwise.exporting.report import Report
from lotwise.exporting.sheets import Book, book
from lotwise.exporting.workbook import QUIET, TITLE, saved_book
from lotwise.storage.files import replacing

MOST_SUPPLIERS = 2000
MOST_PRINTED = 5000  # rows in all


@dataclass(frozen=True)
class OrderList:
    supplier: str
    table: Table


def order_lists(report: Report, progress: Progress) -> list[OrderList]:
    """From the report's one scenario. Costs and stock levels are no business of a supplier's, and are left out."""
    tables = report.only_answer(portion(progress, 0, 0.8)).describe(report.project.currency).tables
    plan = next((table for table in tables if table.key == "plan"), None)
    if plan is None or plan.split_by is None:
        raise UserError(_("Order lists need a plan of many items, with a supplier for at least one."))
    kept = [column for column in plan.columns if column.for_supplier]
    quantities = next(column.values for column in kept if column.kind is Kind.QUANTITY)
    rows = defaultdict(list)
    for row, supplier in enumerate(plain(plan.columns[plan.split_by].values, range(plan.row_count))):
        if quantities[row]:
            rows[(supplier or "").strip()].append(row)
    if not rows:
        raise UserError(_("No item has any demand, so there is nothing to order."))
    if len(rows) > MOST_SUPPLIERS:
        message = _("The limit is {most} order lists, and there are {count} suppliers.")
        raise UserError(message.format(most=number(MOST_SUPPLIERS), count=number(len(rows))))
    lists: list[OrderList] = []
    for supplier in sorted(rows, key=lambda name: (not name, name.casefold())):
        progress(0.8 + 0.2 * len(lists) / len(rows))
        columns = tuple(replace(column, values=plain(column.values, rows[supplier])) for column in kept)
        lists.append(OrderList(supplier or _("No supplier"), Table(plan.key, _("Order list"), columns)))
    return lists


def write_workbook(lists: list[OrderList], title: str, path: Path, progress: Progress) -> None:
    """A sheet for each supplier."""
    with saved_book(path, title, progress) as made:
        for at, each in enumerate(lists):
            _sheet(made, each, title, portion(progress, 0.9 * at / len(lists), 0.9 * (at + 1) / len(lists)))


def write_archive(lists: list[OrderList], title: str, path: Path, progress: Progress) -> None:
    """A workbook for each supplier, so that none sees another's."""
    taken: set[str] = set()
    with replacing(path) as draft, zipfile.ZipFile(draft, "w") as archive:
        for at, each in enumerate(lists):
            with archive.open(_file_name(each, taken), "w") as file, book(file, title) as made:
                _sheet(made, each, title, portion(progress, at / len(lists), (at + 1) / len(lists)))
        progress(1)


def printed(lists: list[OrderList], title: str, progress: Progress) -> Document:
    """Each supplier's list starts a page. An order list is never cut short."""
    if sum(each.table.row_count for each in lists) > MOST_PRINTED:
        message = _("A PDF holds order lists of up to {most} items. Export these as a workbook.")
        raise UserError(message.format(most=number(MOST_PRINTED)))
    blocks: list[Block] = []
    for at, each in enumerate(lists):
        progress(at / len(lists))
        blocks += [*opening(each.supplier, title), *table_blocks(each.table, MOST_PRINTED)]
    return Document(title, tuple(blocks))


def _sheet(made: Book, order_list: OrderList, title: str, progress: Progress) -> None:
    sheet = made.add_sheet(order_list.supplier)
    sheet.set_row(0, 26)
    made.text(sheet, 0, 0, order_list.supplier, TITLE)
    made.text(sheet, 1, 0, f"{order_list.table.title}: {title}", QUIET)
    made.table(sheet, order_list.table, progress, top=3)


def _file_name(order_list: OrderList, taken: set[str]) -> str:
    legal = re.sub(r"[^\w&()+,.' -]+", " ", order_list.supplier)[:60].strip(" .")
    name = f"{order_list.table.title} - {legal}".strip(" -")
    if name.casefold() in taken:
        name += f" [{len(taken) + 1}]"
    taken.add(name.casefold())
    return f"{name}.xlsx"
