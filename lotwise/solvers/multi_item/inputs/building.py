"""Checked inputs, as arrays with one entry for each item or resource."""

from dataclasses import dataclass
from functools import cached_property
from math import factorial
from statistics import NormalDist

import numpy as np

from lotwise.core.checking import MOST_PROBLEMS, Values
from lotwise.core.errors import InputError, Place, Problem
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.solvers.multi_item.catalogue import Catalogue, pack_above, pack_below

MOST_QUANTITIES = 5_000_000
"""The limit on runs times items."""
NO_GROUP = -1


@dataclass(frozen=True)
class Goals:
    """One kind of goal for each row of a table: the position of its group, or `NO_GROUP`, and its weight."""

    group: np.ndarray
    weight: np.ndarray

    def weights_in(self, group: int) -> np.ndarray:
        return np.where(self.group == group, self.weight, 0.0)


@dataclass(frozen=True)
class Resources:
    names: tuple[str, ...]
    units: tuple[str, ...]
    hard: np.ndarray
    over: Goals
    under: Goals


@dataclass(frozen=True)
class Inputs:
    """NaN stands for a demand, a target or a lead time that is not given."""

    names: list[str]
    descriptions: list[str | None]
    suppliers: list[str | None]
    catalogue: Catalogue
    demand: np.ndarray
    smallest: np.ndarray
    largest: np.ndarray
    targets: np.ndarray
    over: Goals
    under: Goals
    lead_times: np.ndarray
    safety_stocks: np.ndarray
    lacks_safety_data: np.ndarray
    resources: Resources
    groups: tuple[str, ...]
    chosen_run: tuple[str, ...] | None

    @cached_property
    def ordered(self) -> np.ndarray:
        """Which items have demand."""
        return self.catalogue.setup > 0

    @property
    def reorder_points(self) -> np.ndarray:
        return np.nan_to_num(self.demand * self.lead_times) + self.safety_stocks

    @property
    def safety_stock_cost(self) -> float:
        return float(2 * self.catalogue.carrying @ self.safety_stocks)


class _Faults:
    """Collects what does not fit together, so that it is all told at once."""

    def __init__(self) -> None:
        self._problems: list[Problem] = []

    def add(self, place: Place, message: str) -> None:
        if len(self._problems) < MOST_PROBLEMS:
            self._problems.append(Problem(place, message))

    def rows(self, table: str, wrong: np.ndarray, cell: Place, message: str) -> None:
        for row in np.flatnonzero(wrong)[:MOST_PROBLEMS].tolist():
            self.add((table, row, *cell), message)

    def repeats(self, table: str, names: list[str] | tuple[str, ...], cell: Place) -> None:
        if len(set(names)) == len(names):
            return
        seen: set[str] = set()
        for row, name in enumerate(names):
            if name in seen:
                message = _("The name “{name}” is already used above. Give each its own name.")
                self.add((table, row, *cell), message.format(name=name[:60]))
            seen.add(name)

    def finish(self) -> None:
        if self._problems:
            raise InputError(self._problems)


def build(values: Values) -> Inputs:
    items, groups = values["items"], values["groups"]
    _check_size(len(items["name"]), len(groups))
    faults = _Faults()
    faults.repeats("items", items["name"], ("name",))
    faults.repeats("groups", groups, ())
    resources, limits = _resources(values["resources"], groups, faults)
    carrying, setup = (_from_demand if values["cost_form"] == "demand" else _from_coefficients)(items, faults)
    over, under = (_goals("items", items, side, groups, faults) for side in ("over", "under"))
    has_goal = (over.group != NO_GROUP) | (under.group != NO_GROUP)
    no_target = has_goal & np.isnan(items["cost_target"])
    faults.rows("items", no_target, ("cost_target",), _("This item has a goal, so it needs a cost target."))
    usage = _usage(items, resources.names, faults)
    _check_bounds(items, setup > 0, faults)
    no_demand = (items["lead_time"] > 0) & np.isnan(items["demand"]) & (setup > 0)
    faults.rows("items", no_demand, ("demand",), _("Enter the demand: the reorder point depends on it."))
    faults.finish()
    safety_stocks = np.where(setup > 0, _safety_stocks(items), 0.0)
    return Inputs(
        names=items["name"],
        descriptions=items["description"],
        suppliers=items["supplier"],
        catalogue=Catalogue(carrying, setup, np.nan_to_num(items["pack_size"]), usage, usage @ safety_stocks, limits),
        demand=np.where(setup > 0, items["demand"], 0.0),
        smallest=items["min_quantity"],
        largest=np.nan_to_num(items["max_quantity"], nan=np.inf),
        targets=items["cost_target"],
        over=over,
        under=under,
        lead_times=items["lead_time"],
        safety_stocks=safety_stocks,
        lacks_safety_data=(items["demand_sd"] > 0) & np.isnan(items["lead_time"] + items["service_level"]),
        resources=resources,
        groups=groups,
        chosen_run=values["chosen_run"],
    )


