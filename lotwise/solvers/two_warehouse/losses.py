"""Stock spoils, and customers give up, at a steady rate. A shopkeeper knows it as the share gone within some time."""

import math

from lotwise.core.formatting import Words
from lotwise.core.text import _
from lotwise.core.units import Calendar

SHARE_KEYS = {"own_decay": "own_spoiled_share", "rented_decay": "rented_spoiled_share", "backlog_loss": "give_up_share"}
"""For the key of each rate, the key that gives it as a share."""
AT_ONCE = 1e8
"""The daily rate that stands for a share of 100%: half are gone within a thousandth of a second."""


def rate_of(share: float) -> float:
    """Per the time within which `share` is gone."""
    return -math.log1p(-share)


def share_of(rate: float) -> float:
    """What is gone within one of the rate's units of time."""
    return -math.expm1(-rate)


def half_life(rate: float) -> float:
    return math.log(2) / rate


def as_share(rate: float, unit: str | None, calendar: Calendar, usual_unit: str | None) -> tuple[float, str]:
    """A rate as the share gone within the usual unit of time, to three digits; within a day, if that is nearly all."""
    yearly = rate * calendar.per_year(unit or calendar.time_unit)
    within = usual_unit if usual_unit and share_of(yearly / calendar.per_year(usual_unit)) < 0.99 else "day"
    return float(f"{share_of(yearly / calendar.per_year(within)):.3g}"), within


def in_words(share: float, calendar: Calendar) -> str:
    """What follows from a share that is gone within the calendar's unit of time."""
    if share == 1:
        return _("So none of them wait.")
    return _("So half are gone after {time}.").format(time=Words(calendar=calendar).span(half_life(rate_of(share))))
