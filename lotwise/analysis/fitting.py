"""Fit a model's inputs to dated sales or prices, by least squares. Time is counted in months."""

import math
from calendar import monthrange
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

import numpy as np

from lotwise.analysis.sales_months import DAYS_IN_MONTH, Rates, day_at, sales_rates
from lotwise.analysis.trends import has_stopped, is_supported
from lotwise.core.description import Axis, Band, Plot, Series, Style
from lotwise.core.errors import UserError
from lotwise.core.fields import Either, Kind
from lotwise.core.formatting import day, number, percent, shown
from lotwise.core.periods import months_at
from lotwise.core.places import with_units_pinned
from lotwise.core.text import _
from lotwise.core.typing_numbers import tidy
from lotwise.solvers.model import Model, Raw, time_unit_of

DEMAND_MODEL, PRICE_MODEL = "demand_trend", "falling_price"
FITTED_MODELS = (DEMAND_MODEL, PRICE_MODEL)
LONGEST_HORIZON = 1200

_FEWEST_POINTS = 3
_GOOD_SHARE = 0.7
_SMALL_MISS = 0.1
_LEFT_THE_LINE = 0.15
_MOST_DRAWN = 3000


@dataclass(frozen=True)
class History:
    """A value for each date, as a day ordinal, in any order. `unit` is the time that sales say they are per.

    `file_days` are those on which any item sold. They show what the file covers, where one item's days would not.
    """

    days: np.ndarray
    values: np.ndarray
    unit: str | None = None
    file_days: np.ndarray | None = None


@dataclass(frozen=True)
class Fit:
    """`inputs` are per month, for the horizon that begins on `start`."""

    inputs: dict[str, Any]
    r_squared: float
    headline: str
    quality: str
    plot: Plot
    start: date | None = None
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    curve_is_better: bool = False
    left_the_line: bool = False
    trend_left_out: bool = False
    typical_miss: float | None = None


def fit(
    model: str,
    history: History,
    horizon: float = 12,
    *,
    curve: bool = False,
    recent: int | None = None,
    trend: bool = False,
    today: date | None = None,
) -> Fit:
    """`recent` keeps only that many of the last months, and `trend` projects even a doubtful one.

    With `today`, a price that is over a month old is carried on to that day at the fitted rate.

    Raises `UserError` where there is too little to fit.
    """
    if not 0 < horizon <= LONGEST_HORIZON:
        raise UserError(_("The horizon must be above 0 and at most {most} months.").format(most=LONGEST_HORIZON))
    if not history.days.size:
        raise UserError(_("There is no row with both a date and a value."))
    if model == PRICE_MODEL:
        return _fit_price(history, horizon, recent, today)
    idle = history.days[:0] if history.file_days is None else history.file_days
    rates = sales_rates(np.append(history.days, idle), np.append(history.values, np.zeros(idle.size)), history.unit)
    return _fit_demand(rates, horizon, curve, recent, trend)


def with_fit(model: Model[Any, Any], raw: Raw, fitted: Fit) -> dict[str, Any]:
    """A scenario's inputs with the fitted ones in place of their old values, in whatever form those had."""
    unit = time_unit_of(raw)
    # Six digits are more than any fit knows, and they fit in a field.
    monthly = {
        key: float(f"{value:.6g}") if isinstance(value, float) else value
        for key, value in fitted.inputs.items()
        if key != "time_unit"
    }
    steps = np.reshape(monthly.get("demand_points", []), (-1, 4))
    if steps.size and np.allclose(steps[:, 2] - steps[:, 0], 1):
        monthly = {"forecast_period": "month", "forecast": [tidy(float(f"{total:.4g}")) for total in steps[:, 1]]}
        raw = {key: value for key, value in raw.items() if key != "horizon"}
    if fitted.typical_miss:
        monthly["forecast_error"] = min(round(fitted.typical_miss, 2), 10)
    kept = {key: value for key, value in raw.items() if key != "forecast_start"}
    inputs = {**kept, **with_units_pinned(model.inputs_field, monthly, "month", unit)}
    for either in (entry for section in model.sections for entry in section.entries if isinstance(entry, Either)):
        if any(form.given(monthly) for form in either.forms):
            for other in (each for form in either.forms if not form.given(monthly) for each in form.fields):
                inputs.pop(other.key, None)
    return inputs | {"start_date": fitted.start.isoformat()} if fitted.start else inputs


