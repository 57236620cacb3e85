"""Units of time, and how a value written in one reads in another."""

import math
from dataclasses import dataclass
from enum import Enum, auto

from lotwise.core.text import N_

UNIT_NAMES = {"year": N_("year"), "month": N_("month"), "week": N_("week"), "day": N_("day")}
UNIT_PLURALS = {"year": N_("years"), "month": N_("months"), "week": N_("weeks"), "day": N_("days")}
PER_UNIT = {"year": N_("per year"), "month": N_("per month"), "week": N_("per week"), "day": N_("per day")}


class Timing(Enum):
    """How a value depends on the unit of time."""

    SPAN = auto()
    RATE = auto()
    COMPOUND = auto()  # a fraction lost in each unit of time
    DEVIATION = auto()  # grows with the square root of time


@dataclass(frozen=True)
class Calendar:
    time_unit: str = "year"
    days_per_year: float = 365

    def per_year(self, unit: str) -> float:
        return {"year": 1, "month": 12, "week": 52, "day": self.days_per_year}[unit]

    def count(self, unit: str) -> float:
        """How many of `unit` fit in the scenario's own unit."""
        return self.per_year(unit) / self.per_year(self.time_unit)

    def convert(self, value: float, unit: str, timing: Timing) -> float:
        """A value written in `unit`, in the scenario's own unit."""
        if unit == self.time_unit:
            return value
        count = self.count(unit)
        match timing:
            case Timing.SPAN:
                return value / count
            case Timing.RATE:
                return value * count
            case Timing.COMPOUND:
                return 1.0 if value == 1 else -math.expm1(count * math.log1p(-value))
            case Timing.DEVIATION:
                return value * math.sqrt(count)
