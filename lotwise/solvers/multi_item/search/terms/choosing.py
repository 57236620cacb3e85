"""The best plan of one level among the pieces, by branch and bound.

Each node is priced and rounded. The gap that is left rules out most of its pieces. If few remain, HiGHS settles them;
otherwise the node is split at a supplier or an item that its mix of replies is undecided about.
"""

import heapq
from collections.abc import Callable
from dataclasses import replace
from itertools import count

import numpy as np

from lotwise.core.rounding import ROUNDING, pack_below
from lotwise.solvers.multi_item.search.level import Effort, Level
from lotwise.solvers.multi_item.search.terms import programme
from lotwise.solvers.multi_item.search.terms.pieces import Choice, Pieces
from lotwise.solvers.multi_item.search.terms.programme import Budget, Programme
from lotwise.solvers.multi_item.search.terms.replies import Mix, Pricer, Reply
from lotwise.solvers.multi_item.search.terms.rounding import Rounder

MOST_EXACT = 50
"""Up to this many items, the search goes on until its plan is proven best."""
PROMISED_GAP = 5e-4
"""With more, the least cost is proven to within this share."""
_SMALL = 600
"""The size of programme that HiGHS settles faster than more nodes would."""
_LARGEST = 20_000
_CORES = ((8, 100), (30, 1000))
"""How many closest calls to search in turn, and with how much room."""
_ROOMS_TO_PROVE = (600, 6000)
_FEW_SPLITS, _MOST_SPLITS = 12, 60
_MOST_ROUNDS = 12
_NODES_IN_A_STEP = 2
_LOTTERY_NODES = 100
_STEPS_OF_A_CALL = 25
_SECONDS = 20.0


def allowed_gap(items: int) -> float:
    """The share of a score by which a search may stay above its bound."""
    return 0.0 if items <= MOST_EXACT else min(max(0.1 / items, 1e-4), 3e-4)


def thorough_effort(pulse: Callable[[], None], items: int) -> Effort:
    """For the least-cost plan, which does not share its steps with the runs."""
    return Effort(pulse, items, 100_000 if items <= MOST_EXACT else 20_000)


def _options_left(pieces: Pieces) -> np.ndarray:
    """For each supplier."""
    return np.bincount(pieces.options.supplier, pieces.cell_counts > 0)


