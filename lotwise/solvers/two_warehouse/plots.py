"""The cycle, the choice of transfers and the trade-off, as plots."""

import numpy as np

from lotwise.core.description import Axis, Band, Plot, Series, Style
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.text import _
from lotwise.solvers.two_warehouse import cycle
from lotwise.solvers.two_warehouse.inputs import Inputs
from lotwise.solvers.two_warehouse.plan import Plan
from lotwise.solvers.two_warehouse.solver import Result

_MOST_TEETH = 300
_CURVE_POINTS = 600
_MOST_COUNTS = 500


def _stock_curves(inputs: Inputs, plan: Plan) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Times, and the stock in the own and in the rented store."""
    # Past a few hundred transfers the teeth are thinner than a pixel, and a sample draws the same outline.
    done = np.unique(np.linspace(0, float(plan.transfers), min(plan.transfers + 1, _MOST_TEETH)).round())[:, None]
    starts = done * plan.interval
    lengths = np.where(done < float(plan.transfers), plan.interval, plan.stockout_time - starts)
    times = starts + lengths * np.linspace(0, 1, min(_CURVE_POINTS // len(done), 40))
    own, rented = cycle.levels(inputs, plan.transfers, plan.interval, done, times)
    return times.ravel(), own.ravel(), rented.ravel()


def _backlog_curve(inputs: Inputs, plan: Plan) -> tuple[np.ndarray, np.ndarray]:
    """Below zero, until the latest delivery arrives."""
    shortage = np.linspace(0, max(plan.overdue(inputs.lead_time[-1]), 0.0), 40)
    return plan.stockout_time + shortage, -cycle.waiting(inputs, shortage)


def stock_plot(inputs: Inputs, best: Plan, words: Words, own: Plan | None) -> Plot:
    scale = inputs.calendar.count("day")
    earliest, latest = (best.order_time + inputs.lead_time[at] for at in (0, -1))
    times, in_own, in_rented = _stock_curves(inputs, best)
    waits, backlog = _backlog_curve(inputs, best)
    series = [Series(_("Own store"), times * scale, in_own, Style.AREA)]
    if best.transfers:
        series.append(Series(_("Rented store"), times * scale, in_rented))
    if backlog.any():
        series.append(Series(_("Customers waiting"), waits * scale, backlog, Style.AREA))
    series.append(Series(_("Order placed"), [best.order_time * scale], [0.0], Style.POINTS))
    if own:
        times, in_own, in_rented = _stock_curves(inputs, own)
        waits, backlog = _backlog_curve(inputs, own)
        stock = np.append(in_own + in_rented, backlog)
        series.append(Series(_("My own plan, both stores"), np.append(times, waits) * scale, stock, Style.OWN))
    return Plot(
        "stock",
        _("Stock through one cycle"),
        Axis(_("Days into the cycle")),
        Axis(_("Stock (units)"), Kind.QUANTITY),
        tuple(series),
        bands=(Band(_("Order arrives"), earliest * scale, latest * scale),),
    )


def transfers_plot(result: Result, words: Words, own: Plan | None) -> Plot:
    best = result.best
    # Far more transfers than the optimum would only squeeze the part that matters.
    last = min(max(3 * best.transfers, 10, own.transfers if own else 0), result.by_transfers.shape[1] - 1)
    counts = np.union1d(np.linspace(0, last, min(last + 1, _MOST_COUNTS)).round().astype(int), [best.transfers])
    worst, centre, highest = result.by_transfers[:, counts]
    series = [
        Series(_("Best profit"), counts, highest, Style.DASHED),
        Series(_("Profit"), counts, centre),
        Series(_("Worst profit"), counts, worst, Style.DASHED),
        Series(_("Best plan"), [best.transfers], [best.profit.centre], Style.BEST),
    ]
    if own:
        series.append(Series(_("My own plan"), [float(own.transfers)], [own.profit.centre], Style.OWN))
    profit = Axis(words.money_title(_("Profit"), rate=True), Kind.MONEY)
    transfers = Axis(_("Transfers in a cycle"), Kind.COUNT)
    return Plot("transfers", _("Profit by number of transfers"), transfers, profit, tuple(series))


def trade_off_plot(result: Result, words: Words, own: Plan | None) -> Plot:
    best, ideal = result.best, result.ideal
    nearby = [count for count in range(best.transfers - 2, best.transfers + 3) if count != best.transfers]
    others = result.by_transfers[:, [count for count in nearby if 0 <= count < result.by_transfers.shape[1]]]
    series = [
        Series(_("Best trade-offs found"), *result.trade_off),
        Series(_("Best of each, out of reach"), [ideal.worst], [ideal.centre], Style.POINTS),
        Series(_("Best plan"), [best.profit.worst], [best.profit.centre], Style.BEST),
    ]
    if others.size:
        series.insert(1, Series(_("Up to two transfers more or fewer"), others[0], others[1], Style.POINTS))
    if own:
        series.append(Series(_("My own plan"), [own.profit.worst], [own.profit.centre], Style.OWN))
    worst = Axis(words.money_title(_("Worst profit"), rate=True), Kind.MONEY)
    centre = Axis(words.money_title(_("Profit"), rate=True), Kind.MONEY)
    return Plot("trade_off", _("Safety against profit"), worst, centre, tuple(series))
