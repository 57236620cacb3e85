"""From values that are each in range to `Inputs`, or to what does not fit together."""

from math import factorial
from typing import Any

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.core.units import Calendar
from lotwise.solvers.multi_item.catalogue import Catalogue, pack_above, pack_below
from lotwise.solvers.multi_item.inputs.checked import NO_GROUP, Goals, Inputs, Resources, read_parts
from lotwise.solvers.multi_item.inputs.faults import Faults

__all__ = ["MOST_QUANTITIES", "NO_GROUP", "Goals", "Inputs", "Resources", "build"]

MOST_QUANTITIES = 5_000_000
"""The limit on runs times items."""


def build(values: Values, calendar: Calendar | None = None) -> Inputs:
    items, groups = _with_defaults(values["items"], values["defaults"] or {}), values["groups"]
    _check_size(len(items["name"]), len(groups))
    faults = Faults()
    faults.repeats("items", items["name"], ("name",))
    faults.repeats("groups", groups, ())
    resources, limits = _resources(values["resources"], groups, faults)
    parts = read_parts({**values, "items": items}, calendar or Calendar(), faults)
    terms, outlook = parts["terms"], parts["outlook"]
    in_cycles = terms.by_item(terms.given, False) | (values["review_every"] > 0)
    if values["cost_form"] == "demand":
        wanted, carrying, setup = _from_demand(items, parts, in_cycles, faults)
    else:
        wanted, carrying, setup = _from_coefficients(items, outlook.rates, faults)
    over, under = (_goals("items", items, side, groups, faults) for side in ("over", "under"))
    has_goal = (over.group != NO_GROUP) | (under.group != NO_GROUP)
    no_target = has_goal & np.isnan(items["cost_target"])
    faults.rows("items", no_target, ("cost_target",), _("This item has a goal, so it needs a cost target."))
    usage = _usage(items, resources, wanted, faults)
    _check_bounds(items, wanted, faults)
    _check_terms(items, parts, wanted, in_cycles, faults)
    faults.finish()
    varies = (items["demand_sd"] > 0) | (items["lead_time_sd"] > 0) | (outlook.has_sales & np.isnan(items["demand_sd"]))
    return Inputs(
        names=items["name"],
        descriptions=items["description"],
        suppliers=items["supplier"],
        catalogue=Catalogue(carrying, setup, np.nan_to_num(items["pack_size"]), usage, np.zeros(len(limits)), limits),
        demand=np.where(wanted, outlook.rates, 0.0),
        smallest=parts["min_quantities"],
        largest=parts["max_quantities"],
        targets=items["cost_target"],
        over=over,
        under=under,
        lead_times=items["lead_time"],
        safety_stocks=np.zeros(len(wanted)),
        lacks_safety_data=varies & np.isnan(items["lead_time"] + items["service_level"]),
        resources=resources,
        groups=groups,
        chosen_run=values["chosen_run"],
        **parts,
    ).at_shortest_cycles()


def _with_defaults(items: Values, defaults: Values) -> Values:
    filled = dict(items)
    for key, value in defaults.items():
        if value is not None:
            empty = np.isnan(items[key]) & (np.isnan(items["holding_cost"]) if key == "holding_rate" else True)
            filled[key] = np.where(empty, value, items[key])
    return filled


