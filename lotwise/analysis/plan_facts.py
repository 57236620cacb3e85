"""What an answer for many items says of the items one by one, for setting goals and showing beside the inputs."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from lotwise.buying.classes import abc_classes
from lotwise.buying.suppliers import NO_SUPPLIER
from lotwise.core.names import name_key
from lotwise.core.rounding import pack_above, pack_below
from lotwise.solvers.answer import Answer
from lotwise.solvers.multi_item.inputs import NO_GROUP, Inputs
from lotwise.solvers.multi_item.result import shown_plan

_SAME_MARGIN = 2e-4
"""Targets are stored with five digits, so one margin gives ratios this far apart."""


class PlanFacts:
    """Of the plan that is shown. Lists of rows ascend."""

    def __init__(self, answer: Answer) -> None:
        self.answer = answer
        self.inputs, run = shown_plan(answer.inputs, answer.result)
        self.plan = run.plan

    @cached_property
    def ordered(self) -> list[int]:
        return np.flatnonzero(self.inputs.policy.ordered).tolist()

    @cached_property
    def classes(self) -> np.ndarray:
        return abc_classes(self.inputs.policy)

    @cached_property
    def class_names(self) -> list[str]:
        return [name for name in "ABC" if (self.classes == name).any()]

    def of_class(self, name: str) -> list[int]:
        return np.flatnonzero(self.classes == name).tolist()

    @cached_property
    def suppliers(self) -> list[str]:
        """Those that have items, by name."""
        names = self.inputs.items.terms.names
        return sorted((names[at] for at, rows in enumerate(self._by_supplier) if rows.size), key=name_key)

    def supplier_at(self, name: str) -> int | None:
        return self._positions.get(name_key(name))

    def supplier_of(self, row: int) -> str:
        at = self.inputs.items.terms.of_item[row]
        return "" if at == NO_SUPPLIER else self.inputs.items.terms.names[at]

    def of_supplier(self, name: str, *, ordered: bool = False) -> list[int]:
        if (at := self.supplier_at(name)) is None:
            return []
        rows = self._by_supplier[at]
        return (rows[self.inputs.policy.ordered[rows]] if ordered else rows).tolist()

    def forecast(self, row: int) -> float | None:
        """To four digits: no forecast knows more."""
        return float(f"{self.inputs.policy.demand[row]:.4g}") if self.inputs.policy.outlook.has_sales[row] else None

    @cached_property
    def has_fractions(self) -> bool:
        return bool(((self.inputs.catalogue.packs == 0) & self.inputs.policy.ordered).any())

    @cached_property
    def loads(self) -> dict[str, float]:
        return dict(zip(self.inputs.resources.names, self.plan.loads.tolist(), strict=True))

    @cached_property
    def stock_value(self) -> float | None:
        """What a budget would count: one order of every item, and all safety stock. None where a price is missing."""
        values = (self.plan.quantities + self.inputs.policy.safety_stocks) * self.inputs.items.unit_prices
        total = float(values[self.inputs.policy.ordered].sum())
        return total if total > 0 else None

    @property
    def round_budget(self) -> float | None:
        """The stock's value, up to two digits, as a budget to start from."""
        if self.stock_value is None:
            return None
        step = 10.0 ** np.floor(np.log10(self.stock_value) - 1)
        return float(f"{np.ceil(self.stock_value / step) * step:.3g}")

    def limits_for_shorter_cycles(self) -> list[int]:
        """The limits with a goal that no run keeps at the plan's cycles, and that the shortest cycles would keep."""
        resources, limits = self.inputs.resources, self.inputs.catalogue.limits
        now, shortest = (
            each.catalogue.loads(np.where(each.policy.ordered, pack_above(each.smallest, each.catalogue.packs), 0.0))
            for each in (self.inputs, self.answer.inputs)
        )
        return np.flatnonzero((resources.over.group != NO_GROUP) & (now > limits) & (shortest <= limits)).tolist()

    @cached_property
    def costs(self) -> np.ndarray:
        return self.inputs.policy.item_costs(self.plan.quantities)

    @cached_property
    def least_costs(self) -> np.ndarray:
        with np.errstate(all="ignore"):
            return np.where(self.inputs.policy.ordered, _least_costs(self.inputs), 0.0)

    def targets_at(self, rows: Sequence[int], margin: float) -> list[float]:
        return (self.least_costs[rows] * (1 + margin)).tolist()

    def margin(self, rows: Sequence[int], targets: Sequence[float]) -> float | None:
        """The share by which all these targets lie above the least costs; None where there is no one such share."""
        least = self.least_costs[rows]
        if not least.any():
            return None
        ratios = np.array(targets, dtype=float)[least > 0] / least[least > 0]
        alike = ratios.min() >= 1 - 1e-9 and np.ptp(ratios) <= _SAME_MARGIN * ratios.max()
        return abs(round(float(ratios.min()) - 1, 3)) if alike else None

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name_key(name): at for at, name in enumerate(self.inputs.items.terms.names)}

    @cached_property
    def _by_supplier(self) -> list[np.ndarray]:
        terms = self.inputs.items.terms
        rows = np.argsort(terms.of_item, kind="stable")
        return np.split(rows, np.searchsorted(terms.of_item[rows], np.arange(len(terms.names))))[1:]


def _least_costs(inputs: Inputs) -> np.ndarray:
    """Of each item with no shared limit. Within one price its cost is convex, so the best pack is beside the bottom."""
    catalogue, breaks, packs = inputs.catalogue, inputs.items.breaks, inputs.catalogue.packs
    first = pack_above(inputs.smallest, packs)
    last = np.where(np.isfinite(inputs.largest), pack_below(inputs.largest, packs), np.inf)
    least = np.full(len(packs), np.inf)
    for start, price, surcharge in zip(breaks.tier_starts.T, breaks.tier_prices.T, breaks.surcharges.T, strict=True):
        carrying = catalogue.carrying * np.where(
            breaks.given & inputs.items.holding_follows_price, price / breaks.unit_prices, 1
        )
        bottom = np.sqrt((catalogue.setup + np.nan_to_num(inputs.policy.demand) * surcharge) / carrying)
        bottom = np.maximum(bottom, np.where(np.isfinite(start), start, 0))
        for rounded in (pack_below(bottom, packs), pack_above(bottom, packs)):
            least = np.fmin(least, inputs.policy.item_costs(np.clip(rounded, first, last)))
    return least
