"""Warnings for a plan that is right for its numbers, while the numbers are unlikely to be meant.

Each check takes one value, or one for each of `names`, in the scenario's unit of time. NaN passes.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from lotwise.core.formatting import Words, number, percent
from lotwise.core.text import _, ngettext

LONGEST_ORDER_YEARS = 3
LONGEST_LEAD_TIME_YEARS = 1
USUAL_HOLDING = (0.01, 2.0)
"""Shares of the price in a year. 20% a month lies above, and 0.2% a year below."""


def long_orders(
    words: Words, lasts: ArrayLike, names: Sequence[str] = (), forced: ArrayLike = False
) -> tuple[str, ...]:
    """Orders that last for years. `forced` marks those that a smallest order or a pack makes so large."""
    times = np.atleast_1d(np.asarray(lasts, dtype=float))
    long, bound = times > _years(words, LONGEST_ORDER_YEARS), np.asarray(forced, dtype=bool)
    causes = (
        (long & bound, _("Check the smallest order and the pack size: one may be money, or a stock level.")),
        (long & ~bound, _("Check whether the demand is for a day or a month, and whether the costs are right.")),
    )
    return tuple(
        _sentence(_("One order lasts {time}.").format(time=words.span(times[at])), cause, names, at, odd)
        for odd, cause in causes
        if (at := _greatest(times, odd)) is not None
    )


def long_lead_times(words: Words, lead_times: ArrayLike, names: Sequence[str] = ()) -> tuple[str, ...]:
    times = np.atleast_1d(np.asarray(lead_times, dtype=float))
    odd = times > _years(words, LONGEST_LEAD_TIME_YEARS) * (1 + 1e-9)
    if (at := _greatest(times, odd)) is None:
        return ()
    fact = _("The lead time is {time}.").format(time=words.span(times[at]))
    return (_sentence(fact, _("Check its unit: days may have been meant."), names, at, odd),)


def odd_holding(words: Words, shares: ArrayLike, names: Sequence[str] = ()) -> tuple[str, ...]:
    """`shares` are the holding cost over the price."""
    yearly = np.atleast_1d(np.asarray(shares, dtype=float)) * _years(words, 1)
    low, high = USUAL_HOLDING
    fact = _("Keeping stock costs {share} of its price a year; 15% to 30% is common.")
    causes = (
        (np.isfinite(yearly) & (yearly > high), 1, _("Check its unit: a yearly figure may stand as a monthly one.")),
        ((yearly > 0) & (yearly < low), -1, _("Check its unit: a monthly figure may stand as a yearly one.")),
    )
    return tuple(
        _sentence(fact.format(share=percent(yearly[at])), cause, names, at, odd)
        for odd, sign, cause in causes
        if (at := _greatest(sign * yearly, odd)) is not None
    )


def _years(words: Words, count: float) -> float:
    return count / words.calendar.count("year")


def _greatest(values: np.ndarray, among: np.ndarray) -> int | None:
    return int(np.argmax(np.where(among, values, -np.inf))) if among.any() else None


def _sentence(fact: str, cause: str, names: Sequence[str], at: int, odd: np.ndarray) -> str:
    """The worst case by name, and how many are like it."""
    if not len(names):
        return f"{fact} {cause}"
    more = int(odd.sum()) - 1
    others = ngettext("{count} more item is like it.", "{count} more items are like it.", more)
    return " ".join(
        filter(None, (f"{names[at][:60]}:", fact, others.format(count=number(more)) if more else "", cause))
    )
