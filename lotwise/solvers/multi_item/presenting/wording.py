"""Names for runs, and amounts of resources."""

from lotwise.core.formatting import Words, number
from lotwise.core.text import _
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.result import Run


def run_name(run: Run) -> str:
    return " › ".join(run.order) or _("Least cost")


def amount_of(inputs: Inputs, resource: int, amount: float, words: Words | None = None) -> str:
    if words and resource in inputs.resources.budgets and not inputs.resources.units[resource]:
        return words.money(amount)
    return f"{number(amount)} {inputs.resources.units[resource]}".strip()
