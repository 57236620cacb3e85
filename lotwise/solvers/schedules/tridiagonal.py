"""Symmetric tridiagonal systems, without the wait for SciPy's import."""

import numpy as np

_SHORT = 96
_LEAST_PIVOT = 1e-300


def solve_downhill(diagonal: np.ndarray, beside: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Solve A·x = right, where `beside[i]` joins rows i and i + 1 and its last entry is zero.

    A negative pivot is taken as positive. That solves a positive definite system close to A, so a Newton step
    leads downhill even where the cost is not convex. Cyclic reduction halves the system until a plain loop is quicker.
    """
    size = len(diagonal)
    if size <= _SHORT:
        return np.array(_eliminate(diagonal.tolist(), beside.tolist(), right.tolist()))
    if size % 2 == 0:
        return solve_downhill(np.append(diagonal, 1), np.append(beside, 0), np.append(right, 0))[:-1]
    pivots = np.abs(diagonal[::2]) + _LEAST_PIVOT
    before, after = beside[:-1:2], beside[1::2]
    from_before, from_after = before / pivots[:-1], after / pivots[1:]
    odd = solve_downhill(
        diagonal[1::2] - from_before * before - from_after * after,
        -from_after * beside[2::2],
        right[1::2] - from_before * right[:-1:2] - from_after * right[2::2],
    )
    solution = np.empty(size)
    solution[1::2] = odd
    solution[::2] = right[::2] / pivots
    solution[:-1:2] -= from_before * odd
    solution[2::2] -= from_after * odd
    return solution


def _eliminate(diagonal: list[float], beside: list[float], right: list[float]) -> list[float]:
    rows = []
    joint = ratio = value = 0.0
    for middle, next_joint, wanted in zip(diagonal, beside, right, strict=True):
        pivot = abs(middle - joint * ratio) + _LEAST_PIVOT
        ratio, value, joint = next_joint / pivot, (wanted - joint * value) / pivot, next_joint
        rows.append((ratio, value))
    solution = [0.0]
    for ratio, value in reversed(rows):
        solution.append(value - ratio * solution[-1])
    return solution[:0:-1]