class Chooser:
    """`pieces` carry the level's scores, and `start` is any plan among them. `best` is the best plan so far.

    `prices` are those of the first node, and so the rates at which more of each resource lowers the bound.
    """

    def __init__(self, pieces: Pieces, level: Level, start: Choice, effort: Effort) -> None:
        self._all, self._level, self._effort = pieces, level, effort
        self._share = allowed_gap(len(start.quantities))
        self.best, self.score = start, self._score(start)
        self.prices = np.zeros(len(pieces.floor))
        self._polished_prices: list[np.ndarray] = []

    @property
    def _tolerance(self) -> float:
        slack = self._share * self.score + self._level.last_fraction / 4 if self._share else 0.0
        return self._level.tolerance(self.score) + slack

    @property
    def _cutoff(self) -> float:
        return self.score - self._tolerance

    def search(self) -> float:
        """Improve `best`, and return a score that no plan can beat."""
        arrivals, settled = count(), np.inf
        queue = [(0.0, next(arrivals), self._all, self.prices)]
        for node in count():
            if not queue or queue[0][0] >= self._cutoff or (node and self._effort.left <= 0):
                break
            bound, _arrival, pieces, prices = heapq.heappop(queue)
            mix = self._mix(pieces, prices)
            rounded = self._round(mix) if mix.reply.bound < self._cutoff else np.zeros(0, dtype=int)
            replies = [mix.reply, *(self._reply(pieces, prices) for prices in self._polished_prices[-1:])]
            reply = max(replies, key=lambda reply: reply.bound)
            bound, self.prices = max(bound, reply.bound), self.prices if node else reply.prices
            if bound >= self._cutoff:
                settled = min(settled, bound)
                continue
            settled, rest = min(settled, self._cutoff), reply.below(self._cutoff)
            if rest is None:
                continue
            halves = self._halves(rest, mix, rounded)
            if self._is_ripe(rest, node if halves else _MOST_SPLITS):
                settled = min(settled, max(bound, self._settle(rest, reply.prices)))
            elif halves:
                for half in filter(None, halves):
                    heapq.heappush(queue, (bound, next(arrivals), half, reply.prices))
            else:
                settled = min(settled, bound)
        return min(settled, self.score, queue[0][0] if queue else np.inf)

    def _is_ripe(self, pieces: Pieces, splits: int) -> bool:
        """Whether to settle a node whole, instead of splitting it."""
        if self._share:
            return programme.size(pieces) <= (_SMALL if splits < _FEW_SPLITS else _LARGEST)
        # Without packs, a few splits leave a convex problem.
        return splits >= _MOST_SPLITS or bool(pieces.packs.any())

    def ties(self) -> list[np.ndarray]:
        """Plans among which are those as good as the best, where the items are few. The cycles must be settled."""
        tolerance = self._level.tolerance(self.score)
        if self._share or self.score <= tolerance or self._effort.left <= 0:
            return []
        found, _bound = self._listing(self._all, self.prices, self.score + tolerance, _ROOMS_TO_PROVE[0])
        return [choice.quantities for choice in found]

    def _listing(self, pieces: Pieces, prices: np.ndarray, cutoff: float, room: int) -> tuple[list[Choice], float]:
        """The best plans below `cutoff` that the search over packs finds at settled cycles, and its bound."""
        rest = self._reply(pieces, prices).below(cutoff)
        if rest is None:
            return [], cutoff
        # Where its score is level, more of an item is of use only to fill a resource.
        wanting = (rest.floor > 0) | (self._level.load_under > 0)
        pulled = (wanting @ rest.catalogue.usage > 0)[rest.item]
        rest = replace(rest, upper=np.where(pulled | (rest.weight != 0), rest.upper, rest.lower))
        reply = self._reply(rest, prices)
        plans, bound = Rounder(rest, self._level, reply.choice, self._effort).exhausted(reply, cutoff, room)
        return [Choice(plan, reply.choice.options) for plan in plans], bound

    def _score(self, choice: Choice) -> float:
        level, pieces = self._level, self._all
        of_loads = level.load_scores(pieces.loads(choice)).sum()
        return float(level.item_scores(choice.quantities).sum() + pieces.options.costs[choice.options].sum() + of_loads)

    def _offer(self, choice: Choice, forgiven: float = ROUNDING) -> None:
        pieces, loads = self._all, self._all.loads(choice)
        fits = np.all((loads >= pieces.floor * (1 - forgiven)) & (loads <= pieces.ceiling * (1 + forgiven)))
        if fits and (score := self._score(choice)) < self.score:
            self.best, self.score = choice, score

    def _offer_polished(self, rounder: Rounder, choice: Choice) -> Choice:
        if (polished := rounder.polished(choice.quantities)) is None:
            self._offer(choice)
            return choice
        self._polished_prices, better = [polished.prices], Choice(polished.plan, choice.options)
        # Items without packs can give the last digits of a load back.
        self._offer(better, 100 * ROUNDING)
        if not self._level.is_convex:
            self._offer(choice)
        return better

    def _reply(self, pieces: Pieces, prices: np.ndarray) -> Reply:
        self._effort.pulse()
        return Reply(pieces, self._level, prices)

    def _mix(self, pieces: Pieces, prices: np.ndarray) -> Mix:
        pricer = Pricer(self._level, self.score, self._effort.spend)
        return pricer.mix(pieces, prices, max(self._share / 6, 1e-6), self._cutoff)

    def _round(self, mix: Mix) -> np.ndarray:
        """Offer plans near the mix, at the shortest of its cycles. Returns the items that it is undecided about."""
        options, longest = mix.spread(1)
        pieces = mix.reply.pieces.under(options)
        if np.any(options < longest):
            mix = self._mix(pieces, mix.reply.prices)
        rounder = Rounder(pieces, self._level, mix.choices[0], self._effort)
        plan, rounded = rounder.rounded(mix)
        plan = self._offer_polished(rounder, Choice(plan, options)).quantities
        for core, room in _CORES:
            if mix.reply.bound >= self._cutoff:
                break
            plan = rounder.improved(plan, rounded, self._reply(pieces, mix.reply.prices), core, room)
            plan = self._offer_polished(rounder, Choice(plan, options)).quantities
        return rounded

    def _halves(self, pieces: Pieces, mix: Mix, rounded: np.ndarray) -> tuple[Pieces | None, ...]:
        """Split at the supplier, or else the item, whose choices in the mix lie furthest apart in resources."""
        prices, options, (shortest, longest) = np.abs(mix.reply.prices), pieces.options, mix.spread(1)
        least, most = mix.spread(0)
        worth = prices @ pieces.catalogue.usage * (most - least)
        is_open = _options_left(pieces) > 1
        if np.any(is_open & (shortest < longest)) or (is_open.any() and not (self._share and rounded.size)):
            of_item = np.zeros(len(worth), dtype=int)
            of_item[pieces.item] = options.supplier[pieces.option]
            supplier = np.where(is_open, np.bincount(of_item, worth) * (shortest < longest), -1.0).argmax()
            own = options.supplier[pieces.option] == supplier
            live = np.unique(pieces.option[own])
            is_first = pieces.option <= np.clip(shortest[supplier], live[0], live[-2])
            return tuple(pieces.within(pieces.lower, np.where(own & out, 0.0, np.inf)) for out in (~is_first, is_first))
        if not rounded.size:
            # The gap has ruled out a cycle that the mix relied on, so the node is priced again without it.
            return (pieces,) if np.any(shortest < longest) else ()
        item = rounded[worth[rounded].argmax()]
        pack, own = pieces.catalogue.packs[item], pieces.item == item
        cut = pack_below((least[item] + most[item]) / 2, pack)
        return (
            pieces.within(pieces.lower, np.where(own, cut, np.inf)),
            pieces.within(np.where(own, cut + pack, 0.0), pieces.upper),
        )

    def _settle(self, pieces: Pieces, prices: np.ndarray) -> float:
        """The search over packs is the quicker where it can finish. HiGHS takes what it leaves, and open cycles."""
        bound = -np.inf
        if not self._share and pieces.packs.all() and pieces.cell_counts[self.best.options].all():
            for room in _ROOMS_TO_PROVE:
                plans, bound = self._listing(pieces.under(self.best.options), prices, self._cutoff, room)
                for choice in plans[:1]:
                    self._offer(choice)
                if bound >= self._cutoff or bound == -np.inf or self._effort.left <= 0:
                    break
        if _options_left(pieces).max() > 1:
            bound = -np.inf
        return bound if bound >= self._cutoff else max(bound, self._solve(pieces, prices))

    def _solve(self, pieces: Pieces, prices: np.ndarray) -> float:
        """Solve the programme, and again with lines that touch at its answer, until it is exact there."""
        effort, bound, touches = self._effort, 0.0, [self.best.quantities]
        for _round in range(_MOST_ROUNDS):
            reply, cutoff = self._reply(pieces, prices), self._cutoff
            if reply.bound >= cutoff or (rest := reply.below(cutoff)) is None:
                return cutoff
            if effort.left <= 0:
                break
            # Countless plans fill a resource almost exactly, and finding the best of them is a lottery.
            is_lottery = self._level.load_under.any() and self.score < self._level.last_fraction
            budget = Budget(_LOTTERY_NODES if is_lottery else int(effort.left * _NODES_IN_A_STEP) + 1, _SECONDS)
            problem = Programme(rest, self._level, reply.choice, touches)
            found = problem.solve(reply.bound, cutoff, self._tolerance / 2, budget, effort.pulse)
            effort.spend(_STEPS_OF_A_CALL + found.nodes / _NODES_IN_A_STEP)
            bound = max(bound, found.bound)
            if found.choice is None:
                break
            plan = found.choice.quantities
            rounder = Rounder(rest, self._level, found.choice, effort)
            touches += [plan, self._offer_polished(rounder, found.choice).quantities]
            # HiGHS forgives a little in every row, so its bound is only as fine as a share of the gap it was given.
            if bound >= self._cutoff - 1e-7 * (cutoff - reply.bound):
                return max(bound, self._cutoff)
            if not found.finished:
                break
            pieces = rest.split(np.where(rest.weight < 0, plan[rest.item], np.inf))
        return bound
