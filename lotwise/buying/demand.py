"""The second stage: demand as it is typed or forecast, and the stock that covers it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property, partial
from statistics import NormalDist
from typing import Any

import numpy as np

from lotwise.buying import EVERY
from lotwise.buying.events import Event, Lifts
from lotwise.buying.odd import Questions
from lotwise.forecasting import Forecast
from lotwise.forecasting.distributions import felt_variance, quantile
from lotwise.forecasting.smoothing import TAYLOR

_LONGEST_YEARS, _HALVINGS = 16, 20


@dataclass(frozen=True)
class History:
    """Each item's sales, or None. `periods` of them make one unit of time.

    `usual` are the sales that are forecast from: inherited, and without promotions. `groups` are the categories.
    """

    sales: list[np.ndarray | None]
    period: str
    end: date | None
    periods: float
    usual: list[np.ndarray | None] | None = None
    groups: np.ndarray | None = None


@dataclass(frozen=True)
class Demand:
    """NaN stands for what is not given. `forecast` counts in the periods of `history`, of which day 0 is `gap` on.

    Times count from day 0, and the items `at` lie along the last axis. `borrowed` marks the deviations that are
    those of like items. `year` is one in the unit of time.
    """

    typed: np.ndarray
    deviations: np.ndarray
    lead_time_deviations: np.ndarray
    service_levels: np.ndarray
    history: History | None = None
    forecast: Forecast | None = None
    gap: float = 0.0
    leads: np.ndarray | float = 0.0
    year: float = 1.0
    events: tuple[Event, ...] = ()
    lifts: Lifts | None = None
    borrowed: np.ndarray | None = None
    odd: Questions | None = None

    @property
    def has_sales(self) -> np.ndarray:
        return self.forecast.known if self.forecast else np.zeros(len(self.typed), dtype=bool)

    @cached_property
    def from_sales(self) -> np.ndarray:
        """Whose spread is the forecast's."""
        return self.has_sales & np.isnan(self.deviations)

    @cached_property
    def varies(self) -> bool:
        """Whether any item sells more on some days than on others."""
        return bool(self.lifts or (self.selling and self.selling.varies))

    @cached_property
    def selling(self) -> Forecast | None:
        """The forecast, with the rates that the planner typed."""
        return self.forecast.at_rates(self.typed / self._periods) if self.forecast else None

    @cached_property
    def rates(self) -> np.ndarray:
        return self.rates_at(0.0)

    def rates_at(self, time: float) -> np.ndarray:
        """What an order placed at `time` is sized for: the two months after it arrives, without promotions."""
        if not self.forecast:
            return self.typed
        span = self.year / 6
        return np.where(np.isnan(self.typed) & self.has_sales, self._usual(span, time + self.leads) / span, self.typed)

    def mean(self, spans: Any, start: Any = 0.0, at: Any = EVERY) -> np.ndarray:
        """What is expected to sell in `spans` from `start` on."""
        usual = self._usual(spans, start, at)
        if not self.lifts:
            return usual
        return np.maximum(usual + self.lifts.added(partial(self._usual, at=at), spans, start, at), 0)

    def variance(self, spans: Any, start: Any = 0.0, at: Any = EVERY) -> np.ndarray:
        variance = np.nan_to_num(self.deviations[at]) ** 2 * (spans + 0 * start)
        if self.selling:
            forecast = self.selling.variance(spans * self._periods, self.gap + start * self._periods, at)
            variance = np.where(self.from_sales[at], forecast, variance)
        if self.lifts:
            usual = self._usual(spans, start, at)
            variance *= (
                np.divide(self.mean(spans, start, at), usual, out=np.ones(usual.shape), where=usual > 0) ** TAYLOR
            )
        return variance

    def lasting(self, units: np.ndarray) -> np.ndarray:
        """The time in which these sell; infinite with no demand."""
        longest = _LONGEST_YEARS * self.year
        usual = self._usual(longest, 0.0) / longest if self.selling else np.nan_to_num(self.typed)
        times = np.divide(units, usual, out=np.where(np.isnan(units), np.nan, np.inf), where=usual > 0)
        if self.varies and (at := np.flatnonzero(times < longest)).size:
            low, step, units = np.zeros(len(at)), longest, units[at]
            for _ in range(_HALVINGS):
                step /= 2
                low += step * (self.mean(low + step, 0.0, at) <= units)
            first, last = self.mean(low, 0.0, at), self.mean(low + step, 0.0, at)
            times[at] = low + step * np.clip((units - first) / np.maximum(last - first, 1e-300), 0, 1)
        return times

    def reorder_points(
        self, rates: np.ndarray, spans: np.ndarray, at: Any = EVERY, start: float = 0.0, levels: Any = np.nan
    ) -> np.ndarray:
        """The stock that covers `spans` at each item's service level, or with the chance `levels` where one is given.

        For a service level and a typed deviation it is D·span + z·√(span·σ² + D²·σ_L²), and otherwise a quantile of
        a skewed distribution.
        """
        points, by_money = self.mean(spans, start, at) * (rates > 0), ~np.isnan(levels)
        service = np.where(by_money, levels, self.service_levels[at])
        if not (served := ~np.isnan(service) & (rates > 0)).any():
            return points
        variance = self.variance(spans, start, at) + (rates * self.lead_time_deviations[at]) ** 2
        service, covering = np.where(served, service, 0.5), points
        if (felt := by_money & self.from_sales[at]).any():
            variance = np.where(felt, felt_variance(points, variance, service), variance)
        if (normal := served & ~self.from_sales[at] & ~by_money).any():
            covering = points + _normal_quantiles(np.where(normal, service, 0.5)) * np.sqrt(variance)
        if (skewed := served & ~normal).any():
            counted = self.from_sales[at] & (self.selling.whole[at] if self.selling else False)
            evidence = (
                np.where(self.from_sales[at] & ~by_money, self.selling.evidence[at], np.inf) if self.selling else np.inf
            )
            found = quantile(points, variance, service, evidence)
            covering = np.where(skewed, np.where(counted, np.rint(found), found), covering)
        return covering

    @property
    def _periods(self) -> float:
        return self.history.periods if self.history else 1.0

    @cached_property
    def _typed_rates(self) -> np.ndarray:
        return np.nan_to_num(self.typed)

    def _usual(self, spans: Any, start: Any, at: Any = EVERY) -> np.ndarray:
        typed = self._typed_rates[at] * (spans + 0 * start)
        if not self.selling:
            return typed
        forecast = self.selling.mean(spans * self._periods, self.gap + start * self._periods, at)
        return np.where(np.isnan(self.typed[at]), forecast, typed)


def _normal_quantiles(levels: np.ndarray) -> np.ndarray:
    """A catalogue has few different levels, so a plan without histories need not load SciPy."""
    distinct, positions = np.unique(levels, return_inverse=True)
    return np.array(list(map(NormalDist().inv_cdf, distinct.tolist())))[positions].reshape(levels.shape)
