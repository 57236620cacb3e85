"""Plots and sentences that the models over a horizon share."""

from collections.abc import Callable, Sequence

import numpy as np

from lotwise.core.description import Axis, Figure, Plot, Series, Style
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number
from lotwise.core.text import _
from lotwise.solvers.schedules.inputs import Horizon
from lotwise.solvers.schedules.plans import OrderPlan
from lotwise.solvers.schedules.timetable import Timetable, whole_quantities


def time_axis(horizon: Horizon, words: Words) -> tuple[Axis, Callable[[np.ndarray], np.ndarray]]:
    """The horizon as an axis, in dates where it has them, and how to place times on it."""
    if start := horizon.start_date:
        return Axis(_("Date"), Kind.DATE), lambda times: horizon.pace.moved(start.toordinal(), times)
    scale, unit = words.time_scale(horizon.length)
    return Axis(_("Time ({unit})").format(unit=unit)), lambda times: times * scale


def sample(count: int, most: int) -> np.ndarray:
    """The indices of up to `most` out of `count`, evenly spread, with the first and the last."""
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(int))


def cost_plot(words: Words, curves: Sequence[Series], best: OrderPlan, own: OrderPlan | None) -> Plot:
    series = [*curves, Series(_("Best plan"), [best.orders], [best.total_cost], Style.BEST)]
    if own:
        series.append(Series(_("My own plan"), [own.orders], [own.total_cost], Style.OWN))
    cost = Axis(words.money_title(_("Total cost")), Kind.MONEY)
    return Plot("cost", _("Cost by number of orders"), Axis(_("Number of orders"), Kind.COUNT), cost, tuple(series))


def key_figures(words: Words, best: OrderPlan, baseline: float, *, whole: bool = False) -> tuple[Figure, ...]:
    """Unless the quantities are `whole` already, the first is rounded as in the schedule."""
    cost, quantities = best.total_cost, best.quantities
    first = float((quantities[:1] if whole else whole_quantities(quantities[:1])).sum())
    average = float(quantities.mean()) if best.orders else 0
    return (
        Figure("total_cost", words.money_title(_("Total cost")), cost, Kind.MONEY),
        Figure("orders", _("Number of orders"), len(quantities), Kind.COUNT),
        Figure(
            "first_quantity",
            _("First order (units)"),
            *((first, Kind.QUANTITY) if first % 1 else (int(first), Kind.COUNT)),
        ),
        Figure("average_quantity", _("Average order (units)"), average, Kind.QUANTITY),
        Figure("saving", words.money_title(_("Saving")), max(baseline - cost, 0), Kind.MONEY),
    )


def no_orders_headline(due: float = 0) -> str:
    if due:
        return _("Order nothing: the stock and the orders on their way cover the demand.")
    return _("Order nothing: the opening stock covers all the demand.")


def even_rule(orders: int) -> str:
    return _("a single order") if orders == 1 else _("{count} evenly spaced orders").format(count=number(orders))


def sizes_note(orders: Timetable) -> list[str]:
    if len(lots := orders.lots_to_tell) < 2:
        return []
    least, most = number(lots.min()), number(lots.max())
    same, varied = _("Every order is for {least} units."), _("The orders range from {least} to {most} units.")
    return [(same if least == most else varied).format(least=least, most=most)]


def opening_stock_note(words: Words, lasts: float, unit: str | None = None, due: float = 0) -> str:
    if due:
        message = _("The stock and the {quantity} units on their way last {time}. Their own cost is not counted.")
        return message.format(quantity=number(due), time=words.span(lasts, unit))
    return _("The opening stock lasts {time}. Its own cost is not counted.").format(time=words.span(lasts, unit))
