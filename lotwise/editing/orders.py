"""The planner's changes to today's order. Each is kept only while it differs from what Lotwise suggests."""

from collections.abc import Mapping

from lotwise.core.names import name_key
from lotwise.core.places import REMOVE, with_value
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.fields import BROUGHT_FORWARD, ORDER_CHANGES
from lotwise.solvers.multi_item.ordering import TodaysOrder


def changes_of(inputs: Raw) -> Mapping[str, object]:
    changes = inputs.get(ORDER_CHANGES.key)
    return changes if isinstance(changes, dict) else {}


def with_quantities(inputs: Raw, order: TodaysOrder, quantities: Mapping[int, float | None]) -> Raw:
    """By the item's row. None goes back to the suggestion."""
    changes = dict(changes_of(inputs))
    for item, quantity in quantities.items():
        name = order.inputs.names[item]
        if quantity is None or quantity == order.suggested[item]:
            changes.pop(name, None)
        else:
            changes[name] = int(quantity) if quantity % 1 == 0 else float(quantity)
    return with_value(inputs, (ORDER_CHANGES.key,), changes or REMOVE)


def with_lines(inputs: Raw, order: TodaysOrder, items: list[int]) -> Raw:
    """An item with no suggestion gets what it would on its supplier's turn, or else its smallest order."""
    rule = order.rule
    due = rule.quantities(order.inputs.stock.positions)
    return with_quantities(inputs, order, {at: order.suggested[at] or due[at] or rule.smallest[at] for at in items})


def with_supplier_forward(inputs: Raw, name: str, forward: bool) -> Raw:
    names = [each for each in inputs.get(BROUGHT_FORWARD.key) or () if name_key(each) != name_key(name)]
    return with_value(inputs, (BROUGHT_FORWARD.key,), [*names, name] if forward else names or REMOVE)


def as_suggested(inputs: Raw) -> Raw:
    return {key: value for key, value in inputs.items() if key not in (ORDER_CHANGES.key, BROUGHT_FORWARD.key)}
