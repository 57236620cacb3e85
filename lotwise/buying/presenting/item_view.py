"""One item close up: its sales and forecast, its cost curve, and what to do."""

import numpy as np

from lotwise.buying.demand import History
from lotwise.buying.policy import StockPolicy
from lotwise.buying.presenting.breaks import break_sentences
from lotwise.buying.presenting.wording import Sentences, in_days, label, order_sentence
from lotwise.buying.rule import rounded_points
from lotwise.core.description import Axis, Band, Plot, Series, Style
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number
from lotwise.core.periods import period_bounds
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import _
from lotwise.core.units import PER_UNIT, UNIT_PLURALS

_CURVE_POINTS = 240
_PERIODS_AHEAD = {"day": 56, "week": 26, "month": 6}


def shown_points(policy: StockPolicy) -> np.ndarray:
    """The reorder points as today's order goes by them; NaN where nothing gives them a meaning."""
    timed = ~np.isnan(policy.items.lead_times) | (policy.cycles > 0)
    return np.where(timed & policy.ordered, rounded_points(policy), np.nan)


def what_to_do(policy: StockPolicy, quantities: np.ndarray, words: Words) -> Sentences:
    points = shown_points(policy)
    days = in_days(policy.cycle_times(quantities), words)
    return Sentences(len(quantities), lambda at: order_sentence(quantities[at], points[at], days[at]))


def item_sentences(policy: StockPolicy, quantities: np.ndarray, item: int, words: Words) -> tuple[str, ...]:
    sentences, history = [f"{what_to_do(policy, quantities, words)[item]}."], policy.outlook.history
    if history and policy.ordered[item] and np.isnan(policy.outlook.typed[item]):
        rate = number(float(f"{policy.demand[item] / history.periods:.2g}"))
        sentences.append(_("It is forecast to sell {count} {per}.").format(count=rate, per=_(PER_UNIT[history.period])))
    return (*sentences, *break_sentences(policy, quantities, item, words))


def sales_plot(policy: StockPolicy, item: int) -> Plot | None:
    """None for an item with no sales."""
    history, forecast = policy.outlook.history, policy.outlook.forecast
    if not (history and forecast and forecast.known[item]) or (sales := history.sales[item]) is None:
        return None
    ahead, typed = _PERIODS_AHEAD[history.period], policy.outlook.typed[item : item + 1] / history.periods
    x, axis = _time_axis(history, np.arange(1 - len(sales), ahead + 1))
    coming = forecast.of(np.array([item])).at_rates(typed).path(0, ahead)
    series = [
        Series(_("Sold"), x[: len(sales)], sales, Style.LINE if len(sales) > 1 else Style.POINTS),
        Series(_("Forecast"), x[len(sales) :], coming),
    ]
    # Stock covers weeks of sales, and would flatten them if it shared their axis.
    counted, now = bool(policy.items.stock.positions[item] > 0), x[len(sales) - 1 :]
    if not np.isnan(point := shown_points(policy)[item]):
        name = _("Reorder point: {count}").format(count=number(point))
        series.append(Series(name, (now if counted else x)[[0, -1]], [point, point], Style.DASHED, right=counted))
    if counted:
        left = np.maximum(policy.items.stock.positions[item] - np.append(0, coming.cumsum()), 0)
        series.append(Series(_("Stock left"), now, left, Style.AREA, right=True))
    stock = Axis(_("Stock left"), Kind.QUANTITY) if counted else None
    title = _("Sales of {item}").format(item=label(policy.items, item))
    units = Axis(f"{_('Sold')} {_(PER_UNIT[history.period])}", Kind.QUANTITY)
    return Plot("sales", title, axis, units, tuple(series), right=stock)


def _time_axis(history: History, periods: np.ndarray) -> tuple[np.ndarray, Axis]:
    """Period 0 is the last one sold. With dates, each is drawn at its middle."""
    ends = period_bounds(history.period, history.end, 1 - periods[0], periods[-1]) if history.end else None
    if ends is not None:
        return np.round((ends[:-1] + 1 + ends[1:]) / 2), Axis(_("Date"), Kind.DATE)
    return periods, Axis(_("Time from now ({unit})").format(unit=_(UNIT_PLURALS[history.period])))


def cost_curve(policy: StockPolicy, plan: np.ndarray, item: int, words: Words, own: np.ndarray | None = None) -> Plot:
    at, starts = np.array([item]), policy.items.breaks.quantities[item]
    starts, marks = starts[np.isfinite(starts)], [(_("This plan"), plan, Style.BEST)]
    marks += [(_("My own plan"), own, Style.OWN)] if own is not None else []
    lots = [each[item] for _name, each, _style in marks]
    cheapest = np.sqrt(policy.setup[item] / policy.carrying[item]) or lots[0]
    low = min(min(*lots, cheapest) / 3, 0.8 * starts.min(initial=np.inf))
    high = max(2 * max(*lots, cheapest), 1.25 * starts.max(initial=0))
    # Each side of a break gets a point, so that the price falls in a step.
    x = np.sort(np.concatenate([np.geomspace(low, high, _CURVE_POINTS), starts, starts * (1 - NEGLIGIBLE)]))

    def series(name: str, quantities: np.ndarray, style: Style) -> Series:
        return Series(name, quantities, policy.item_costs(quantities[:, None], at)[:, 0], style)

    drawn = [series(_("Cost"), x, Style.LINE)]
    if starts.size:
        drawn.append(series(_("Price breaks"), starts, Style.POINTS))
    drawn += [series(name, each[at], style) for name, each, style in marks]
    barred = (low, policy.limits.smallest[item]), (policy.limits.largest[item], high)
    return Plot(
        "cost_curve",
        _("Cost of {item} by order quantity").format(item=label(policy.items, item)),
        Axis(_("Order quantity (units)"), Kind.QUANTITY),
        Axis(words.money_title(_("Cost"), rate=True), Kind.MONEY),
        tuple(drawn),
        bands=tuple(Band(_("Not allowed"), start, end) for start, end in barred if start < end),
    )
