"""The planner's own dates and quantities: costed, or explained where they cannot be carried out."""

from datetime import date
from typing import Any

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.formatting import Words, day, number, typed
from lotwise.core.text import _
from lotwise.solvers.schedules.fields import DELIVERIES
from lotwise.solvers.schedules.inputs import Horizon
from lotwise.solvers.schedules.orderable.buying import Buying
from lotwise.solvers.schedules.orderable.even import at_times
from lotwise.solvers.schedules.plans import Deliveries, OrderPlan
from lotwise.solvers.schedules.timetable import dates_of

_CLOSE = 1e-6  # of the horizon or of a pack: what typing six digits may miss by
_Rows = list[dict[str, Any]]


def listed_plan(buying: Buying, table: Values) -> Deliveries:
    """Rows may stand in any order. Raises `InputError`, placed within the plan."""
    horizon, needs = buying.horizon, buying.needs
    earliest, latest = _windows(buying, table)
    if (beyond := np.flatnonzero(earliest > horizon.length * (1 + _CLOSE))).size:
        message = _("This order arrives after the end of the plan, {end}.")
        raise InputError.at((DELIVERIES.key, int(beyond[0])), message.format(end=horizon.when(horizon.length)))
    rows = np.argsort(earliest, kind="stable")
    quantities = table["quantity"][rows]
    times = np.clip(buying.best_times(quantities), earliest[rows], latest[rows])
    times = np.minimum(np.maximum.accumulate(times), horizon.length)
    needed = np.maximum(buying.stretches(quantities)[0].time, buying.arrivals.first.time)
    if not buying.may_wait and (late := np.flatnonzero(times > needed + _CLOSE * horizon.length)).size:
        message = _("Stock runs out before this order arrives. It is needed by {when}, or order more before it.")
        raise InputError.at((DELIVERIES.key, int(rows[late[0]])), message.format(when=horizon.when(needed[late[0]])))
    if (short := needs.total - quantities.sum()) > 1000 * needs.hair:
        message = _("These orders add up to {total} units, which is {short} short of what is needed.")
        raise InputError.at(DELIVERIES.key, message.format(total=number(quantities.sum()), short=number(short)))
    return buying.plan(times, quantities)


def broken_terms(buying: Buying, plan: OrderPlan) -> tuple[str, ...]:
    """A sentence for each term that some order breaks, naming the first such order."""
    terms, horizon, times = buying.terms, buying.horizon, plan.order_times
    packs, hair = plan.quantities / terms.pack, _CLOSE * horizon.length
    early, sized = times < horizon.earliest - hair, np.full(len(times), terms.given)
    low = np.zeros(len(times), dtype=bool)
    if (needs := buying.needs).supply.safety and len(times):
        bought, until = np.cumsum(plan.quantities), np.append(times[1:], horizon.length)
        low = (needs.required(until) > bought + _CLOSE * needs.to_buy) & (until > buying.arrivals.first.time + hair)
        low[0] |= times[0] > buying.arrivals.latest(np.zeros(1)).time[0] + hair
    checks = (
        (low, _("Around the order for {when}, the stock falls below the safety stock.")),
        (early, _("The order for {when} arrives sooner than the lead time of {lead} allows.")),
        (
            ~early & (np.abs(buying.arrivals.allowed(times) - times) > hair),
            _("The order for {when} does not arrive on a delivery day."),
        ),
        (sized & (np.abs(packs - packs.round()) > _CLOSE), _("The order for {when} is not in whole packs of {pack}.")),
        (packs < (terms.fewest > 1) * terms.fewest - _CLOSE, _("The order for {when} is below the smallest order.")),
        (packs > terms.most + _CLOSE, _("The order for {when} is above the largest order.")),
    )
    lead = Words(calendar=horizon.calendar).span(horizon.lead_time)
    return tuple(
        message.format(when=horizon.when(times[broken.argmax()]), lead=lead, pack=typed(terms.pack))
        for broken, message in checks
        if broken.any()
    )


def as_rows(times: np.ndarray, quantities: np.ndarray, dated: Horizon | None = None) -> _Rows:
    """Orders in the form of `own_plan`, with dates where the horizon `dated` has them."""
    days = dated.days(times) if dated else None
    key, whens = ("date", [each.isoformat() for each in dates_of(days[1])]) if days else ("time", times.tolist())
    pairs = zip(whens, quantities.tolist(), strict=True)
    return [{key: when, "quantity": int(size) if size % 1 == 0 else size} for when, size in pairs if size]


def carried_rows(buying: Buying, rows: _Rows) -> _Rows:
    """Orders that are no longer needed are dropped. Where the rest fall short, they keep their days and grow."""
    table = {
        "date": np.array([date.fromisoformat(row["date"]) if "date" in row else None for row in rows]),
        **{key: np.array([row.get(key, np.nan) for row in rows], dtype=float) for key in ("time", "quantity")},
    }
    times = _windows(buying, table)[0]
    order = np.argsort(times, kind="stable")
    before = np.cumsum(table["quantity"][order]) - table["quantity"][order]
    kept = np.sort(order[before < buying.needs.to_buy - buying.needs.hair]).tolist()
    try:
        if kept:
            listed_plan(buying, {key: column[kept] for key, column in table.items()})
    except InputError:
        start = buying.arrivals.latest(np.zeros(1)).time
        plan = at_times(buying, np.append(np.minimum(start, times.min()), np.sort(times)[1:]))
        return as_rows(plan.order_times, plan.quantities)
    return [rows[at] for at in kept]


def _windows(buying: Buying, table: Values) -> tuple[np.ndarray, np.ndarray]:
    """Between which times each row arrives. Without delivery days, a date stands for the best moment of that day."""
    horizon, times = buying.horizon, table["time"]
    dated = np.array([each is not None for each in table["date"]])
    if (wrong := np.flatnonzero(dated == np.isfinite(times))).size:
        message = _("Give a date or a time, not both.") if dated[wrong[0]] else _("Enter when this order arrives.")
        raise InputError.at((DELIVERIES.key, int(wrong[0]), "date" if horizon.start_date else "time"), message)
    if not dated.any():
        return times, times
    if (start := horizon.start_date) is None:
        raise InputError.at((DELIVERIES.key, int(dated.argmax()), "date"), _("Dates need a start date in the inputs."))
    days = np.array([(each or start).toordinal() for each in table["date"]])
    if (early := np.flatnonzero(days < start.toordinal())).size:
        message = _("This is before the start date, {date}. Count it in the opening stock instead.")
        raise InputError.at((DELIVERIES.key, int(early[0]), "date"), message.format(date=day(start)))
    ends = days + (0 if buying.terms.weekdays or horizon.order_days else 1 - 2 * _CLOSE)
    earliest, latest = (np.where(dated, horizon.pace.time(start, each), times) for each in (days, ends))
    return earliest, latest
