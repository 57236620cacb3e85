"""What both shapes of sales table are read into."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lotwise.core.names import name_key


@dataclass(frozen=True)
class Lines:
    """For each line: its item's position in `names`, its day as an ordinal, and its amount.

    With a `period`, a line is the total of the period that begins on its day, and NaN tells nothing.
    `descriptions` and `prices` are by name. `date_order` is the one that the dates showed, if they did.
    `clocks` are the times of the first line and of the last, where the file has them.
    """

    names: list[str]
    items: np.ndarray
    days: np.ndarray
    amounts: np.ndarray
    period: str | None = None
    descriptions: dict[str, str] = field(default_factory=dict)
    prices: dict[str, float] = field(default_factory=dict)
    date_order: str | None = None
    clocks: tuple[str, str] = ("", "")
    of_movements: bool = False

    def only(self, kept: np.ndarray) -> "Lines":
        return replace(self, items=self.items[kept], days=self.days[kept], amounts=self.amounts[kept])

    @property
    def distinct_days(self) -> np.ndarray:
        first = int(self.days.min()) if self.days.size else 0
        return np.flatnonzero(np.bincount(self.days - first)) + first


def one_for_each_name(spellings: Sequence[str]) -> tuple[list[str], np.ndarray]:
    """The names, each as it is first spelt, and every spelling's position among them."""
    firsts: dict[str, tuple[int, str]] = {}
    places = [firsts.setdefault(name_key(each), (len(firsts), each))[0] for each in spellings]
    return [name for _at, name in firsts.values()], np.array(places, dtype=np.int32)


NO_LINES = Lines([], np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros(0))
