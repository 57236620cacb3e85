"""Why a line of today's order has its quantity: a sum that a buyer can check, and a picture of the stock."""

from typing import NamedTuple

import numpy as np

from lotwise.buying.presenting.orders import late_line
from lotwise.buying.presenting.wording import label, length
from lotwise.buying.today import TodaysOrder
from lotwise.core.description import Axis, Band, Plot, Series, Style
from lotwise.core.fields import Kind
from lotwise.core.periods import DAYS_IN, calendar_days, period_bounds
from lotwise.core.text import _

_FEWEST_DAYS, _MOST_DAYS = 28, 540


class Term(NamedTuple):
    label: str
    units: float


def why(order: TodaysOrder, item: int) -> list[Term]:
    """The terms add up to the quantity. They are whole units, where the item is ordered in such."""
    policy, items, placed, at = order.policy, order.policy.items, order.placed, np.array([item])
    lead, cycle = float(np.nan_to_num(items.lead_times[item])), policy.cycles[item]
    until, through = (
        float(policy.outlook.mean(span, 0.0, at)[0] * policy.ordered[item]) for span in (lead, lead + cycle)
    )
    undated = items.kinship.pooled(items.stock.undated)[item]
    stock, coming = items.supply.stock[item] - undated, items.supply.in_time()[0].totals(len(items))[item] + undated
    lift = placed.positions[item] - stock - coming
    missed = _missed(order, item, until) if items.lost and lift > 0 else 0.0
    point, usual, needed = order.rule.points[item] * policy.ordered[item], placed.usual[item], order.needed[item]
    lot = (order.rule.levels[item] - order.rule.points[item]) * (usual > 0)
    short = point + lot - placed.positions[item]
    at_break = (
        usual > short + order.rule.packs[item]
        and usual == order.rule.smallest[item] > items.min_quantities[item] + order.rule.packs[item]
    )
    if not usual:
        rounding = _("To spare")
    else:
        rounding = _("Up to the price break") if at_break else _("Packs, smallest or largest order")
    safety = point - through - (lift - missed)
    terms = [
        Term(_("Sales until the delivery ({time})").format(time=_days(lead, order)), until),
        Term(_("Sales until the next one ({time})").format(time=_days(cycle, order)), through - until),
        Term(_("Safety stock") if safety >= 0 else _("Not worth holding"), safety),
        Term(_("More, to order less often"), lot),
        Term(_("In stock, less reserved") if items.stock.reserved[item] else _("In stock"), -stock),
        Term(_("Coming by then"), -coming),
        Term(_("Sales lost before it arrives"), -missed),
        Term(rounding, usual - short),
        Term(_("Brought by {line}").format(line=late_line(order, item)), placed.needed[item] - usual),
        Term(_("Not ordered today"), needed - placed.needed[item]),
        Term(
            _("Top-up to the minimum order") if order.suggested[item] > needed else _("Your spending limit"),
            order.suggested[item] - needed,
        ),
        Term(_("Your change"), order.quantities[item] - order.suggested[item]),
    ]
    # The running total is rounded, so that the rounded terms still add up.
    decimals = 0 if order.quantities[item] % 1 == 0 and stock % 1 == 0 and coming % 1 == 0 else 3
    rounded = np.round(
        np.diff(np.round(np.cumsum([term.units for term in terms]) + 1e-5, decimals), prepend=0), decimals
    )
    return [
        Term(term.label, units + 0.0)
        for at, (term, units) in enumerate(zip(terms, rounded.tolist(), strict=True))
        if units or at == 4
    ]


def _missed(order: TodaysOrder, item: int, until: float) -> float:
    """The expected sales that find no stock before the delivery: the deepest shortage on the way."""
    supply = order.policy.items.supply
    days, rows, amounts = (coming := supply.in_time()[0]).of(coming.items == item)
    sold = np.append(order.policy.outlook.mean(days * supply.day, 0.0, rows), until)
    had = max(supply.stock[item], 0) + (np.append(days, np.inf)[:, None] > days) @ amounts
    return float(np.clip(sold - had, 0, until).max())


def _days(span: float, order: TodaysOrder) -> str:
    return length(round(float(calendar_days(span, order.policy.items.calendar))), "day")


def stock_plot(order: TodaysOrder, item: int) -> Plot:
    """Past sales up to the count, and from there the stock with the deliveries that are due."""
    policy, items, at = order.policy, order.policy.items, np.array([item])
    supply, quantity = items.supply_ahead, order.quantities[item]
    coming, lead = supply.coming.of(supply.coming.items == item), supply.leads[item]
    lasts = np.nan_to_num(
        max(quantity, order.plan[item]) / policy.demand[item] / supply.day if policy.demand[item] else 0
    )
    days = np.arange(int(np.clip(max(lead + 1.2 * lasts, coming.days.max(initial=0) + 14), _FEWEST_DAYS, _MOST_DAYS)))
    demand = policy.outlook.mean(supply.day, days[:, None] * supply.day, at)[:, 0]
    arriving = np.bincount(np.minimum(coming.days, len(days)).astype(int), coming.amounts, len(days) + 1)[:-1]
    origin = items.stock.counted_on.toordinal() if items.stock.counted_on else 0

    def stock(name: str, ordered: float, style: Style) -> Series:
        evenings = supply.stock[item] + np.cumsum(arriving + ordered * (days == lead) - demand)
        if items.lost:
            evenings -= np.minimum(np.minimum.accumulate(evenings), 0)
        mornings = np.append(supply.stock[item], evenings[:-1]) + arriving + ordered * (days == lead)
        return Series(
            name,
            origin + np.column_stack([days, days + 1]).ravel(),
            np.column_stack([mornings, evenings]).ravel(),
            style,
        )

    series = (
        [stock(_("With this order"), quantity, Style.AREA), stock(_("Without"), 0, Style.DASHED)]
        if quantity
        else [stock(_("Stock"), 0, Style.AREA)]
    )
    sold, history, first = None, policy.outlook.history, 0.0
    if history and (sales := history.sales[item]) is not None and len(sales):
        sales = sales[-max(round(len(days) / DAYS_IN[history.period]), 6) :]
        ends = period_bounds(history.period, history.end, len(sales)) if history.end and origin else None
        x = (
            origin + (np.arange(-len(sales), 0) + 0.5) * DAYS_IN[history.period]
            if ends is None
            else (ends[1:] + ends[:-1]) / 2 + 1
        )
        series.append(sold := Series(_("Sold"), x, sales, Style.POINTS))
        first = x[0] - origin
    bands = (
        Band(event.name or _("Promotion"), max(event.first, origin + first), min(event.after, origin + len(days)))
        for event in policy.outlook.events
        if origin and item in event.items
    )
    x_axis = Axis(_("Date"), Kind.DATE) if origin else Axis(_("Days"))
    title = (_("Sales and stock of {item}") if sold else _("Stock of {item}")).format(item=label(items, item))
    return Plot(
        "stock",
        title,
        x_axis,
        Axis(_("Units"), Kind.QUANTITY),
        tuple(series),
        bands=tuple(band for band in bands if band.start < band.end),
    )
