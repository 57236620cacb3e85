"""The dial as a picture and in words."""

import numpy as np

from lotwise.buying.money.dial import Dial
from lotwise.buying.money.expected import Expected
from lotwise.buying.presenting.wording import some_named
from lotwise.core.description import Axis, Plot, Series, Style
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, percent
from lotwise.core.text import _


def dial_plot(dial: Dial, words: Words) -> Plot:
    def point(name: str, found: Expected, style: Style) -> Series:
        return Series(name, [found.stock_value], [found.fill_rate], style)

    # The far left, where hardly anything is served, would flatten the part that matters.
    lowest = max(min(dial.plan.fill_rate, dial.least_cost.fill_rate, dial.by_level[1, 0]) - 0.05, 0)
    start = max(int(np.searchsorted(dial.by_money[1], lowest)) - 1, 0)
    series = [
        Series(_("Each item by its margin"), dial.by_money[0, start:], dial.by_money[1, start:], Style.LINE),
        Series(_("One service level for all"), dial.by_level[0], dial.by_level[1], Style.DASHED),
        point(_("Least cost"), dial.least_cost, Style.BEST),
        point(_("Your plan"), dial.plan, Style.OWN),
    ]
    if dial.real_stock:
        series.append(
            Series(_("Your stock today"), [dial.real_stock] * 2, [dial.by_money[1, start], 1.0], Style.DASHED)
        )
    stock, served = (
        Axis(words.money_title(_("Average stock value")), Kind.MONEY),
        Axis(_("Sales served"), Kind.FRACTION),
    )
    return Plot("dial", _("Stock against sales served"), stock, served, tuple(series))


def cut_sentence(dial: Dial, words: Words) -> str:
    plan, cut, years = dial.plan, dial.cut, words.calendar.count("year")
    share = 1 - cut.stock_value / plan.stock_value
    if share < 0.005:
        return _("Less stock would take smaller orders: the safety stock is used up.")
    gives = plan.stock_values - cut.stock_values
    most = np.argsort(-gives, kind="stable")[:3]
    loss, saved = (cut.lost_sales_cost - plan.lost_sales_cost) / years, (plan.holding_cost - cut.holding_cost) / years
    if loss > 0:
        cost = _("Cutting the plan's stock by {share} loses {loss} of margin a year, and saves {saved} of holding.")
    else:
        cost = _("Held by margin, {share} less stock loses no more sales, and saves {saved} of holding a year.")
    told = cost.format(share=percent(share, 0), loss=words.money(loss), saved=words.money(saved))
    return f"{told} {_('These give most: {items}.').format(items=some_named(plan.policy.items, most[gives[most] > 0]))}"


def plan_sentence(found: Expected, words: Words) -> str:
    if not found.stock_value or found.fill_rate == 1:
        return ""
    told = _("The plan holds {value} on average, and serves {share} of sales from stock.")
    return told.format(value=words.money(found.stock_value), share=percent(found.fill_rate, 1))
