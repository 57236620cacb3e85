"""A replay in words, plots and tables, and as the command line prints it."""

from datetime import date, timedelta
from typing import Any, NamedTuple

import numpy as np

from lotwise.buying.replay.walking import DAYS, OWN_RULE, PLAN, SERVICE_LEVELS, SIMPLE_RULE, Replay
from lotwise.core.description import Axis, Column, Description, Plot, Series, Style, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number, percent
from lotwise.core.text import _, ngettext
from lotwise.core.units import UNIT_PLURALS

_STYLES = {PLAN: Style.LINE, SIMPLE_RULE: Style.DASHED, OWN_RULE: Style.OWN}


class Totals(NamedTuple):
    """Over the whole replay. The names are keys of the result."""

    fill_rate: float
    average_stock_value: float
    orders: int
    total_cost: float
    average_stock: float
    order_lines: int
    spoiled: float
    lost_sales_cost: float = 0.0

    @property
    def cost_with_lost_sales(self) -> float:
        return self.total_cost + self.lost_sales_cost


def totals(replay: Replay, key: str) -> Totals:
    total, over_time = replay.outcomes[key].total, replay.outcomes[key].over_time
    demand = float(replay.demands.sum())
    return Totals(
        min(round(float(total.served.sum()) / demand, 12), 1.0) if demand else 1.0,
        float(np.mean(over_time.stock_value)),
        total.orders,
        float(np.sum(over_time.cost)),
        float(np.mean(over_time.stock)),
        int(total.lines.sum()),
        round(float(total.spoiled.sum()), 6),
        float(np.sum(over_time.lost_sales_cost)),
    )


def output(replay: Replay) -> dict[str, Any]:
    return {
        **{key: _keys(totals(replay, key)) for key in _compared(replay)},
        "service_levels": [
            {"service_level": level, **_keys(totals(replay, key))} for key, level in SERVICE_LEVELS.items()
        ],
        "periods": len(replay.demands),
        "items": int(replay.joined.sum()),
        "simple_rule_cover": replay.cover,
    }


def _keys(found: Totals) -> dict[str, Any]:
    return {**found._asdict(), "cost_with_lost_sales": found.cost_with_lost_sales}


def describe(replay: Replay, words: Words) -> Description:
    first = _("Over the last {span}, the plan would have {outcome}.")
    span = words.span(len(replay.demands) / replay.history.periods, replay.history.period)
    simple = _("A simple rule of {cover} of cover would have {outcome}.")
    cover = words.span(replay.cover, "week" if replay.cover * words.calendar.count("week") >= 1 else "day")
    lines = [simple.format(cover=cover, outcome=_outcome(replay, SIMPLE_RULE, words))]
    if OWN_RULE in replay.outcomes:
        lines.append(_("Your own min and max would have {outcome}.").format(outcome=_outcome(replay, OWN_RULE, words)))
    lines.append(_verdict(replay, words))
    costs = {f"at_{key}": words.money(totals(replay, key).cost_with_lost_sales) for key in SERVICE_LEVELS}
    levels = _("The plan would have cost {at_90} at a service level of 90%, {at_95} at 95% and {at_99} at 99%.")
    lines.append(levels.format(**costs))
    return Description(
        first.format(span=span, outcome=_outcome(replay, PLAN, words)),
        "\n".join(filter(None, lines)),
        notes=_notes(_charges_losses(replay)),
        warnings=warnings(replay),
        plots=_plots(replay, words),
        tables=(_rules_table(replay, words), _items_table(replay, words), _periods_table(replay, words)),
    )


def _verdict(replay: Replay, words: Words) -> str:
    """By total cost where lost sales have one, and else at the share of demand that the simple rule served."""
    plan, simple = totals(replay, PLAN), totals(replay, SIMPLE_RULE)
    if _charges_losses(replay):
        gap = simple.cost_with_lost_sales - plan.cost_with_lost_sales
        told = (
            _("With its lost sales, the plan costs {amount} less.")
            if gap >= 0
            else _("With its lost sales, the plan costs {amount} more.")
        )
        return told.format(amount=words.money(abs(gap)))
    served, stocks = np.array(sorted(totals(replay, key)[:2] for key in SERVICE_LEVELS)).T
    if not (_is_priced(replay) and served[0] <= simple.fill_rate <= served[-1]):
        return ""
    told = _("To serve as much as the simple rule, the plan needs a stock of about {amount}.")
    return told.format(amount=words.money(float(np.interp(simple.fill_rate, served, stocks))))


