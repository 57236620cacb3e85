"""The best fractional plan of one level, with each item's score replaced by its convex envelope."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from lotwise.core.rounding import ROUNDING
from lotwise.solvers.multi_item.search.envelope import Envelope
from lotwise.solvers.multi_item.search.level import Level
from lotwise.solvers.multi_item.search.pricing import balance
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.stretches import Curved, Straight, cleaned

_TIED = 1e-10


@dataclass(frozen=True)
class Relaxed:
    """`prices` says what one more unit of each resource would take off the score."""

    region: Region
    envelope: Envelope
    plan: np.ndarray
    prices: np.ndarray

    def bound(self) -> float:
        """No plan in the region scores less."""
        envelope = self.envelope
        score = envelope.level.score(self.plan)
        if envelope.level.is_convex and self.region.holes is None:
            return score
        return score - float(envelope.shortfalls(self.plan[envelope.at]).sum())

    def equals(self) -> Region:
        """All plans as good as this one: each item and each load may move only where that is free at these prices."""
        region, level, at = self.region, self.envelope.level, self.envelope.at
        usage, worth = region.catalogue.usage, np.abs(self.prices) * region.catalogue.loads(self.plan)
        prices = np.where(worth > ROUNDING * worth.sum(), self.prices, 0.0)
        free = cleaned(prices @ usage, np.abs(prices) @ usage, _TIED)[at] == 0
        first, last = self.envelope.middle()
        lower, upper, chosen = self.plan.copy(), self.plan.copy(), self.plan[at]
        lower[at] = np.where(free, np.minimum(first, chosen), chosen)
        upper[at] = np.where(free, np.maximum(last, chosen), chosen)
        # An item with no setup cost is as free above its target, where its resources are worth what it then scores.
        slopes = (level.over * region.catalogue.carrying * (region.catalogue.setup == 0))[at]
        if slopes.any():
            free = (slopes > 0) & (cleaned(slopes + (prices @ usage)[at], slopes, _TIED) == 0)
            lower[at[free]], upper[at[free]] = np.minimum(last, chosen)[free], region.upper[at[free]]
        past_over = cleaned(prices - level.load_over, level.load_over, _TIED)
        past_under = cleaned(prices + level.load_under, level.load_under, _TIED)
        limits = np.minimum(np.maximum(region.catalogue.limits, region.floor), region.ceiling)
        floor = np.where(past_over > 0, region.ceiling, np.where(past_under > 0, limits, region.floor))
        ceiling = np.where(past_under < 0, region.floor, np.where(past_over < 0, limits, region.ceiling))
        return replace(region, lower=lower, upper=upper, floor=floor, ceiling=ceiling).admitting(self.plan)


def wanting_more(level: Level, region: Region) -> np.ndarray:
    """Which resources can gain from a greater load. Items that use none of them never gain from growing."""
    wanted = np.maximum(region.floor, region.catalogue.limits * (level.load_under > 0))
    return wanted > region.catalogue.loads(region.lower) * (1 + ROUNDING)


def relax(level: Level, region: Region, pulse: Callable[[], None], chords: np.ndarray | None = None) -> Relaxed | None:
    """None if no plan fits. The items in `chords` are scored by the straight line between their two bounds."""
    if np.any(region.lower > region.upper):
        return None
    catalogue = level.catalogue
    envelope = Envelope.of(level, region, np.flatnonzero(region.lower < region.upper))
    if chords is not None:
        envelope = _with_chords(envelope, chords[envelope.at])
    wanting = wanting_more(level, region)
    pulled = catalogue.usage[wanting].any(axis=0)[envelope.at]
    curved_at, start, end = _curved(envelope, pulled)
    straight_at, length, slope = _straight(envelope, pulled)

    def plan(curved: np.ndarray, straight: np.ndarray) -> np.ndarray:
        count = len(region.lower)
        added = np.bincount(curved_at, curved, count) + np.bincount(straight_at, straight, count)
        return np.minimum(region.lower + added, region.upper)

    most = catalogue.loads(plan(end - start, length))
    rows = np.flatnonzero(wanting | (level.load_over > 0) | (most > region.ceiling))
    usage, weights = catalogue.usage[rows], level.over[curved_at]
    slacks, slack_start = _slacks(level, region, rows, wanting[rows], most[rows])
    least = catalogue.loads(region.lower)[rows]
    found = balance(
        Curved(
            usage.take(curved_at, axis=1),
            start,
            end,
            weights * catalogue.carrying[curved_at],
            weights * catalogue.setup[curved_at],
        ),
        Straight(
            np.concatenate([slacks.usage, usage.take(straight_at, axis=1)], axis=1),
            np.concatenate([slacks.length, length]),
            np.concatenate([slacks.slope, slope]),
        ),
        least - slack_start,
        np.where(least > 0, least, catalogue.limits[rows]) + slack_start,
        pulse,
    )
    if found is None:
        return None
    prices = np.zeros(len(catalogue.limits))
    prices[rows] = found.prices
    return Relaxed(region, envelope, plan(found.curved, found.straight[len(slacks.length) :]), prices)


def _with_chords(envelope: Envelope, chords: np.ndarray) -> Envelope:
    lower, upper, level = envelope.lower, envelope.upper, envelope.level
    rise = level.item_scores(upper, envelope.at) - level.item_scores(lower, envelope.at)
    return replace(
        envelope,
        first=np.where(chords, lower, envelope.first),
        last=np.where(chords, upper, envelope.last),
        slope=np.where(chords, rise / (upper - lower), envelope.slope),
    )


def _curved(envelope: Envelope, pulled: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The item, start and end of each stretch over which an item is above its target."""
    has_goal = (envelope.level.over * envelope.level.catalogue.setup)[envelope.at] > 0
    left = np.flatnonzero(has_goal & (envelope.first > envelope.lower))
    right = np.flatnonzero(has_goal & pulled & (envelope.upper > envelope.last))
    return (
        envelope.at[np.concatenate([left, right])],
        np.concatenate([envelope.lower[left], envelope.last[right]]),
        np.concatenate([envelope.first[left], envelope.upper[right]]),
    )


