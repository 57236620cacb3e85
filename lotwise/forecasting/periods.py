"""What differs between histories kept by day, by week and by month."""

from typing import NamedTuple


class Period(NamedTuple):
    """A year has `seasons` parts of `per_season` periods each. Memories are counted in units of `memory` periods."""

    seasons: int
    per_season: int
    memory: float

    @property
    def per_year(self) -> int:
        return self.seasons * self.per_season


PERIODS = {"day": Period(52, 7, 7.0), "week": Period(52, 1, 1.5), "month": Period(12, 1, 1.0)}
