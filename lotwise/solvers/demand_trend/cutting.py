"""Shorten a forecast to a horizon that the planner has shortened."""

from typing import Any

from lotwise.core.checking import Checker
from lotwise.core.errors import InputError
from lotwise.core.fields import Field
from lotwise.solvers.answer import calendar_of
from lotwise.solvers.model import Raw
from lotwise.solvers.schedules.fields import HORIZON
from lotwise.solvers.schedules.inputs import SAME_TIME


def cut_at_horizon(points_field: Field, raw: Raw) -> list[Any] | None:
    """The points up to the horizon, as typed, and one on it. None where none is past it, or they are not valid."""
    given: Any = raw.get(points_field.key)
    try:
        checker = Checker(calendar_of(raw))
        points, end = checker.value(points_field, given, ()), checker.value(HORIZON, raw.get(HORIZON.key), ())
        checker.finish()
    except InputError:
        return None
    first_out = next((at for at, (time, _rate) in enumerate(points) if time >= end * (1 - SAME_TIME)), 0)
    if not first_out or points[-1][0] <= end * (1 + SAME_TIME):
        return None
    (before, low), (after, high) = points[first_out - 1], points[first_out]
    if after <= end * (1 + SAME_TIME):
        return given[: first_out + 1]
    rate = given[first_out][1] if low == high else low + (high - low) * (end - before) / (after - before)
    return [*given[:first_out], [raw[HORIZON.key], rate]]
