"""Items that follow others: one `replaces` another, or `sells_like` it."""

from typing import NamedTuple

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.names import Names


class Kinship(NamedTuple):
    """For each item, the row of its last successor and of its model: its own, where it has none.

    `strays` are the rows that name an item which is not in the list, or which leads back to them.
    """

    heirs: np.ndarray
    models: np.ndarray
    strays: tuple[int, ...]

    @property
    def replaced(self) -> np.ndarray:
        return self.heirs != np.arange(len(self.heirs))

    def pooled(self, amounts: np.ndarray) -> np.ndarray:
        """With what the replaced items have moved to their successors."""
        if not (at := np.flatnonzero(self.replaced)).size:
            return amounts
        moved = np.where(self.replaced, 0 * amounts, amounts)
        np.add.at(moved, self.heirs[at], np.nan_to_num(amounts[at]))
        return moved


def read_kinship(table: Values) -> Kinship:
    names, strays = Names(table["name"]), []

    def ends(key: str, *, backwards: bool) -> np.ndarray:
        links: dict[int, int] = {}

        def end(at: int) -> int:
            while at in links:
                at = links[at]
            return at

        for row, name in enumerate(table[key] if any(table[key]) else ()):
            if name:
                other = names.find(name)
                start, to = (other, row) if backwards else (row, other)
                if start is None or to is None or start in links or end(to) == start:
                    strays.append(row)
                else:
                    links[start] = to
        rows = np.arange(len(table["name"]))
        rows[list(links)] = list(map(end, links))
        return rows

    return Kinship(ends("replaces", backwards=True), ends("sells_like", backwards=False), tuple(strays))
