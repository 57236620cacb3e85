"""One item close up: its sales and forecast, its cost curve, and what to do."""

from datetime import date

import numpy as np

from lotwise.core.description import Axis, Band, Plot, Series, Style
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number
from lotwise.core.text import _
from lotwise.core.units import PER_UNIT, UNIT_PLURALS
from lotwise.solvers.common import NEGLIGIBLE
from lotwise.solvers.multi_item.inputs.building import Inputs
from lotwise.solvers.multi_item.inputs.demand import History
from lotwise.solvers.multi_item.plans import Plan, item_costs
from lotwise.solvers.multi_item.presenting.breaks import break_sentences
from lotwise.solvers.multi_item.presenting.tables import shown_points, what_to_do
from lotwise.solvers.multi_item.presenting.wording import label
from lotwise.solvers.multi_item.shown import shown_plan
from lotwise.solvers.multi_item.solver import Result

_CURVE_POINTS = 240
_PERIODS_AHEAD = {"day": 56, "week": 26, "month": 6}
_PERIOD_DAYS = {"day": 1, "week": 7, "month": 365.25 / 12}


def item_sentences(inputs: Inputs, result: Result, item: int, words: Words) -> tuple[str, ...]:
    inputs, run = shown_plan(inputs, result)
    sentences, history = [f"{what_to_do(inputs, run.plan, words)[item]}."], inputs.outlook.history
    if history and inputs.ordered[item] and np.isnan(inputs.outlook.typed[item]):
        rate = number(float(f"{inputs.demand[item] / history.periods:.2g}"))
        sentences.append(_("It is forecast to sell {count} {per}.").format(count=rate, per=_(PER_UNIT[history.period])))
    return (*sentences, *break_sentences(inputs, run.plan.quantities, item, words))


def sales_plot(inputs: Inputs, result: Result, item: int, words: Words) -> Plot | None:
    """None for an item with no sales."""
    inputs, history, forecast = shown_plan(inputs, result)[0], inputs.outlook.history, inputs.outlook.forecast
    if not (history and forecast and forecast.known[item]) or (sales := history.sales[item]) is None:
        return None
    ahead, typed = _PERIODS_AHEAD[history.period], inputs.outlook.typed[item : item + 1] / history.periods
    x, axis = _time_axis(history, np.arange(1 - len(sales), ahead + 1))
    coming = forecast.of(np.array([item])).at_rates(typed).path(0, ahead)
    series = [
        Series(_("Sold"), x[: len(sales)], sales, Style.LINE if len(sales) > 1 else Style.POINTS),
        Series(_("Forecast"), x[len(sales) :], coming),
    ]
    # Stock covers weeks of sales, and would flatten them if it shared their axis.
    counted, now = bool(inputs.stock.positions[item] > 0), x[len(sales) - 1 :]
    if not np.isnan(point := shown_points(inputs)[item]):
        name = _("Reorder point: {count}").format(count=number(point))
        series.append(Series(name, (now if counted else x)[[0, -1]], [point, point], Style.DASHED, right=counted))
    if counted:
        left = np.maximum(inputs.stock.positions[item] - np.append(0, coming.cumsum()), 0)
        series.append(Series(_("Stock left"), now, left, Style.AREA, right=True))
    stock = Axis(_("Stock left"), Kind.QUANTITY) if counted else None
    title = _("Sales of {item}").format(item=label(inputs, item))
    units = Axis(f"{_('Sold')} {_(PER_UNIT[history.period])}", Kind.QUANTITY)
    return Plot("sales", title, axis, units, tuple(series), right=stock)


def _time_axis(history: History, periods: np.ndarray) -> tuple[np.ndarray, Axis]:
    """Period 0 is the last one sold. With dates, each is drawn at its middle."""
    days = _PERIOD_DAYS[history.period]
    if history.end:
        ordinals = np.round(history.end.toordinal() + periods * days - (days - 1) / 2)
        if ordinals[0] >= 1 and ordinals[-1] <= date.max.toordinal():
            return ordinals, Axis(_("Date"), Kind.DATE)
    return periods, Axis(_("Time from now ({unit})").format(unit=_(UNIT_PLURALS[history.period])))


def cost_plot(inputs: Inputs, result: Result, item: int, words: Words) -> Plot | None:
    """None for an item that is not ordered."""
    inputs, run = shown_plan(inputs, result)
    return cost_curve(inputs, run.plan, item, words) if inputs.ordered[item] else None


def cost_curve(inputs: Inputs, plan: Plan, item: int, words: Words, own: Plan | None = None) -> Plot:
    at, starts = np.array([item]), inputs.breaks.quantities[item]
    starts, marks = starts[np.isfinite(starts)], [(_("This plan"), plan, Style.BEST)]
    marks += [(_("My own plan"), own, Style.OWN)] if own else []
    lots = [each.quantities[item] for _name, each, _style in marks]
    cheapest = np.sqrt(inputs.catalogue.setup[item] / inputs.catalogue.carrying[item]) or lots[0]
    low = min(min(*lots, cheapest) / 3, 0.8 * starts.min(initial=np.inf))
    high = max(2 * max(*lots, cheapest), 1.25 * starts.max(initial=0))
    # Each side of a break gets a point, so that the price falls in a step.
    x = np.sort(np.concatenate([np.geomspace(low, high, _CURVE_POINTS), starts, starts * (1 - NEGLIGIBLE)]))

    def series(name: str, quantities: np.ndarray, style: Style) -> Series:
        return Series(name, quantities, item_costs(inputs, quantities[:, None], at)[:, 0], style)

    drawn = [series(_("Cost"), x, Style.LINE)]
    if starts.size:
        drawn.append(series(_("Price breaks"), starts, Style.POINTS))
    drawn += [series(name, each.quantities[at], style) for name, each, style in marks]
    barred = (low, inputs.smallest[item]), (inputs.largest[item], high)
    return Plot(
        "cost_curve",
        _("Cost of {item} by order quantity").format(item=label(inputs, item)),
        Axis(_("Order quantity (units)"), Kind.QUANTITY),
        Axis(words.money_title(_("Cost"), rate=True), Kind.MONEY),
        tuple(drawn),
        bands=tuple(Band(_("Not allowed"), start, end) for start, end in barred if start < end),
    )