def _check_size(items: int, groups: int) -> None:
    if not items:
        raise InputError.at("items", _("Add at least one item."))
    runs = factorial(groups)
    if runs * items > MOST_QUANTITIES:
        message = _("{groups} groups make {runs} runs, and the limit for those is {most} items. Merge some groups.")
        raise InputError.at("groups", message.format(groups=groups, runs=runs, most=number(MOST_QUANTITIES // runs)))


def _from_demand(
    items: Values, parts: dict[str, Any], in_cycles: np.ndarray, faults: Faults
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Which items are ordered, and the paper's C and Cs. An item with no demand needs no costs."""
    demand, order_costs = parts["outlook"].rates, parts["order_costs"]
    wanted = demand > 0
    # Beside items with sales, one with none has not sold yet. A warning names it.
    no_demand = np.isnan(demand) & (parts["outlook"].history is None)
    # With no cost and no cycle, the best order would be endlessly small.
    no_order_cost = wanted & (np.isnan(order_costs) | ((order_costs == 0) & ~in_cycles))
    as_amount, as_rate = ~np.isnan(items["holding_cost"]), ~np.isnan(items["holding_rate"])
    no_price = wanted & as_rate & ~as_amount & np.isnan(items["unit_price"])
    usual_form = "holding_rate" if as_rate.sum() > as_amount.sum() else "holding_cost"
    for wrong, key, message in (
        (no_demand, "demand", _("Enter the demand, or 0 for an item that is not ordered.")),
        (no_order_cost, "order_cost", _("Enter an order cost above 0, for this item or for its supplier.")),
        (wanted & ~as_amount & ~as_rate, usual_form, _("Enter a holding cost, or a holding rate and a price.")),
        (as_amount & as_rate, "holding_rate", _("Give a holding cost or a holding rate, not both.")),
        (no_price, "unit_price", _("Enter a price above 0: the holding rate is a percentage of it.")),
    ):
        faults.rows("items", wrong, (key,), message)
    return wanted, np.where(wanted, parts["holding_costs"] / 2, 0.0), np.where(wanted, order_costs * demand, 0.0)


def _from_coefficients(items: Values, demand: np.ndarray, faults: Faults) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    wanted = (items["setup"] != 0) & (demand != 0)
    for key in ("carrying", "setup"):
        faults.rows("items", wanted & np.isnan(items[key]), (key,), _("Enter both coefficients of this item's cost."))
    return wanted, np.where(wanted, items["carrying"], 0.0), np.where(wanted, items["setup"], 0.0)


def _resources(table: Values | None, groups: tuple[str, ...], faults: Faults) -> tuple[Resources, np.ndarray]:
    if table is None:
        none = Goals(np.zeros(0, dtype=int), np.zeros(0))
        return Resources((), (), np.zeros(0, dtype=bool), none, none), np.zeros(0)
    faults.repeats("resources", table["name"], ("name",))
    over, under = (_goals("resources", table, side, groups, faults) for side in ("over", "under"))
    units = tuple(unit or "" for unit in table["unit"])
    budgets = tuple(row for row, counts in enumerate(table["counts"]) if counts == "value")
    hard = np.array(table["hard"], dtype=bool)
    return Resources(tuple(table["name"]), units, hard, over, under, budgets), table["limit"]


def _goals(key: str, table: Values, side: str, groups: tuple[str, ...], faults: Faults) -> Goals:
    names = table[side]["group"]
    positions: dict[str | None, int] = {None: NO_GROUP, **{name: at for at, name in enumerate(groups)}}
    if not set(names) <= positions.keys():
        message = _("There is no priority group “{name}”. Add it to the groups, or choose another.")
        for row, name in enumerate(names):
            if name not in positions:
                faults.add((key, row, side, "group"), message.format(name=name[:60]))
    return Goals(np.array([positions.get(name, NO_GROUP) for name in names], dtype=int), table[side]["weight"])


def _usage(items: Values, resources: Resources, ordered: np.ndarray, faults: Faults) -> np.ndarray:
    usage = np.zeros((len(resources.names), len(items["name"])))
    for name, amounts in items["usage"].items():
        if name in resources.names:
            usage[resources.names.index(name)] = amounts
        else:
            message = _("There is no resource “{name}”. Add it to the limits, or remove this amount.")
            faults.add(("items", int(np.argmax(amounts > 0)), "usage", name), message.format(name=name[:60]))
    no_price = np.isnan(items["unit_price"])
    for row in resources.budgets:
        usage[row] = np.where(no_price, usage[row], items["unit_price"])
        message = _("Enter a price: {resource} counts the value of the stock.").format(resource=resources.names[row])
        faults.rows("items", ordered & (usage[row] == 0), ("unit_price",), message)
    return usage


def _check_bounds(items: Values, ordered: np.ndarray, faults: Faults) -> None:
    smallest, largest, packs = items["min_quantity"], items["max_quantity"], items["pack_size"]
    crossed = largest < smallest
    faults.rows("items", crossed, ("max_quantity",), _("The largest order must be at least the smallest order."))
    no_fit = ordered & ~crossed & (pack_above(smallest, packs) > pack_below(largest, packs)) & (packs > 0)
    message = _("No whole number of packs lies between the smallest and the largest order.")
    faults.rows("items", no_fit, ("pack_size",), message)


def _check_terms(
    items: Values, parts: dict[str, Any], ordered: np.ndarray, in_cycles: np.ndarray, faults: Faults
) -> None:
    no_demand = ordered & np.isnan(parts["outlook"].rates)
    timed = (items["lead_time"] > 0) | in_cycles | parts["stock"].counted
    faults.rows("items", no_demand & timed, ("demand",), _("Enter the demand: the reorder point depends on it."))
    has_terms = parts["breaks"].given | ~np.isnan(items["shelf_life"])
    message = _("Enter the demand: price breaks and shelf life depend on it.")
    faults.rows("items", no_demand & has_terms, ("demand",), message)
    no_price = ordered & np.isnan(items["unit_price"]) & (parts["terms"].by_item(parts["terms"].min_values, 0) > 0)
    faults.rows("items", no_price, ("unit_price",), _("Enter a price: the supplier has a minimum order value."))
