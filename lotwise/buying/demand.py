"""The second stage: demand as it is typed or forecast, and the stock that covers it."""

from dataclasses import dataclass
from datetime import date
from statistics import NormalDist
from typing import Any

import numpy as np

from lotwise.buying import EVERY
from lotwise.buying.faults import Faults
from lotwise.core.checking import Values
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.core.units import Calendar
from lotwise.forecasting import Forecast, fit


@dataclass(frozen=True)
class History:
    """Each item's sales, or None. `periods` of them make one unit of time."""

    sales: list[np.ndarray | None]
    period: str
    end: date | None
    periods: float


@dataclass(frozen=True)
class Demand:
    """NaN stands for what is not given. `forecast` counts in the periods of `history`."""

    typed: np.ndarray
    deviations: np.ndarray
    lead_time_deviations: np.ndarray
    service_levels: np.ndarray
    history: History | None = None
    forecast: Forecast | None = None

    @property
    def has_sales(self) -> np.ndarray:
        return self.forecast.known if self.forecast else np.zeros(len(self.typed), dtype=bool)

    @property
    def rates(self) -> np.ndarray:
        if not (self.forecast and self.history):
            return self.typed
        return np.where(np.isnan(self.typed) & self.has_sales, self.forecast.rates * self.history.periods, self.typed)

    def reorder_points(self, rates: np.ndarray, spans: np.ndarray, at: Any = EVERY) -> np.ndarray:
        """The stock that covers `spans` at each item's service level. The items `at` lie along the last axis.

        With a typed deviation it is D·span + z·√(span·σ² + D²·σ_L²), and otherwise a quantile of the forecast.
        """
        service, deviations, delays = self.service_levels[at], self.deviations[at], self.lead_time_deviations[at]
        points = rates * spans
        served = ~np.isnan(service) & (rates > 0)
        from_sales = served & self.has_sales[at] & np.isnan(deviations)
        if (typed := served & ~from_sales).any():
            spread = np.sqrt(spans * np.nan_to_num(deviations) ** 2 + (rates * delays) ** 2)
            points = points + _normal_quantiles(np.where(typed, service, 0.5)) * spread
        if self.forecast and self.history and from_sales.any():
            items, periods = np.arange(len(self.typed))[at][from_sales], self.history.periods
            forecast = self.forecast.of(items).at_rates(self.typed[items] / periods)
            points[..., from_sales] = forecast.quantile(
                spans[..., from_sales] * periods, service[from_sales], delays[from_sales] * periods
            )
        return points


def read_demand(
    values: Values, calendar: Calendar, faults: Faults, progress: Progress = no_progress, last: Demand | None = None
) -> Demand:
    """What `last` learnt from a history that has not changed is used again."""
    items = values["items"]
    given = items["demand"], items["demand_sd"], items["lead_time_sd"], items["service_level"]
    sales, period = items["sales"], values["history_period"]
    if all(each is None for each in sales):
        return Demand(*given)
    if period is None:
        faults.add(("history_period",), _("Choose whether the items' sales are totals per day, week or month."))
        faults.finish()
    forecast = fit(sales, period, progress, known=last.forecast.learnt if last and last.forecast else None)
    return Demand(*given, History(sales, period, values["history_end"], calendar.count(period)), forecast)


def _normal_quantiles(levels: np.ndarray) -> np.ndarray:
    """A catalogue has few different levels, so a plan without histories need not load SciPy."""
    distinct, positions = np.unique(levels, return_inverse=True)
    return np.array(list(map(NormalDist().inv_cdf, distinct.tolist())))[positions]
