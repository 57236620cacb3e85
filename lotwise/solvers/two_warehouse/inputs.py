"""What the planner gives, in one form whichever way it was typed."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Any

from lotwise.core.checking import LARGEST, SMALLEST, Values
from lotwise.core.errors import InputError, Problem
from lotwise.core.formatting import number
from lotwise.core.places import split_unit
from lotwise.core.text import _
from lotwise.core.units import Calendar
from lotwise.solvers.model import Raw
from lotwise.solvers.two_warehouse.losses import AT_ONCE, SHARE_KEYS, rate_of


@dataclass(frozen=True)
class Site:
    """At the distance x a unit costs λx^−μ to hold and ωx^ψ to move. A store already rented has μ = ψ = 0."""

    holding_scale: float
    holding_exponent: float
    transport_scale: float
    transport_exponent: float
    nearest: float | None = None
    farthest: float | None = None
    has_distance: bool = False

    @property
    def far_is_cheaper(self) -> bool:
        return self.holding_scale > 0 and self.holding_exponent > 0

    @property
    def near_is_cheaper(self) -> bool:
        return self.transport_scale > 0 and self.transport_exponent > 0

    @property
    def is_settled(self) -> bool:
        """Whether the store is the same whatever the plan."""
        pinned = self.nearest is not None and self.nearest == self.farthest
        return pinned or not (self.far_is_cheaper and self.near_is_cheaper)

    def holding_cost(self, distance: Any) -> Any:
        return self.holding_scale * distance**-self.holding_exponent if self.far_is_cheaper else self.holding_scale

    def transport_cost(self, distance: Any) -> Any:
        return (
            self.transport_scale * distance**self.transport_exponent if self.near_is_cheaper else self.transport_scale
        )


@dataclass(frozen=True)
class Inputs:
    unit_cost: float  # p
    selling_price: float  # mp
    demand: float  # D
    price_elasticity: float  # β
    own_capacity: float  # W
    own_holding_cost: float  # H
    own_decay: float  # θ2
    site: Site
    transfer_cost: float  # f
    rented_decay: float  # θ1
    order_cost: float  # a
    lead_time: tuple[float, float, float, float]
    shortage_cost: float  # cs
    backlog_loss: float  # δ
    lost_sale_cost: float  # cg
    decay_cost: float  # cd
    order_discount: float  # b
    order_discount_exponent: float  # γ
    max_transfers: int
    profit_bounds: str
    criterion_power: float  # P
    calendar: Calendar
    early_delivery: bool = False
    always_in_time: bool = False
    rented_capacity: float | None = None
    fixed_rent: float = 0.0
    start_date: date | None = None
    own_stock: float | None = None
    rented_stock: float | None = None

    @property
    def nobody_waits(self) -> bool:
        return self.backlog_loss >= AT_ONCE * self.calendar.count("day")

    @property
    def early(self) -> float:
        """The start of the lead time's nearest interval."""
        return (self.lead_time[0] + self.lead_time[1]) / 2

    @property
    def late(self) -> float:
        """The end of the lead time's nearest interval."""
        return (self.lead_time[2] + self.lead_time[3]) / 2

    @property
    def exact(self) -> bool:
        return self.profit_bounds == "exact"

    @property
    def could_arrive_early(self) -> bool:
        """Whether the wait of an early delivery can be costed."""
        return self.exact and self.site.is_settled

    @property
    def least_gap(self) -> float:
        """The least time without stock, for a quick order, that is worth a look. Below 0 the order waits.

        Once the slow order is in time too, ordering earlier still only adds to the wait.
        """
        if self.always_in_time:
            return self.early - self.lead_time[-1]
        return self.early - self.late if self.early_delivery else 0.0

    @property
    def gross_margin(self) -> float:
        """The profit per unit of time if all demand were met and only the goods and the fixed rent cost money."""
        return (self.selling_price - self.unit_cost) * self.demand - self.fixed_rent

    @property
    def waiting_cost(self) -> float:
        """cs + δ·cg: what a unit of backlog costs per unit of time, before the margin on the sales it loses."""
        return self.shortage_cost + self.backlog_loss * self.lost_sale_cost

    @property
    def waiting_loss(self) -> float:
        """The same with that margin."""
        return self.waiting_cost + self.backlog_loss * (self.selling_price - self.unit_cost)

    def discount(self, lead: Any) -> Any:
        """bL^γ."""
        return self.order_discount * lead**self.order_discount_exponent if self.order_discount else 0.0


