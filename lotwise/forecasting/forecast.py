"""What many items are expected to sell, and how far that may be off."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from lotwise.forecasting.distributions import quantile
from lotwise.forecasting.learnt import Learnt

_EVERY = slice(None)


@dataclass(frozen=True)
class Forecast:
    """One entry for each item. `known` is false, and the rate 0, where no period tells anything.

    `levels` are sales in a period of an average season, and `seasons` and `days` the factors on them from now on.
    One period's variance is `dispersion` times its mean. Surprises partly last: `persistence` is the correlation
    of two periods' errors. `doubt` is the level's relative variance, and `evidence` the number of errors seen.
    """

    known: np.ndarray
    whole: np.ndarray
    levels: np.ndarray
    dispersion: np.ndarray
    persistence: np.ndarray
    doubt: np.ndarray
    evidence: np.ndarray
    seasons: np.ndarray
    days: np.ndarray
    learnt: Learnt | None = None

    @cached_property
    def rates(self) -> np.ndarray:
        """Sales per period over the coming two months."""
        return self.levels * self.seasons[:, : self.seasons.shape[1] // 6].mean(axis=1) if self.varies else self.levels

    def of(self, at: Any) -> "Forecast":
        return Forecast(*(getattr(self, field.name)[at] for field in fields(self) if field.name != "learnt"))

    def at_rates(self, typed: np.ndarray) -> "Forecast":
        """With the rates that the planner typed, wherever they are not NaN. Those hold in every season."""
        kept = np.isnan(typed)
        if kept.all():
            return self
        growth = np.divide(typed, self.levels, out=np.ones(len(kept)), where=~kept & (self.levels > 0))
        dispersion = np.where(self.levels > 0, self.dispersion * np.sqrt(growth), 1.0)
        return replace(
            self,
            levels=np.where(kept, self.levels, typed),
            dispersion=np.where(kept, self.dispersion, np.maximum(dispersion, self.whole)),
            doubt=self.doubt * kept,
            seasons=np.where(kept[:, None], self.seasons, 1.0),
            days=np.where(kept[:, None], self.days, 1.0),
        )

    def mean(self, spans: Any, start: Any = 0.0, at: Any = _EVERY) -> np.ndarray:
        """What sells in `spans` periods, from `start` periods after the history. The items `at` are the last axis."""
        return self.levels[at] * self._between(spans, start, at)

    def variance(self, spans: Any, start: Any = 0.0, at: Any = _EVERY) -> np.ndarray:
        exposure = self._between(spans, start, at)
        mean, lasting = self.levels[at] * exposure, 1 + np.maximum(spans - 1, 0) * self.persistence[at]
        busy = np.sqrt(exposure / np.maximum(spans, 1e-12))
        return mean * self.dispersion[at] * busy * lasting + mean**2 * self.doubt[at]

    def quantile(self, spans: Any, service: Any, span_sd: Any = 0.0, start: Any = 0.0) -> np.ndarray:
        """The stock that covers `spans` with probability `service`."""
        variance = self.variance(spans, start) + (self.rates * span_sd) ** 2
        points = quantile(self.mean(spans, start), variance, service, self.evidence)
        return np.where(self.whole, np.rint(points), points)

    def path(self, item: int, periods: int) -> np.ndarray:
        """What one item is expected to sell in each of the coming periods."""
        return self.levels[item] * np.resize(np.outer(self.seasons[item], self.days[item]), periods)

    @cached_property
    def varies(self) -> bool:
        return bool((self.seasons != 1).any() or (self.days != 1).any())

    def _between(self, spans: Any, start: Any, at: Any) -> Any:
        if not (self.varies and np.any(start)):
            return self._exposure(spans + 0 * start, at)
        return np.maximum(self._exposure(start + spans, at) - self._exposure(start, at), 0)

    def _exposure(self, spans: Any, at: Any) -> Any:
        """How many periods of an average season the next `spans` are worth."""
        if not self.varies:
            return spans
        items, per_season = np.arange(len(self.levels))[at] if isinstance(at, slice) else at, self.days.shape[1]
        seasons, rest = np.divmod(spans, per_season)
        years, season = np.divmod(seasons, self.seasons.shape[1])
        season, day = np.asarray(season, dtype=int), np.asarray(rest, dtype=int)
        seasons_before, days_before = self._before
        within = days_before[items, day] + (rest - day) * self.days[items, day]
        whole_seasons = years * self.seasons.shape[1] + seasons_before[items, season]
        return whole_seasons * per_season + within * self.seasons[items, season]

    @cached_property
    def _before(self) -> list[np.ndarray]:
        return [factors.cumsum(axis=1) - factors for factors in (self.seasons, self.days)]
