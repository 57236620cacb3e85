"""Many items share limited resources, and the planner's goals are ranked."""

from typing import Any

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.description import Description, Figure
from lotwise.core.formatting import Words
from lotwise.core.progress import Progress
from lotwise.core.text import N_
from lotwise.core.units import Calendar
from lotwise.solvers.model import Evaluation, Model, Raw, calendar_of, time_unit_of
from lotwise.solvers.multi_item import own_plan, presenting, solver
from lotwise.solvers.multi_item.fields import PLAN_FIELDS, SECTIONS
from lotwise.solvers.multi_item.inputs.building import Inputs, build
from lotwise.solvers.multi_item.inputs.time_unit import with_weights_scaled
from lotwise.solvers.multi_item.plans import judged
from lotwise.solvers.multi_item.presenting import output
from lotwise.solvers.multi_item.solver import Result


class MultiItem(Model[Inputs, Result]):
    key = "multi_item"
    title = N_("Many items")
    situation = N_("My items share limited space or money, and some of my goals matter more than others.")
    source = (
        "Fajar, Harahap and Badruzzaman, Penentuan EOQ Masalah Persediaan Multi-Item dengan Nonlinear Goal Programming"
    )
    assumptions = (
        N_("Each item is ordered on its own, at a steady average demand and with no quantity discount."),
        N_("A resource must hold one order of every item at once, on top of all safety stock."),
        N_("A higher group of goals is never given up for a lower one, whatever that costs."),
        N_(
            "Safety stock assumes a fixed lead time, and demand that varies normally and independently from day to day."
        ),
    )
    sections = SECTIONS
    plan_fields = PLAN_FIELDS

    def build(self, values: Values, calendar: Calendar, raw: Raw) -> Inputs:
        return build(values, calendar)

    def solve(self, inputs: Inputs, progress: Progress) -> Result:
        with np.errstate(all="ignore"):
            return solver.solve(inputs, progress)

    def evaluate(self, inputs: Inputs, plan: Values) -> Evaluation:
        return own_plan.evaluate(inputs, plan["quantities"])

    def best_plan(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        return {"quantities": result.least_cost.plan.quantities.tolist()}

    def summary(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        return presenting.summary(inputs, result, words)

    def output(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        return output.output(inputs, result)

    def describe(self, inputs: Inputs, result: Result, words: Words, own: Evaluation | None) -> Description:
        plan = judged(inputs, np.array(own.plan["quantities"], dtype=float)) if own else None
        return presenting.describe(inputs, result, words, plan)

    def warnings(self, inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
        return presenting.warnings(inputs, result, words)

    def in_time_unit(self, raw: Raw, unit: str) -> dict[str, Any]:
        return with_weights_scaled(super().in_time_unit(raw, unit), calendar_of(raw, unit).count(time_unit_of(raw)))


MODEL = MultiItem()
