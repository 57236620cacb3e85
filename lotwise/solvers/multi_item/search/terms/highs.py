"""Linear programmes, with whole numbers or without, solved by HiGHS."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event
from typing import Any, NamedTuple

import numpy as np

_PULSE_SECONDS = 0.02


class Rows(NamedTuple):
    """Sums that each lie from `lower` to `upper`. An entry adds a factor times a variable to a row."""

    row: np.ndarray
    variable: np.ndarray
    factor: np.ndarray
    lower: np.ndarray
    upper: np.ndarray

    @classmethod
    def of_terms(cls, lower: float, upper: float, *terms: tuple[np.ndarray, np.ndarray, Any]) -> "Rows":
        """From (rows, variables, factors)."""
        parts = zip(*(np.broadcast_arrays(*term) for term in terms), strict=True)
        row, variable, factor = map(np.concatenate, parts)
        count = row.max(initial=-1) + 1
        return cls(row, variable, factor, np.full(count, lower), np.full(count, upper))

    @classmethod
    def of_matrix(cls, lower: Any, upper: Any, matrix: np.ndarray) -> "Rows":
        row, variable = np.nonzero(matrix)
        return cls(row, variable, matrix[row, variable], np.full(len(matrix), lower), np.full(len(matrix), upper))


class Problem(NamedTuple):
    """The least `costs` times the variables, which lie from `lower` to `upper` and are `whole` where that is 1."""

    costs: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    whole: np.ndarray
    rows: Sequence[Rows]


class Outcome(NamedTuple):
    """`values` are the best found, if any. `is_proven` says that they are optimal, or else that there are none."""

    values: np.ndarray | None = None
    is_proven: bool = False
    bound: float = -np.inf
    nodes: int = 0


def solve(problem: Problem, stop: Event | None = None, **options: float | str) -> Outcome:
    """`options` are those of HiGHS. A problem that it refuses or fails on proves nothing."""
    from highspy import Highs, HighsModelStatus, HighsStatus, SolutionStatus

    with Highs() as highs:  # type: ignore[no-untyped-call]
        for name, value in {"output_flag": False, "threads": 1, **options}.items():
            highs.setOptionValue(name, value)
        if _pass(problem, highs) == HighsStatus.kError:
            return Outcome()
        if stop:
            highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(stop.is_set()))
        # HiGHS refuses to run where its last call on this thread, perhaps a program's own, had other `threads`.
        Highs.resetGlobalScheduler(False)
        highs.run()
        Highs.resetGlobalScheduler(False)
        info, status = highs.getInfo(), highs.getModelStatus()
        if info.primal_solution_status != SolutionStatus.kSolutionStatusFeasible:
            return Outcome(None, status == HighsModelStatus.kInfeasible, nodes=max(info.mip_node_count, 0))
        values = np.array(highs.getSolution().col_value)
        return Outcome(values, status == HighsModelStatus.kOptimal, info.mip_dual_bound, info.mip_node_count)


def solve_aside(problem: Problem, pulse: Callable[[], None], **options: float | str) -> Outcome:
    """On a thread of its own, since HiGHS looks up too seldom for `pulse`. If that raises, HiGHS is told to stop."""
    thread, stop = ThreadPoolExecutor(1, "HiGHS"), Event()
    try:
        job = thread.submit(solve, problem, stop, **options)
        while not wait([job], _PULSE_SECONDS).done:
            pulse()
        return job.result()
    finally:
        stop.set()
        thread.shutdown(wait=False)


def _pass(problem: Problem, highs: Any) -> Any:
    from highspy import MatrixFormat, ObjSense

    row, variable, factor, least, most = map(np.concatenate, zip(*problem.rows, strict=True))
    firsts = np.cumsum([0, *(len(rows.lower) for rows in problem.rows[:-1])])
    row += np.repeat(firsts, [len(rows.row) for rows in problem.rows])
    order = np.lexsort((row, variable))
    starts = np.searchsorted(variable[order], np.arange(len(problem.costs)))
    sizes = len(problem.costs), len(least), len(row)
    ranges = problem.lower, problem.upper, least, most
    matrix = starts, row[order], factor[order]
    return highs.passModel(
        *sizes, MatrixFormat.kColwise, ObjSense.kMinimize, 0, problem.costs, *ranges, *matrix, problem.whole
    )
