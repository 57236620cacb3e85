"""Purchase orders as pages, as a workbook and as CSV. All three say the same."""

from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path

from lotwise.core.description import Column
from lotwise.core.errors import UserError
from lotwise.core.fields import Kind
from lotwise.core.formatting import number
from lotwise.core.progress import Progress, portion
from lotwise.core.text import _
from lotwise.exporting import csv_file, house_style
from lotwise.exporting.cells import InputTable
from lotwise.exporting.order_lists import MOST_PRINTED
from lotwise.exporting.pages import Block, Document, Passage, grid, passage
from lotwise.exporting.purchase_orders import PurchaseOrder
from lotwise.exporting.sheets import Book, Look
from lotwise.exporting.workbook import QUIET, TITLE, saved_book

_BOLD: Look = (("bold", True),)
_MOST_ADDRESS_LINES, _LONGEST_LINE = 12, 200  # so that both addresses fit a page
_FLAT = {
    "PO number": Kind.TEXT,
    "Supplier": Kind.TEXT,
    "Order date": Kind.DATE,
    "Due date": Kind.DATE,
    "Item code": Kind.TEXT,
    "Supplier code": Kind.TEXT,
    "Description": Kind.TEXT,
    "Unit": Kind.TEXT,
    "Quantity ordered": Kind.QUANTITY,
    "Unit price": Kind.MONEY,
    "Amount": Kind.MONEY,
}


def printed(orders: Sequence[PurchaseOrder], progress: Progress) -> Document:
    """Each order starts a page, and counts its own."""
    if sum(order.line_count for order in orders) > MOST_PRINTED:
        message = _("A PDF holds purchase orders of up to {most} lines. Export these as a workbook, or by supplier.")
        raise UserError(message.format(most=number(MOST_PRINTED)))
    blocks: list[Block] = []
    for at, order in enumerate(orders):
        progress(at / len(orders))
        title = passage(order.title[:_LONGEST_LINE], 24, house_style.ACCENT, bold=True)
        blocks.append(Passage(title, leads=True, opens=True, foot=order.title))
        blocks += [Passage(passage(line, 13), 3) for line in order.dates()]
        blocks += [Passage(_addresses(order), 22), grid(order.table)]
    return Document(_title(orders), tuple(blocks))


def write_workbook(orders: Sequence[PurchaseOrder], path: Path, progress: Progress) -> None:
    """A sheet for each supplier."""
    with saved_book(path, _title(orders), progress) as made:
        for at, order in enumerate(orders):
            _sheet(made, order, portion(progress, 0.9 * at / len(orders), 0.9 * (at + 1) / len(orders)))


def write_csv(orders: Sequence[PurchaseOrder], path: Path, progress: Progress) -> None:
    """One order under another."""

    def rows() -> Iterator[list[str]]:
        for at, order in enumerate(orders):
            yield from ([csv_file.cell(text)] if text else [] for text, _look in _head(order))
            yield from csv_file.table_rows(order.table, portion(progress, at / len(orders), (at + 1) / len(orders)))
            yield []

    csv_file.write_rows(rows(), path, progress)


def write_flat(orders: Sequence[PurchaseOrder], path: Path, progress: Progress) -> None:
    """A row for each line under one header, for another system to read. The header is the same in every language."""
    rows = [
        (order.number, order.supplier, order.dated, order.expected, *line[:5], line.price, line.amount)
        for order in orders
        for line in order.lines
    ]
    columns = (Column(title, cells, kind) for (title, kind), *cells in zip(_FLAT.items(), *rows, strict=True))
    csv_file.write_rows(csv_file.table_rows(InputTable("lines", "", tuple(columns)), progress), path, progress)


def _title(orders: Sequence[PurchaseOrder]) -> str:
    return orders[0].title if len(orders) == 1 else _("Purchase orders")


def _addresses(order: PurchaseOrder) -> str:
    def cell(heading: str, lines: list[str]) -> str:
        name, *address = (escape(line[:_LONGEST_LINE]) for line in lines[:_MOST_ADDRESS_LINES])
        label = f'<span style="font-size:11px; color:{house_style.QUIET}">{escape(heading)}</span>'
        return f'<td width="50%" style="padding: 0 16px 14px 0">{"<br>".join([label, f"<b>{name}</b>", *address])}</td>'

    cells = "".join(cell(*party) for party in order.parties())
    return (
        f'<table width="100%" cellspacing="0" style="font-size:13px; color:{house_style.INK}"><tr>{cells}</tr></table>'
    )


def _head(order: PurchaseOrder) -> Iterator[tuple[str, Look]]:
    """What stands above the table in a spreadsheet, a line to a row."""
    yield order.title, TITLE
    yield from ((line, ()) for line in (*order.dates(), ""))
    for heading, (name, *address) in order.parties():
        yield from ((heading, QUIET), (name, _BOLD), *((line, ()) for line in (*address, "")))


def _sheet(made: Book, order: PurchaseOrder, progress: Progress) -> None:
    sheet, head = made.add_sheet(order.supplier or _("No supplier")), list(_head(order))
    sheet.hide_gridlines(2)
    sheet.set_row(0, 26)
    for row, (text, look) in enumerate(head):
        made.text(sheet, row, 0, text, look)
    made.table(sheet, order.table, progress, top=len(head), browsed=False)
