"""From the items' sales, and what the planner says of them, to their demand."""

from collections import Counter
from dataclasses import replace

import numpy as np

from lotwise.buying.demand import Demand, History
from lotwise.buying.events import Event, coming_lifts, read_events, without_past
from lotwise.buying.faults import Faults
from lotwise.buying.kinship import Kinship, read_kinship
from lotwise.buying.odd import REAL, questions, read_answers, without_odd
from lotwise.core.checking import Values
from lotwise.core.names import name_key
from lotwise.core.periods import one_day, period_bounds, periods_between
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.core.units import Calendar
from lotwise.forecasting import as_table, fit
from lotwise.forecasting.shared_seasons import FEWEST_ITEMS
from lotwise.forecasting.smoothing import TAYLOR

_OWN_FROM_DAYS = {"day": 28, "week": 4, "month": 3}
"""An item has a forecast of its own once so many periods have passed since its first sale."""
Sales = list[np.ndarray | None]


def read_demand(
    values: Values, calendar: Calendar, faults: Faults, progress: Progress = no_progress, last: Demand | None = None
) -> Demand:
    """What `last` learnt from a history that has not changed is used again."""
    items, period, end = values["items"], values["history_period"], values["history_end"]
    kinship = read_kinship(items)
    events = read_events(values["events"], items, kinship.heirs, faults)
    sold_until = end.toordinal() + 1 if end else None
    day_0 = values["stock_date"].toordinal() if values["stock_date"] else sold_until
    demand = Demand(
        items["demand"],
        items["demand_sd"],
        items["lead_time_sd"],
        items["service_level"],
        leads=np.nan_to_num(items["lead_time"]),
        year=1 / calendar.count("year"),
    )
    if any(each is not None for each in items["sales"]):
        if period is None:
            faults.add(("history_period",), _("Choose whether the items' sales are totals per day, week or month."))
            faults.finish()
        periods = 1 / one_day(calendar) if period == "day" else calendar.count(period)
        said, groups = read_answers(values), _groups(items["category"])
        history = History(items["sales"], period, end, periods, without_odd(items["sales"], said), groups)
        usual, events = _usual_sales(history, kinship, events)
        known, real = (
            last.forecast.learnt if last and last.forecast else None,
            [cell for cell in said if said[cell] == REAL],
        )
        forecast = fit(usual, period, progress, known=known, groups=groups, sold_out=items["on_hand"] <= 0, real=real)
        odd = questions(forecast.learnt.odd, said, items["sales"], period, end) if forecast.learnt and end else None
        gap = max(periods_between(period, sold_until, day_0), 0.0) if sold_until and day_0 else 0.0
        demand = replace(demand, history=replace(history, usual=usual), forecast=forecast, gap=gap, odd=odd)
    if day_0:
        lifts = coming_lifts(events, len(demand.typed), lambda day: (day - day_0) * one_day(calendar))
        demand = replace(demand, events=tuple(events), lifts=lifts)
    return _with_spreads(_with_stand_ins(demand, kinship), values["stock_aim"] != "service_level")


def _groups(categories: list[str | None]) -> np.ndarray:
    """A category of a few items has no season of its own."""
    keys = {name: name_key(name) for name in set(categories) if name}
    sizes = Counter(keys[name] for name in categories if name)
    numbers = {key: at for at, key in enumerate(sorted(key for key in sizes if sizes[key] >= FEWEST_ITEMS))}
    return np.array([numbers.get(keys.get(name or "", ""), -1) for name in categories])


def _usual_sales(history: History, kinship: Kinship, events: list[Event]) -> tuple[Sales, list[Event]]:
    sales = list(history.usual or history.sales)
    for old in np.flatnonzero(kinship.replaced).tolist():
        if sales[old] is not None:
            both = as_table([sales[old], sales[kinship.heirs[old]]])
            sales[kinship.heirs[old]] = np.where(np.isnan(both).all(axis=0), np.nan, np.nansum(both, axis=0))
    if not (events and history.end):
        return sales, events
    table = as_table(sales)
    if (bounds := period_bounds(history.period, history.end, table.shape[1])) is None:
        return sales, events
    table, events = without_past(table, bounds + 1, events)
    return [None if own is None else row[len(row) - len(own) :] for own, row in zip(sales, table, strict=True)], events


def _with_stand_ins(demand: Demand, kinship: Kinship) -> Demand:
    """An item with no demand of its own yet gets that of its model, or of the item that it replaces."""
    rows, forecast = np.arange(len(demand.typed)), demand.forecast
    models = kinship.models.copy()
    typed_before = rows[kinship.replaced & ~np.isnan(demand.typed)]
    models[kinship.heirs[typed_before]] = typed_before
    young = np.isnan(demand.typed) & (models != rows)
    if not young.any():
        return demand
    if forecast and demand.history:
        young &= forecast.evidence < _OWN_FROM_DAYS[demand.history.period] * 0.9
    at = np.where(young, models, rows)
    return replace(
        demand,
        typed=demand.typed[at],
        deviations=np.where(np.isnan(demand.deviations), demand.deviations[at], demand.deviations),
        forecast=forecast and replace(forecast.of(at), learnt=forecast.learnt),
    )


def _with_spreads(demand: Demand, by_money: bool) -> Demand:
    """A typed demand with no deviation varies as the others do for their size (Taylor's law), and else by chance."""
    lacking = (demand.typed > 0) & np.isnan(demand.deviations) & ~demand.has_sales
    lacking &= by_money | ~np.isnan(demand.service_levels)
    if not lacking.any():
        return demand
    month = demand.year / 12
    means, variances = demand.mean(month), demand.variance(month)
    alike = (means > 0) & (variances > 0) & (demand.from_sales | by_money)
    if not (alike.any() or by_money):
        return demand
    usual = np.median(variances[alike] / means[alike] ** TAYLOR) if alike.any() else 0.0
    deviations = np.sqrt(np.maximum(usual * means**TAYLOR, means) / month)
    return replace(demand, deviations=np.where(lacking, deviations, demand.deviations), borrowed=lacking)
