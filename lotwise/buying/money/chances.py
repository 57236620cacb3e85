"""Two families of distributions, for many items at once: one for amounts, and one for small counts."""

from typing import Any, NamedTuple

import numpy as np

from lotwise.forecasting.distributions import gamma_quantile

_LEAST_SKEW, _MOST_SKEW = 0.005, 200.0
_SURE = 1e3
"""A value that lies so many deviations away is certain, and its moments would drown in rounding."""


class Amount(NamedTuple):
    """A shifted gamma distribution (Pearson's type III), by its mean and its second and third central moments."""

    mean: np.ndarray
    variance: np.ndarray
    third: np.ndarray

    @classmethod
    def gamma(cls, mean: np.ndarray, variance: np.ndarray) -> "Amount":
        """One that begins at 0."""
        return cls(mean, variance, 2 * variance**2 / np.maximum(mean, 1e-100))

    def of(self, at: Any) -> "Amount":
        return Amount(*(moment[at] for moment in self))

    def quantile(self, levels: np.ndarray) -> np.ndarray:
        from scipy import special

        deviation, skew = self._shape()
        spread, side = np.abs(skew) / 2, np.sign(skew)
        return self.mean + deviation * side * (gamma_quantile(spread, side * special.ndtri(levels)) - 1) / spread

    def above(self, values: Any) -> np.ndarray:
        """The chance of more than `values`."""
        return self._tail(values)[0]

    def beyond(self, values: Any) -> tuple[np.ndarray, "Amount"]:
        """The chance of more than `values`, and by how much it then is more.

        For the standardised ξ with skewness γ, Stein's identity E[ξ·f(ξ)] = E[(1 + γξ/2)·f′(ξ)] gives the moments
        U(n) = E[(ξ − k)₊ⁿ] in turn: U(n+1) = (nγ/2 − k)·U(n) + n·(1 + γk/2)·U(n−1).
        """
        from scipy import special

        chance, k, shape, x = self._tail(values)
        deviation, skew = self._shape()
        edge = np.exp(special.xlogy(shape, x) - x - special.gammaln(shape)) / np.sqrt(shape)
        first = edge / np.maximum(chance, 1e-12) - k
        second = (skew / 2 - k) * first + 1 + skew * k / 2
        third = (skew - k) * second + (2 + skew * k) * first
        central = first, np.maximum(second - first**2, 0), third - 3 * first * second + 2 * first**3
        sure, never = k <= -_SURE, chance < 1e-9
        whole = self.mean - values, self.variance, self.third
        scaled = (moment * deviation**power for power, moment in enumerate(central, 1))
        return chance, Amount(*(np.where(never, 0, np.where(sure, *pair)) for pair in zip(whole, scaled, strict=True)))

    def or_nothing(self, chance: np.ndarray) -> "Amount":
        """This amount with that chance, and otherwise 0."""
        mean, variance, third = self
        both = chance * (1 - chance)
        third = chance * third + both * mean * (3 * variance + (1 - 2 * chance) * mean**2)
        return Amount(chance * mean, chance * variance + both * mean**2, third)

    def _shape(self) -> tuple[np.ndarray, np.ndarray]:
        deviation = np.sqrt(self.variance)
        skew = self.third / np.maximum(self.variance * deviation, 1e-300)
        return deviation, np.copysign(np.clip(np.abs(skew), _LEAST_SKEW, _MOST_SKEW), skew)

    def _tail(self, values: Any) -> tuple[np.ndarray, ...]:
        from scipy import special

        deviation, skew = self._shape()
        gap, shape = values - self.mean, 4 / skew**2
        k = np.where(np.abs(gap) < _SURE * deviation, gap / np.maximum(deviation, 1e-300), np.copysign(_SURE, gap))
        x = np.maximum(shape + 2 * k / skew, 0)
        below = special.gammainc(shape, x)
        return np.where(np.abs(k) < _SURE, np.where(skew > 0, 1 - below, below), k < 0), k, shape, x


def count_chances(mean: np.ndarray, dispersion: np.ndarray, size: int) -> np.ndarray:
    """The negative binomial chances of 0 to `size` − 1, along a new first axis. A dispersion of 1 is Poisson's.

    With the variance d·m, P(0) = d^(−m/(d − 1)) and P(n + 1)/P(n) = (m + n·(d − 1))/((n + 1)·d).
    """
    extra = np.maximum(dispersion - 1, 1e-9)
    counts = np.arange(size - 1.0).reshape(-1, *[1] * np.ndim(mean))
    none = np.exp(-mean * np.log1p(extra) / extra)
    return np.cumprod(np.concatenate([none[None], (mean + counts * extra) / ((counts + 1) * (1 + extra))]), axis=0)
