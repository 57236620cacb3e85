"""Rising demand: Models 1 to 4, with times as fractions of the horizon H, and no closing order."""

from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np

from lotwise.core.description import Axis, Column, Description, Plot, Series, Style, Table
from lotwise.core.errors import InputError, UserError
from lotwise.core.fields import Kind
from lotwise.core.formatting import number
from lotwise.core.progress import no_progress
from lotwise.core.text import _
from lotwise.papers.printed import printed, with_printed
from lotwise.solvers.answer import Answer
from lotwise.solvers.demand_trend.costing import Plan, TrendCycles
from lotwise.solvers.demand_trend.inputs import POLICIES, Inputs
from lotwise.solvers.demand_trend.own_plan import own_plan
from lotwise.solvers.demand_trend.solver import ends_of
from lotwise.solvers.schedules.newton import polish

_COUNTS = np.arange(2, 31)
_EXAMPLE = (20, 90, 1, 7, 2, 1)
_MOST_SHOWN = 200


def describe(answer: Answer) -> Description:
    inputs: Inputs = replace(answer.inputs, charge_closing_order=False)
    if not (inputs.demand.is_line and inputs.shortage_cost) or inputs.opening_stock:
        raise UserError(_("The paper needs demand on a straight line, a shortage cost above 0, and no opening stock."))
    length, first = inputs.horizon.length, inputs.demand.opening[0]
    given = (
        first,
        (inputs.demand.closing[0] - first) / length,
        length,
        inputs.holding_cost,
        inputs.shortage_cost,
        inputs.order_cost,
    )
    papers = printed("demand_trend") if np.allclose(given, _EXAMPLE) else [{}] * len(POLICIES)
    names, cycles = [_("Model {number}").format(number=at + 1) for at in range(len(POLICIES))], TrendCycles(inputs)
    guesses = [
        (ends, cycles.first_guess(ends, int(count))) for ends in map(ends_of, POLICIES.values()) for count in _COUNTS
    ]
    costs = np.reshape([found.cost for found in polish(cycles, guesses, no_progress)], (len(POLICIES), -1))
    plans = list(answer.result.policies.values())
    totals = [plan.total_cost - inputs.order_cost * plan.has_closing_order for plan in plans]
    tables = [_costs_table(names, costs, papers)]
    for at, (name, plan, paper) in enumerate(zip(names, plans, papers, strict=True)):
        tables.append(_schedule_table(inputs, f"{name}: tᵢ*, sᵢ*", plan, paper, at))
    curves = [Series(name, _COUNTS, row) for name, row in zip(names, costs, strict=True)]
    curves.append(Series("m*", [plan.orders for plan in plans], totals, Style.BEST))
    results = (
        f"{name}: m* = {plan.orders}, C = {number(total, 4)}."
        for name, plan, total in zip(names, plans, totals, strict=True)
    )
    symbols = ", ".join(f"{symbol} = {number(value)}" for symbol, value in zip("abHhso", given, strict=True))
    return Description(
        " ".join(results),
        _own_sentence(inputs, answer) or f"f(t) = a + bt; {symbols}.",
        notes=(_("As in the paper, C leaves out the order that fills the last backlog of Models 2 and 4."),),
        plots=(Plot("paper_costs", "C(m)", Axis("m", Kind.COUNT), Axis("C"), tuple(curves)),),
        tables=tuple(tables),
    )


def _costs_table(names: list[str], costs: np.ndarray, papers: list[dict[str, Any]]) -> Table:
    rows = zip(names, costs, papers, strict=True)
    columns = [column for name, row, paper in rows for column in with_printed(name, row, paper.get("costs"), 4)]
    note = _(
        "Tables 2, 5, 8 and 11. Table 5 from m = 21 to 29, and Table 11 from m = 11, repeat other tables by mistake."
    )
    return Table("paper_costs", "C(m)", (Column("m", _COUNTS, Kind.COUNT), *columns), note=note if papers[0] else "")


def _schedule_table(inputs: Inputs, title: str, plan: Plan, paper: dict[str, Any], model: int) -> Table:
    times, stockouts = (each[:_MOST_SHOWN] / inputs.horizon.length for each in (plan.order_times, plan.stockout_times))
    columns, note = [Column("i", np.arange(1, len(times) + 1), Kind.COUNT)], ""
    for symbol, values, in_print in zip_longest(("tᵢ/H", "sᵢ/H"), (times, stockouts), paper.get("best", ())):
        columns += with_printed(symbol, values, in_print, 4)
    if paper:
        altered = _("{symbol}, altered")
        columns += [
            Column(altered.format(symbol=symbol), values, decimals=4)
            for symbol, values in zip("ts", paper["altered"], strict=True)
        ]
        try:
            own = own_plan(
                inputs, {"orders": None, "order_times": paper["altered"][0], "stockout_times": paper["altered"][1]}
            )
            verdict = _("By the paper's own formula it is {cost}.").format(cost=number(own.total_cost, 4))
        except InputError:
            verdict = _("It cannot be carried out: a stock-out lies outside its own cycle.")
        told = _("Tables {best} and {altered}. The altered schedule is printed with C = {cost}.")
        note = (
            f"{told.format(best=3 * model + 1, altered=3 * model + 3, cost=number(paper['altered_cost'], 4))} {verdict}"
        )
    return Table(f"paper_model_{model + 1}", title, tuple(columns), note=note)


def _own_sentence(inputs: Inputs, answer: Answer) -> str:
    if not (own := answer.own):
        return ""
    if own.value is None:
        return own.violations[0]
    cost = answer.model.evaluate(inputs, own.plan).value
    return _("Your schedule: C = {cost}.").format(cost=number(cost or 0, 4))
