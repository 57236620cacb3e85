"""From a mix of replies that share their cycles to real plans."""

from dataclasses import replace

import numpy as np

from lotwise.core.rounding import pack_below
from lotwise.solvers.multi_item.catalogue import Catalogue
from lotwise.solvers.multi_item.search.envelope import Envelope
from lotwise.solvers.multi_item.search.level import Effort, Level
from lotwise.solvers.multi_item.search.pack_choices import Menu, Search
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.relaxing import Relaxed, relax
from lotwise.solvers.multi_item.search.terms.pieces import Choice, Pieces
from lotwise.solvers.multi_item.search.terms.replies import Mix, Reply

_NEAR, _FAR = 3, 40
_MOST_PLANS = 32
_LOOSE_STEP = 0.01


class Rounder:
    """Works under one option of each supplier."""

    def __init__(self, pieces: Pieces, level: Level, choice: Choice, effort: Effort) -> None:
        self._pieces, self._options, self._effort = pieces, choice.options, effort
        self._level = replace(level, catalogue=replace(pieces.catalogue, reserved=pieces.reserved(choice)))

    def _region(self, catalogue: Catalogue, lower: np.ndarray, upper: np.ndarray) -> Region:
        return Region(catalogue, lower, upper, self._pieces.floor, self._pieces.ceiling)

    def rounded(self, mix: Mix) -> tuple[np.ndarray, np.ndarray]:
        """A plan near the mix, and the items that had to be rounded down for it: at most one for each resource."""
        least, most = mix.spread(0)
        found = relax(self._level, self._region(self._level.catalogue, least, most), self._effort.pulse, least < most)
        if found is None:
            return least, np.flatnonzero(least < most)
        plan = pack_below(found.plan, self._pieces.catalogue.packs)
        plan = np.where(self._pieces.holding(Choice(plan, self._options)) < 0, least, plan)
        return plan, np.flatnonzero((found.plan > least * (1 + 1e-9)) & (found.plan < most * (1 - 1e-9)))

    def polished(self, plan: np.ndarray) -> Relaxed | None:
        """The best quantities of the items without packs, each within the piece that it has in `plan`."""
        pieces, level = self._pieces, self._level
        is_loose = pieces.catalogue.packs == 0
        if not is_loose.any():
            return None
        at = pieces.holding(Choice(plan, self._options))
        is_loose &= at >= 0
        catalogue = replace(level.catalogue, carrying=pieces.carrying[at], setup=pieces.setup[at], tiers=None)
        over, under = np.maximum(pieces.weight[at], 0.0), np.maximum(-pieces.weight[at], 0.0)
        smooth = replace(level, catalogue=catalogue, targets=-pieces.fixed[at], over=over, under=under)
        ends = (np.where(is_loose, end[at], plan) for end in (pieces.lower, pieces.upper))
        return relax(smooth, self._region(catalogue, *ends), self._effort.pulse)

    def improved(self, plan: np.ndarray, rounded: np.ndarray, reply: Reply, core: int, room: int) -> np.ndarray:
        """The best that a short search finds among the items whose choice at the reply's prices was a close call."""
        level = self._level
        fits = self._region(level.catalogue, plan, plan).carries(level.catalogue.loads(plan))
        menu = self._menu(reply, plan, self._closest_calls(plan, rounded, reply)[:core], _NEAR)
        plans, _bound = self._search(menu, plan, reply.prices, level.score(plan) if fits else np.inf, room)
        return plans[0] if plans else plan

    def exhausted(self, reply: Reply, cutoff: float, room: int) -> tuple[list[np.ndarray], float]:
        """The best plans below `cutoff` among all the reply's pieces, and a score that no other can beat.

        That is minus infinity where a piece has too many packs to list.
        """
        pieces, plan = reply.pieces, reply.choice.quantities
        plans, bound = self._search(
            self._menu(reply, plan, np.arange(len(plan)), _FAR), plan, reply.prices, cutoff, room
        )
        is_listed = np.all(pieces.upper - pieces.lower <= 2 * _FAR * pieces.packs)
        return plans, bound if is_listed else -np.inf

    def _search(
        self, menu: Menu, plan: np.ndarray, prices: np.ndarray, cutoff: float, room: int
    ) -> tuple[list[np.ndarray], float]:
        level = self._level
        if not menu.at.size:
            return [], -np.inf
        region = self._region(level.catalogue, plan, plan)
        found = Search(level, region, menu, Envelope.of(level, region, menu.at[:0]), []).run(
            prices, cutoff, room, self._effort.pulse
        )
        self._effort.spend(found.steps)
        scores = found.scores + level.load_scores(found.loads).sum(axis=1)
        plans = [region.fixing(menu.at, found.quantities[at]).lower for at in np.argsort(scores)[:_MOST_PLANS]]
        return plans, min(found.unexplored, scores.min(initial=cutoff))

    def _closest_calls(self, plan: np.ndarray, rounded: np.ndarray, reply: Reply) -> np.ndarray:
        """The items, first those for which another quantity makes least difference against its worth in resources."""
        pieces, current = reply.pieces, plan[reply.pieces.item]
        holds = (pieces.lower <= current) & (current <= pieces.upper)
        worth = _worth(reply)[pieces.item]
        paid = self._level.item_scores(plan)[pieces.item] + reply.charges * current
        closeness = np.full(len(plan), np.inf)
        # An item without packs is left to find its place within a piece when the plan is polished.
        for step in (-pieces.packs, pieces.packs):
            self._effort.pulse()
            other = np.where(holds, np.clip(current + step, pieces.lower, pieces.upper), reply.quantities)
            moved, regrets = np.abs(other - current) * worth, pieces.scores(other) + reply.charges * other - paid
            np.minimum.at(closeness, pieces.item, np.where(moved > 0, regrets / moved, np.inf))
        closeness[rounded] = -np.inf
        at = np.argsort(closeness, kind="stable")
        return at[closeness[at] < np.inf]

    def _menu(self, reply: Reply, plan: np.ndarray, at: np.ndarray, reach: int) -> Menu:
        """From each piece of these items, the quantities up to `reach` steps from the plan's or else the reply's."""
        pieces = reply.pieces
        cells = np.argsort(pieces.item[pieces.firsts])[at]
        firsts, counts = pieces.firsts[cells, None], np.bincount(pieces.cell)[cells, None]
        rows = (firsts + np.minimum(np.arange(counts.max(initial=1)), counts - 1)).repeat(2 * reach + 1, axis=1)
        lower, upper, packs, current = pieces.lower[rows], pieces.upper[rows], pieces.packs[rows], plan[at, None]
        centres = np.where((lower <= current) & (current <= upper), current, reply.quantities[rows])
        steps = np.where(packs > 0, packs, _LOOSE_STEP * centres)
        inward = np.maximum(np.minimum(centres - reach * steps, upper - 2 * reach * steps), lower)
        first = np.where(packs > 0, inward, centres - reach * steps)
        quantities = np.sort(
            np.clip(pack_below(first + np.arange(rows.shape[1]) % (2 * reach + 1) * steps, packs), lower, upper)
        )
        is_new = np.diff(quantities, axis=1, prepend=0) > 0
        columns = np.argsort(~is_new, axis=1, kind="stable")[:, : is_new.sum(axis=1).max(initial=1)]
        quantities, is_new = (np.take_along_axis(table, columns, axis=1) for table in (quantities, is_new))
        menu = Menu(
            at, quantities, np.where(is_new, self._level.item_scores(quantities, at[:, None]), np.inf), plan[at]
        )
        # The items that move the loads most come first, which leaves the fine adjustments to the end.
        strides = np.diff(np.where(is_new, quantities, 0.0), axis=1).max(axis=1, initial=0)
        return menu.of(np.argsort(-strides * _worth(reply)[at], kind="stable"))


def _worth(reply: Reply) -> np.ndarray:
    """Of one unit of each item. Where resources have no price, each whole limit counts the same."""
    catalogue = reply.pieces.catalogue
    return (np.abs(reply.prices) if reply.prices.any() else 1 / catalogue.limits) @ catalogue.usage
