"""The orders in the book as a buyer sees them, and what can be done with them."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date
from enum import IntEnum
from statistics import fmean, stdev
from typing import NamedTuple

from lotwise.buying.book import STALE_AFTER_DAYS
from lotwise.core.errors import UserError
from lotwise.core.names import name_key
from lotwise.core.text import _
from lotwise.core.units import Timing
from lotwise.editing.book_lines import Book, date_of, exact, open_units, text_of, units
from lotwise.editing.orders import free_number, used_numbers
from lotwise.solvers.model import Raw

_FEWEST_DELIVERIES, _MOST_DELIVERIES = 2, 12


class Standing(IntEnum):
    STALE = 0
    OVERDUE = 1
    OPEN = 2
    DONE = 3


class BookedOrder(NamedTuple):
    """`rows` are its lines in the book. `due` and `value` are those of its open lines, or of all once it is done."""

    number: str
    supplier: str
    ordered: date | None
    due: date | None
    standing: Standing
    value: float
    rows: list[int]


class LeadTime(NamedTuple):
    """In days, over a supplier's last `deliveries`. `planned` is what its `items` go by, on average."""

    supplier: str
    deliveries: int
    mean: float
    deviation: float
    planned: float | None
    items: list[int]


def supplier_of(book: Book, row: int) -> str:
    line = book.lines[row]
    item = None if line.get("supplier") else book.item_of(line)
    return text_of((line if item is None else book.items[item]).get("supplier"))


def standing(book: Book, row: int) -> Standing:
    line = book.lines[row]
    if not open_units(line):
        return Standing.DONE
    due = book.due(line)
    if not (due and book.counted_on and (late := (book.counted_on - due).days) > 0):
        return Standing.OPEN
    stale = late > STALE_AFTER_DAYS and late > (book.in_days(book.item_of(line), "lead_time", Timing.SPAN) or 0)
    return Standing.STALE if stale else Standing.OVERDUE


def booked_orders(book: Book, *, done_too: bool = False) -> list[BookedOrder]:
    """Overdue ones first, then by their delivery. Finished ones come last, the newest first."""
    groups = defaultdict(list)
    for row, line in enumerate(book.lines):
        if line and (done_too or line.get("number") or open_units(line)):
            number = text_of(line.get("number"))
            groups[number, supplier_of(book, row), "" if number else text_of(line.get("ordered"))].append(row)
    orders = []
    for (number, supplier, _day), rows in groups.items():
        waiting = [row for row in rows if open_units(book.lines[row])]
        if waiting or done_too:
            lines = [book.lines[row] for row in waiting or rows]
            value = sum((open_units(line) or units(line.get("received"))) * units(line.get("price")) for line in lines)
            worst = min((standing(book, row) for row in waiting), default=Standing.DONE)
            due = min(filter(None, map(book.due, lines)), default=None)
            orders.append(BookedOrder(number, supplier, date_of(lines[0].get("ordered")), due, worst, value, rows))
    return sorted(
        orders,
        key=lambda each: (each.standing, (each.due or date.max).toordinal() * (-1) ** (each.standing == Standing.DONE)),
    )


def received(inputs: Raw, amounts: Mapping[int, float], today: date) -> Raw:
    """These units of these lines have come. They are stock until the next count."""
    book = Book(inputs)
    for row, amount in amounts.items():
        if amount > 0:
            book.receive(row, amount, max(today, book.counted_on or today), counted=False)
    return book.inputs()


def changed(inputs: Raw, rows: Collection[int], **cells: object) -> Raw:
    """Of these lines, the open ones."""
    book = Book(inputs)
    for row in rows:
        if open_units(book.lines[row]):
            book.change(row, **cells)
    return book.inputs()


def with_order(inputs: Raw, number: str, lines: Mapping[int, float], ordered: date, due: date | None) -> Raw:
    """An order that was placed outside Lotwise: the quantity for each item's row. Raises `UserError`."""
    book, used = Book(inputs), used_numbers(inputs)
    if number and name_key(number) in used:
        raise UserError(_("An order already has the number “{number}”.").format(number=number[:60]))
    number = number or free_number(f"PO-{ordered:%Y%m%d}-T", used)
    for at, quantity in lines.items():
        item = book.items[at]
        line = {"item": item.get("name"), "ordered": ordered.isoformat()}
        facts = {"number": number, "supplier": item.get("supplier"), "price": units(item.get("unit_price")) or None}
        book.add(**facts, **line, quantity=exact(quantity), due=due or book.due(line))
    return book.inputs()


def lead_times(book: Book) -> list[LeadTime]:
    """For each supplier with enough deliveries. The lines of one order that came on one day are one delivery."""
    deliveries: dict[str, set[tuple[date, date]]] = defaultdict(set)
    for row, line in enumerate(book.lines):
        if "received_on" in line:
            ordered, came = date_of(line.get("ordered")), date_of(line["received_on"])
            if ordered and came and came >= ordered:
                deliveries[supplier_of(book, row)].add((came, ordered))
    of_supplier = defaultdict(list)
    for at, item in enumerate(book.items if deliveries else ()):
        of_supplier[name_key(text_of(item.get("supplier")))].append(at)
    found = []
    for supplier, pairs in sorted(deliveries.items()):
        days = [(came - ordered).days for came, ordered in sorted(pairs)[-_MOST_DELIVERIES:]]
        if supplier and len(days) >= _FEWEST_DELIVERIES and (items := of_supplier[name_key(supplier)]):
            planned = [each for at in items if (each := book.in_days(at, "lead_time", Timing.SPAN)) is not None]
            found.append(
                LeadTime(supplier, len(days), fmean(days), stdev(days), fmean(planned) if planned else None, items)
            )
    return found


def with_lead_time(inputs: Raw, seen: LeadTime) -> Raw:
    cells = {"lead_time": round(seen.mean), "lead_time_sd": exact(round(seen.deviation, 1))}
    items = list(inputs["items"])
    for at in seen.items:
        items[at] = {**items[at], **{key: {"value": days, "unit": "day"} for key, days in cells.items()}}
    return {**inputs, "items": items}
