"""The best number of orders, where each number has just one locally best schedule.

Where starting a cycle later never makes its end dearer to extend (the Monge property), the least cost is convex
in the number of orders. A number that beats both of its neighbours then beats all.
"""

from collections.abc import Sequence

from lotwise.core.progress import Progress, portion
from lotwise.solvers.schedules.cycles import Cycles, Ends, Schedule, refuse_too_many
from lotwise.solvers.schedules.newton import polish


def search_counts(cycles: Cycles, all_ends: Sequence[Ends], progress: Progress) -> list[Schedule]:
    """The best schedule for each of `all_ends`."""
    refuse_too_many(cycles.ideal_count, estimate=True)
    tried: dict[Ends, dict[int, Schedule]] = {ends: {} for ends in all_ends}
    likely = {ends: cycles.likely_orders(ends) for ends in all_ends}
    wanted = [(ends, count) for ends, near in likely.items() for count in range(max(near - 1, 1), near + 2)]
    done = 0.0
    while wanted:
        guesses = [(ends, cycles.first_guess(ends, count)) for ends, count in wanted]
        done, before = done + 0.8 * (1 - done), done
        for (ends, count), found in zip(wanted, polish(cycles, guesses, portion(progress, before, done)), strict=True):
            tried[ends][count] = found
        wanted = [(ends, count) for ends in all_ends for count in _next_counts(tried[ends])]
    return [tried[ends][_cheapest(tried[ends])] for ends in all_ends]


def _cheapest(tried: dict[int, Schedule]) -> int:
    return min(tried, key=lambda count: (tried[count].cost, count))


def _next_counts(tried: dict[int, Schedule]) -> set[int]:
    """Halve the gaps on both sides of the cheapest so far, and stride out where a side is open."""
    best = _cheapest(tried)
    reach = max(tried) - min(tried)
    below = max((count for count in tried if count < best), default=max(best - reach, 0))
    above = min((count for count in tried if count > best), default=best + reach + 1)
    return {max((below + best) // 2, 1), (best + above + 1) // 2} - tried.keys()
