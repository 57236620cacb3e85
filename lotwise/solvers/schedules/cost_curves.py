"""The least cost for each number of orders around the best, to plot."""

from collections.abc import Mapping

import numpy as np

from lotwise.core.progress import no_progress
from lotwise.solvers.schedules.cycles import OPENING, Cycles, Ends, Schedule
from lotwise.solvers.schedules.network import Network, earliest_starts, even_grid
from lotwise.solvers.schedules.newton import polish
from lotwise.solvers.schedules.presenting import sample

_MOST_BY_NEWTON = 1000
_MOST_ON_A_GRID = 150
_MOST_CORNERS = 300
_SAMPLES = 17


def counts_around(fewest: int, most: int, samples: int = _SAMPLES) -> np.ndarray:
    return np.unique(np.linspace(max(0.6 * fewest - 2, 1), 1.6 * most + 3, samples).round().astype(int))


def cost_curves(
    cycles: Cycles, best: Mapping[Ends, Schedule], *, one_optimum: bool
) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each best schedule, numbers of orders and what each costs above it.

    `one_optimum` says that each number has just one locally best schedule.
    """
    orders = [len(schedule.times) for schedule in best.values()]
    counts = np.union1d(counts_around(min(orders), max(orders)), orders)
    if max(orders) > (_MOST_BY_NEWTON if one_optimum else _MOST_ON_A_GRID):
        costs = [_by_proportion(cycles, schedule, counts) for schedule in best.values()]
    elif one_optimum:
        guesses = [(ends, cycles.first_guess(ends, count)) for ends in best for count in counts]
        costs = list(np.reshape([found.cost for found in polish(cycles, guesses, no_progress)], (len(best), -1)))
    else:
        costs = _on_a_grid(cycles, list(best), counts)
    curves = []
    for schedule, cost in zip(best.values(), costs, strict=True):
        above = np.where(counts == len(schedule.times), 0, np.maximum(cost - schedule.cost, 0))
        curves.append((counts[np.isfinite(above)], above[np.isfinite(above)]))
    return curves


def _by_proportion(cycles: Cycles, best: Schedule, counts: np.ndarray) -> np.ndarray:
    """Among many orders, twice as many halve the cost of the cycles."""
    orders = len(best.times)
    return cycles.order_cost * counts + (best.cost - cycles.order_cost * orders) * orders / counts


def _on_a_grid(cycles: Cycles, all_ends: list[Ends], counts: np.ndarray) -> list[np.ndarray]:
    steps = int(np.clip(10 * counts[-1], 120, max(6 * counts[-1], 500)))
    times = even_grid(cycles, steps, cycles.corners[sample(len(cycles.corners), _MOST_CORNERS)])
    stretch = max(cycles.ideal_count, 1) / max(counts[0] - 1, 0.5)
    network = Network(cycles, times, earliest_starts(cycles, times, no_progress, stretch), times, no_progress)
    closing = {kind: network.closing(kind) for kind in {ends.last for ends in all_ends}}
    costs: dict[Ends, list[float]] = {ends: [] for ends in all_ends}
    for first in {ends.first for ends in all_ends}:
        opening = network.opening(first)
        least = opening if first == OPENING else np.where(times == times[0], opening, np.inf)
        for count in range(1, counts[-1] + 1):
            for ends in all_ends:
                if ends.first == first:
                    costs[ends].append(np.min(least + closing[ends.last]))
            second = count == 1 and first != OPENING
            least = np.where(times > times[0], opening, np.inf) if second else network.with_one_more(least)
    return [np.array(costs[ends])[counts - 1] for ends in all_ends]
