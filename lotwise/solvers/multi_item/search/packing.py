"""The best plan of one level in whole packs, where there is no price break and no goal asks for more of anything."""

from dataclasses import replace

import numpy as np

from lotwise.core.rounding import pack_above, pack_below
from lotwise.solvers.multi_item.search.branching import branch
from lotwise.solvers.multi_item.search.envelope import Envelope
from lotwise.solvers.multi_item.search.level import Best, Effort, Level
from lotwise.solvers.multi_item.search.pack_choices import ROOM_OF_A_STEP, Menu, Search
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.relaxing import Relaxed, relax
from lotwise.solvers.multi_item.search.terms.replies import bound_in_packs

MOST_SEARCHED = 50
"""Up to this many items in packs, the search covers them all."""
_MOST_BOUNDED = 200
_CORE = 24
_MOST_LEARNT = 50
_REACH = 20


class Packer:
    """Offers whole-pack plans to `best`. `rooms` are the sizes of search to try in turn."""

    def __init__(self, level: Level, best: Best, effort: Effort, rooms: tuple[int, ...]) -> None:
        self._level, self._best, self._effort, self._rooms = level, best, effort, rooms
        self._packs = level.catalogue.packs
        self._learnt: list[np.ndarray] = []

    def pack(self, root: Relaxed) -> float:
        """Returns a score that no plan in the root's region can beat."""
        level, best, bound = self._level, self._best, root.bound()
        if bound >= best.cutoff:
            return bound
        free = root.envelope.at
        packed = free[self._packs[free] > 0]
        if not packed.size:
            return branch(level, root, best, self._effort)
        if self._rounds_freely(root):
            return best.score
        if len(packed) <= MOST_SEARCHED and len(free) - len(packed) <= _MOST_BOUNDED:
            return max(bound, self._search(root.region, packed, root.plan, root.prices, self._rooms))
        return max(bound, self._round_many(root))

    def _relax(self, region: Region, chords: np.ndarray | None = None) -> Relaxed | None:
        return relax(self._level, region, self._effort.pulse, chords)

    def _rounds_freely(self, root: Relaxed) -> bool:
        """Try each item at its better neighbouring pack. Where resources cost nothing and it fits, that is the best."""
        level, region = self._level, root.region
        below, above = pack_below(root.plan, self._packs), pack_above(root.plan, self._packs)
        rise = level.item_scores(above) - level.item_scores(below)
        better = np.where(rise + root.prices @ level.catalogue.usage * (above - below) < 0, above, below)
        if not self._offer(region, better):
            self._offer(region, below)
            return False
        no_miss = not level.load_scores(level.catalogue.loads(better)).any()
        return no_miss and not root.prices.any()

    def _offer(self, region: Region, plan: np.ndarray) -> bool:
        fits = region.carries(region.catalogue.loads(plan))
        if fits:
            self._best.offer(plan)
        return fits

    def _round_many(self, root: Relaxed) -> float:
        """Round all items by a linear programme, then search among those whose rounding was the closest call."""
        region, centre, packs = root.region, root.plan, self._packs
        lower = np.where(packs > 0, pack_below(centre, packs), region.lower)
        upper = np.where(packs > 0, pack_above(centre, packs), region.upper)
        rounded = self._relax(replace(region, lower=lower, upper=upper), chords=packs > 0)
        if rounded is None:
            return -np.inf
        plan = pack_below(rounded.plan, packs)
        self._offer(region, plan)
        core = self._closest_calls(rounded, region)
        others = np.ones(len(plan), dtype=bool)
        others[core] = False
        self._search(region.fixing(others, plan[others]), core, rounded.plan, rounded.prices, self._rooms[:2])
        if self._best.plans and not packs.all():
            rest = self._relax(root.region.fixing(packs > 0, self._best.plans[0][packs > 0]))
            if rest is not None:
                self.pack(rest)
        return bound_in_packs(self._level, region, rounded.prices) if self._best.cutoff > root.bound() else -np.inf

    def _closest_calls(self, rounded: Relaxed, region: Region) -> np.ndarray:
        """The packed items for which a pack more or less makes the least difference, against its worth in resources."""
        level, plan, packs = self._level, rounded.plan, self._packs
        at = np.flatnonzero((packs > 0) & (region.lower < region.upper))
        usage, packs, plan = level.catalogue.usage[:, at], packs[at], plan[at]
        steps = np.stack([plan - packs, plan + packs])
        changes = level.item_scores(steps, at) - level.item_scores(plan, at) + rounded.prices @ usage * (steps - plan)
        allowed = (steps > region.lower[at] - packs / 2) & (steps < region.upper[at] + packs / 2)
        worth = np.abs(rounded.prices) @ usage * packs
        closeness = np.where(allowed & (worth > 0), changes / worth, np.inf).min(axis=0)
        closeness[pack_above(plan, packs) > pack_below(plan, packs)] = -np.inf
        return at[np.argsort(closeness)[:_CORE]]

    def _search(
        self, region: Region, packed: np.ndarray, centre: np.ndarray, prices: np.ndarray, rooms: tuple[int, ...]
    ) -> float:
        """Search with more and more room, until nothing is left unexplored. Returns what that proves."""
        best, proven = self._best, -np.inf
        if not packed.size:
            return proven
        # The items that move the loads most come first, which leaves the fine adjustments to the end.
        catalogue = self._level.catalogue
        worth = (np.abs(prices) if prices.any() else 1 / catalogue.limits) @ catalogue.usage[:, packed]
        packed = packed[np.argsort(-worth * self._packs[packed])]
        menu, beyond = self._menu(region, packed, centre, prices)
        base, listed = np.inf, np.ones(len(packed), dtype=bool)
        for room in rooms:
            if base < np.inf and self._effort.left < len(packed) * room / ROOM_OF_A_STEP / 10:
                break
            # Items whose packs are so fine that a menu cannot hold all that matter are chosen afterwards.
            covered = listed & (base + beyond >= best.cutoff)
            if covered.any():
                listed = covered
            bound, base = self._try(region, menu.of(listed), prices, room)
            proven = max(proven, min(bound, base + beyond[listed].min()))
            if proven >= min(best.cutoff, best.score):
                break
        return proven

    def _menu(self, region: Region, at: np.ndarray, centre: np.ndarray, prices: np.ndarray) -> tuple[Menu, np.ndarray]:
        """The quantities worth trying, and for each item the least regret of any that are left out."""
        level = self._level
        packs, lower, upper = (values[at, None] for values in (self._packs, region.lower, region.upper))
        lowest, highest = np.round(lower / packs), np.round(upper / packs)
        first = np.maximum(np.minimum(np.round(centre[at, None] / packs) - _REACH, highest - 2 * _REACH), lowest)
        counts = first + np.arange(2 * _REACH + 1)
        quantities = np.clip(counts, lowest, highest) * packs
        scores = level.item_scores(quantities, at[:, None])
        regrets = Menu(at, quantities, scores, centre[at]).regrets(prices @ level.catalogue.usage[:, at])
        cut_below, cut_above = (first > lowest)[:, 0], (first + 2 * _REACH < highest)[:, 0]
        beyond = np.minimum(np.where(cut_below, regrets[:, 0], np.inf), np.where(cut_above, regrets[:, -1], np.inf))
        # A larger quantity is of use only if it scores less than all smaller ones.
        gains = scores[:, 1:] < np.minimum.accumulate(scores, axis=1)[:, :-1]
        beyond[~(cut_below | gains[:, -1])] = np.inf
        scores[:, 1:][~gains] = np.inf
        return Menu(at, quantities, scores, centre[at]), beyond

    def _try(self, region: Region, menu: Menu, prices: np.ndarray, room: int) -> tuple[float, float]:
        """One search. Returns the bound for the quantities on the menu, and the bound that `prices` alone give."""
        level, best, effort = self._level, self._best, self._effort
        others = region.lower < region.upper
        others[menu.at] = False
        rest = Envelope.of(level, region, np.flatnonzero(others))
        search = Search(level, region, menu, rest, self._learnt[-_MOST_LEARNT:])
        choices = search.run(prices, best.cutoff, room, effort.pulse)
        effort.spend(choices.steps)
        bounds, settled = choices.bounds.copy(), choices.unexplored
        if not rest.at.size:
            bounds = choices.scores + level.load_scores(choices.loads).sum(axis=1)
        for tried in range(len(bounds)):
            pick = int(bounds.argmin())
            if bounds[pick] >= best.cutoff or (tried and effort.left <= 0) or tried > room**0.5:
                break
            fixed, bound, bounds[pick] = region.fixing(menu.at, choices.quantities[pick]), bounds[pick], np.inf
            if not rest.at.size:
                self._offer(region, fixed.lower)
                continue
            effort.spend()
            if (node := self._relax(fixed)) is not None:
                self._learnt.append(node.prices)
                settled = min(settled, max(bound, self.pack(node)))
                bounds = np.maximum(bounds, search.bounds(choices, node.prices))
        return min(settled, bounds.min(initial=np.inf), best.score), choices.priced
