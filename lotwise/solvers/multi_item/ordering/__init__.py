"""From a plan and the stock to the order to send today."""

from lotwise.solvers.multi_item.ordering.marking import marked_as_ordered
from lotwise.solvers.multi_item.ordering.outlook import due_next, idle_stock
from lotwise.solvers.multi_item.ordering.rule import OrderRule, order_rule
from lotwise.solvers.multi_item.ordering.today import Line, Reason, SupplierOrder, TodaysOrder, todays_order
from lotwise.solvers.multi_item.ordering.top_ups import top_ups

__all__ = [
    "Line",
    "OrderRule",
    "Reason",
    "SupplierOrder",
    "TodaysOrder",
    "due_next",
    "idle_stock",
    "marked_as_ordered",
    "order_rule",
    "todays_order",
    "top_ups",
]
