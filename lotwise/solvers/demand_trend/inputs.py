"""What the planner gives, in one form whichever way it was typed."""

from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.formatting import day
from lotwise.core.places import value_at
from lotwise.core.text import _
from lotwise.core.units import Calendar
from lotwise.solvers.common import holding_cost
from lotwise.solvers.demand_trend.fields import FORECAST_PERIOD, MOST_POINTS, PLAN_FIELDS, POLICIES, SECTIONS, Policy
from lotwise.solvers.model import Raw, time_unit_of
from lotwise.solvers.schedules.curve import Curve
from lotwise.solvers.schedules.dates import refuse_outside_calendar
from lotwise.solvers.schedules.inputs import SAME_TIME, Horizon, build_horizon
from lotwise.solvers.schedules.supply import Supply, build_supply
from lotwise.solvers.schedules.terms import Terms, build_terms

__all__ = ["MOST_POINTS", "PLAN_FIELDS", "POLICIES", "SECTIONS", "Inputs", "Policy", "build", "forecast_period"]


@dataclass(frozen=True)
class Inputs:
    """The paper's f, o, h and s, in this order. The orders cover the demand from `start`.

    The `opening_stock` of the free plans includes the deliveries that are due.
    """

    demand: Curve
    order_cost: float
    holding_cost: float
    shortage_cost: float | None
    charge_closing_order: bool
    unit_price: float | None
    horizon: Horizon
    opening_stock: float
    start: float
    chosen_policy: str | None
    terms: Terms = field(default_factory=Terms)
    period: str | None = None  # of a forecast
    supply: Supply = field(default_factory=Supply)
    whole_demand: Curve | None = None  # as typed, where the forecast starts on another day than the plan

    @property
    def needs_orders(self) -> bool:
        return self.start < self.horizon.length


def build(values: Values, calendar: Calendar, raw: Raw) -> Inputs:
    place, demand, horizon = _demand(values, calendar, raw)
    whole = demand if values.get("forecast_start") else None
    if whole:
        demand, horizon = _from_start_date(whole, horizon, values["forecast_start"])
    if not demand.total:
        raise InputError.at(place, _("Demand is zero throughout. Enter a demand above 0 at some time."))
    period = forecast_period(raw) if place == "forecast" else None
    supply, stock = build_supply(values, horizon, demand.total, period or "month"), values["opening_stock"]
    if whole or supply.total:
        stock = (stock or 0.0) + supply.total
    covered = stock is not None and stock >= demand.total * (1 - SAME_TIME)
    given = ("order_cost", "shortage_cost", "charge_closing_order", "unit_price", "chosen_policy")
    return Inputs(
        demand,
        **{key: values[key] for key in given},
        holding_cost=holding_cost(values, "unit_price"),
        horizon=horizon,
        opening_stock=stock or 0.0,
        start=0.0 if stock is None else horizon.length if covered else demand.used_up(stock),
        terms=build_terms(values),
        period=period,
        supply=supply,
        whole_demand=whole,
    )


def _from_start_date(demand: Curve, horizon: Horizon, begins: date) -> tuple[Curve, Horizon]:
    """The demand from `begins`, with its times counted from the start date. Each piece keeps its days and its total."""
    if (start := horizon.start_date) is None:
        raise InputError.at("start_date", _("Enter a start date: the start of the forecast needs one."))
    pace, last_day = horizon.pace, replace(horizon, start_date=begins).last_day
    refuse_outside_calendar(last_day + 1, "forecast_start")
    if last_day < start.toordinal():
        message = _("The forecast ends on {date}, before the start date. Add its next periods.")
        raise InputError.at("start_date", message.format(date=day(date.fromordinal(last_day))))
    if begins < start:
        demand = demand.after(float(pace.time(begins, np.array([start.toordinal()]))[0]))
    corners = np.maximum(pace.time(start, pace.moved(begins.toordinal(), demand.corners)), 0)
    corners[0] *= begins > start
    stretch = demand.widths / np.maximum(np.diff(corners), 1e-300)
    rates = np.column_stack([demand.opening * stretch, demand.closing * stretch]).ravel()
    shifted = Curve(np.array([0, *np.repeat(corners, 2)[:-1]]), np.array([0, 0, *rates]))
    return shifted, replace(horizon, length=float(corners[-1]))


def forecast_period(raw: Raw) -> str:
    """What each total of the forecast stands for, even where the inputs are not valid."""
    units = (raw.get(FORECAST_PERIOD.key), time_unit_of(raw), "month")
    return next(unit for unit in units if unit in [key for key, _name in FORECAST_PERIOD.choices])


def _demand(values: Values, calendar: Calendar, raw: Raw) -> tuple[str, Curve, Horizon]:
    """With the key to blame where there is none."""
    if values.get("forecast") is not None:
        return "forecast", *_forecast(values, calendar, raw)
    if values["demand_points"] is None:
        horizon = build_horizon(values, calendar, raw, raw["demand_start"])
        return "demand_end", _line(values, horizon), horizon
    # A curve's months must fall on the calendar's, whatever unit its rates have.
    horizon = build_horizon(values, calendar, raw, value_at(raw, ("demand_points", 1, 0)))
    return "demand_points", _curve(values["demand_points"], horizon), horizon


def _forecast(values: Values, calendar: Calendar, raw: Raw) -> tuple[Curve, Horizon]:
    totals, period = values["forecast"], forecast_period(raw)
    if not totals.size:
        raise InputError.at("forecast", _("Type or paste the demand of each period."))
    edges = np.arange(len(totals) + 1) / calendar.count(period)
    if values["horizon"] is not None and abs(values["horizon"] - edges[-1]) > SAME_TIME * edges[-1]:
        raise InputError.at("horizon", _("Leave this empty: the forecast says how far ahead to plan."))
    horizon = build_horizon({**values, "horizon": float(edges[-1])}, calendar, raw, {"unit": period})
    return Curve(np.repeat(edges, 2)[1:-1], np.repeat(totals * calendar.count(period), 2)), horizon


def _line(values: Values, horizon: Horizon) -> Curve:
    return Curve(np.array([0, horizon.length]), np.array([values["demand_start"], values["demand_end"]]))


def _curve(points: tuple[tuple[float, float], ...], horizon: Horizon) -> Curve:
    if len(points) < 2:
        raise InputError.at(
            "demand_points", _("Enter at least two points: one at time 0 and one at the end of the plan.")
        )
    times, rates = np.array(points).T
    hair = SAME_TIME * horizon.length
    if times[0] > 0:
        raise InputError.at(("demand_points", 0, 0), _("The first point must be at time 0."))
    if (early := np.flatnonzero(np.diff(times) < -hair)).size:
        message = _("This time is before the one above it. List the points in order of time.")
        raise InputError.at(("demand_points", int(early[0]) + 1, 0), message)
    if abs(times[-1] - horizon.length) > hair:
        message = _("The last point must be at the end of the plan, {end}. Change this time or that end.")
        raise InputError.at(("demand_points", len(times) - 1, 0), message.format(end=horizon.moment(horizon.length)))
    times = np.where(times >= min(times[-1], horizon.length), horizon.length, times)
    return Curve(np.maximum.accumulate(times), rates)