def _charges_losses(replay: Replay) -> bool:
    return bool(replay.policy.aim and (replay.policy.aim.losses[replay.joined] > 0).any())


def warnings(replay: Replay) -> tuple[str, ...]:
    policy, joined = replay.policy, replay.joined
    outlook, stock = policy.outlook, policy.items.stock
    lacks_own = np.isnan(stock.minimum + stock.maximum) & (OWN_RULE in replay.outcomes)
    by_money = policy.aim.by_money & (policy.aim.losses > 0) if policy.aim else joined & False
    counted = (
        (~joined, _("Items left out, for lack of sales or costs: {count}.")),
        (
            joined & np.isnan(policy.items.unit_prices),
            _("Items with no price, whose stock counts as worth nothing: {count}."),
        ),
        (
            joined & np.isnan(policy.items.lead_times),
            _("Items with no lead time, whose orders arrive at once: {count}."),
        ),
        (
            joined & np.isnan(outlook.service_levels) & ~by_money,
            _("Items with no service level, so no safety stock: {count}."),
        ),
        (joined & ~np.isnan(outlook.typed), _("Items whose typed demand the plan uses throughout: {count}.")),
        (joined & lacks_own, _("Items that lack your min or max, for which the simple rule stands in: {count}.")),
    )
    found = [message.format(count=number(int(which.sum()))) for which, message in counted if which.any()]
    if replay.over_limits:
        found.append(_("At times the hard limits could not be kept. The plan then ordered as little as it could."))
    return tuple(found)


def _outcome(replay: Replay, key: str, words: Words) -> str:
    found = totals(replay, key)
    units = _("of {count} units").format(count=number(found.average_stock))
    worth = _("worth {amount}").format(amount=words.money(found.average_stock_value))
    return ngettext(
        "served {share} of demand, with an average stock {stock} and {orders} order, at a cost of {cost}",
        "served {share} of demand, with an average stock {stock} and {orders} orders, at a cost of {cost}",
        found.orders,
    ).format(
        # 100% is said only where nothing was lost.
        share=percent(min(found.fill_rate, 0.999) if found.fill_rate < 1 else 1),
        stock=worth if _is_priced(replay) else units,
        orders=number(found.orders),
        cost=words.money(found.cost_with_lost_sales),
    )


def _notes(with_losses: bool) -> tuple[str, ...]:
    return (
        _("Each order is decided from earlier sales alone, and demand that finds no stock is lost."),
        _("The cost is that of ordering, holding, missed discounts, spoiled stock and the margin on lost sales.")
        if with_losses
        else _("The cost is that of ordering, holding, missed discounts and spoiled stock. Lost sales are not in it."),
        _(
            "The simple rule goes by the last three months' average. It fills up to its cover, beyond the wait for "
            "a delivery, when half of that is left."
        ),
        _("A service level is the chance of not running out before a delivery. The share served is usually higher."),
    )


def _plots(replay: Replay, words: Words) -> tuple[Plot, ...]:
    ends, demand = _period_ends(replay), replay.demands.sum(axis=1)
    x = [end.toordinal() for end in ends] if ends else np.arange(1, len(demand) + 1)
    axis = Axis(_("Date"), Kind.DATE) if ends else Axis(_(UNIT_PLURALS[replay.history.period]))
    figures = {key: replay.outcomes[key].over_time for key in _compared(replay)}

    def plot(key: str, title: str, y: Axis, values: list[Any]) -> Plot:
        series = (Series(_name(rule), x, each, _STYLES[rule]) for rule, each in zip(figures, values, strict=True))
        return Plot(key, title, axis, y, tuple(series))

    stocks = [each.stock_value if _is_priced(replay) else each.stock for each in figures.values()]
    shares = [_share(each.served, demand) for each in figures.values()]
    costs = [np.cumsum(each.cost + each.lost_sales_cost) for each in figures.values()]
    return (
        plot("stock", _("Stock over time"), Axis(*_stock_heading(replay, words)), stocks),
        plot("served", _("Demand served over time"), Axis(_("Demand served"), Kind.FRACTION), shares),
        plot("cost", _("Cost so far"), Axis(words.money_title(_("Cost")), Kind.MONEY), costs),
    )


