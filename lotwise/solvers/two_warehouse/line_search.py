"""Many one-dimensional minimisations at once, for functions that may have kinks and several dips.

A grid finds every cell that must hold a dip. Each is then narrowed by probing on both sides of the low point of a cubic
through its ends, where their tangents cross, which finds a kink, and in the middle, which is the safeguard.
"""

from collections.abc import Callable, Iterable

import numpy as np

Sampler = Callable[[np.ndarray, np.ndarray], Iterable[np.ndarray]]
"""From points (a column for each problem) and those problems' numbers, to value, slope and anything to carry along."""

POINT, VALUE, SLOPE, CARRIED = range(4)
"""The rows of a sample."""

PRECISION = 1e-12
_ROUGH = 1e-6
_MOST_STEPS = 120
_ENDS = np.array([[0], [1]])
_BLIND_SHARES = np.array([[0.02], [0.98], [0.25], [0.5]])


def minimise(sampler: Sampler, grid: np.ndarray, contests: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Each problem's least sample within its column of `grid`, and the sample across the dip from it.

    Problems with the same number in `contests` compete, and one that cannot win is solved only roughly.
    """
    everyone = np.arange(grid.shape[1])
    samples = np.array([grid, *sampler(grid, everyone)])
    on_grid = samples[:, samples[VALUE].argmin(axis=0), everyone]
    cell, problems = np.nonzero(_dips(samples))
    ends = samples[:, cell + _ENDS, problems]
    going, narrowing = np.arange(len(cell)), ends
    for _step in range(_MOST_STEPS):
        precision = PRECISION if contests is None else _precision(ends, problems, on_grid[VALUE], contests)[going]
        unsettled = np.flatnonzero(_unsettled(narrowing, precision))
        if not unsettled.size:
            break
        going, narrowing = going[unsettled], narrowing[:, :, unsettled]
        points = _probes(narrowing)
        inside = np.array([points, *sampler(points, problems[going])])
        narrowing = _narrowed(np.concatenate([narrowing[:, :1], inside, narrowing[:, 1:]], axis=1))
        ends[:, :, going] = narrowing
    return _deepest(on_grid, ends, problems)


def carried_at_dip(least: np.ndarray, across: np.ndarray) -> np.ndarray:
    """The carried value where the slope is zero. At a kink that is a blend of its two sides."""
    opposed = least[SLOPE] * np.sign(across[SLOPE]) < 0
    share = least[SLOPE] / (least[SLOPE] - across[SLOPE])
    return np.where(opposed, least[CARRIED] + share * (across[CARRIED] - least[CARRIED]), least[CARRIED])


def _dips(samples: np.ndarray) -> np.ndarray:
    """The cells whose lower end slopes down into them."""
    falls, rises = samples[SLOPE, :-1] < 0, samples[SLOPE, 1:] >= 0
    left_is_lower = samples[VALUE, :-1] <= samples[VALUE, 1:]
    return (falls & left_is_lower) | (rises & ~left_is_lower)


def _depth(values: np.ndarray, slopes: np.ndarray) -> np.ndarray:
    """Each cell's lower value. Slopes that face each other prove a dip, which outweighs rounding in the values."""
    lower = np.fmin(values[:-1], values[1:])
    return lower - ((slopes[:-1] < 0) & (slopes[1:] >= 0)) * (PRECISION * np.abs(lower))


def _promise(ends: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The lower end's value, its steepness, and how much lower its tangent gets within the cell."""
    value, slope = np.where(ends[VALUE, 0] <= ends[VALUE, 1], ends[VALUE:CARRIED, 0], ends[VALUE:CARRIED, 1])
    steepness = np.abs(slope)
    return value, steepness, steepness * (ends[POINT, 1] - ends[POINT, 0])


def _precision(ends: np.ndarray, problems: np.ndarray, on_grid: np.ndarray, contests: np.ndarray) -> np.ndarray:
    value, _steepness, promise = _promise(ends)
    records = np.full(contests.max() + 1, np.inf)
    np.minimum.at(records, contests, on_grid)
    np.minimum.at(records, contests[problems], value)
    return np.where(value - 4 * promise > records[contests[problems]], _ROUGH, PRECISION)


def _unsettled(ends: np.ndarray, precision: np.ndarray | float) -> np.ndarray:
    value, steepness, promise = _promise(ends)
    # Near the floor of a smooth dip, far less is left than the tangent promises.
    likely = np.clip(steepness / np.abs(ends[SLOPE, 1] - ends[SLOPE, 0]), 1e-3, 1)
    return (promise * likely > precision * np.abs(value)) & (ends[POINT, 0] < ends[POINT, 1] * (1 - 1e-14))


def _probes(ends: np.ndarray) -> np.ndarray:
    (left, right), (left_value, right_value), (left_slope, right_slope) = ends[:CARRIED]
    width = right - left
    turn = right_slope - left_slope
    start, rise = left_slope / turn, (right_value - left_value) / (width * turn)
    kink = 1 + start - rise
    twist = 6 * kink - 3
    lean = 1 - twist
    smooth = -2 * start / (lean + np.sqrt(lean * lean - 4 * twist * start))
    # The cubic gets better as the cell narrows, so the probes close in on its low point.
    relative = width / right
    spread = np.minimum(0.03 * relative * np.sqrt(relative) + 1e-7, smooth * (1 - smooth) / 2)
    shares = np.array([smooth - spread, smooth + spread, kink, np.full_like(kink, 0.5)])
    shares = np.where((shares > 0) & (shares < 1), shares, _BLIND_SHARES)
    shares.sort(axis=0)
    return left + width * shares


def _narrowed(samples: np.ndarray) -> np.ndarray:
    cell = np.where(_dips(samples), _depth(samples[VALUE], samples[SLOPE]), np.inf).argmin(axis=0)
    return samples[:, cell + _ENDS, np.arange(len(cell))]


def _deepest(on_grid: np.ndarray, ends: np.ndarray, problems: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    depth, record = _depth(ends[VALUE], ends[SLOPE])[0], on_grid[VALUE].copy()
    np.minimum.at(record, problems, depth)
    wins = np.flatnonzero(depth == record[problems])
    lower = (ends[VALUE, 1, wins] < ends[VALUE, 0, wins]).astype(int)
    least, across = on_grid, on_grid.copy()
    least[:, problems[wins]], across[:, problems[wins]] = ends[:, lower, wins], ends[:, 1 - lower, wins]
    return least, across
