"""What lies ahead, as JSON, a sentence, a chart and tables."""

from typing import Any

import numpy as np

from lotwise.buying.ahead import Ahead
from lotwise.buying.presenting.columns import filled, item_columns, texts, unless_zero
from lotwise.buying.presenting.wording import Sentences
from lotwise.core.description import Axis, Column, Description, Plot, Series, Style, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, month_name, number
from lotwise.core.periods import days_after
from lotwise.core.text import _


def output(ahead: Ahead) -> dict[str, Any]:
    items, (due, rows, quantities) = ahead.today.policy.items, ahead.orders
    dates = {
        days: str(days_after(ahead.start, days) or "9999-12-31") for days in {*ahead.ordered.tolist(), *due.tolist()}
    }
    lines = zip(*(each.tolist() for each in (rows, ahead.ordered, due, quantities, ahead.prices)), strict=True)
    money = (each.tolist() for each in (ahead.purchases, ahead.payments, ahead.stock_value, ahead.lost_sales))
    return {
        "orders": [
            {
                "item": items.names[at],
                "supplier": items.suppliers[at],
                "ordered": dates[ordered],
                "due": dates[arrives],
                "quantity": quantity,
                "price": price if price == price else None,
            }
            for at, ordered, arrives, quantity, price in lines
        ],
        "months": [
            dict(
                zip(
                    ("month", "purchases", "payments", "stock_value", "lost_sales"),
                    (str(month)[:7], *rest),
                    strict=True,
                )
            )
            for month, *rest in zip(ahead.months, *money, strict=True)
        ],
    }


def describe(ahead: Ahead, words: Words) -> Description:
    """The tables are the months, each month's suppliers, and the orders."""
    months, items = [month_name(month) for month in ahead.months], ahead.today.policy.items
    if priced := bool(ahead.payments.any() or ahead.purchases.any() or ahead.stock_value.any()):
        sentence = _("Up to the end of {month} you will order {purchases} and pay {payments}.")
        totals = {"purchases": words.money(ahead.purchases.sum()), "payments": words.money(ahead.payments.sum())}
        headline = sentence.format(month=months[-1], **totals)
        if ahead.payments.any() and len(months) > 1:
            most = _("Most falls due in {month}: {amount}.")
            headline += " " + most.format(
                month=months[ahead.payments.argmax()], amount=words.money(ahead.payments.max())
            )
    else:
        sentence = _("Order lines up to the end of {month}: {count}. With unit prices, their money is shown too.")
        headline = sentence.format(month=months[-1], count=number(len(ahead.ordered)))
    notes = [_("If sales run as forecast, and each order is sent on its day.")]
    if items.stock.undated.any():
        notes.append(
            _("What is on order with no date is guessed to come in half its lead time, and is not in the payments.")
        )
    tables = _months_table(ahead, months, words), _suppliers_table(ahead, months, words), _orders_table(ahead, words)
    return Description(headline, notes=tuple(notes), plots=(_plot(ahead, months, words),) * priced, tables=tables)


def _money(words: Words, title: str, amounts: np.ndarray) -> Column:
    return Column(words.money_title(title), amounts, Kind.MONEY)


def _plot(ahead: Ahead, months: list[str], words: Words) -> Plot:
    x = np.arange(len(months))
    series = (
        Series(_("Purchases"), x, ahead.purchases, Style.BARS),
        Series(_("Payments"), x, ahead.payments, Style.BARS),
        Series(_("Stock value"), x, ahead.stock_value, Style.LINE if len(x) > 1 else Style.POINTS),
    )
    money = Axis(words.money_title(_("Value")), Kind.MONEY)
    return Plot("ahead", _("The months ahead"), Axis(_("Month"), labels=tuple(months)), money, series)


def _months_table(ahead: Ahead, months: list[str], words: Words) -> Table:
    columns = (
        Column(_("Month"), months, Kind.TEXT),
        _money(words, _("Purchases"), ahead.purchases),
        _money(words, _("Payments"), ahead.payments),
        _money(words, _("Stock value"), ahead.stock_value),
        *filled(_money(words, _("Lost sales"), unless_zero(np.round(ahead.lost_sales, 2)))),
    )
    return Table("ahead_months", _("The months ahead"), columns)


def by_month_and_supplier(ahead: Ahead) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The month and the supplier of each group of orders, and the group of each order line."""
    terms = ahead.today.policy.items.terms
    width = len(terms.names) + 1
    keys, groups = np.unique(
        ahead.month_of(ahead.ordered) * width + terms.of_item[ahead.orders.items] % width, return_inverse=True
    )
    return keys // width, keys % width, groups


def _suppliers_table(ahead: Ahead, months: list[str], words: Words) -> Table:
    names = (*ahead.today.policy.items.terms.names, _("No supplier"))
    of_month, suppliers, groups = by_month_and_supplier(ahead)
    columns = (
        Column(_("Month"), [months[at] for at in of_month.tolist()], Kind.TEXT),
        Column(_("Supplier"), [names[at] for at in suppliers.tolist()], Kind.TEXT),
        _money(words, _("Purchases"), np.bincount(groups, ahead.values).astype(float)),
        Column(_("Lines"), np.bincount(groups).astype(float), Kind.COUNT),
    )
    return Table("ahead_suppliers", _("Purchases ahead by supplier"), columns)


def _orders_table(ahead: Ahead, words: Words) -> Table:
    items, (due, at, quantities) = ahead.today.policy.items, ahead.orders

    def dates(title: str, days: np.ndarray) -> Column:
        return Column(title, Sentences(len(days), lambda row: days_after(ahead.start, days[row])), Kind.DATE)

    columns = (
        dates(_("Order on"), ahead.ordered),
        *item_columns(items, at),
        Column(_("Quantity"), quantities, Kind.QUANTITY),
        *filled(_money(words, _("Value"), quantities * ahead.prices)),
        dates(_("Expected delivery"), due),
        *texts(_("Supplier"), items.suppliers, at),
    )
    return Table("ahead_orders", _("Orders ahead"), columns)
