"""The least-cost plan under suppliers' terms: each supplier's cycle together with the quantities."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lotwise.buying.suppliers import NO_SUPPLIER
from lotwise.core.rounding import ROUNDING, pack_above, pack_below
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.search.level import Level
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.terms.choosing import MOST_EXACT, Chooser, thorough_effort
from lotwise.solvers.multi_item.search.terms.pieces import Choice, Options, Pieces, in_tiers
from lotwise.solvers.multi_item.search.terms.replies import cheapest_packs

_CELLS_AT_ONCE = 2000


class Cheapest(NamedTuple):
    """A cycle for each supplier, a quantity for each ordered item, and how much less a plan might still cost."""

    cycles: np.ndarray
    quantities: np.ndarray
    gap: float
    prices: np.ndarray


def find_cheapest(inputs: Inputs, region: Region, pulse: Callable[[], None]) -> Cheapest:
    """`region` holds the plans for the ordered items at the shortest cycles."""
    scan = _Scan(inputs, region)
    pieces, level = scan.pieces(pulse), Level.of_cost(region.catalogue)
    effort = thorough_effort(pulse, len(region.lower))
    effort.start_level()
    chooser = Chooser(pieces, level, Choice(region.lower, np.arange(len(scan.suppliers))), effort)
    bound = chooser.search()
    gap = chooser.score - bound
    cycles, is_named = inputs.policy.supplier_cycles.copy(), scan.suppliers != NO_SUPPLIER
    cycles[scan.suppliers[is_named]] = pieces.options.cycle[chooser.best.options][is_named]
    return Cheapest(cycles, chooser.best.quantities, gap * (gap > 2 * level.tolerance(chooser.score)), chooser.prices)


class _Scan:
    """Goes through each supplier's cycles from the shortest, until no longer one can pay."""

    def __init__(self, inputs: Inputs, region: Region) -> None:
        self._inputs, self._region, self._at = inputs, region, np.flatnonzero(inputs.policy.ordered)
        self.suppliers, self._of_item = np.unique(inputs.items.terms.of_item[self._at], return_inverse=True)
        choices = [*inputs.policy.cycle_choices, np.array([inputs.items.review_every])]
        self._counts = np.array([len(choices[at]) for at in self.suppliers])
        self._cycles = np.concatenate([choices[at] for at in self.suppliers])
        self._order_costs = np.append(inputs.items.terms.order_costs, 0.0)[self.suppliers]
        self._kept, self._changing = (
            np.append(each, 0.0) for each in (inputs.items.terms.kept_every, inputs.policy.changing_costs)
        )
        self._least = np.full(len(self.suppliers), np.inf)

    def pieces(self, pulse: Callable[[], None]) -> Pieces:
        """The first options are the suppliers' shortest cycles."""
        going, first, columns = np.arange(len(self.suppliers)), 0, []
        options: list[Options] = []
        while going.size:
            pulse()
            items = np.flatnonzero(np.isin(self._of_item, going))
            turns = np.arange(first, min(first + max(_CELLS_AT_ONCE // len(items), 1), self._counts[going].max()))
            block, found, may_pay = self._block(going, items, turns, sum(len(each.cycle) for each in options))
            options.append(block)
            columns.append(found)
            first += len(turns)
            going = going[(self._counts[going] > first) & (may_pay | (len(self._at) <= MOST_EXACT))]
        region, table = self._region, Options(*map(np.concatenate, zip(*options, strict=True)))
        joined = map(np.concatenate, zip(*columns, strict=True))
        return Pieces(region.catalogue, table, region.floor, region.ceiling, *joined)

    def _block(
        self, going: np.ndarray, items: np.ndarray, turns: np.ndarray, first_option: int
    ) -> tuple[Options, tuple[np.ndarray, ...], np.ndarray]:
        """These suppliers' options at these positions among their cycles, their pieces, and who may gain from more."""
        inputs, region, catalogue, at = self._inputs, self._region, self._region.catalogue, self._at[items]
        counts, packs, owner = self._counts[going], catalogue.packs[items], np.searchsorted(going, self._of_item[items])
        starts = (self._counts.cumsum() - self._counts)[going]
        cycles = self._cycles[starts + np.minimum(turns[:, None], counts - 1)]
        limits = inputs.policy.limits_at(cycles[:, owner], at)
        option = np.arange(cycles.size).reshape(cycles.shape)[:, owner].ravel()

        def totals(values: np.ndarray) -> np.ndarray:
            return np.bincount(option, values.ravel(), cycles.size)

        # A cycle must not put an item's terms in conflict, nor deepen a conflict that even the shortest has.
        needed, unavoidable = (
            pack_above(
                np.maximum(inputs.items.min_quantities[at], np.nan_to_num(inputs.policy.demand[at]) * each[..., owner]),
                packs,
            )
            for each in (cycles, self._cycles[starts])
        )
        worse = limits.conflict & (needed > unavoidable * (1 + 10 * ROUNDING))
        worse |= limits.conflict & ~inputs.policy.limits.conflict[at]
        allowed = (totals(worse) == 0) & (turns[:, None] < counts).ravel()
        orders = np.where(cycles > 0, self._order_costs[going] / cycles, 0.0).ravel()
        kept, changing = (each[self.suppliers[going]] for each in (self._kept, self._changing))
        orders += (changing * ~np.isclose(cycles, kept, rtol=1e-6, atol=0)).ravel()
        safety = totals(2 * catalogue.carrying[items] * limits.safety_stocks)
        loads = np.array([totals(usage * limits.safety_stocks) for usage in catalogue.usage[:, items]])
        options = Options(np.tile(going, len(turns)), cycles.ravel(), orders + safety, loads.reshape(-1, cycles.size).T)

        lower = pack_above(limits.smallest, packs)
        upper = np.maximum(np.minimum(pack_below(limits.largest, packs), region.upper[items]), lower)
        cells = option, np.tile(items, len(turns)), lower.ravel()
        open_cells = np.flatnonzero(allowed[option])
        columns = in_tiers(catalogue, *(column[open_cells] for column in (*cells, upper.ravel())))
        costs = np.where(allowed, _least_costs(columns, catalogue.packs, cycles.size) + options.costs, np.inf)
        self._least[going] = np.minimum(self._least[going], costs.reshape(cycles.shape).min(axis=0))

        # Once the items alone cost more than a shorter cycle does in all, longer ones only cost and take more.
        if np.isfinite(inputs.items.shelf_lives[at]).any():
            loosest = in_tiers(catalogue, *cells, np.maximum(region.upper[items], lower).ravel())
            alone = _least_costs(loosest, catalogue.packs, cycles.size) + safety
        else:
            alone = costs - orders
        may_pay = (allowed & (alone < self._least[options.supplier]))[-len(going) :]
        return options, (columns[0] + first_option, *columns[1:]), may_pay


def _least_costs(columns: tuple[np.ndarray, ...], packs: np.ndarray, options: int) -> np.ndarray:
    """What each option's items cost where resources are free."""
    option, item, lower, upper, carrying, setup, fixed, _weight = columns
    best = np.clip(cheapest_packs(setup / carrying, packs[item]), lower, upper)
    firsts = np.flatnonzero((np.diff(item, prepend=-1) != 0) | (np.diff(option, prepend=-1) != 0))
    return np.bincount(option[firsts], np.minimum.reduceat(carrying * best + setup / best + fixed, firsts), options)