def _check_size(items: int, groups: int) -> None:
    if not items:
        raise InputError.at("items", _("Add at least one item."))
    runs = factorial(groups)
    if runs * items > MOST_QUANTITIES:
        message = _("{groups} groups make {runs} runs, and the limit for those is {most} items. Merge some groups.")
        raise InputError.at("groups", message.format(groups=groups, runs=runs, most=number(MOST_QUANTITIES // runs)))


def _from_demand(items: Values, faults: _Faults) -> tuple[np.ndarray, np.ndarray]:
    """The paper's C and Cs. An item with no demand needs no costs."""
    wanted = items["demand"] > 0
    as_amount, as_rate = ~np.isnan(items["holding_cost"]), ~np.isnan(items["holding_rate"])
    no_price = wanted & as_rate & ~as_amount & np.isnan(items["unit_price"])
    usual_form = "holding_rate" if as_rate.sum() > as_amount.sum() else "holding_cost"
    for wrong, key, message in (
        (np.isnan(items["demand"]), "demand", _("Enter the demand, or 0 for an item that is not ordered.")),
        (wanted & np.isnan(items["order_cost"]), "order_cost", _("Enter an order cost above 0.")),
        (wanted & ~as_amount & ~as_rate, usual_form, _("Enter a holding cost, or a holding rate and a price.")),
        (as_amount & as_rate, "holding_rate", _("Give a holding cost or a holding rate, not both.")),
        (no_price, "unit_price", _("Enter a price above 0: the holding rate is a percentage of it.")),
    ):
        faults.rows("items", wrong, (key,), message)
    holding = np.where(as_amount, items["holding_cost"], items["holding_rate"] * items["unit_price"])
    return np.where(wanted, holding / 2, 0.0), np.where(wanted, items["order_cost"] * items["demand"], 0.0)


def _from_coefficients(items: Values, faults: _Faults) -> tuple[np.ndarray, np.ndarray]:
    wanted = (items["setup"] != 0) & (items["demand"] != 0)
    for key in ("carrying", "setup"):
        faults.rows("items", wanted & np.isnan(items[key]), (key,), _("Enter both coefficients of this item's cost."))
    return np.where(wanted, items["carrying"], 0.0), np.where(wanted, items["setup"], 0.0)


def _resources(table: Values | None, groups: tuple[str, ...], faults: _Faults) -> tuple[Resources, np.ndarray]:
    if table is None:
        none = Goals(np.zeros(0, dtype=int), np.zeros(0))
        return Resources((), (), np.zeros(0, dtype=bool), none, none), np.zeros(0)
    faults.repeats("resources", table["name"], ("name",))
    over, under = (_goals("resources", table, side, groups, faults) for side in ("over", "under"))
    units = tuple(unit or "" for unit in table["unit"])
    return Resources(tuple(table["name"]), units, np.array(table["hard"], dtype=bool), over, under), table["limit"]


def _goals(key: str, table: Values, side: str, groups: tuple[str, ...], faults: _Faults) -> Goals:
    names = table[side]["group"]
    positions: dict[str | None, int] = {None: NO_GROUP, **{name: at for at, name in enumerate(groups)}}
    if not set(names) <= positions.keys():
        message = _("There is no priority group “{name}”. Add it to the groups, or choose another.")
        for row, name in enumerate(names):
            if name not in positions:
                faults.add((key, row, side, "group"), message.format(name=name[:60]))
    return Goals(np.array([positions.get(name, NO_GROUP) for name in names], dtype=int), table[side]["weight"])


def _usage(items: Values, resources: tuple[str, ...], faults: _Faults) -> np.ndarray:
    usage = np.zeros((len(resources), len(items["name"])))
    for name, amounts in items["usage"].items():
        if name in resources:
            usage[resources.index(name)] = amounts
        else:
            message = _("There is no resource “{name}”. Add it to the resources, or remove this amount.")
            faults.add(("items", int(np.argmax(amounts > 0)), "usage", name), message.format(name=name[:60]))
    return usage


def _check_bounds(items: Values, ordered: np.ndarray, faults: _Faults) -> None:
    smallest, largest, packs = items["min_quantity"], items["max_quantity"], items["pack_size"]
    crossed = largest < smallest
    faults.rows("items", crossed, ("max_quantity",), _("The largest order must be at least the smallest order."))
    no_fit = ordered & ~crossed & (pack_above(smallest, packs) > pack_below(largest, packs)) & (packs > 0)
    message = _("No whole number of packs lies between the smallest and the largest order.")
    faults.rows("items", no_fit, ("pack_size",), message)


def _safety_stocks(items: Values) -> np.ndarray:
    """z × deviation × √lead time, or 0 where one of the three is not given."""
    spread = items["demand_sd"] * np.sqrt(items["lead_time"])
    known = ~np.isnan(spread + items["service_level"])
    levels, positions = np.unique(items["service_level"][known], return_inverse=True)
    stocks = np.zeros(len(spread))
    stocks[known] = np.array(list(map(NormalDist().inv_cdf, levels.tolist())))[positions] * spread[known]
    return stocks