def build(values: Values, calendar: Calendar, raw: Raw | None = None) -> Inputs:
    price = values["selling_price"] or values["markup"] * values["unit_cost"]
    elasticity = values["price_elasticity"] or 0.0
    derived = {
        "selling_price": price,
        "demand": values["demand"] or values["demand_scale"] * price**-elasticity,
        "price_elasticity": elasticity,
        "site": _site(values),
        "calendar": calendar,
        "early_delivery": values["early_delivery"] or values["always_in_time"],
        **_rates_from_shares(values, calendar, raw or values),
    }
    inputs = Inputs(**{key: derived[key] if key in derived else values[key] for key in Inputs.__annotations__})
    problems = [
        *_lead_time_problems(inputs),
        *_site_problems(inputs),
        *_early_problems(inputs),
        *_stock_problems(inputs),
    ]
    if values["give_up_share"] is not None and values["backlog_loss"]:
        message = _("Give {one} or {other}, not both.").format(one="backlog_loss", other="give_up_share")
        problems.append(Problem(("give_up_share",), message))
    if price <= inputs.unit_cost:
        message = _("No plan is sure of a profit, since the selling price is not above the unit cost of {cost}.")
        place = "selling_price" if values["selling_price"] else "markup"
        problems.append(Problem((place,), message.format(cost=number(inputs.unit_cost))))
    if not values["demand"] and not SMALLEST <= inputs.demand <= LARGEST:
        message = _("At this price, the elasticity gives a demand too small or too large to plan for.")
        problems.append(Problem(("price_elasticity",), message))
    if problems:
        raise InputError(problems)
    return inputs


def _rates_from_shares(values: Values, calendar: Calendar, raw: Raw) -> dict[str, float]:
    """From the shares as typed: 80% in a day, once compounded to a year, has rounded to 100%."""
    rates = {}
    for rate_key, share_key in SHARE_KEYS.items():
        if values[share_key] is not None:
            share, unit = split_unit(raw[share_key])
            rate, unit = (rate_of(share), unit or calendar.time_unit) if share < 1 else (AT_ONCE, "day")
            rates[rate_key] = rate * calendar.count(unit)
    return rates


def _stock_problems(inputs: Inputs) -> list[Problem]:
    if (inputs.own_stock or inputs.rented_stock) and not inputs.start_date:
        return [Problem(("start_date",), _("Enter the day on which this stock was counted."))]
    if inputs.start_date and inputs.own_stock is None:
        return [Problem(("own_stock",), _("Enter the units in your own store on the start date."))]
    if (inputs.own_stock or 0) > inputs.own_capacity:
        message = _("This is more than your own store holds, {capacity} units.")
        return [Problem(("own_stock",), message.format(capacity=number(inputs.own_capacity)))]
    return []


def _early_problems(inputs: Inputs) -> list[Problem]:
    if not inputs.early_delivery or inputs.could_arrive_early:
        return []
    if inputs.exact:
        message = _("An early delivery needs a store that is already rented. Choose that, or turn this off.")
    else:
        message = _("An early delivery needs the exact profit range. Choose that, or turn this off.")
    return [Problem(("always_in_time" if inputs.always_in_time else "early_delivery",), message)]


def _site(values: Values) -> Site:
    if values["rented_holding_cost"] is not None:
        return Site(values["rented_holding_cost"], 0.0, values["transport_cost"], 0.0)
    terms = ("rented_holding_scale", "rented_holding_exponent", "transport_scale", "transport_exponent")
    scale, exponent, transport, growth = (values[key] for key in terms)
    return Site(scale, exponent, transport, growth, values["min_distance"], values["max_distance"], has_distance=True)


def _lead_time_problems(inputs: Inputs) -> list[Problem]:
    # Equal times written in different units may differ in their last digit.
    falls = [at for at, (before, after) in enumerate(pairwise(inputs.lead_time), 1) if after < before * (1 - 1e-14)]
    if falls:
        message = _("Enter the four lead times from shortest to longest. This one is below the one before it.")
        return [Problem(("lead_time", at), message) for at in falls]
    largest = inputs.discount(inputs.lead_time[-1])
    if largest > inputs.order_cost * (1 + 1e-14):
        message = _("At the latest lead time the discount is {discount}, more than the order cost of {cost}.")
        return [Problem(("order_discount",), message.format(discount=number(largest), cost=number(inputs.order_cost)))]
    if not inputs.early and inputs.discount(0.0) >= inputs.order_cost:
        message = _("Orders that are free and arrive at once have no best size. Enter a smaller discount.")
        return [Problem(("order_discount",), message)]
    return []


def _site_problems(inputs: Inputs) -> list[Problem]:
    site = inputs.site
    if site.nearest is not None and site.farthest is not None and site.farthest < site.nearest:
        message = _("Enter at least the nearest distance, {nearest}.").format(nearest=number(site.nearest))
        return [Problem(("max_distance",), message)]
    if site.far_is_cheaper and not site.near_is_cheaper and site.farthest is None:
        message = _("Transport costs no more from afar, so farther is always better. Enter the farthest distance.")
        return [Problem(("max_distance",), message)]
    if site.near_is_cheaper and not site.far_is_cheaper and site.nearest is None:
        message = _("Rent is no lower far away, so nearer is always better. Enter the nearest distance.")
        return [Problem(("min_distance",), message)]
    return []
