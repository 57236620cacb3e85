"""Many items share limited resources, and the planner's goals are ranked."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from lotwise.buying.ahead import look_ahead
from lotwise.buying.presenting import ahead
from lotwise.core.checking import Values
from lotwise.core.description import Description, Figure
from lotwise.core.formatting import Words
from lotwise.core.progress import Progress
from lotwise.core.text import N_
from lotwise.core.units import Calendar
from lotwise.solvers.model import Evaluation, Model, Raw, calendar_of, time_unit_of
from lotwise.solvers.multi_item import own_plan, presenting, solver
from lotwise.solvers.multi_item.building import build
from lotwise.solvers.multi_item.fields import PLAN_FIELDS, SECTIONS
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.plans import Plan, judged
from lotwise.solvers.multi_item.presenting import output
from lotwise.solvers.multi_item.presenting.goals import own_verdicts
from lotwise.solvers.multi_item.result import Result
from lotwise.solvers.multi_item.time_unit import with_weights_scaled


class MultiItem(Model[Inputs, Result]):
    key = "multi_item"
    situation = N_("I buy many items, and want to know what to order from each supplier, within my space and money.")
    source = (
        "Fajar, Harahap and Badruzzaman, Penentuan EOQ Masalah Persediaan Multi-Item dengan Nonlinear Goal Programming"
    )
    assumptions = (
        N_("Each item sells at a steady average rate. The items of a supplier with terms are ordered together."),
        N_("A limit must hold one order of every item at once, on top of all safety stock."),
        N_("A higher goal is never given up for a lower one, whatever that costs."),
        N_("Safety stock comes from an item's sales, or from a typed deviation of demand that varies normally."),
    )
    sections = SECTIONS
    dials = frozenset({"stock_aim", "fill_rate", "stock_value"})
    plan_fields = PLAN_FIELDS

    def build(self, values: Values, calendar: Calendar, raw: Raw) -> Inputs:
        return build(values, calendar)

    def rebuild(self, values: Values, calendar: Calendar, raw: Raw, progress: Progress, last: Inputs | None) -> Inputs:
        return build(values, calendar, progress, last)

    def reused(self, inputs: Inputs, result: Result) -> Result:
        return replace(result, last_shown=result.shown(inputs))

    def settled(self, inputs: Inputs, result: Result) -> Inputs:
        return result.shown(inputs).inputs

    def solve(self, inputs: Inputs, progress: Progress) -> Result:
        with np.errstate(all="ignore"):
            return solver.solve(inputs, progress)

    def solve_after(self, inputs: Inputs, progress: Progress, last: Result, changed: set[str]) -> Result:
        before = last.last_shown.given.policy.aim if last.last_shown else None
        if changed and changed <= self.dials and before and before.by_money:
            with np.errstate(all="ignore"):
                return solver.solve(inputs, progress, last.cycles)
        return super().solve_after(inputs, progress, last, changed)

    def evaluate(self, inputs: Inputs, plan: Values) -> Evaluation:
        return own_plan.evaluate(inputs, plan["quantities"])

    def best_plan(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        return {"quantities": result.least_cost.plan.quantities.tolist()}

    def compared_plan(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        return {"quantities": result.chosen(inputs.chosen_run).plan.quantities.tolist()}

    def compared_figures(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        return presenting.compared_figures(inputs, result, words)

    def shown_figures(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        return presenting.shown_figures(inputs, result, words)

    def summary(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        return presenting.summary(inputs, result, words)

    def output(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        return output.output(inputs, result)

    def own_output(self, inputs: Inputs, result: Result, own: Evaluation) -> Mapping[str, Any]:
        if own.value is None:
            return own.output
        best = result.least_cost.plan
        # Shorter cycles than the plan's need less safety stock.
        return {**own.output, "saving": (own.value - best.total_cost) + (own.on_top - best.safety_stock_cost)}

    def describe(self, inputs: Inputs, result: Result, words: Words, own: Evaluation | None) -> Description:
        return presenting.describe(inputs, result, words, self._own(inputs, result, own)[1] if own else None)

    def own_remarks(self, inputs: Inputs, result: Result, own: Evaluation, words: Words) -> tuple[str, ...]:
        return own_verdicts(*self._own(inputs, result, own), words) if inputs.groups else ()

    def _own(self, inputs: Inputs, result: Result, own: Evaluation) -> tuple[Inputs, Plan]:
        quantities = np.array(own.plan["quantities"], dtype=float)
        inputs = own_plan.at_own_cycles(self.settled(inputs, result), quantities)
        return inputs, judged(inputs, quantities)

    def appendix(self, inputs: Inputs, result: Result, words: Words) -> Description | None:
        if not inputs.items.stock.counted.any():
            return None
        return ahead.describe(look_ahead(result.shown(inputs).today, date.today()), words)

    def warnings(self, inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
        return presenting.warnings(inputs, result, words)

    def in_time_unit(self, raw: Raw, unit: str) -> dict[str, Any]:
        return with_weights_scaled(super().in_time_unit(raw, unit), calendar_of(raw, unit).count(time_unit_of(raw)))


MODEL = MultiItem()
