"""The season that the catalogue has, and each category within it. Slow and young items cannot prove their own.

Each item's sales are set against its own level over the year around them, which takes out its trend. Their weighted
mean is an index for each week or month. Of that, what repeats from year to year is believed. With only one year, it
is what the items agree on. An item then follows the shared season as far as its own sales do not speak against it.
"""

from collections.abc import Iterable

import numpy as np

from lotwise.forecasting.cycles import bands, belief, folded, level_around, ratio, unfolded
from lotwise.forecasting.periods import Period

MOST_YEARS = 4
FEWEST_ITEMS = 5
_WILDNESS = 0.3
"""The relative variance that even a fast item has, so that no single one decides."""
_HIGHEST, _LOWEST = 5.0, 0.05
_ONE_YEAR = 0.7
_FOLLOWING = 0.5
"""How far items differ in how strongly they follow."""
_FAINT = 0.01


def by_season(sales: np.ndarray, period: Period) -> np.ndarray:
    """The last years as totals of weeks or months, from each item's first sale."""
    sales = sales[:, -MOST_YEARS * period.per_year :]
    if period.per_season > 1:
        sales = folded(sales, period.per_season, np.nan).sum(axis=2)
    return np.where(np.maximum.accumulate(sales > 0, axis=1), sales, np.nan)


def shared_seasons(chunks: Iterable[tuple[np.ndarray, np.ndarray]], groups: int, period: Period) -> np.ndarray:
    """The coming year's factors for each group, and last for the items in none.

    `chunks` are some items' totals `by_season`, with their groups, of which -1 is none.
    """
    cycle = period.seasons
    sums = np.zeros((4, groups + 1, MOST_YEARS * cycle))
    for sales, of_item in chunks:
        order = np.argsort(of_item, kind="stable")
        found, firsts = np.unique(of_item[order], return_index=True)
        swings, weights = _swings(sales[order], cycle)
        for total, part in zip(sums, (weights, weights * swings, (weights * swings) ** 2, weights > 0), strict=True):
            total[found, -sales.shape[1] :] += np.add.reduceat(part, firsts, dtype=float)
    whole = _believed(sums.sum(axis=1, keepdims=True), np.zeros((1, sums.shape[2])), cycle)
    own = _believed(sums[:, :-1], ratio(sums[1].sum(axis=0), sums[0].sum(axis=0))[None], cycle)
    factors = np.maximum(1 + whole + np.vstack([own, np.zeros(cycle)]), _LOWEST)
    factors /= factors.mean(axis=1, keepdims=True)
    return np.where(factors.std(axis=1, keepdims=True) < _FAINT, 1.0, factors)


def followed(sales: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """Each item's `factors`, made stronger or weaker by a regression that is drawn towards following in full."""
    if (factors == 1).all():
        return factors
    cycle, past = factors.shape[1], unfolded(factors, sales.shape[1])
    levels = level_around(sales, past, cycle)
    seen = ~np.isnan(sales) & (levels > 0)
    count = np.maximum(seen.sum(axis=1, keepdims=True), 1)
    swings, pattern = (
        (each - (each * seen).sum(axis=1, keepdims=True) / count) * seen
        for each in (np.minimum(ratio(np.nan_to_num(sales), levels), _HIGHEST * past), past)
    )
    power, together = (pattern**2).sum(axis=1), (pattern * swings).sum(axis=1)
    # Errors that last are worth fewer periods than they fill.
    noise = 2 * (np.maximum((swings**2).sum(axis=1) - ratio(together**2, power), 0) + 1 / count[:, 0]) / count[:, 0]
    prior = noise / _FOLLOWING**2
    factors = np.maximum(1 + np.clip((together + prior) / (power + prior), 0, 2)[:, None] * (factors - 1), _LOWEST)
    return factors / factors.mean(axis=1, keepdims=True)


def _swings(sales: np.ndarray, cycle: int) -> tuple[np.ndarray, np.ndarray]:
    """How far each figure lies above its level, and the weight of that. It takes most of a year to know a level."""
    seen = ~np.isnan(sales)
    levels = level_around(sales, np.ones(1), cycle)
    grown = (sales.shape[1] - seen.argmax(axis=1) >= cycle - cycle // 12)[:, None]
    usable = seen & grown & (levels > 0)
    swings = np.minimum(ratio(np.nan_to_num(sales), levels), _HIGHEST + ratio(np.ones(1), levels)) - 1
    return swings * usable, usable * levels / (1 + _WILDNESS * levels)


def _believed(sums: np.ndarray, known: np.ndarray, cycle: int) -> np.ndarray:
    """What each row's index has beyond the one that is `known`, by the place in the year."""
    weights, swings, squares, counts = (folded(each, cycle) for each in sums)
    seen = counts >= FEWEST_ITEMS
    index = (ratio(swings, weights) - folded(known, cycle)) * seen
    repeats = seen.sum(axis=1)
    weights = weights * seen
    usual = ratio((index * weights).sum(axis=1), weights.sum(axis=1))
    spare, places = np.maximum(repeats - 1, 0).sum(axis=1), np.maximum((repeats > 0).sum(axis=1), 1)
    chance = np.maximum(ratio(squares, weights**2) - ratio(ratio(swings, weights) ** 2, counts), 0) * seen
    chance = ratio(chance.sum(axis=1), repeats**2).sum(axis=1) / places
    noise_share = ratio(np.ones(1), repeats).sum(axis=1) / np.maximum(spare, 1)
    repeated, found = spare >= cycle / 2, np.zeros(usual.shape)
    for waves in bands(cycle):
        signal, size = usual @ waves, waves.shape[1]
        between_years = ((((index - usual[:, None]) * seen) @ waves) ** 2).sum(axis=(1, 2)) * noise_share
        # Errors of one item last, so the slow bands have more than their share of the noise.
        between_items = chance * size * (4 if size < 5 else 2)
        noise = np.where(repeated, np.maximum(between_years, chance * size), between_items)
        trust = belief((signal**2).sum(axis=1), noise, size, np.where(repeated, spare / cycle, 2))
        found += (trust * np.where(repeated, 1, _ONE_YEAR))[:, None] * signal @ waves.T
    return found * (places >= cycle - cycle // 12)[:, None]
