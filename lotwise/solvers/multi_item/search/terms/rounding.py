"""From a mix of replies that share their cycles to real plans."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lotwise.solvers.multi_item.catalogue import Catalogue, pack_below
from lotwise.solvers.multi_item.search.envelope import Envelope
from lotwise.solvers.multi_item.search.level import Level
from lotwise.solvers.multi_item.search.pack_choices import Menu, Search
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.relaxing import Relaxed, relax
from lotwise.solvers.multi_item.search.terms.pieces import Choice, Pieces
from lotwise.solvers.multi_item.search.terms.replies import Mix, Reply

_CORE = 30
_STEPS = np.arange(-3, 4)
_LOOSE_STEP = 0.01


class Rounder:
    """Works under one option of each supplier."""

    def __init__(self, pieces: Pieces, level: Level, choice: Choice, pulse: Callable[[], None]) -> None:
        self._pieces, self._options, self._pulse = pieces, choice.options, pulse
        self._level = replace(level, catalogue=replace(pieces.catalogue, reserved=pieces.reserved(choice)))

    def _region(self, catalogue: Catalogue, lower: np.ndarray, upper: np.ndarray) -> Region:
        return Region(catalogue, lower, upper, self._pieces.floor, self._pieces.ceiling)

    def rounded(self, mix: Mix) -> tuple[np.ndarray, np.ndarray]:
        """A plan near the mix, and the items that had to be rounded down for it: at most one for each resource."""
        least, most = mix.spread(0)
        found = relax(self._level, self._region(self._level.catalogue, least, most), self._pulse, least < most)
        if found is None:
            return least, np.flatnonzero(least < most)[:_CORE]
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
        return relax(smooth, self._region(catalogue, *ends), self._pulse)

    def improved(self, plan: np.ndarray, rounded: np.ndarray, reply: Reply, room: int) -> np.ndarray:
        """The best that a short search finds among the items whose choice at the reply's prices was a close call."""
        level, menu = self._level, self._menu(plan, rounded, reply)
        if not menu.at.size:
            return plan
        region = self._region(level.catalogue, plan, plan)
        search = Search(level, region, menu, Envelope.of(level, region, menu.at[:0]), [])
        cutoff = level.score(plan) if region.carries(level.catalogue.loads(plan)) else np.inf
        found = search.run(reply.prices, cutoff, room, self._pulse)
        if not found.scores.size:
            return plan
        best = (found.scores + level.load_scores(found.loads).sum(axis=1)).argmin()
        return region.fixing(menu.at, found.quantities[best]).lower

    def _menu(self, plan: np.ndarray, rounded: np.ndarray, reply: Reply) -> Menu:
        """The closest calls, those that move the loads most first, with some quantities from each of their pieces."""
        pieces, catalogue, current = reply.pieces, reply.pieces.catalogue, plan[reply.pieces.item]
        holds = (pieces.lower <= current) & (current <= pieces.upper)
        centres = np.where(holds, current, reply.quantities)
        steps = np.where(pieces.packs > 0, pieces.packs, _LOOSE_STEP * centres)
        worth = (np.abs(reply.prices) if reply.prices.any() else 1 / catalogue.limits) @ catalogue.usage
        paid = self._level.item_scores(plan)[pieces.item] + reply.charges * current
        closeness, reach = np.full(len(plan), np.inf), np.zeros(len(plan))
        for side in (-1, 1):
            self._pulse()
            other = np.clip(centres + side * steps * holds, pieces.lower, pieces.upper)
            moved = np.abs(other - current) * worth[pieces.item]
            regrets = pieces.scores(other) + reply.charges * other - paid
            # An item without packs finds its place within a piece when the plan is polished.
            is_call = (moved > 0) & ~(holds & (pieces.packs == 0))
            np.minimum.at(closeness, pieces.item, np.where(is_call, regrets / moved, np.inf))
            np.maximum.at(reach, pieces.item, moved)
        closeness[rounded] = -np.inf
        at = np.argsort(closeness, kind="stable")[:_CORE]
        at = at[closeness[at] < np.inf]
        at = at[np.argsort(-reach[at], kind="stable")]
        cells = np.argsort(pieces.item[pieces.firsts])[at]
        firsts, counts = pieces.firsts[cells, None], np.bincount(pieces.cell)[cells, None]
        rows = (firsts + np.minimum(np.arange(counts.max(initial=1)), counts - 1)).repeat(len(_STEPS), axis=1)
        wanted = centres[rows] + np.resize(_STEPS, rows.shape[1]) * steps[rows]
        quantities = np.sort(np.clip(pack_below(wanted, pieces.packs[rows]), pieces.lower[rows], pieces.upper[rows]))
        is_new = np.diff(quantities, axis=1, prepend=0) > 0
        return Menu(
            at, quantities, np.where(is_new, self._level.item_scores(quantities, at[:, None]), np.inf), plan[at]
        )
