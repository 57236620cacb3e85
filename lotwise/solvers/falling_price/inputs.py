"""What the planner gives, checked."""

import math
from dataclasses import dataclass, field

from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.places import split_unit
from lotwise.core.text import _
from lotwise.core.units import Calendar
from lotwise.solvers.falling_price.fields import PLAN_FIELDS, PLAN_NAMES, PRICE_TERMS, SECTIONS
from lotwise.solvers.model import Raw
from lotwise.solvers.schedules.inputs import SAME_TIME, Horizon, build_horizon
from lotwise.solvers.schedules.supply import Supply, build_supply
from lotwise.solvers.schedules.terms import Terms, build_terms

_LARGEST_EXPONENT = 400  # the price may rise by e to this power, and its costs still fit a float

__all__ = ["PLAN_FIELDS", "PLAN_NAMES", "SECTIONS", "Inputs", "build"]


@dataclass(frozen=True)
class Inputs:
    """The paper's D, S, r, C0 and b, in this order. The opening stock and what is due last until `start`."""

    demand: float
    order_cost: float
    holding_rate: float
    initial_price: float
    decline: float
    horizon: Horizon
    start: float
    chosen_plan: str | None
    terms: Terms = field(default_factory=Terms)
    supply: Supply = field(default_factory=Supply)
    opening_stock: float | None = None
    priced_on_order: bool = False
    price_floor: float = 0.0

    @property
    def span(self) -> float:
        """The time that the orders must cover: the paper's T."""
        return self.horizon.length - self.start


def build(values: Values, calendar: Calendar, raw: Raw) -> Inputs:
    horizon = build_horizon(values, calendar, raw, raw["demand"])
    # From the drop as it was typed: 10% a day, compounded to a year, rounds to exactly 100%.
    drop, unit = split_unit(raw["price_drop"])
    decline = -math.log1p(-drop) * calendar.count(unit or calendar.time_unit)
    if -decline * horizon.length > _LARGEST_EXPONENT:
        raise InputError.at("price_drop", _("This compounds to a number too large to work with."))
    if (floor := values["price_floor"] or 0.0) > values["initial_price"]:
        raise InputError.at("price_floor", _("The lowest price is above today's price."))
    supply, stock = build_supply(values, horizon, values["demand"] * horizon.length), values["opening_stock"] or 0.0
    lasts = (stock + supply.total) / values["demand"]
    start = lasts if lasts < horizon.length * (1 - SAME_TIME) else horizon.length
    given = {key: values[key] for key in ("demand", "order_cost", "holding_rate", "initial_price", "chosen_plan")}
    given |= {
        "supply": supply,
        "opening_stock": stock,
        "priced_on_order": values["priced_on_order"],
        "price_floor": floor,
    }
    return Inputs(**given, decline=decline, horizon=horizon, start=start, terms=build_terms(values, PRICE_TERMS))
