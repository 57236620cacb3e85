"""Warnings about the order book, the counts, and what was said of the items."""

from collections.abc import Callable, Iterator

import numpy as np

from lotwise.buying.book import UNKNOWN
from lotwise.buying.money.aim import FILL_RATE
from lotwise.buying.money.expected import Expected
from lotwise.buying.policy import StockPolicy
from lotwise.buying.presenting.odd import odd_warning
from lotwise.buying.presenting.wording import about, every, named
from lotwise.buying.today import TodaysOrder
from lotwise.core.description import Concerning
from lotwise.core.formatting import Words, day, number, percent, typed
from lotwise.core.periods import DAYS_IN
from lotwise.core.text import _

_NAMED = 3
_LONG_GAP_DAYS = 21


def of_the_book(policy: StockPolicy) -> Iterator[str]:
    book = policy.items.stock.book
    for problem in book.left_out[:_NAMED]:
        message = _("Line {row} of the order book is left out ({cell}). {problem}")
        yield message.format(row=int(problem.place[1]) + 1, cell=problem.place[-1], problem=problem.message)
    if len(book.left_out) > _NAMED:
        yield _("More faults in the order book: {count}.").format(count=number(len(book.left_out) - _NAMED))
    if (unknown := np.flatnonzero(book.items == UNKNOWN)).size:
        names = list(dict.fromkeys(book.names[at][:60] for at in unknown.tolist()))
        message = _("On order, but not among the items: {items}. These lines are kept, and not counted.")
        yield message.format(items="; ".join(names[:_NAMED] + ["…"] * (len(names) > _NAMED)))
    known, late = book.items != UNKNOWN, (book.due < 0) & ~book.stale
    for lines, message in (
        (book.stale, _("So long overdue that it is no longer counted: {items}. Move its date, or cancel it.")),
        (late, _("Overdue, and expected tomorrow: {items}. Chase the order, or move its date.")),
    ):
        if text := about(policy.items, np.unique(book.items[lines & known]), message):
            yield Concerning(text, book.rows[lines & known].tolist(), "order_book")


def of_the_items(policy: StockPolicy) -> Iterator[str]:
    items, outlook, rows = policy.items, policy.outlook, np.arange(len(policy.items))
    if (aside := rows[~items.bought & ~items.ended]).size:
        reason = (items.set_aside[aside[0]] or "")[:120].replace("{", "{{").replace("}", "}}")
        yield about(items, aside, _("Set aside, and not planned: {items}.") + f" {reason}")
    yield about(
        items,
        rows[items.stock.old_count & policy.ordered],
        _("Not ordered on an old count: {items}. Count them, or tick their lines."),
    )
    yield about(
        items,
        np.array(items.kinship.strays, dtype=int),
        _("{items}: what it replaces, or sells like, is no other item of this list."),
    )
    yield odd_warning(policy)
    if outlook.borrowed is not None:
        message = _("{items}: with no sales and no deviation, demand is taken to vary as that of like items does.")
        yield about(items, rows[outlook.borrowed & policy.ordered], message)
    if policy.aim and policy.aim.by_money:
        message = _(
            "No margin is known, so these go by their service level: {items}. Enter a selling price or a markup."
        )
        yield about(items, rows[policy.ordered & ~policy.by_money], message)
    counted_on, history = items.stock.counted_on, outlook.history
    for event in outlook.events:
        if counted_on and event.after > counted_on.toordinal() and np.isnan(event.factor):
            message = _(
                "The promotion “{name}” has no past to go by, so it changes nothing. Say how much more will sell."
            )
            yield message.format(name=event.name[:60])
    if (
        counted_on
        and history
        and history.end
        and (counted_on - history.end).days > DAYS_IN[history.period] + _LONG_GAP_DAYS
    ):
        message = _("The sales end on {end}, long before the count of {date}. Update them too.")
        yield message.format(end=day(history.end), date=day(counted_on))


def of_the_rhythms(policy: StockPolicy, words: Words) -> Iterator[str]:
    terms, cycles = policy.items.terms, policy.supplier_cycles
    moved = terms.chosen & policy.suppliers_used & (np.abs(cycles - terms.kept_every) > 1e-6 * cycles)
    for at in np.flatnonzero(moved)[:_NAMED].tolist():
        message = _("{supplier} is now ordered from {every}. So far it was {before}.")
        yield message.format(
            supplier=terms.names[at][:60], every=every(cycles[at], words), before=every(terms.kept_every[at], words)
        )


def of_the_aim(expected: Expected, words: Words) -> str:
    aim = expected.policy.aim
    if aim is None or aim.target is None:
        return ""
    write: Callable[[float], str]
    if aim.kind == FILL_RATE:
        missed, write, reached = expected.fill_rate < aim.target - 0.005, percent, expected.fill_rate
    else:
        missed, write, reached = abs(expected.stock_value / aim.target - 1) > 0.02, words.money, expected.stock_value
    message = _("Your aim of {aim} is out of reach with these lots and limits. The plan comes to {reached}.")
    return message.format(aim=write(aim.target), reached=write(reached)) if missed else ""


def broken_packs(order: TodaysOrder) -> str:
    if not (at := np.flatnonzero((order.packs % 1 > 0) & (order.quantities != order.suggested))).size:
        return ""
    items = order.policy.items
    quantity, pack = typed(float(order.quantities[at[0]])), typed(float(items.packs[at[0]]))
    message = _("{item}: {quantity} is not a whole number of packs of {bound}.")
    return Concerning(
        message.format(item=named(items, at[0]), quantity=quantity, bound=pack), at.tolist(), "order_changes"
    )