def _fit_demand(rates: Rates, horizon: float, curve: bool, recent: int | None, trend: bool) -> Fit:
    """Sales are (level + slope × months since the history's end) × the month's index; a line has indices of 1."""
    kept = rates.times >= rates.times[-1] - (recent or math.inf) + 0.5
    times, sales = rates.times[kept], rates.values[kept]
    _need_points(times.size)
    since, months = times - rates.end, np.floor(times).astype(int) % 12
    can_curve = rates.monthly and np.bincount(months, minlength=12).min() >= 2 and sales.sum() > 0
    if curve and not can_curve:
        raise UserError(_("A seasonal curve needs the sales of every month in two years or more."))
    line = (*_line(since, sales), np.ones(12))
    seasonal = _trend_and_season(since, months, sales) if can_curve else line
    line_miss, curve_miss = (
        sales - (level + slope * since) * index[months] for level, slope, index in (line, seasonal)
    )
    level, slope, index = seasonal if curve else line
    miss = curve_miss if curve else line_miss
    silent = 0 if curve or trend or not rates.monthly else has_stopped(sales)
    doubtful = not (curve or trend or silent or is_supported(since, sales, miss, slope, horizon))
    if silent or doubtful:
        level, slope = 0.0 if silent else float(sales.mean()), 0.0
        miss = sales - (sales.mean() if doubtful else (since < since[-silent]) * sales[:-silent].mean())
    if max(level, level + slope * horizon) <= 0 and not silent:
        raise UserError(_("The trend of these sales has fallen to zero, so there is no demand to plan for."))
    inputs, ahead = _demand_ahead(level, slope, index if curve else None, rates.end, horizon)
    r_squared = _r_squared(sales, miss)
    typical = float(np.sqrt(np.mean(miss**2)) / (abs(sales.mean()) or 1))
    # Eleven more numbers always fit better; an F ratio above 3 is more than luck.
    gain = (line_miss @ line_miss - curve_miss @ curve_miss) / 11 * (sales.size - 13)
    better = bool(can_curve and not curve and gain > 3 * (curve_miss @ curve_miss) and typical > 0.02)
    warnings = _demand_warnings(r_squared, typical, _r_squared(sales, curve_miss) if better else None)
    if silent:
        text = _(
            "Nothing was sold from {first} to {last}, so no demand is planned. If it will sell again, type its demand."
        )
        warnings = [
            text.format(first=day(day_at(times[-silent] - 0.5)), last=day(day_at(times[-1] + 0.5) - timedelta(1)))
        ]
    elif doubtful:
        warnings.insert(0, _("The history is too short or too uneven to support a trend, so its average is used."))
    if min(level, level + slope * horizon) < 0:
        text = _("The trend crosses zero after {months} months, and is held at zero. A shorter horizon fits better.")
        warnings.append(text.format(months=number(-level / slope)))
    quality = _("R² is {r_squared}, and the fit typically misses by {miss} of average sales.")
    series = (
        Series(_("Sales"), *_drawn(rates.times, rates.values), Style.POINTS),
        Series(_("Fit"), *_drawn(times, sales - miss)),
        Series(_("Forecast"), *_drawn(rates.end + ahead[:, 0], ahead[:, 1]), Style.DASHED),
    )
    return Fit(
        {"time_unit": "month", "horizon": horizon, **inputs},
        r_squared,
        _demand_headline(level, slope, day_at(rates.end), curve),
        quality.format(r_squared=number(r_squared, 2), miss=percent(typical, 0)),
        _plot(_("Sales and their fit"), Axis(_("Sales (units per month)"), Kind.QUANTITY), series, times, kept),
        day_at(rates.end),
        warnings,
        list(rates.notes),
        curve_is_better=better and not silent,
        trend_left_out=doubtful,
        typical_miss=typical if rates.monthly else None,
    )


