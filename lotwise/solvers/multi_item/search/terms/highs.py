"""Call HiGHS so that the work can be cancelled meanwhile, and so that nothing it prints reaches the output."""

import ctypes
import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from threading import Lock
from typing import Any

_PULSE_SECONDS = 0.02
_STDOUT = 1


class _Silence:
    """HiGHS prints one of its notes whatever its options say. Calls that overlap share one diversion."""

    def __init__(self) -> None:
        self._lock, self._calls, self._kept = Lock(), 0, -1

    @contextmanager
    def held(self) -> Iterator[None]:
        with self._lock:
            self._calls += 1
            # A windowed program has no output to protect.
            with suppress(OSError):
                if self._calls == 1:
                    _flush()
                    self._kept = os.dup(_STDOUT)
                    with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                        os.dup2(nowhere.fileno(), _STDOUT)
        try:
            yield
        finally:
            with self._lock:
                self._calls -= 1
                if not self._calls and self._kept >= 0:
                    _flush()
                    os.dup2(self._kept, _STDOUT)
                    os.close(self._kept)
                    self._kept = -1


def _flush() -> None:
    """Empty the C library's buffers, which HiGHS writes to."""
    with suppress(OSError):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)


_SILENCE = _Silence()


def milp(pulse: Callable[[], None], **problem: Any) -> Any:
    """SciPy's `milp`, on a thread of its own. If `pulse` raises, that thread is left to reach its time limit."""
    from scipy import optimize

    thread = ThreadPoolExecutor(1, "HiGHS")
    try:
        with _SILENCE.held():
            job = thread.submit(optimize.milp, **problem)
            while not wait([job], _PULSE_SECONDS).done:
                pulse()
        return job.result()
    finally:
        thread.shutdown(wait=False)
