"""What the stock is held for, and what a lost sale costs."""

from dataclasses import dataclass

import numpy as np

from lotwise.buying.faults import Faults
from lotwise.core.checking import Values
from lotwise.core.text import _

SERVICE_LEVEL, LEAST_COST, FILL_RATE, STOCK_VALUE = "service_level", "least_cost", "fill_rate", "stock_value"


@dataclass(frozen=True)
class Aim:
    """`losses` are what a lost sale costs, and NaN where that is not known. `floors` are the items' own service levels.

    `target` is the share served or the stock's value, where that is the aim.
    """

    kind: str
    target: float | None
    losses: np.ndarray
    floors: np.ndarray

    @property
    def by_money(self) -> bool:
        return self.kind != SERVICE_LEVEL


def read_aim(values: Values, faults: Faults) -> Aim:
    items, kind = values["items"], values["stock_aim"]
    target = values.get(kind) if kind in (FILL_RATE, STOCK_VALUE) else None
    if kind in (FILL_RATE, STOCK_VALUE) and target is None:
        faults.add((kind,), _("Enter this figure, or hold stock for something else."))
    if kind == STOCK_VALUE and np.isnan(items["unit_price"]).all():
        faults.add(("stock_aim",), _("A stock value needs the items' unit prices."))
    markup = (values["defaults"] or {}).get("markup") or np.nan
    margins = items["selling_price"] - items["unit_price"]
    margins = np.where(np.isnan(margins), items["unit_price"] * markup, margins)
    losses = np.where(np.isnan(items["lost_sale_cost"]), margins, items["lost_sale_cost"])
    return Aim(kind, target, np.where(losses > 0, losses, np.nan), items["own_service_level"])
