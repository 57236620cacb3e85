"""The same problem in another form, or in another unit of time."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from lotwise.core.checking import Checker
from lotwise.core.errors import InputError
from lotwise.core.fields import all_fields
from lotwise.core.progress import no_progress
from lotwise.core.units import Calendar
from lotwise.solvers.common import TIME_SECTION
from lotwise.solvers.model import Raw, time_unit_of
from lotwise.solvers.two_warehouse import cycle, solver
from lotwise.solvers.two_warehouse.fields import SECTIONS
from lotwise.solvers.two_warehouse.inputs import Inputs
from lotwise.solvers.two_warehouse.losses import share_of

_QUICK_TRANSFERS = 100


def equivalents(inputs: Inputs) -> dict[str, float]:
    """A store still to be chosen becomes the one that the optimum rents. What overflows is left for the user."""
    with np.errstate(all="ignore"):
        values = _every_form(inputs, np.float64(_likely_distance(inputs)))
    return {key: float(value) for key, value in values.items() if value is not None and np.isfinite(value)}


def _every_form(inputs: Inputs, distance: np.float64) -> dict[str, Any]:
    site = inputs.site
    return {
        "selling_price": inputs.selling_price,
        "markup": inputs.selling_price / inputs.unit_cost,
        "demand": inputs.demand,
        "demand_scale": inputs.demand * np.power(inputs.selling_price, inputs.price_elasticity),
        "price_elasticity": inputs.price_elasticity,
        "rented_holding_cost": site.holding_cost(distance),
        "transport_cost": site.transport_cost(distance),
        "rented_holding_scale": site.holding_scale,
        "rented_holding_exponent": site.holding_exponent,
        "transport_scale": site.transport_scale,
        "transport_exponent": site.transport_exponent,
        "own_decay": inputs.own_decay,
        "own_spoiled_share": share_of(inputs.own_decay),
        "rented_decay": inputs.rented_decay,
        "rented_spoiled_share": share_of(inputs.rented_decay),
        "min_distance": site.nearest,
        "max_distance": site.farthest,
    }


def _likely_distance(inputs: Inputs) -> Any:
    """The optimum's distance; where it rents nothing, the best one for a single full transfer."""
    if inputs.site.far_is_cheaper and inputs.site.near_is_cheaper:
        with suppress(InputError, ArithmeticError):
            quick = replace(inputs, max_transfers=min(inputs.max_transfers, _QUICK_TRANSFERS))
            if distance := solver.solve(quick, no_progress).best.distance:
                return distance
    return cycle.best_distance(inputs.site, cycle.stocking(inputs, 1.0, cycle.lasts(inputs, inputs.own_capacity)))


def discount_in_unit(raw: Raw, unit: str) -> dict[str, float]:
    """The b that keeps bL^γ the same once L is counted in `unit`; nothing where there is no valid one."""
    fields = {field.key: field for field in all_fields((*SECTIONS, TIME_SECTION))}
    checker = Checker(Calendar())
    keys = ("order_discount", "order_discount_exponent", "days_per_year")
    discount, exponent, days = (checker.value(fields[key], raw.get(key), (key,)) for key in keys)
    with suppress(InputError, ArithmeticError):
        checker.finish()
        if discount:
            return {"order_discount": discount / Calendar(time_unit_of(raw), days).count(unit) ** exponent}
    return {}
