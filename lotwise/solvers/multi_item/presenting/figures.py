"""The result in a few figures."""

import numpy as np

from lotwise.buying.outlook import idle_stock
from lotwise.core.description import Figure
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.text import _
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.presenting.goals import goals_met, in_use
from lotwise.solvers.multi_item.result import Result, todays_order


def summary(inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
    cheapest, chosen = result.least_cost.plan, result.chosen(inputs.chosen_run)
    return (
        _rate(words, "total_cost", _("Least total cost") if inputs.groups else _("Total cost"), cheapest.total_cost),
        _units(cheapest.quantities),
        _rate(words, "saving", _("Saving"), result.saving),
        _rate(words, "chosen_cost", _("Cost of the chosen plan"), chosen.plan.total_cost if inputs.groups else None),
        _price_of_goals(inputs, result, words),
        *_misses(inputs, chosen.plan.scores),
    )


def compared_figures(inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
    """Of the plan that is shown. The cost counts the safety stock, which differs from one scenario to the next."""
    plan = result.chosen(inputs.chosen_run).plan
    return (
        _rate(words, "total_cost", _("Total cost"), plan.cost_with_safety_stock),
        _units(plan.quantities),
        _rate(words, "saving", _("Saving"), result.saving),
        _rate(words, "safety_stock_cost", _("Of which safety stock"), plan.safety_stock_cost or None),
        _rate(words, "purchase_cost", _("Purchases"), plan.purchase_cost or None),
        _price_of_goals(inputs, result, words),
        *_misses(inputs, plan.scores),
    )


def shown_figures(inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
    """What a manager asks first: the money today, the money in a year, and the risks."""
    plan, today = result.chosen(inputs.chosen_run).plan, []
    cost, _quantity, saving, _safety_stock, purchases, price, *_others = compared_figures(inputs, result, words)
    if inputs.items.stock.counted.any():
        order = todays_order(inputs, result)
        idle = float(np.nansum(idle_stock(order).values))
        today = [
            Figure("order_value", words.money_title(_("Today's order")), order.value or None, Kind.MONEY),
            Figure("urgent", _("Items running out"), int(order.urgent.sum()), Kind.COUNT),
            Figure("idle_stock", words.money_title(_("Excess and dead stock")), idle or None, Kind.MONEY),
        ]
    if plan.safety_stock_cost:
        cost = _rate(words, cost.key, _("Cost with safety stock"), cost.value)
    met = int(goals_met(inputs, plan.scores).sum()) if in_use(inputs).any() else None
    return (
        *today,
        cost,
        price if price.value else saving,
        purchases,
        Figure("goals_met", _("Goals met"), met, Kind.COUNT),
    )


def _rate(words: Words, key: str, title: str, value: float | None) -> Figure:
    return Figure(key, words.money_title(title, rate=True), value, Kind.MONEY)


def _units(quantities: np.ndarray) -> Figure:
    return Figure("total_quantity", _("Units in one order of every item"), float(quantities.sum()), Kind.QUANTITY)


def _price_of_goals(inputs: Inputs, result: Result, words: Words) -> Figure:
    price = result.price_of_goals(result.chosen(inputs.chosen_run)) if inputs.groups else None
    return _rate(words, "price_of_goals", _("Added by the goals"), price)


def _misses(inputs: Inputs, scores: np.ndarray) -> list[Figure]:
    return [
        Figure(f"score:{goal}", _("{goal} missed by").format(goal=goal), float(score))
        for goal, score in zip(inputs.groups, scores, strict=True)
    ]
