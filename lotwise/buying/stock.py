"""The stock as it was counted, and what the planner has changed in today's order."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from lotwise.buying.faults import Faults
from lotwise.core.checking import Values
from lotwise.core.text import _


@dataclass(frozen=True)
class Stock:
    """NaN stands for an item that was not counted. `minimum` and `maximum` are the planner's own rule."""

    on_hand: np.ndarray
    on_order: np.ndarray
    reserved: np.ndarray
    minimum: np.ndarray
    maximum: np.ndarray
    counted_on: date | None
    order_changes: Mapping[str, float]
    brought_forward: tuple[str, ...]

    @cached_property
    def counted(self) -> np.ndarray:
        return ~np.isnan(self.on_hand)

    @cached_property
    def positions(self) -> np.ndarray:
        return self.on_hand + self.on_order - self.reserved


def read_stock(values: Values, faults: Faults) -> Stock:
    items = values["items"]
    crossed = items["stock_max"] < items["stock_min"]
    faults.rows("items", crossed, ("stock_max",), _("Your maximum stock must be at least your minimum stock."))
    columns = (items[key] for key in ("on_hand", "on_order", "reserved", "stock_min", "stock_max"))
    on_hand, on_order, reserved, minimum, maximum = columns
    changes, forward = values["order_changes"] or {}, values["brought_forward"] or ()
    return Stock(on_hand, on_order, reserved, minimum, maximum, values["stock_date"], changes, forward)