def _trend_and_season(since: np.ndarray, months: np.ndarray, sales: np.ndarray) -> tuple[float, float, np.ndarray]:
    """The trend and the indices are each solved in turn, so that a peak late in the year does not pass for growth."""
    index = np.ones(12)
    for _turn in range(200):
        weights = index[months]
        level, slope = np.linalg.lstsq(np.column_stack([weights, weights * since]), sales)[0]
        trend = level + slope * since
        last, index = index, np.maximum(np.bincount(months, trend * sales), 0) / np.bincount(months, trend**2)
        index /= index.mean()
        if np.abs(index - last).max() < 1e-13:
            break
    return float(level), float(slope), last


def _demand_ahead(
    level: float, slope: float, index: np.ndarray | None, start: float, horizon: float
) -> tuple[dict[str, Any], np.ndarray]:
    """The inputs, and their points of [time, rate]. A curve is a step for each calendar month."""
    if index is None:
        first, last = _kept_digits(max(level, 0)), _kept_digits(max(level + slope * horizon, 0))
        return {"demand_start": first, "demand_end": last}, np.array([[0, first], [horizon, last]])
    turns = np.arange(math.floor(start) + 1, start + horizon - 1e-6) - start
    edges = np.array([0, *map(_kept_digits, turns), horizon])
    middles = (edges[:-1] + edges[1:]) / 2
    rates = np.maximum(level + slope * middles, 0) * index[np.floor(start + middles).astype(int) % 12]
    points = np.column_stack([np.repeat(edges, 2)[1:-1], np.repeat([_kept_digits(rate) for rate in rates], 2)])
    return {"demand_points": points.tolist()}, points


def _demand_headline(level: float, slope: float, start: date, curve: bool) -> str:
    if abs(slope) <= 1e-9 * abs(level):
        text = _("From {day}, demand stays at {level} a month.")
    elif slope > 0:
        text = _("From {day}, demand starts at {level} a month and rises by {slope} each month.")
    else:
        text = _("From {day}, demand starts at {level} a month and falls by {slope} each month.")
    text = text.format(day=day(start), level=number(level), slope=number(abs(slope)))
    return text + " " + _("Each month is then scaled by its season.") if curve else text


def _demand_warnings(r_squared: float, typical: float, seasonal: float | None) -> list[str]:
    if seasonal is not None:
        text = _("Sales are seasonal, so a straight line fits badly: its R² is {line}, and a seasonal curve's {curve}.")
        if r_squared >= _GOOD_SHARE:
            text = _("Sales are seasonal: the R² of a straight line is {line}, and that of a seasonal curve {curve}.")
        return [text.format(line=number(r_squared, 2), curve=number(seasonal, 2))]
    # Steady sales have a low R² however close they keep to the line.
    if r_squared < _GOOD_SHARE and typical > _SMALL_MISS:
        return [_("The model fits these sales badly, so take its plan as a rough guide.")]
    return []


def _fit_price(history: History, horizon: float, recent: int | None, today: date | None) -> Fit:
    """A straight line through the logarithm of the price. Today's price is the last one paid, not the line's end."""
    days, last_day = history.days, int(history.days.max())
    dates = [date.fromordinal(each) for each in np.unique(days).tolist()]
    # Prices on the same day of each month are whole months apart, however long the months are.
    whole = len({each.day for each in dates}) == 1
    whole |= len(dates) == 12 * (dates[-1].year - dates[0].year) + dates[-1].month - dates[0].month + 1 and all(
        each.day == monthrange(each.year, each.month)[1] for each in dates
    )
    times = np.floor(months_at(days)) if whole else days / DAYS_IN_MONTH
    kept = times >= times.max() - (recent or math.inf) - 0.1
    _need_points(np.unique(days[kept]).size)
    since, logs = times[kept] - times.max(), np.log(history.values[kept])
    level, slope = _line(since, logs)
    if abs(slope) > 10:
        raise UserError(_("These prices change too fast for a monthly rate. Check the dates and the prices."))
    miss = logs - level - slope * since
    r_squared, typical = _r_squared(logs, miss), float(np.sqrt(np.mean(miss**2)))
    price, drop = float(history.values[days == last_day].mean()), _kept_digits(0.0 - math.expm1(slope))
    left = abs(math.log(price) - level) > _LEFT_THE_LINE
    warnings = []
    if r_squared < _GOOD_SHARE and typical > _SMALL_MISS / 5:
        warnings.append(_("A steady rate fits these prices badly, so take the plan as a rough guide."))
    if left:
        text = _("Recent prices have left the line: it ends at {line}, and the last price is {price}.")
        warnings.append(text.format(line=shown(math.exp(level), Kind.MONEY), price=shown(price, Kind.MONEY)))
    headline = (
        _("The price was {price} on {day}, and drops by {rate} a month.")
        if drop >= 0
        else _("The price was {price} on {day}, and rises by {rate} a month.")
    )
    now, age = price, ((today or dates[-1]).toordinal() - last_day) / DAYS_IN_MONTH
    if age > 1 and abs(slope * age) < 1:
        now = _kept_digits(price * math.exp(slope * age))
        headline += " " + _("That makes about {now} today, which the plan starts from.")
    elif age > 1:
        warnings.append(_("That price is too old to tell today's. Type today's price after applying the fit."))
    return Fit(
        {"time_unit": "month", "horizon": horizon, "initial_price": now, "price_drop": drop},
        r_squared,
        headline.format(
            price=shown(price, Kind.MONEY), rate=percent(abs(drop), 2), day=day(dates[-1]), now=shown(now, Kind.MONEY)
        ),
        _("A steady rate explains {share} of the change in price (R² {r_squared}, on its logarithm).").format(
            share=percent(r_squared, 0), r_squared=number(r_squared, 2)
        ),
        _price_plot(history, kept, (level, slope), price, horizon),
        warnings=warnings,
        left_the_line=left,
    )


