"""Each item's level and errors, learnt from its own sales one period at a time."""

import numpy as np

from lotwise.forecasting.periods import Period

MEMORIES = np.array([1.5, 4.0, 12.0, 36.0])[:, None]
"""Four averages follow each item, from one that soon forgets to one that hardly does."""
ERROR_MEMORY = 18.0
TAYLOR = 1.5
"""Variance grows with this power of the level: between independent buyers (1) and swings in proportion (2)."""
TINY = 1e-100


class Smoother:
    """Fading sums, counted from each item's first sale. They are views of `state`, which has a column for each item.

    For each memory, the level is the units `sold` over the `exposure`, in periods of an average season.
    The record of forecasting one period ahead fades more slowly: the periods `tried`, what was `foreseen` and what
    `came`, the squared `errors`, their `scale` by Taylor's law, and the periods `selling`.
    The rest are plain counts: periods `seen`, with `sales` and with `fractions`, all `units`, and the empty periods
    `waited` before the first sale and `silent` since the last.
    """

    ROWS = 4 * len(MEMORIES) + 10

    def __init__(self, state: np.ndarray, period: Period) -> None:
        self.state, self.period = state, period
        self.sold, self.exposure, self.errors, self.foreseen = np.split(state[: 4 * len(MEMORIES)], 4)
        rest = state[4 * len(MEMORIES) :]
        self.tried, self.scale, self.selling, self.came = rest[:4]
        self.seen, self.sales, self.units, self.fractions, self.waited, self.silent = rest[4:]
        self._fading = np.exp(-1 / (MEMORIES * period.memory))
        self._error_fading = np.exp(-1 / (ERROR_MEMORY * period.memory))

    @property
    def levels(self) -> np.ndarray:
        return self.sold / (self.exposure + TINY)

    def see(self, sales: np.ndarray, factors: np.ndarray) -> None:
        """Take in one period. NaN tells nothing, so nothing fades either."""
        seen = ~np.isnan(sales)
        sales = np.where(seen, sales, 0.0)
        tried, selling = seen & (self.units > 0), sales > 0
        fading, error_fading = np.where(seen, self._fading, 1.0), np.where(seen, self._error_fading, 1.0)
        foreseen = self.levels * (tried * factors)
        for total, news in ((self.foreseen, foreseen), (self.errors, (tried * sales - foreseen) ** 2)):
            total *= error_fading
            total += news
        self.sold *= fading
        self.sold += sales
        self.exposure *= fading
        self.exposure += (tried | selling) * factors
        expected = self.levels.mean(axis=0) * factors
        for total, news in (
            (self.came, tried * sales),
            (self.tried, tried),
            (self.selling, selling),
            (self.scale, tried * expected**TAYLOR),
        ):
            total *= error_fading
            total += news
        self.seen += seen
        self.units += sales
        self.sales += selling
        self.fractions += sales != np.rint(sales)
        self.waited += seen & (self.units == 0)
        self.silent += seen
        self.silent *= ~selling
