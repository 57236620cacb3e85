"""Periods far outside a steady item's pattern. They do not move its level until their like recurs."""

from typing import NamedTuple

import numpy as np

from lotwise.forecasting.periods import Period

_AROUND, _FEWEST = 13, 6
_TIMES_USUAL, _DEVIATIONS, _RECURS = 4.0, 8.0, 0.5
_UNHEARD_OF = 20.0
_BUSY, _STEADY, _LONGEST_GAP = 10.0, 0.3, 8


class Odd(NamedTuple):
    """`backs` count periods from the end, the last being 1. `usual` is what such a period sells."""

    items: np.ndarray
    backs: np.ndarray
    usual: np.ndarray

    @classmethod
    def of_all(cls, parts: "list[Odd]") -> "Odd":
        none = np.zeros(0, dtype=int)
        return cls(*map(np.concatenate, zip(cls(none, none, np.zeros(0)), *parts, strict=True)))


def spikes(sales: np.ndarray, factors: np.ndarray, period: Period, unheard_of: float, latest: int = 0) -> Odd:
    """Of all periods, or of the `latest` few. A figure that is `unheard_of` in the catalogue needs no steady item."""
    plain, length = sales / factors, sales.shape[1]
    known, first = np.nan_to_num(plain), length - (latest or length)
    others = (known.sum(axis=1, keepdims=True) - known[:, first:]) / np.maximum(
        (known > 0).sum(axis=1, keepdims=True) - 1, 1
    )
    items, columns = np.nonzero((known[:, first:] > 2 * others) & (sales[:, first:] >= _BUSY))
    columns += first
    sold, near = (
        plain[items, columns],
        _window(plain, items, columns, np.delete(np.arange(-_AROUND, _AROUND + 1), _AROUND) * period.per_season),
    )
    usual, count = _middle(near), (~np.isnan(near)).sum(axis=1)
    spread = np.maximum(1.5 * _middle(np.abs(near - usual[:, None])), np.sqrt(usual))
    steady = (count >= _FEWEST) & ((near > 0).sum(axis=1) >= 0.8 * count)
    far = steady & (sold > _TIMES_USUAL * usual) & (sold > usual + _DEVIATIONS * spread)
    at = np.flatnonzero(far | (sales[items, columns] > unheard_of))
    items, columns, sold, usual, far = (each[at] for each in (items, columns, sold, usual, far))
    close = np.arange(-_AROUND * period.per_season, _AROUND * period.per_season + 1)
    yearly = np.add.outer([-period.per_year, period.per_year], close[np.abs(close) <= period.per_year // 24]).ravel()
    highest = np.nan_to_num(_window(plain, items, columns, np.append(close[close != 0], yearly))).max(axis=1, initial=0)
    alone = np.where(far, highest < _RECURS * sold, highest * _UNHEARD_OF < sold)
    return Odd(items[alone], length - columns[alone], (usual * factors[items, columns])[alone])


def gaps(sales: np.ndarray, factors: np.ndarray, period: Period, sold_out: np.ndarray) -> Odd:
    """Runs of no sales in an item that sells well in every period. One at the end counts if the item is `sold_out`."""
    length = sales.shape[1]
    items, columns = np.nonzero((sales[:, 1:] == 0) & (sales[:, :-1] >= _BUSY * _STEADY))
    columns += 1
    before = _window(sales / factors, items, columns, -np.arange(1, _FEWEST + 3))
    usual, ahead = _middle(before), _window(sales, items, columns, np.arange(_LONGEST_GAP + 1))
    steady = (usual * factors[items, columns] >= _BUSY) & (before >= _STEADY * usual[:, None]).all(axis=1)
    runs = (ahead != 0).argmax(axis=1)
    resumes = ahead[np.arange(len(runs)), runs] >= _STEADY * usual
    yearly = (_window(sales, items, columns, np.array([-period.per_year, period.per_year])) == 0).any(axis=1)
    runs *= steady & ~yearly & (resumes | (sold_out[items] & (columns + runs == length)))
    steps = np.arange(runs.sum()) - np.repeat(runs.cumsum() - runs, runs)
    return Odd(np.repeat(items, runs), length - np.repeat(columns, runs) - steps, np.repeat(usual, runs))


def _window(sales: np.ndarray, items: np.ndarray, columns: np.ndarray, steps: np.ndarray) -> np.ndarray:
    at = columns[:, None] + steps
    return np.where(
        (at >= 0) & (at < sales.shape[1]), sales[items[:, None], np.clip(at, 0, sales.shape[1] - 1)], np.nan
    )


def _middle(values: np.ndarray) -> np.ndarray:
    """Each row's median, without its NaNs; 0 with nothing else."""
    middles = np.maximum((~np.isnan(values)).sum(axis=1, keepdims=True) - 1, 0) // 2
    return np.nan_to_num(np.take_along_axis(np.sort(values, axis=1), middles, axis=1)[:, 0])
