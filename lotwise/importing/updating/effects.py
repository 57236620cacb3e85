"""What an update does to the plan: demand, stock and today's order before and after, and the items that move most."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from lotwise.analysis.scenarios import solve_scenario
from lotwise.core.description import Column, Table
from lotwise.core.errors import InputError
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _
from lotwise.importing.updating.tables import MODEL_KEY
from lotwise.solvers.answer import Answer
from lotwise.tables.findings import naming

_MOST_ITEMS, _MOVERS = 20_000, 50


class Effect(NamedTuple):
    sentences: list[str]
    movers: Table


def effect(
    before: Mapping[str, Any], after: Mapping[str, Any], currency: str, progress: Progress = no_progress
) -> Effect | None:
    """None where either has no plan, or the list is too long to plan twice while the user waits."""
    if len(after["items"]) > _MOST_ITEMS:
        return None
    try:
        old = solve_scenario(MODEL_KEY, before, portion(progress, 0, 0.5))
        new = solve_scenario(MODEL_KEY, after, portion(progress, 0.5, 1), old)
    except InputError:
        return None
    words, items = Words(currency), new.inputs.items
    now = _figures(new)
    was = np.pad(_figures(old), ((0, 0), (0, len(items) - len(old.inputs.items))))
    titles = _("Demand a week, at cost"), _("Stock value"), _("Today's order")
    sentences = [
        _("{figure}: {old} before, {new} after.").format(
            figure=title, old=words.money(one.sum()), new=words.money(other.sum())
        )
        for title, one, other in zip(titles, was[2:], now[2:], strict=True)
        if one.any() or other.any()
    ]
    moves = np.abs(now - was)
    at = np.lexsort((-moves[0], -(moves[4] + 4 * moves[2])))[:_MOVERS]
    at = at[moves[:2, at].max(axis=0) > 0.05]
    if at.size:
        sentences.append(naming(_("These move most: {names}."), [items.names[each] for each in at[:3]]))
    columns = (
        Column(_("Item"), [items.names[each] for each in at], Kind.TEXT),
        Column(_("Description"), [items.descriptions[each] for each in at], Kind.TEXT),
        Column(_("Sold a week, before"), was[0, at].round(1), Kind.QUANTITY),
        Column(_("After"), now[0, at].round(1), Kind.QUANTITY),
        Column(_("Order, before"), was[1, at], Kind.QUANTITY),
        Column(_("After"), now[1, at], Kind.QUANTITY),
    )
    return Effect(sentences, Table("effect", _("Effect"), columns).without_empty_columns())


def _figures(answer: Answer) -> np.ndarray:
    """For each item: a week's demand, today's order, and the value of that demand, of the stock and of that order."""
    order = answer.result.shown(answer.inputs).today
    items, weekly = order.policy.items, order.policy.demand / answer.calendar.count("week")
    stock = np.maximum(items.stock.on_hand, 0) * items.unit_prices
    return np.nan_to_num([weekly, order.quantities, weekly * items.unit_prices, stock, order.values])
