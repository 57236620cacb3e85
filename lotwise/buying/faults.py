"""Inputs that are each in range and do not fit together."""

from collections.abc import Callable, Sequence

import numpy as np

from lotwise.core.checking import MOST_PROBLEMS
from lotwise.core.errors import InputError, Place, Problem
from lotwise.core.text import _


class Faults:
    """Collects what does not fit together, so that it is all told at once."""

    def __init__(self) -> None:
        self._problems: dict[Place, Problem] = {}

    def add(self, place: Place, message: str) -> None:
        """A cell gets only its first message."""
        if len(self._problems) < MOST_PROBLEMS:
            self._problems.setdefault(place, Problem(place, message))

    def rows(self, table: str, wrong: np.ndarray, cell: Place, message: str) -> None:
        for row in np.flatnonzero(wrong)[:MOST_PROBLEMS].tolist():
            self.add((table, row, *cell), message)

    def repeats(
        self, table: str, names: Sequence[str], cell: Place, message: str = "", key: Callable[[str], str] = str
    ) -> None:
        if len(set(map(key, names))) == len(names):
            return
        message = message or _("The name “{name}” is already used above. Give each its own name.")
        seen: set[str] = set()
        for row, name in enumerate(names):
            if key(name) in seen:
                self.add((table, row, *cell), message.format(name=name[:60]))
            seen.add(key(name))

    def finish(self) -> None:
        if self._problems:
            raise InputError(self._problems.values())
