"""A convex level in standard form: stretches of quantity, each filled as far as its cost and the prices warrant."""

from dataclasses import dataclass

import numpy as np

_CANCELLED = 1e-12


@dataclass(frozen=True)
class Curved:
    """Stretches over which x, from `start` to `end`, costs `carrying`·x + `setup`/x. `usage` has a column for each."""

    usage: np.ndarray
    start: np.ndarray
    end: np.ndarray
    carrying: np.ndarray
    setup: np.ndarray

    def best(self, unit_costs: np.ndarray) -> np.ndarray:
        """The cheapest x when each unit costs this much, its carrying and its resources together."""
        return np.minimum(np.maximum(np.sqrt(self.setup / np.maximum(unit_costs, 0.0)), self.start), self.end)

    def give(self, unit_costs: np.ndarray, best: np.ndarray) -> np.ndarray:
        """How fast `best` falls as the unit cost rises."""
        inside = np.abs(best * best * unit_costs - self.setup) <= _CANCELLED * self.setup
        return np.where(inside, best / (2 * unit_costs), 0.0)


@dataclass(frozen=True)
class Straight:
    """Stretches over which x, from 0 to `length`, costs `slope`·x."""

    usage: np.ndarray
    length: np.ndarray
    slope: np.ndarray


def cleaned(values: np.ndarray, sizes: np.ndarray, share: float = _CANCELLED) -> np.ndarray:
    """Sums of terms of these sizes, with an exact 0 where the terms cancel. Ties must be told from near ties."""
    return values * (np.abs(values) > share * sizes)
