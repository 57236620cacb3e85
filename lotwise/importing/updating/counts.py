"""A new count of the stock: whom it leaves out, what it says of empty shelves, and what has sold since the last."""

from collections.abc import Collection, Mapping
from datetime import date
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from lotwise.core.checking import is_number
from lotwise.core.periods import Periods
from lotwise.core.text import _
from lotwise.importing.sales.lines import Lines
from lotwise.importing.sales.periods import days_of_sales
from lotwise.importing.updating.memory import Memory, ordinal_of
from lotwise.importing.updating.merging import Inputs, rows_of
from lotwise.solvers.multi_item.calendar_fields import MOST_ANSWERS
from lotwise.tables.findings import KEEP, Findings, Note, Topic, naming

HOLD, NONE_LEFT = "hold", "none"
_MOST_UNSEEN_DAYS, _USUAL_PERIODS = 3, 13


class Sold(NamedTuple):
    """Units by the item's row, and the days of selling that no log covers."""

    units: dict[int, float]
    unseen_days: float


def with_uncounted_marked(
    before: Mapping[str, Any], inputs: Inputs, counted: Collection[int], findings: Findings
) -> Inputs:
    """An item that the count lacks keeps the date of its own."""
    items, was = rows_of(inputs, "items"), before.get("stock_date")
    lacking = [at for at, item in enumerate(items) if at not in counted and item.get("on_hand") is not None]
    for at in [at for at in counted if "counted" in items[at]]:
        items[at] = {key: value for key, value in items[at].items() if key != "counted"}
    fresh = [at for at in lacking if "counted" not in items[at] and not items[at].get("ended")]
    if fresh and was != inputs["stock_date"]:
        names = [items[at].get("name") for at in fresh]
        question = naming(_("The new list has no count of {names}."), names, 4)
        note = Note(f"{question} {_('They are not ordered on their old count.')}", Topic.UNCOUNTED, question=question)
        options = {HOLD: _("Do not order them yet"), KEEP: _("Their old count holds"), NONE_LEFT: _("None are left")}
        answer = findings.propose(note, options, HOLD)
        day_before = date.fromordinal((ordinal_of(inputs["stock_date"]) or 2) - 1).isoformat()
        marks: dict[str, dict[str, Any]] = {
            HOLD: {"counted": was if ordinal_of(was) else day_before},
            KEEP: {},
            NONE_LEFT: {"on_hand": 0},
        }
        for at in fresh:
            items[at] = items[at] | marks[answer]
    return {**inputs, "items": items}


def with_empty_shelves(before: Mapping[str, Any], inputs: Inputs, counted: Collection[int]) -> Inputs:
    """A period between two counts of no stock tells nothing. One that ended with none tells a lower bound."""
    old, items = rows_of(before, "items"), rows_of(inputs, "items")
    first, last, end = (
        ordinal_of(before.get("stock_date")),
        ordinal_of(inputs.get("stock_date")),
        ordinal_of(inputs.get("history_end")),
    )
    if not (first and last and end and first < last and inputs.get("history_period") in ("day", "week", "month")):
        return inputs
    periods, answers = Periods(inputs["history_period"], end + 1), rows_of(inputs, "odd_periods")
    between = [
        period
        for period in range(periods.of(max(first, last - 400)), min(periods.of(last - 1), periods.of(end)) + 1)
        if 2 * (min(periods.last_day(period) + 1, last) - max(periods.first_day(period), first))
        > periods.last_day(period) - periods.first_day(period)
    ]
    backs, count = [int(periods.of(end)) - period + 1 for period in between], len(answers)

    def is_empty(item: Mapping[str, Any]) -> bool:
        return is_number(item.get("on_hand")) and item["on_hand"] <= 0

    for at in [at for at in sorted(counted) if at < len(old) and is_empty(items[at])] if backs else ():
        sales = list(own) if isinstance(own := items[at].get("sales"), list) else []
        earlier = list(filter(is_number, sales[: -backs[0]]))[-_USUAL_PERIODS:]
        if not any(earlier):
            continue
        if is_empty(old[at]) and not any(sales[-back] for back in backs):
            for back in backs:
                sales[-back] = None
            items[at] = {**items[at], "sales": sales}
        elif is_number(sales[-backs[-1]]) and sales[-backs[-1]] < fmean(earlier):
            on = date.fromordinal(periods.first_day(between[-1])).isoformat()
            answers.append({"item": items[at].get("name"), "date": on, "answer": "out_of_stock"})
    return {**inputs, "items": items} | ({"odd_periods": answers[-MOST_ANSWERS:]} if len(answers) > count else {})


def sold_between(first: int, last: int, logs: list[Lines], before: Memory, after: Memory) -> Sold | None:
    """From the morning of one count to that of the next, by the new `logs` and the days that the last one left."""
    kept, shares = before.last_days, after.selling_days
    if not (logs and shares):
        return None
    start, end = min(int(each.days.min()) for each in logs), max(int(each.days.max()) for each in logs)
    if not first < last or first > end:
        # The counts bear the dates of their files, which say nothing here. What is new in the log sold in between.
        if kept is None or end <= kept.last:
            return None
        first, last = kept.last + 1, end + 1
    sums = sum(
        np.bincount(each.items, each.amounts * (each.days >= first) * (each.days < last), len(each.names))
        for each in logs
    )
    units = dict(enumerate(np.asarray(sums).tolist()))
    unseen = days_of_sales(shares, first, start - 1) + days_of_sales(shares, end + 1, last - 1)
    if kept and (since := max(first, kept.first)) <= (until := min(kept.last, start - 1)):
        unseen -= days_of_sales(shares, since, until)
        for at, name in enumerate(logs[0].names):
            units[at] += sum(kept.sales.get(name, ())[since - kept.first : until + 1 - kept.first])
    return Sold(units, unseen) if unseen <= _MOST_UNSEEN_DAYS else None
