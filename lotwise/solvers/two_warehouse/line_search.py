"""Many one-dimensional minimisations at once, for functions that may have kinks and several dips.

A grid finds every cell that must hold a dip. Each is then narrowed by probing around two guesses: where the slope
would vanish if the function were smooth, and where its tangents cross, which is the place of a kink.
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
_PROBES = np.array([[-1.0], [1.0]])


def minimise(sampler: Sampler, grid: np.ndarray, contests: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Each problem's least sample within its column of `grid`, and the sample across the dip from it.

    Problems with the same number in `contests` compete, and one that cannot win is solved only roughly.
    """
    problems = np.arange(grid.shape[1])
    contests = problems if contests is None else contests
    samples = np.array([grid, *sampler(grid, problems)])
    least = samples[:, samples[VALUE].argmin(axis=0), problems]
    across = least.copy()
    record = np.full(contests.max() + 1, np.inf)
    cell, problems = _dips(samples)
    ends = samples[:, np.array([cell, cell + 1]), problems]
    first_width = ends[POINT, 1] - ends[POINT, 0]
    np.minimum.at(record, contests, least[VALUE])
    for _step in range(_MOST_STEPS):
        width = ends[POINT, 1] - ends[POINT, 0]
        pair = np.where(_left_is_lower(ends), ends, ends[:, ::-1])
        value = pair[VALUE, 0]
        np.minimum.at(least[VALUE], problems, value)
        np.minimum.at(record, contests[problems], value)
        leads = value == least[VALUE, problems]
        least[:, problems[leads]], across[:, problems[leads]] = pair[:, 0, leads], pair[:, 1, leads]
        promise = np.abs(pair[SLOPE, 0]) * width
        precision = np.where(value - 4 * promise > record[contests[problems]], _ROUGH, PRECISION)
        going = (promise > precision * np.abs(value)) & (width > 1e-14 * ends[POINT, 1])
        if not going.any():
            break
        ends, problems, first_width = ends[:, :, going], problems[going], first_width[going]
        points = _probes(ends, first_width)
        inside = np.array([points, *sampler(points, problems)])
        ends = _narrowed(np.concatenate([ends[:, :1], inside, ends[:, 1:]], axis=1))
    return least, across


def carried_at_dip(least: np.ndarray, across: np.ndarray) -> np.ndarray:
    """The carried value where the slope is zero. At a kink that is a blend of its two sides."""
    opposed = least[SLOPE] * np.sign(across[SLOPE]) < 0
    share = np.where(opposed, least[SLOPE] / (least[SLOPE] - across[SLOPE]), 0)
    return np.where(opposed, least[CARRIED] + share * (across[CARRIED] - least[CARRIED]), least[CARRIED])


def _dips(samples: np.ndarray) -> tuple[np.ndarray, ...]:
    """The cells whose lower end slopes down into them."""
    value, slope = samples[VALUE], samples[SLOPE]
    return np.nonzero(((value[:-1] <= value[1:]) & (slope[:-1] < 0)) | ((value[1:] <= value[:-1]) & (slope[1:] > 0)))


def _left_is_lower(ends: np.ndarray) -> np.ndarray:
    return ends[VALUE, 0] <= ends[VALUE, 1]


def _probes(ends: np.ndarray, first_width: np.ndarray) -> np.ndarray:
    (left, right), (left_value, right_value), (left_slope, right_slope) = ends[:CARRIED]
    width, turn = right - left, right_slope - left_slope
    kink = (right_slope - (right_value - left_value) / width) / turn
    smooth = -left_slope / turn
    # The guesses get better as the cell narrows, so the probes close in on them. The middle is the safeguard.
    spread = _PROBES * (0.04 * (width / first_width) ** 0.8)
    shares = np.concatenate([kink + spread, smooth + spread, np.full((1, len(width)), 0.5)])
    shares = np.where((shares > 0) & (shares < 1), shares, _FALLBACK)
    shares.sort(axis=0)
    return left + width * shares


_FALLBACK = np.array([[0.001], [0.999], [0.1], [0.9], [0.5]])


def _narrowed(samples: np.ndarray) -> np.ndarray:
    """The cell that the least sample slopes down into."""
    columns = np.arange(samples.shape[2])
    best = samples[VALUE].argmin(axis=0)
    cell = np.clip(best - (samples[SLOPE, best, columns] > 0), 0, samples.shape[1] - 2)
    return samples[:, np.array([cell, cell + 1]), columns]