def _price_plot(history: History, kept: np.ndarray, line: tuple[float, float], price: float, horizon: float) -> Plot:
    """Prices that span more than a factor of 50 get a logarithmic axis, or the recent ones would lie flat."""
    (level, slope), order = line, np.argsort(history.days, kind="stable")
    times, last = months_at(history.days), float(months_at(history.days).max())
    back, ahead = np.linspace(times[kept].min() - last, 0, 100), np.linspace(0, horizon, 50)
    wide = history.values.max() > 50 * history.values.min()

    def drawn(name: str, at: np.ndarray, logs: np.ndarray, style: Style) -> Series:
        return Series(name, *_drawn(at, logs / math.log(10) if wide else np.exp(np.minimum(logs, 100))), style)

    series = (
        drawn(_("Prices"), times[order], np.log(history.values[order]), Style.POINTS),
        drawn(_("Fit"), last + back, level + slope * back, Style.LINE),
        drawn(_("Forecast"), last + ahead, math.log(price) + slope * ahead, Style.DASHED),
    )
    axis = Axis(_("Price"), Kind.MONEY, logarithmic=wide)
    return _plot(_("Prices and their fit"), axis, series, times[kept], kept)


def _plot(title: str, axis: Axis, series: tuple[Series, ...], fitted: np.ndarray, kept: np.ndarray) -> Plot:
    ends = (day_at(float(each)).toordinal() for each in (fitted.min(), fitted.max()))
    bands = () if kept.all() else (Band(_("Fitted stretch"), *ends),)
    return Plot("fit", title, Axis(_("Date"), Kind.DATE), axis, series, bands=bands)


def _drawn(times: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    step = times.size // _MOST_DRAWN + 1
    return np.array([day_at(time).toordinal() for time in times[::step].tolist()], dtype=float), values[::step]


def _need_points(count: int) -> None:
    if count < _FEWEST_POINTS:
        message = _("A fit needs at least {least} different dates, and there are {count}.")
        raise UserError(message.format(least=_FEWEST_POINTS, count=count))


def _line(times: np.ndarray, values: np.ndarray) -> tuple[float, float]:
    """The value at time 0, and the slope."""
    centred = times - times.mean()
    slope = float(centred @ (values - values[0]) / (centred @ centred))
    return float(values.mean() - slope * times.mean()), slope


def _r_squared(values: np.ndarray, miss: np.ndarray) -> float:
    """Values that never change are explained in full."""
    if np.ptp(values) <= 1e-12 * np.abs(values).max():
        return 1.0
    return _kept_digits(max(1 - float(miss @ miss) / float(values.var() * values.size), 0))


def _kept_digits(value: float) -> float:
    """Ten digits say all that a fit can, and hide the order in which the rows were added up."""
    return float(f"{value:.10g}")
