"""Many items as it was called when one `Inputs` held all its stages. That still stands in for a policy, or items."""

from collections.abc import Callable
from dataclasses import replace
from inspect import signature
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from lotwise.buying import classes, foreseeing, outlook, rule, turns
from lotwise.buying import top_ups as topping
from lotwise.buying.ahead import days_ahead
from lotwise.buying.dated import Dated
from lotwise.buying.faults import Faults
from lotwise.buying.items import read_items
from lotwise.buying.placing import Buying
from lotwise.buying.policy import StockPolicy
from lotwise.buying.presenting import breaks, columns, item_view, wording
from lotwise.buying.replay import policies
from lotwise.core.checking import Checker
from lotwise.core.names import name_key
from lotwise.core.periods import calendar_days
from lotwise.core.units import Calendar
from lotwise.solvers.multi_item import inputs as stages
from lotwise.solvers.multi_item.fields import SECTIONS
from lotwise.solvers.multi_item.presenting import suppliers
from lotwise.solvers.multi_item.result import shown_plan


def _taking(names: str, function: Callable[..., Any]) -> Callable[..., Any]:
    """`function` with these names for its first arguments."""
    now = list(signature(function).parameters.values())
    renamed = [each.replace(name=name) for name, each in zip(names.split(), now, strict=False)]
    old = signature(function).replace(parameters=renamed + now[len(renamed) :])

    def call(*arguments: Any, **named: Any) -> Any:
        return function(*old.bind(*arguments, **named).args)

    call.__signature__, call.__doc__ = old, function.__doc__  # type: ignore[attr-defined]
    return call


abc_classes, unsold_for_a_year, brought_forward = (
    _taking("inputs", each) for each in (classes.abc_classes, outlook.unsold_for_a_year, turns.brought_forward)
)
order_rule, rounded_points = (_taking("inputs", each) for each in (rule.order_rule, rule.rounded_points))
top_ups, order_values, shortfalls = (
    _taking("inputs", each) for each in (topping.top_ups, topping.order_values, topping.shortfalls)
)
choices, break_sentences, breaks_table, breaks_note = (
    _taking("inputs", each)
    for each in (breaks.choices, breaks.break_sentences, breaks.breaks_table, breaks.breaks_note)
)
label, named, shown_points = (
    _taking("inputs", each) for each in (wording.label, wording.named, item_view.shown_points)
)
some_named, item_columns = (_taking("inputs items", each) for each in (wording.some_named, columns.item_columns))
texts, following = _taking("title of_items items", columns.texts), _taking("plan inputs", policies.following)
simple_rule, supplier_key = _taking("inputs", policies.simple_rule), name_key


Policy = Buying


def cost_parts(inputs: Any, quantities: Any, at: Any = slice(None)) -> Any:
    return inputs.cost_parts(quantities, at)


def item_costs(inputs: Any, quantities: Any, at: Any = slice(None)) -> Any:
    return inputs.item_costs(quantities, at)


def cycle_times(inputs: Any, quantities: Any) -> Any:
    return inputs.cycle_times(quantities)


class DueNext(NamedTuple):
    """The rows of the items, soonest first; the days from the stock count; and the likely quantities."""

    items: np.ndarray
    days: np.ndarray
    quantities: np.ndarray


@np.errstate(all="ignore")
def due_next(order: Any) -> DueNext:
    """The first order within three years of each item that has no line today."""
    waiting = order.rule.ordered & order.policy.items.stock.counted & (order.quantities + order.suggested == 0)
    found = [Dated.none()]
    for day, (_demand, flows, _stock) in zip(range(3 * 365), days_ahead(order), strict=False):
        first = flows.placed.of(waiting[flows.placed.items])
        found.append(first._replace(days=np.full(len(first.days), float(day))))
        waiting[first.items] = False
        if not waiting.any():
            break
    days, items, quantities = Dated.joined(*found)
    return DueNext(items, days, quantities)