def _straight(envelope: Envelope, pulled: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The item, length and slope of each straight stretch that could be worth filling."""
    useful = pulled | (envelope.slope < 0)
    if not useful.any():
        return envelope.at[:0], np.zeros(0), np.zeros(0)
    first, last = envelope.middle()
    level_sides = pulled & (envelope.level.over[envelope.at] == 0)
    # The level ground beside a slope lies on one side only, so the two sides make one stretch.
    sides = (first - envelope.lower) + (envelope.upper - last)
    middle, beside = np.flatnonzero(useful & (last > first)), np.flatnonzero(level_sides & (sides > 0))
    level, at = envelope.level, envelope.at
    # With no setup cost, an item's score above its target is straight too.
    above = np.flatnonzero(pulled & (level.over[at] > 0) & (level.catalogue.setup[at] == 0) & (envelope.upper > last))
    return (
        at[np.concatenate([middle, beside, above])],
        np.concatenate([(last - first)[middle], sides[beside], (envelope.upper - last)[above]]),
        np.concatenate(
            [envelope.slope[middle], np.zeros(len(beside)), (level.over * level.catalogue.carrying)[at[above]]]
        ),
    )


def _slacks(
    level: Level, region: Region, rows: np.ndarray, wanting: np.ndarray, most: np.ndarray
) -> tuple[Straight, np.ndarray]:
    """Each load as stretches of its own, up to its limit and beyond it, and the load at which they start."""
    limits, under, over = level.catalogue.limits[rows], level.load_under[rows] * wanting, level.load_over[rows]
    floor = region.floor[rows] * wanting
    ceiling = np.minimum(region.ceiling[rows], 2 * np.maximum(most, floor))
    bend = np.where(under + over > 0, np.minimum(np.maximum(limits, floor), ceiling), ceiling)
    beyond = np.flatnonzero(ceiling > bend)
    own = -np.eye(len(rows))
    lengths = np.concatenate([bend - floor, (ceiling - bend)[beyond]])
    return Straight(
        np.concatenate([own, own[:, beyond]], axis=1), lengths, np.concatenate([0 - under, over[beyond]])
    ), floor
