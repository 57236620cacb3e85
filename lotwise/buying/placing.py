"""One morning's orders. Today's and every simulated day's are placed here."""

from typing import NamedTuple

import numpy as np

from lotwise.buying.dated import Supply
from lotwise.buying.policy import StockPolicy
from lotwise.buying.positions import after_losses, bridges
from lotwise.buying.rule import OrderRule
from lotwise.buying.top_ups import top_ups
from lotwise.core.rounding import pack_above, tidy


class Buying(NamedTuple):
    """How orders are decided: a rule, and the policy with the demand and the cycles that it was made for."""

    policy: StockPolicy
    rule: OrderRule


class Placed(NamedTuple):
    """From the `positions` the rule gives the `usual` quantities, and late lines cut those to what is `needed`.

    `quantities` are topped up to the minimum values.
    """

    positions: np.ndarray
    usual: np.ndarray
    needed: np.ndarray
    quantities: np.ndarray


def place(buying: Buying, supply: Supply, among: np.ndarray, may_order: np.ndarray) -> Placed:
    """What is needed is worked out for the items `among`. Only those of them that `may_order` get a quantity."""
    policy, rule = buying
    items, (coming, late) = policy.items, supply.in_time()
    plain = supply.stock + coming.totals(len(items))
    positions, usual = after_losses(policy, rule, supply, coming, plain, among), np.zeros(len(items))
    at = np.flatnonzero(among & (positions <= np.maximum(rule.points, 0) + 1e-9))
    if not at.size:
        return Placed(positions, usual, usual, usual)
    usual[at] = rule.of(at).quantities(positions[at])
    owed = at[~rule.ordered[at] & items.bought[at]]
    if owed.size:
        usual[owed] = _at_least(policy, rule, -(plain + late.totals(len(items))))[owed]
    needed = usual
    if late.items.size:
        needed = np.minimum(usual, _at_least(policy, rule, bridges(policy, rule, supply, late, positions)))
    sent = needed * may_order
    if not items.terms.min_values.any():
        return Placed(positions, usual, needed, sent)
    spare = np.where(policy.ordered & may_order, positions + late.totals(len(items)), np.nan)
    return Placed(positions, usual, needed, tidy(sent + top_ups(policy, rule, spare, sent)))


def _at_least(policy: StockPolicy, rule: OrderRule, units: np.ndarray) -> np.ndarray:
    """The smallest orders that bring these."""
    units = np.minimum(tidy(units), 1e18)
    allowed = np.minimum(pack_above(np.maximum(units, policy.items.min_quantities), rule.packs), rule.largest)
    return np.where(units > 0, tidy(allowed), 0.0)
