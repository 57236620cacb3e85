"""What many items are expected to sell, and how far that may be off."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from lotwise.forecasting.distributions import quantile


@dataclass(frozen=True)
class Forecast:
    """One entry for each item. `known` is false, and the rate 0, where no period tells anything."""

    known: np.ndarray
    whole: np.ndarray
    rates: np.ndarray
    dispersion: np.ndarray
    evidence: np.ndarray

    def of(self, at: Any) -> "Forecast":
        return Forecast(*(getattr(self, field.name)[at] for field in fields(self)))

    def at_rates(self, typed: np.ndarray) -> "Forecast":
        """With the rates that the planner typed, wherever they are not NaN."""
        return replace(self, rates=np.where(np.isnan(typed), self.rates, typed))

    def mean(self, spans: Any) -> np.ndarray:
        return self.rates * spans

    def quantile(self, spans: Any, service: Any, span_sd: Any = 0.0) -> np.ndarray:
        """The stock that covers the next `spans` with probability `service`. Items lie along the last axis."""
        mean = self.mean(spans)
        variance = mean * self.dispersion * (1 + spans / self.evidence) + (self.rates * span_sd) ** 2
        return quantile(mean, variance, service, self.whole)

    def path(self, item: int, periods: int) -> np.ndarray:
        """What one item is expected to sell in each of the coming periods."""
        return np.full(periods, self.rates[item])
