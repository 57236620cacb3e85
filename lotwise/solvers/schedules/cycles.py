"""A horizon cut into cycles by its orders, where a cycle's cost depends on its two ends alone."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lotwise.core.errors import InputError
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.solvers.common import MOST_ORDERS

# The kinds of cycle: from one order to the next, from the start to a late first order, and from the last order
# to the end where that differs from having one more order there.
BETWEEN, OPENING, CLOSING = range(3)
Kinds = int | np.ndarray


class Ends(NamedTuple):
    """The kinds of the first and the last cycle. Unless the first is `OPENING`, an order arrives at the start."""

    first: int = BETWEEN
    last: int = BETWEEN

    @property
    def opens_late(self) -> bool:
        return self.first == OPENING

    def kinds(self, orders: int) -> np.ndarray:
        kinds = np.full(orders + self.opens_late, BETWEEN)
        kinds[0], kinds[-1] = self.first, self.last
        return kinds


class Slopes(NamedTuple):
    """The derivatives of a cycle's cost by its start x and its end y."""

    x: np.ndarray
    y: np.ndarray
    xx: np.ndarray
    xy: np.ndarray
    yy: np.ndarray


@dataclass(frozen=True)
class Schedule:
    """When the orders arrive, and what they and their cycles cost."""

    times: np.ndarray
    cost: float


class Cycles(ABC):
    order_cost: float
    corners: np.ndarray  # the start, every time at which the cost is not smooth, and the end
    ideal_count: float  # how many cycles there would be if each were the textbook one for its moment
    ideal_lengths = np.ones(3)  # of each kind of cycle, against one between two orders

    @abstractmethod
    def cost(self, starts: np.ndarray, ends: np.ndarray, kinds: Kinds = BETWEEN) -> np.ndarray:
        """What each cycle costs beyond its order, leaving out what no schedule can avoid."""

    @abstractmethod
    def slopes(self, starts: np.ndarray, ends: np.ndarray, kinds: Kinds) -> Slopes: ...

    @abstractmethod
    def spaced(self, shares: np.ndarray) -> np.ndarray:
        """The times by which these shares of `ideal_count` have passed."""

    def first_guess(self, ends: Ends, orders: int) -> np.ndarray:
        passed = np.cumsum(self.ideal_lengths[ends.kinds(orders)])
        times = self.spaced(passed[:-1] / passed[-1])
        return times if ends.opens_late else np.append(self.corners[0], times)

    def likely_orders(self, ends: Ends) -> int:
        shortened = 2 - self.ideal_lengths[ends.first] - self.ideal_lengths[ends.last]
        return max(round(self.ideal_count + shortened - ends.opens_late), 1)


def refuse_too_many(orders: float, *, estimate: bool = False) -> None:
    """An `estimate` gets a margin, so that a plan just within the limit is still solved."""
    if not orders <= MOST_ORDERS * (1.001 if estimate else 1):
        message = _("The best plan would pass the limit of {most} orders. Check the order cost or plan less far ahead.")
        raise InputError.at("order_cost", message.format(most=number(MOST_ORDERS)))
