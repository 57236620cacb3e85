"""Checked inputs. The declarations of `fields` can be imported from here too."""

from dataclasses import dataclass
from datetime import date

from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.formatting import Words, number
from lotwise.core.places import split_unit
from lotwise.core.text import _
from lotwise.core.units import Calendar
from lotwise.solvers.common import holding_cost
from lotwise.solvers.model import Raw
from lotwise.solvers.pallet_production.fields import PLAN_FIELDS, SECTIONS

__all__ = ["LARGEST_LOT", "PLAN_FIELDS", "SECTIONS", "Inputs", "build"]

LARGEST_LOT = 10**12


@dataclass(frozen=True)
class Inputs:
    """The paper's D, p, A, h, b and c, in this order."""

    demand: float
    production_rate: float
    setup_cost: float
    holding_cost: float
    delivery_cost: float
    unit_cost: float
    lead_time: float
    max_pallet_size: int | None
    calendar: Calendar
    min_lot: int | None = None
    start_date: date | None = None
    opening_stock: float | None = None


def build(values: Values, calendar: Calendar, raw: Raw) -> Inputs:
    if values["production_rate"] <= values["demand"]:
        unit = split_unit(raw["production_rate"])[1] or calendar.time_unit
        demand, per = number(values["demand"] / calendar.count(unit)), Words(calendar=Calendar(unit)).every
        message = _("Production must be faster than demand, which is {demand} units {per}.")
        raise InputError.at("production_rate", message.format(demand=demand, per=per))
    if (values["min_lot"] or 0) > LARGEST_LOT:
        raise InputError.at("min_lot", _("The limit for a lot is {most} units.").format(most=number(LARGEST_LOT)))
    given = {key: value for key, value in values.items() if key != "holding_rate"}
    return Inputs(**{**given, "holding_cost": holding_cost(values, "unit_cost")}, calendar=calendar)
