"""One morning's orders. Today's and every simulated day's are placed here."""

from typing import NamedTuple

import numpy as np

from lotwise.buying.policy import StockPolicy
from lotwise.buying.rule import OrderRule
from lotwise.buying.top_ups import top_ups
from lotwise.core.rounding import tidy


class Buying(NamedTuple):
    """How orders are decided: a rule, and the policy with the demand and the cycles that it was made for."""

    policy: StockPolicy
    rule: OrderRule


def place(buying: Buying, positions: np.ndarray, may_order: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """What the rule asks for of the items that `may_order`, and the same topped up to the minimum values."""
    policy, rule = buying
    needed = np.zeros(len(positions))
    at = np.flatnonzero(may_order & (positions <= rule.points + 1e-9))
    if not at.size:
        return needed, needed
    needed[at] = rule.of(at).quantities(positions[at])
    if not policy.items.terms.min_values.any():
        return needed, needed
    return needed, tidy(needed + top_ups(policy, rule, np.where(policy.ordered, positions, np.nan), needed))