def _rules_table(replay: Replay, words: Words) -> Table:
    found = Totals(*np.array([totals(replay, key) for key in replay.outcomes]).T)
    stock = found.average_stock_value if _is_priced(replay) else found.average_stock
    figures = (found.fill_rate, stock, found.orders, found.cost_with_lost_sales)
    columns = (
        Column(_("Rule"), [_name(key) for key in replay.outcomes], Kind.TEXT),
        *_columns(replay, words, {"": figures}),
        *[Column(words.money_title(_("Of which lost sales")), np.array(found.lost_sales_cost), Kind.MONEY)]
        * _charges_losses(replay),
        *[Column(_("Units spoiled"), np.array(found.spoiled))] * bool(np.any(found.spoiled)),
    )
    return Table("rules", _("Rules compared"), columns, marked=frozenset({0}))


def _items_table(replay: Replay, words: Words) -> Table:
    """Those that the plan served worst come first."""
    demand, policy = replay.demands.sum(axis=0), replay.policy
    at = np.flatnonzero(replay.joined)
    at = at[np.argsort(_share(replay.outcomes[PLAN].total.served, demand)[at], kind="stable")]
    worth = (policy.items.unit_prices if _is_priced(replay) else 1) / (
        len(replay.demands) * DAYS[replay.history.period]
    )
    figures, losses = {}, np.nan_to_num(policy.aim.losses if policy.aim else 0.0)
    for key in _compared(replay):
        total = replay.outcomes[key].total
        by_item = (
            _share(total.served, demand),
            total.stock * worth,
            total.lines,
            total.costs + np.maximum(demand - total.served, 0) * losses,
        )
        figures[_name(key)] = tuple(each[at] for each in by_item)
    names = Column(_("Item"), [policy.items.names[row] for row in at], Kind.TEXT)
    described = Column(_("Description"), [policy.items.descriptions[row] for row in at], Kind.TEXT)
    columns = (names, described, Column(_("Sold"), demand[at], Kind.QUANTITY), *_columns(replay, words, figures))
    note = _("What a supplier charges for an order belongs to no item.") if policy.items.terms.order_costs.any() else ""
    return Table("items", _("By item"), columns, note=note).without_empty_columns()


def _periods_table(replay: Replay, words: Words) -> Table:
    demand, figures = replay.demands.sum(axis=1), {}
    for key in _compared(replay):
        each = replay.outcomes[key].over_time
        stock = each.stock_value if _is_priced(replay) else each.stock
        figures[_name(key)] = _share(each.served, demand), stock, each.orders, each.cost + each.lost_sales_cost
    ends, numbers = _period_ends(replay), np.arange(1, len(demand) + 1)
    when = Column(_("Period ending"), ends, Kind.DATE) if ends else Column(_("Period"), numbers, Kind.COUNT)
    columns = (when, Column(_("Sold"), demand, Kind.QUANTITY), *_columns(replay, words, figures))
    return Table("periods", _("Over time"), columns)


def _columns(replay: Replay, words: Words, figures: dict[str, tuple[Any, ...]]) -> list[Column]:
    """The share served, the stock, the orders and the cost, each with the rules side by side."""
    headings = (
        (_("Demand served"), Kind.FRACTION),
        _stock_heading(replay, words),
        (_("Orders sent"), Kind.COUNT),
        (words.money_title(_("Cost")), Kind.MONEY),
    )
    return [
        Column(f"{name}: {title}" if name else title, values[at], kind)
        for at, (title, kind) in enumerate(headings)
        for name, values in figures.items()
    ]


def _stock_heading(replay: Replay, words: Words) -> tuple[str, Kind]:
    if _is_priced(replay):
        return words.money_title(_("Average stock")), Kind.MONEY
    return _("Average stock (units)"), Kind.QUANTITY


def _period_ends(replay: Replay) -> list[date]:
    """None at all where the history has no date."""
    end, period, ends = replay.history.end, replay.history.period, list[date]()
    if end is None or end.year < 5:
        return ends
    for _period in replay.demands:
        ends.append(end)
        end -= timedelta(end.day if period == "month" else DAYS[period])
    return ends[::-1]


def _name(key: str) -> str:
    if key in SERVICE_LEVELS:
        return _("Plan at {level} service").format(level=percent(SERVICE_LEVELS[key]))
    return {PLAN: _("Plan"), SIMPLE_RULE: _("Simple rule"), OWN_RULE: _("Your min and max")}[key]


def _compared(replay: Replay) -> list[str]:
    return [key for key in replay.outcomes if key not in SERVICE_LEVELS]


def _is_priced(replay: Replay) -> bool:
    return not np.isnan(replay.policy.items.unit_prices[replay.joined]).all()


def _share(served: Any, demand: np.ndarray) -> np.ndarray:
    return np.round(served / np.where(demand > 0, demand, np.nan), 12)
