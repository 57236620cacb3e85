"""The planner's changes to today's order. Each is kept only while it differs from what Lotwise suggests."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from lotwise.buying.today import TodaysOrder
from lotwise.core.names import name_key
from lotwise.core.places import REMOVE, with_value
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.fields import BROUGHT_FORWARD, ITEMS, ORDER_CHANGES, SUPPLIERS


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
    rule = order.rule
    due = rule.quantities(order.policy.items.stock.positions)
    return with_quantities(inputs, order, {at: order.suggested[at] or due[at] or rule.smallest[at] for at in items})


def with_supplier_forward(inputs: Raw, name: str, forward: bool) -> Raw:
    names = [each for each in inputs.get(BROUGHT_FORWARD.key) or () if name_key(each) != name_key(name)]
    return with_value(inputs, (BROUGHT_FORWARD.key,), [*names, name] if forward else names or REMOVE)


def as_suggested(inputs: Raw) -> Raw:
    return {key: value for key, value in inputs.items() if key not in (ORDER_CHANGES.key, BROUGHT_FORWARD.key)}


def marked_as_ordered(raw: Raw, order: TodaysOrder, today: date, suppliers: Collection[str] | None = None) -> Raw:
    """`raw`, from which `order` was made, with the lines of these suppliers, or of all, on order.

    The order is dated by the stock count where there is one, since the next turn is measured against the next count.
    """
    sent = [each for each in order.to_send if suppliers is None or each.name in suppliers]
    inputs, keys = order.policy, {name_key(each.name) for each in sent}
    items = list(raw[ITEMS.key])
    for at in (at for each in sent for at in each.items.tolist() if order.quantities[at]):
        total = float(f"{inputs.items.stock.on_order[at] + order.quantities[at]:.15g}")
        items[at] = {**items[at], "on_order": int(total) if total.is_integer() else total}

    dated = {"last_order": (inputs.items.stock.counted_on or today).isoformat()}
    rows = [{**row, **dated} if name_key(row["name"]) in keys else row for row in raw.get(SUPPLIERS.key) or ()]
    listed = {name_key(row["name"]) for row in rows}
    rows += [{"name": each.name, **dated} for each in sent if each.name and name_key(each.name) not in listed]

    changes = raw.get(ORDER_CHANGES.key) or {}
    waiting = (
        name
        for name, supplier in zip(inputs.items.names, inputs.items.suppliers, strict=True)
        if name in changes and name_key(supplier or "") not in keys
    )
    parts: dict[str, Any] = {
        ITEMS.key: items,
        SUPPLIERS.key: rows,
        ORDER_CHANGES.key: {name: changes[name] for name in waiting},
        BROUGHT_FORWARD.key: [name for name in inputs.items.stock.brought_forward if name_key(name) not in keys],
    }
    return {key: value for key, value in {**raw, **parts}.items() if value or key not in parts}
