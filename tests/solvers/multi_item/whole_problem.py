"""The least cost under suppliers' terms as one integer programme, for items in packs."""

import numpy as np
from scipy.optimize import milp
from scipy.sparse import coo_array

from tests.solvers.multi_item.terms import cycles_of, item_cost, safety_stock


class WholeProblem:
    """A variable for each weekly cycle of a supplier and for each quantity of an item, with no use made of prices.

    It leaves out only what plainly cannot pay: cycles beyond the one that is cheapest with no limits, and quantities
    that cost more than a smaller one that every such cycle allows. That holds where no item has a shelf life.
    """

    def __init__(self, raw):
        self._costs, self._loads, self._entries, self._ranges = [], [], [], []
        self._limits = [resource["limit"] for resource in raw["resources"]]
        for supplier in raw["suppliers"]:
            if items := [row for row in raw["items"] if row["supplier"] == supplier["name"]]:
                usage = np.array([[_usage(row, resource) for resource in raw["resources"]] for row in items])
                self._add_supplier(supplier, cycles_of(raw, supplier, 1 / 52), items, usage)

    def _add_supplier(self, supplier, cycles, items, usage):
        safety = np.array([safety_stock(row, cycles) for row in items]).T
        costs = supplier["order_cost"] / cycles + safety @ [row["holding_rate"] * row["unit_price"] for row in items]
        menus = [_menu(row, cycles) for row in items]
        unlimited = costs + sum(np.minimum.accumulate(each[::-1])[::-1][firsts] for _sizes, each, firsts in menus)
        count = unlimited.argmin() + 1
        taken = self._one_of(costs[:count], safety[:count] @ usage)
        for (sizes, each, firsts), amounts in zip(menus, usage, strict=True):
            last = firsts[count - 1]
            gains = np.append(True, each[last + 1 :] < np.minimum.accumulate(each[last:])[:-1])
            kept = np.append(np.arange(firsts[0], last), last + np.flatnonzero(gains))
            ordered = self._one_of(each[kept], sizes[kept, None] * amounts)
            for first in np.unique(firsts[:count])[1:]:
                self._row(np.append(ordered[kept < first], taken[firsts[:count] >= first]), 1, -np.inf, 1)

    def _one_of(self, costs, loads):
        variables = len(self._costs) + np.arange(len(costs))
        self._costs.extend(costs)
        self._loads.extend(loads)
        self._row(variables, 1, 1, 1)
        return variables

    def _row(self, variables, factors, least, most):
        self._entries.append(np.broadcast_arrays(len(self._ranges), variables, factors))
        self._ranges.append((least, most))

    def least(self, gap):
        """The cost with safety stock, to within this share."""
        rows, variables, factors = np.hstack(self._entries)
        choosing = (coo_array((factors, (rows, variables))), *np.transpose(self._ranges))
        fitting = (np.transpose(self._loads), -np.inf, self._limits)
        return milp(
            self._costs, integrality=1, bounds=(0, 1), constraints=[choosing, fitting], options={"mip_rel_gap": gap}
        ).fun


def _usage(row, resource):
    return row["unit_price"] if resource.get("counts") == "value" else row["usage"][resource["name"]]


def _menu(row, cycles):
    """The item's quantities, their costs, and the first that each cycle allows."""
    sizes = row["pack_size"] * np.arange(1.0, (2 * row["demand"] + 300) // row["pack_size"])
    return sizes, item_cost(row, sizes), np.searchsorted(sizes, row["demand"] * cycles)
