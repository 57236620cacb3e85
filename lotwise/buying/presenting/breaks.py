"""Which price break each item takes, what that saves, and what the next one would cost."""

from typing import NamedTuple

import numpy as np

from lotwise.buying.policy import StockPolicy
from lotwise.buying.presenting.columns import filled, item_columns, money_rate
from lotwise.core.description import Column, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number
from lotwise.core.rounding import NEGLIGIBLE, pack_above, pack_below
from lotwise.core.text import _


class Choices(NamedTuple):
    """NaN stands for no break taken, no next one, and no allowed order below the one or at the other.

    `savings` are against the cheapest order below the break, and `extras` are for the cheapest at the next.
    """

    starts: np.ndarray
    prices: np.ndarray
    savings: np.ndarray
    next_starts: np.ndarray
    next_prices: np.ndarray
    extras: np.ndarray


def choices(policy: StockPolicy, quantities: np.ndarray, at: np.ndarray) -> Choices:
    """For the ordered items `at`."""
    breaks, rows = policy.items.breaks, np.arange(len(at))
    tiers, costs = breaks.tiers(quantities[at], at), policy.item_costs(quantities[at], at)
    starts = np.vstack([breaks.tier_starts[at].T, np.full(len(at), np.inf)])
    prices = np.vstack([breaks.tier_prices[at].T, np.full(len(at), np.nan)])
    least = np.vstack([_least_costs(policy, starts, prices[:-1], at), np.full(len(at), np.inf)])
    below = np.where(np.arange(len(least))[:, None] < tiers, least, np.inf).min(axis=0)
    following = starts[tiers + 1, rows]
    found = (
        np.where(tiers > 0, starts[tiers, rows], np.nan),
        prices[tiers, rows],
        below - costs,
        following,
        np.where(np.isfinite(following), prices[tiers + 1, rows], np.nan),
        least[tiers + 1, rows] - costs,
    )
    return Choices(*(np.where(np.isfinite(column), column, np.nan) for column in found))


def _least_costs(policy: StockPolicy, starts: np.ndarray, prices: np.ndarray, at: np.ndarray) -> np.ndarray:
    """Of each item alone, with a row for each tier; infinite where its bounds allow no order in it."""
    packs = policy.items.packs[at]
    with np.errstate(invalid="ignore"):
        first = pack_above(np.maximum(starts[:-1], policy.limits.smallest[at]), packs)
        last = pack_below(np.minimum(starts[1:] * (1 - NEGLIGIBLE), policy.limits.largest[at]), packs)
    allowed = np.isfinite(first) & (first <= last)
    carrying = policy.carrying[at] * np.where(policy.items.holding_follows_price[at], prices / prices[0], 1.0)
    free = np.sqrt((policy.setup[at] + policy.demand[at] * policy.items.breaks.surcharges[at].T) / carrying)
    free = np.where(allowed, np.clip(free, first, last), policy.limits.smallest[at] + packs)
    costs = np.minimum(*(policy.item_costs(rounded(free, packs), at) for rounded in (pack_below, pack_above)))
    return np.where(allowed, costs, np.inf)


def break_sentences(policy: StockPolicy, quantities: np.ndarray, item: int, words: Words) -> list[str]:
    if not (policy.items.breaks.given[item] and policy.ordered[item]):
        return []
    start, price, saving, following, next_price, extra = np.ravel(choices(policy, quantities, np.array([item])))
    if np.isnan(start):
        taken = _("It takes no price break.")
    elif saving > 0:
        taken = _("It takes the break at {quantity}, priced {price}, which saves {amount}.")
    else:
        taken = _("It takes the break at {quantity}, priced {price}.")
    sentences = [taken.format(quantity=number(start), price=words.money(price), amount=words.money_rate(saving))]
    if np.isnan(following):
        return sentences
    if np.isnan(extra):
        wording = _("The break at {quantity}, priced {price}, is beyond its largest order or its shelf life.")
    elif extra >= 0:
        wording = _("The break at {quantity}, priced {price}, would cost {amount} more.")
    else:
        wording = _(
            "The break at {quantity}, priced {price}, would save {amount}, but your limits or goals come first."
        )
    amount = words.money_rate(abs(extra))
    return [*sentences, wording.format(quantity=number(following), price=words.money(next_price), amount=amount)]


def breaks_table(policy: StockPolicy, quantities: np.ndarray, words: Words) -> Table:
    at = np.flatnonzero(policy.items.breaks.given & policy.ordered)
    found = choices(policy, quantities, at)
    numbers = filled(
        Column(_("Order quantity (units)"), quantities[at], Kind.QUANTITY),
        Column(_("Break taken"), found.starts, Kind.QUANTITY),
        Column(words.money_title(_("Price")), found.prices, Kind.MONEY),
        money_rate(words, _("It saves"), found.savings),
        Column(_("Next break"), found.next_starts, Kind.QUANTITY),
        Column(words.money_title(_("Next price")), found.next_prices, Kind.MONEY),
        money_rate(words, _("It would add"), found.extras),
    )
    note = _("Savings and added costs count the lower price as well as the larger stock, for each item alone.")
    return Table("breaks", _("Price breaks"), (*item_columns(policy.items, at), *numbers), note=note)


def breaks_note(policy: StockPolicy, quantities: np.ndarray, words: Words) -> str:
    at = np.flatnonzero(policy.items.breaks.given & policy.ordered)
    if not at.size:
        return ""
    found = choices(policy, quantities, at)
    taken, saving = int(np.isfinite(found.starts).sum()), float(np.nansum(found.savings))
    if saving > 0:
        sentence = _("Items that take a price break: {taken} of {count}. That saves {amount}.")
    else:
        sentence = _("Items that take a price break: {taken} of {count}.")
    return sentence.format(taken=number(taken), count=number(len(at)), amount=words.money_rate(saving))
