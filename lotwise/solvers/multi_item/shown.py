"""The plan that the planner has chosen to see."""

from lotwise.solvers.multi_item.inputs.building import Inputs
from lotwise.solvers.multi_item.solver import Result, Run


def shown_plan(inputs: Inputs, result: Result) -> tuple[Inputs, Run]:
    """The inputs at the cycles that every run keeps, and the chosen run."""
    return inputs.with_cycles(result.cycles), result.chosen(inputs.chosen_run)
