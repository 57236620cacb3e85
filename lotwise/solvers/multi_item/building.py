"""From values that are each in range to `Inputs`, or to what does not fit together."""

from math import factorial

import numpy as np

from lotwise.buying.demand import Demand
from lotwise.buying.faults import Faults
from lotwise.buying.foreseeing import read_demand
from lotwise.buying.items import Items, read_items, with_defaults
from lotwise.buying.money.aim import read_aim
from lotwise.buying.policy import StockPolicy
from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.formatting import number
from lotwise.core.progress import Progress, no_progress
from lotwise.core.rounding import pack_above, pack_below
from lotwise.core.text import _
from lotwise.core.units import Calendar
from lotwise.solvers.multi_item.inputs import NO_GROUP, Goals, Resources
from lotwise.solvers.multi_item.inputs import Inputs as Built

MOST_QUANTITIES = 5_000_000
"""The limit on runs times items."""


def build(
    values: Values, calendar: Calendar | None = None, progress: Progress = no_progress, last: Built | None = None
) -> Built:
    """Items, then their demand, then the stock policy. `last` spares work, and never changes the outcome."""
    values, calendar, faults = with_defaults(values), calendar or Calendar(), Faults()
    table, groups = values["items"], values["groups"]
    _check_size(len(table["name"]), len(groups))
    faults.repeats("items", table["name"], ("name",))
    faults.repeats("groups", groups, ())
    resources, limits = _resources(values["resources"], groups, faults)
    items = read_items(values, calendar, faults)
    outlook = read_demand(values, calendar, faults, progress, last.policy.outlook if last else None)
    if values["cost_form"] == "demand":
        wanted, carrying, setup = _from_demand(table, items, outlook, faults)
    else:
        wanted, carrying, setup = _from_coefficients(table, np.where(items.bought, outlook.rates, 0.0), faults)
    over, under = (_goals("items", table, side, groups, faults) for side in ("over", "under"))
    has_goal = (over.group != NO_GROUP) | (under.group != NO_GROUP)
    no_target = has_goal & np.isnan(table["cost_target"])
    faults.rows("items", no_target, ("cost_target",), _("This item has a goal, so it needs a cost target."))
    usage = _usage(table, resources, wanted, faults)
    _check_bounds(table, wanted, faults)
    _check_terms(items, outlook, wanted, faults)
    aim = read_aim(values, faults)
    faults.finish()
    policy = StockPolicy(items, outlook, np.where(wanted, outlook.rates, 0.0), carrying, setup, items.terms.every, aim)
    goals = table["cost_target"], over, under, resources, groups, values["chosen_run"]
    return Built(policy.at_shortest_cycles(), usage, limits, *goals, values["simple_rule_cover"])


def _check_size(items: int, groups: int) -> None:
    if not items:
        raise InputError.at("items", _("Add at least one item."))
    runs = factorial(groups)
    if runs * items > MOST_QUANTITIES:
        message = _("{groups} groups make {runs} runs, and the limit for those is {most} items. Merge some groups.")
        raise InputError.at("groups", message.format(groups=groups, runs=runs, most=number(MOST_QUANTITIES // runs)))


def _from_demand(
    items: Values, checked: Items, outlook: Demand, faults: Faults
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Which items are ordered, and the paper's C and Cs. An item with no demand needs no costs."""
    demand, order_costs = outlook.rates, checked.order_costs
    wanted = (demand > 0) & checked.bought
    # Beside items with sales, one with none has not sold yet. A warning names it.
    no_demand = np.isnan(demand) & (outlook.history is None) & checked.bought
    # With no cost and no cycle, the best order would be endlessly small.
    no_order_cost = wanted & (np.isnan(order_costs) | ((order_costs == 0) & ~checked.in_cycles))
    as_amount, as_rate = ~np.isnan(items["holding_cost"]), ~np.isnan(items["holding_rate"])
    no_price = wanted & as_rate & ~as_amount & np.isnan(items["unit_price"])
    usual_form = "holding_rate" if as_rate.sum() > as_amount.sum() else "holding_cost"
    for wrong, key, message in (
        (no_demand, "demand", _("Enter the demand, or 0 for an item that is not ordered.")),
        (no_order_cost, "order_cost", _("Enter an order cost above 0, for this item or for its supplier.")),
        (wanted & ~as_amount & ~as_rate, usual_form, _("Enter a holding cost, or a holding rate and a price.")),
        (as_amount & as_rate & checked.bought, "holding_rate", _("Give a holding cost or a holding rate, not both.")),
        (no_price, "unit_price", _("Enter a price above 0: the holding rate is a percentage of it.")),
    ):
        faults.rows("items", wrong, (key,), message)
    return wanted, np.where(wanted, checked.holding_costs / 2, 0.0), np.where(wanted, order_costs * demand, 0.0)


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


def _check_terms(items: Items, outlook: Demand, ordered: np.ndarray, faults: Faults) -> None:
    no_demand = ordered & np.isnan(outlook.rates)
    timed = (items.lead_times > 0) | items.in_cycles | items.stock.counted
    faults.rows("items", no_demand & timed, ("demand",), _("Enter the demand: the reorder point depends on it."))
    has_terms = items.breaks.given | np.isfinite(items.shelf_lives)
    message = _("Enter the demand: price breaks and shelf life depend on it.")
    faults.rows("items", no_demand & has_terms, ("demand",), message)
    no_price = ordered & np.isnan(items.unit_prices) & (items.terms.by_item(items.terms.min_values, 0) > 0)
    faults.rows("items", no_price, ("unit_price",), _("Enter a price: the supplier has a minimum order value."))
