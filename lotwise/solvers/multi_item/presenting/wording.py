"""Names and phrases that the sentences, tables and plots share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lotwise.core.formatting import number
from lotwise.core.text import _, ngettext
from lotwise.solvers.multi_item.inputs.building import Inputs
from lotwise.solvers.multi_item.solver import Run


@dataclass(frozen=True)
class Sentences(Sequence[str]):
    """A column of text that is written only as it is read."""

    length: int
    write: Callable[[int], str]

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, at: Any) -> Any:
        rows = range(self.length)[at]
        return self.write(rows) if isinstance(rows, int) else [self.write(row) for row in rows]


def run_name(run: Run) -> str:
    return " › ".join(run.order) or _("Least cost")


def amount_of(inputs: Inputs, resource: int, amount: float) -> str:
    return f"{number(amount)} {inputs.resources.units[resource]}".strip()


def order_sentence(quantity: float, reorder_point: float, days: float) -> str:
    """NaN stands for a reorder point or a time between orders that is not known."""
    if not quantity:
        return _("Not ordered: it has no demand")
    if np.isnan(days):
        return _("Order {quantity} at a time").format(quantity=number(quantity))
    count = number(days)
    cycle = ngettext("{count} day", "{count} days", 1 if count == "1" else 2).format(count=count)
    if np.isnan(reorder_point):
        return _("Order {quantity} about every {cycle}").format(quantity=number(quantity), cycle=cycle)
    sentence = _("Order {quantity} when stock falls to {point}, about every {cycle}")
    return sentence.format(quantity=number(quantity), point=number(reorder_point), cycle=cycle)
