"""What is on its way already, and the stock to keep against a forecast that misses."""

import math
from dataclasses import dataclass, field
from datetime import date
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.text import _
from lotwise.solvers.schedules.curve import Curve
from lotwise.solvers.schedules.inputs import SAME_TIME, Horizon


@dataclass(frozen=True)
class Supply:
    """The deliveries that are due within the plan, by their `times`. `overdue` units were due before its start."""

    times: np.ndarray = field(default_factory=lambda: np.empty(0))
    units: np.ndarray = field(default_factory=lambda: np.empty(0))
    safety: float = 0.0
    proposed: bool = False
    overdue: float = 0.0
    given: bool = False

    @property
    def total(self) -> float:
        return float(self.units.sum())


class Shortage(NamedTuple):
    """The units that find no stock, between two times."""

    units: float = 0.0
    first: float = 0.0
    last: float = 0.0


def build_supply(values: Values, horizon: Horizon, demand: float, period: str = "month") -> Supply:
    """`demand` is that of the whole plan."""
    due, safety = values["deliveries_due"], values["safety_stock"]
    if proposed := safety is None and values["service_level"] is not None:
        if values["forecast_error"] is None:
            raise InputError.at("forecast_error", _("A service level needs to know how far the forecast misses."))
        safety = _proposed(values, horizon, demand, period)
    if not due or not len(due["quantity"]):
        return Supply(safety=safety or 0.0, proposed=proposed, given=safety is not None)
    if (start := horizon.start_date) is None:
        raise InputError.at("start_date", _("Enter a start date: the deliveries that are due need one."))
    days = np.array([each.toordinal() for each in due["date"]])
    times = horizon.pace.time(start, np.clip(days, start.toordinal(), min(horizon.last_day + 2, date.max.toordinal())))
    kept = np.argsort(times, kind="stable")[: np.count_nonzero(times < horizon.length * (1 - SAME_TIME))]
    overdue = float(due["quantity"][days < start.toordinal()].sum())
    return Supply(times[kept], due["quantity"][kept], safety or 0.0, proposed, overdue, given=True)


def _proposed(values: Values, horizon: Horizon, demand: float, period: str) -> float:
    """z·σ over the lead time. A miss lasts through its period, and the next period's is another."""
    periods = horizon.calendar.count(period)
    lead, usual = horizon.lead_time * periods, demand / (horizon.length * periods)
    spread = values["forecast_error"] * usual * min(lead, math.sqrt(lead))
    return float(math.ceil(NormalDist().inv_cdf(values["service_level"]) * spread))


def less_deliveries(demand: Curve, times: np.ndarray, units: np.ndarray) -> Curve:
    """No demand while these deliveries, whose times rise, meet it. What is needed before one comes stays."""
    end, covered = float(demand.corners[-1]), 0.0
    points, met = [np.empty((0, 2))], 0.0
    for time, so_far, quantity in zip(times, demand.between(0 * times, times), units, strict=True):
        covered, begins = max(covered, so_far) + quantity, max(time, met)
        points.append(_points_between(demand, met, begins))
        met = max(demand.used_up(covered), begins) if covered < demand.total else end
        points.append(np.array([[begins, 0], [met, 0]]))
    return Curve(*np.concatenate([*points, _points_between(demand, met, end)]).T)


def _points_between(demand: Curve, first: float, last: float) -> np.ndarray:
    inside, none = (demand.times > first) & (demand.times < last), np.zeros(1)
    opening, closing = demand.ahead(np.array([first]), none).last, demand.behind(np.array([last]), none).last
    rates = np.maximum([*opening, *demand.rates[inside], *closing], 0)
    return np.column_stack([[first, *demand.times[inside], last], rates])


def shortage(demand: Curve, opening: float, times: np.ndarray, units: np.ndarray, until: float) -> Shortage:
    """Up to `until`, where deliveries arrive at these times. Those who wait are served first."""
    order = np.argsort(times, kind="stable")[: np.count_nonzero(times < until)]
    edges = np.array([0, *times[order], until])
    asked, supplied = demand.between(0 * edges, edges), opening + np.append(0, np.cumsum(units[order]))
    short = asked[1:] - np.maximum(asked[:-1], supplied)
    if not (gaps := np.flatnonzero(short > SAME_TIME * demand.total)).size:
        return Shortage()
    first = max(demand.used_up(supplied[gaps[0]]), edges[gaps[0]])
    return Shortage(float(short[gaps].sum()), float(first), float(edges[gaps[-1] + 1]))
