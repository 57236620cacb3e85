"""Periods whose sales were far from the usual, and what the planner has said of them."""

from datetime import date
from typing import NamedTuple

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.names import Names
from lotwise.core.periods import Periods
from lotwise.core.text import N_
from lotwise.forecasting.odd import Odd

REAL = "real"
ANSWERS = {
    "one_off": N_("A one-off"),
    "promotion": N_("A promotion"),
    "out_of_stock": N_("Out of stock"),
    REAL: N_("Real sales"),
}
Said = dict[tuple[int, int], str]
"""An answer for an item's row and a period, counted from the end of its sales."""


class Questions(NamedTuple):
    """The latest first. `answers` are the planner's where they are `given`, and else the likely ones."""

    items: list[int]
    backs: list[int]
    sold: list[float]
    usual: list[float]
    answers: list[str]
    given: list[bool]
    periods: Periods
    end: date

    def day(self, row: int) -> date:
        """The first of that period."""
        return date.fromordinal(
            max(self.periods.first_day(self.periods.of(self.end.toordinal()) + 1 - self.backs[row]), 1)
        )


def read_answers(values: Values) -> Said:
    table, end, sales = values["odd_periods"], values["history_end"], values["items"]["sales"]
    if not (table and table["item"] and end):
        return {}
    names, periods = Names(values["items"]["name"]), Periods(values["history_period"], end.toordinal() + 1)
    backs = periods.of(end.toordinal()) + 1 - periods.of(np.array([day.toordinal() for day in table["date"]]))
    cells = zip(map(names.find, table["item"]), backs.tolist(), table["answer"], strict=True)
    return {
        (at, back): answer
        for at, back, answer in cells
        if at is not None and sales[at] is not None and 0 < back <= len(sales[at])
    }


def without_odd(sales: list[np.ndarray | None], said: Said) -> list[np.ndarray | None]:
    cleaned = list(sales)
    for (at, back), answer in said.items():
        if answer != REAL and (own := cleaned[at]) is not None:
            cleaned[at] = own = own.copy()
            own[-back] = np.nan
    return cleaned


def questions(found: Odd, said: Said, sales: list[np.ndarray | None], period: str, end: date) -> Questions | None:
    usual = dict.fromkeys(said, np.nan) | dict(
        zip(zip(found.items.tolist(), found.backs.tolist(), strict=True), found.usual.tolist(), strict=True)
    )
    rows = [
        (
            at,
            back,
            own[-back],
            usual[at, back],
            said.get((at, back), "one_off" if own[-back] else "out_of_stock"),
            (at, back) in said,
        )
        for at, back in sorted(usual, key=lambda cell: cell[::-1])
        if (own := sales[at]) is not None and back <= len(own)
    ]
    items, backs, sold, usuals, answers, given = map(list, zip(*rows, strict=True)) if rows else [[]] * 6
    return (
        Questions(items, backs, sold, usuals, answers, given, Periods(period, end.toordinal() + 1), end)
        if rows
        else None
    )
