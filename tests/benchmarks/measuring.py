"""What every benchmark shares."""

import time
import tracemalloc
from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    """A figure and its target: `at_least` or `at_most`, or neither. `detail` gives the times behind a ratio."""

    name: str
    value: float
    unit: str
    detail: str = ""
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self):
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )


def timed(work, repeats=5):
    """The least wall time of several runs, in seconds, and the last result."""
    best = float("inf")
    for _repeat in range(repeats):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return best, result


def peak_megabytes(work):
    """The most memory that Python and NumPy held for `work` at once."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def speed_up(name, ours, peer, at_least):
    return Measurement(name, peer / ours, "x faster", f"{ours * 1000:,.1f} ms against {peer * 1000:,.0f} ms", at_least)