def days_to_turns(inputs: Any) -> Any:
    cycles = calendar_days(inputs.supplier_cycles, inputs.calendar)
    return np.maximum(np.round(cycles) - turns.days_since_orders(inputs.items), 0.0)


def what_to_do(inputs: Any, plan: Any, words: Any) -> Any:
    return item_view.what_to_do(inputs, plan.quantities, words)


def item_sentences(inputs: Any, result: Any, item: int, words: Any) -> Any:
    inputs, run = shown_plan(inputs, result)
    return item_view.item_sentences(inputs.policy, run.plan.quantities, item, words)


def sales_plot(inputs: Any, result: Any, item: int, words: Any) -> Any:
    return item_view.sales_plot(shown_plan(inputs, result)[0].policy, item)


def cost_plot(inputs: Any, result: Any, item: int, words: Any) -> Any:
    inputs, run = shown_plan(inputs, result)
    return cost_curve(inputs, run.plan, item, words) if inputs.ordered[item] else None


def cost_curve(inputs: Any, plan: Any, item: int, words: Any, own: Any = None) -> Any:
    return item_view.cost_curve(inputs.policy, plan.quantities, item, words, own and own.quantities)


def suppliers_table(order: Any, plan: Any, words: Any) -> Any:
    """An order no longer knows the limits, so this table has no columns for them."""
    none = SimpleNamespace(names=(), units=())
    bare: Any = SimpleNamespace(policy=order.policy, items=order.policy.items, resources=none, usage=())
    return suppliers.supplier_totals(bare, order, plan, words)


def read_demand(values: Any, items: Any, calendar: Calendar, faults: Faults) -> Any:
    return foreseeing.read_demand({**values, "items": items}, calendar, faults)


def read_parts(values: Any, calendar: Calendar, faults: Faults) -> dict[str, Any]:
    items = read_items(values, calendar, faults)
    kept = "calendar review_every units order_costs holding_costs holding_follows_price min_quantities max_quantities"
    return {key: getattr(items, key) for key in f"{kept} shelf_lives breaks terms stock".split()} | {
        "simple_rule_cover": values["simple_rule_cover"],
        "outlook": foreseeing.read_demand(values, calendar, faults),
        "supplier_cycles": np.zeros(len(items.terms.names)),
        "conflicts": np.zeros(len(items), dtype=bool),
    }


class _AnyInputs(type):
    def __instancecheck__(cls, instance: Any) -> bool:
        return isinstance(instance, stages.Inputs)


class Inputs(metaclass=_AnyInputs):
    """Makes today's `Inputs`, for items with no stock, sales or terms."""

    ordered, reorder_points, safety_stock_cost = (
        StockPolicy.ordered,
        StockPolicy.reorder_points,
        StockPolicy.safety_stock_cost,
    )

    def __new__(  # type: ignore[no-untyped-def]
        cls, names, descriptions, suppliers, catalogue, demand, smallest, largest, targets, over, under,  # noqa: ANN001
        lead_times, safety_stocks, lacks_safety_data, resources, groups, chosen_run,  # noqa: ANN001
    ) -> Any:  # fmt: skip
        rows = [{"name": name, "supplier": of} for name, of in zip(names, suppliers, strict=True)]
        values = Checker(Calendar()).sections(SECTIONS, {"items": rows})
        given = {"descriptions": descriptions, "packs": catalogue.packs, "lead_times": lead_times}
        items = replace(
            read_items(values, Calendar(), Faults()), min_quantities=smallest, max_quantities=largest, **given
        )
        outlook = read_demand(values, values["items"], Calendar(), Faults())
        policy = StockPolicy(
            items, outlook, demand, catalogue.carrying, catalogue.setup, np.zeros(len(items.terms.names))
        )
        points = np.nan_to_num(demand * lead_times) + safety_stocks
        vars(policy).update(_covered=(points, safety_stocks))
        return stages.Inputs(
            policy, catalogue.usage, catalogue.limits, targets, over, under, resources, groups, chosen_run
        )
