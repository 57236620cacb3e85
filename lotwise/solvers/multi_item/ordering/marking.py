"""The inputs once an order has been sent."""

from collections.abc import Collection
from datetime import date
from typing import Any

from lotwise.core.names import name_key
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.fields import BROUGHT_FORWARD, ITEMS, ORDER_CHANGES, SUPPLIERS
from lotwise.solvers.multi_item.ordering.today import TodaysOrder


def marked_as_ordered(raw: Raw, order: TodaysOrder, today: date, suppliers: Collection[str] | None = None) -> Raw:
    """`raw`, from which `order` was made, with the lines of these suppliers, or of all, on order.

    The order is dated by the stock count where there is one, since the next turn is measured against the next count.
    """
    sent = [each for each in order.to_send if suppliers is None or each.name in suppliers]
    inputs, keys = order.inputs, {name_key(each.name) for each in sent}
    items = list(raw[ITEMS.key])
    for at in (at for each in sent for at in each.items.tolist() if order.quantities[at]):
        total = float(f"{inputs.stock.on_order[at] + order.quantities[at]:.15g}")
        items[at] = {**items[at], "on_order": int(total) if total.is_integer() else total}

    dated = {"last_order": (inputs.stock.counted_on or today).isoformat()}
    rows = [{**row, **dated} if name_key(row["name"]) in keys else row for row in raw.get(SUPPLIERS.key) or ()]
    listed = {name_key(row["name"]) for row in rows}
    rows += [{"name": each.name, **dated} for each in sent if each.name and name_key(each.name) not in listed]

    changes = raw.get(ORDER_CHANGES.key) or {}
    waiting = (
        name
        for name, supplier in zip(inputs.names, inputs.suppliers, strict=True)
        if name in changes and name_key(supplier or "") not in keys
    )
    parts: dict[str, Any] = {
        ITEMS.key: items,
        SUPPLIERS.key: rows,
        ORDER_CHANGES.key: {name: changes[name] for name in waiting},
        BROUGHT_FORWARD.key: [name for name in inputs.stock.brought_forward if name_key(name) not in keys],
    }
    return {key: value for key, value in {**raw, **parts}.items() if value or key not in parts}
