"""The planner's changes to today's order. Each is kept only while it differs from what Lotwise suggests."""

from collections.abc import Collection, Iterator, Mapping
from datetime import date
from itertools import count
from typing import Any

from lotwise.buying.today import TodaysOrder
from lotwise.core.names import name_key
from lotwise.core.periods import days_after
from lotwise.core.places import REMOVE, with_value
from lotwise.editing.book_lines import BOOK, Book, exact, rows_in, text_of
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.fields import BROUGHT_FORWARD, ITEMS, ORDER_CHANGES, ORDER_NUMBERS, SUPPLIERS


def changes_of(inputs: Raw) -> Mapping[str, object]:
    changes = inputs.get(ORDER_CHANGES.key)
    return changes if isinstance(changes, dict) else {}


def with_quantities(inputs: Raw, order: TodaysOrder, quantities: Mapping[int, float | None]) -> Raw:
    """By the item's row. None goes back to the suggestion."""
    changes = dict(changes_of(inputs))
    for item, quantity in quantities.items():
        name = order.policy.items.names[item]
        if quantity is None or quantity == order.suggested[item]:
            changes.pop(name, None)
        else:
            changes[name] = int(quantity) if quantity % 1 == 0 else float(quantity)
    return with_value(inputs, (ORDER_CHANGES.key,), changes or REMOVE)


def with_lines(inputs: Raw, order: TodaysOrder, items: list[int]) -> Raw:
    """An item with no suggestion gets what it would on its supplier's turn, or else its smallest order."""
    rule, due = order.rule, order.placed.needed
    return with_quantities(inputs, order, {at: order.suggested[at] or due[at] or rule.smallest[at] for at in items})


def with_supplier_forward(inputs: Raw, name: str, forward: bool) -> Raw:
    names = [each for each in inputs.get(BROUGHT_FORWARD.key) or () if name_key(each) != name_key(name)]
    return with_value(inputs, (BROUGHT_FORWARD.key,), [*names, name] if forward else names or REMOVE)


def as_suggested(inputs: Raw) -> Raw:
    return {key: value for key, value in inputs.items() if key not in (ORDER_CHANGES.key, BROUGHT_FORWARD.key)}


def with_items_changed(inputs: Raw, rows: Collection[int], **cells: Any) -> Raw:
    """None empties a cell. The planner's quantities for those items no longer hold."""
    items, changes = list(inputs[ITEMS.key]), dict(changes_of(inputs))
    for at in rows:
        items[at] = {key: cell for key, cell in {**items[at], **cells}.items() if cell is not None}
        changes.pop(items[at].get("name"), None)
    return with_value({**inputs, ITEMS.key: items}, (ORDER_CHANGES.key,), changes or REMOVE)


def used_numbers(raw: Raw) -> set[str]:
    return set(map(name_key, {text_of(line.get("number")) for line in rows_in(raw, BOOK)}))


def free_number(stem: str, used: set[str], again: bool = False) -> str:
    """`stem`, or else with the first of the endings B, C, … that no order has had."""

    def endings() -> Iterator[str]:
        yield from ("",) * (not again)
        yield from "BCDEFGHIJKLMNOPQRSTUVWXYZ"
        yield from (f"-{at}" for at in count(27))

    return next(stem + ending for ending in endings() if name_key(stem + ending) not in used)


def order_numbers(raw: Raw, order: TodaysOrder, today: date) -> dict[str, str]:
    """From the count and the supplier's place from A to Z, so that an order is sent and booked under one number."""
    terms, counted = order.policy.items.terms, order.policy.items.stock.counted_on or today
    again = {name for name, last in zip(terms.names, terms.last_orders, strict=True) if last == counted}
    typed = {name_key(text_of(row.get("name"))): text_of(row.get("number")) for row in rows_in(raw, ORDER_NUMBERS.key)}
    numbers, used = {}, used_numbers(raw)
    for at, name in enumerate(["", *sorted(terms.names, key=name_key)]):
        own = typed.get(name_key(name))
        numbers[name] = free_number(own or f"PO-{counted:%Y%m%d}-{at:02}", used, name in again and not own)
        used.add(name_key(numbers[name]))
    return numbers


def with_number(raw: Raw, supplier: str, number: str) -> Raw:
    others = [row for row in rows_in(raw, ORDER_NUMBERS.key) if text_of(row.get("name")) != supplier]
    return {**raw, ORDER_NUMBERS.key: [*others, {"name": supplier, "number": number}]}


def marked_as_ordered(
    raw: Raw, order: TodaysOrder, today: date, suppliers: Collection[str] | None = None, on: date | None = None
) -> Raw:
    """`raw`, from which `order` was made, with the lines of these suppliers, or of all, in the order book.

    The order is placed `on` the day of the stock count unless another is given, since the next turn is measured
    against the next count.
    """
    sent = [each for each in order.to_send if suppliers is None or each.name in suppliers]
    inputs, keys = order.policy, {name_key(each.name) for each in sent}
    book, numbers, on = Book(raw), order_numbers(raw, order, today), on or inputs.items.stock.counted_on or today
    cells: dict[str, dict[str, Any]] = {}
    for each in sent:
        for line in each.to_send:
            price, due = line.price and exact(line.price), days_after(on, line.lead_days or 0)
            facts = {"number": numbers[each.name], "supplier": each.name or None, "item": line.name}
            book.add(**facts, quantity=exact(line.quantity), price=price, ordered=on, due=due)
        if each.name:
            at = inputs.items.terms.of_item[each.items[0]]
            weeks = exact(inputs.supplier_cycles[at] * inputs.items.calendar.count("week"))
            rhythm = {"kept_every": {"value": weeks, "unit": "week"}} if inputs.items.terms.chosen[at] else {}
            cells[name_key(each.name)] = {"name": each.name, "last_order": on.isoformat(), **rhythm}
    raw = book.inputs()
    rows = [
        {**row, **cells.pop(name_key(row["name"]), {}), "name": row["name"]} for row in raw.get(SUPPLIERS.key) or ()
    ]
    rows += cells.values()

    changes = raw.get(ORDER_CHANGES.key) or {}
    waiting = (
        name
        for name, supplier in zip(inputs.items.names, inputs.items.suppliers, strict=True)
        if name in changes and name_key(supplier or "") not in keys
    )
    parts: dict[str, Any] = {
        ORDER_NUMBERS.key: [
            row for row in rows_in(raw, ORDER_NUMBERS.key) if name_key(text_of(row.get("name"))) not in keys
        ],
        SUPPLIERS.key: rows,
        ORDER_CHANGES.key: {name: changes[name] for name in waiting},
        BROUGHT_FORWARD.key: [name for name in inputs.items.stock.brought_forward if name_key(name) not in keys],
    }
    return {key: value for key, value in {**raw, **parts}.items() if value or key not in parts}
