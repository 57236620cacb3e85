"""How long work reports, and where it can be cancelled."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Takes the share done, 0 to 1, and may raise `Cancelled`. Call it at least every 50 ms."""


def no_progress(_share: float) -> None:
    """For callers that neither watch nor cancel."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """Report one step's own 0 to 1 as `start` to `end` of the whole."""
    return lambda share: progress(start + (end - start) * share)
