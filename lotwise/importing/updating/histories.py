"""Sales joined to the items' histories. A period has one figure, from the latest file that covers all of it."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date
from itertools import starmap
from typing import Any

import numpy as np

from lotwise.core.checking import is_number
from lotwise.core.formatting import day, number
from lotwise.core.periods import Periods
from lotwise.core.progress import Progress
from lotwise.core.text import _, ngettext
from lotwise.core.units import PER_UNIT
from lotwise.importing.sales.lines import Lines
from lotwise.importing.sales.periods import days_of_sales, is_weekly, months_apart, selling_days
from lotwise.importing.updating.memory import LastDays, Memory, ordinal_of
from lotwise.importing.updating.merging import Inputs, rows_of
from lotwise.solvers.multi_item.item_fields import MOST_PERIODS
from lotwise.tables.findings import KEEP, Findings, Note, Topic
from lotwise.tables.limits import check_sales_figures

REPLACE = "replace"
_FEW_LATE_LINES, _MOST_LATE_LINES = 3, 200
_FEWEST_DAYS_FOR_WEEKS = 26  # four working weeks
# In days on which something would have been sold: none at a log's ends, and one holiday between two logs.
_AT_AN_END, _BETWEEN_LOGS = 0.5, 1.5


@dataclass(frozen=True)
class _Stretch:
    """Lines of the scenario's items, by their positions, and the whole periods `first` to `last` that they cover."""

    items: np.ndarray
    days: np.ndarray
    amounts: np.ndarray
    first: int
    last: int


def with_sales(
    inputs: Inputs,
    memory: Memory,
    lines: Lines,
    places: list[int | None],
    known: int,
    findings: Findings,
    progress: Progress,
) -> tuple[Inputs, Memory]:
    """`places` has the item of each name in `lines`. The first `known` items were there before these files."""
    items = rows_of(inputs, "items")
    had = _history(inputs) if any(item.get("sales") for item in items) else None
    days = lines.distinct_days
    if (periods := _periods(lines, days, had, findings)) is None:
        return inputs, memory
    end = int(periods.of(had[1])) if had else None
    owners = np.array([-1 if at is None else at for at in places], dtype=np.int32)[lines.items]
    own = owners >= 0
    stretch = _Stretch(
        owners[own], lines.days[own], lines.amounts[own], int(periods.of(days[0])), int(periods.of(days[-1]))
    )
    progress(0.2)
    if lines.period in (None, "day") and not months_apart(days):
        memory = replace(memory, selling_days=tuple(selling_days(days, memory.selling_days)))
        stretch, memory = _whole_periods(stretch, int(days[0]), int(days[-1]), periods, end, items, memory, findings)
        if (kept := memory.last_days) and kept.last == days[-1]:
            memory = replace(memory, last_days=replace(kept, clock=lines.clocks[1]))
    if stretch.first > stretch.last:
        if not had:
            findings.gaps.append(Note(_("The sales cover no whole period.")))
        return inputs, memory
    if stretch.last - stretch.first >= MOST_PERIODS:
        findings.notes.append(Note(_("Only the last {count} periods are kept.").format(count=number(MOST_PERIODS))))
        stretch = replace(stretch, first=stretch.last - MOST_PERIODS + 1)
    totals = _totals(stretch, periods, len(items), findings)
    if lines.period and (lacking := stretch.last - stretch.first + 1 - np.unique(periods.of(days)).size) > 0:
        text = ngettext(
            "{count} period has no column, and counts as zero.",
            "{count} periods have no column, and count as zero.",
            lacking,
        )
        findings.notes.append(Note(text.format(count=number(lacking))))
    end = stretch.last if end is None else end
    _note_gap(periods, end, stretch, findings)
    last = date.fromordinal(periods.last_day(max(end, stretch.last))).isoformat()
    totals = _reconciled(items, totals, end, stretch, periods, memory, bool(lines.period), findings)
    joined = _joined(items, totals, end, stretch, known, progress)
    return {**inputs, "history_period": periods.unit, "history_end": last, "items": joined}, memory


def _history(inputs: Inputs) -> tuple[str, int]:
    unit, end = inputs.get("history_period"), ordinal_of(inputs.get("history_end"))
    return (unit, end or 0) if unit in ("day", "week", "month") else ("", 0)


def _periods(lines: Lines, days: np.ndarray, had: tuple[str, int] | None, findings: Findings) -> Periods | None:
    """Single sales go into any period. Totals must be for the history's own."""
    step = 0 if lines.period else months_apart(days)
    unit = "month" if step else lines.period
    own = Periods(unit, int(days[0])) if unit else None
    if step > 1 and days.size > 2:
        text = _("The dates are {count} months apart. A forecast needs sales by month, week or day.")
        findings.gaps.append(Note(text.format(count=step)))
    elif had is None:
        short = days[-1] - days[0] + 1 < _FEWEST_DAYS_FOR_WEEKS and not is_weekly(days)
        return own or Periods("day" if short else "week")
    elif not all(had):
        findings.gaps.append(
            Note(_("The scenario does not say when its sales end, so new ones cannot be joined to them."))
        )
    elif unit in (None, "day") or (unit == had[0] and (unit == "month" or (days[0] - had[1]) % 7 == 1)):
        return Periods(had[0], had[1] + 1)
    elif unit == had[0]:
        findings.gaps.append(Note(_("These weeks begin on another day than those of the sales so far.")))
    else:
        text = _(
            "These sales are totals {one}, and those so far are {other}. Give a sales log, or make a new scenario."
        )
        findings.gaps.append(Note(text.format(one=_(PER_UNIT[unit or "day"]), other=_(PER_UNIT[had[0]]))))
    return None


def _whole_periods(
    stretch: _Stretch,
    first_day: int,
    last_day: int,
    periods: Periods,
    end: int | None,
    items: list[dict[str, Any]],
    memory: Memory,
    findings: Findings,
) -> tuple[_Stretch, Memory]:
    """Less a part period at either end. The last log's final days complete the first; these are kept likewise."""
    shares, before = memory.selling_days, memory.last_days
    if end is None or (before and before.last < periods.first_day(end)):
        before = None
    reached = max(before.last if before else 0, 0 if end is None else periods.last_day(end))
    if before and before.first < first_day <= before.last + 1:
        reached = before.last
    if (
        end is not None
        and reached < first_day
        and (idle := days_of_sales(shares, reached + 1, first_day - 1)) < _BETWEEN_LOGS
    ):
        if idle >= _AT_AN_END:
            text = _("No file has sales between {one} and {other}, so none are counted there.")
            findings.notes.append(Note(text.format(one=_day(reached), other=_day(first_day))))
        first_day = reached + 1
    if before and before.first < first_day <= before.last + 1 and periods.of(first_day) == periods.of(before.first):
        stretch, first_day = _with_days_before(stretch, before, first_day, items), before.first
    first, last = int(periods.of(first_day)), int(periods.of(last_day))
    lacks_start = days_of_sales(shares, periods.first_day(first), first_day - 1) >= _AT_AN_END
    lacks_end = days_of_sales(shares, last_day + 1, periods.last_day(last)) >= _AT_AN_END
    # What an earlier file gave in full is not replaced by a part.
    has_start = end is not None and first <= end
    lacks_start |= has_start and first_day > periods.first_day(first)
    lacks_end |= last_day < min(before.last if before else reached, periods.last_day(last))
    if lacks_start and not has_start and first < last:
        text = _("The sales up to {day} cover only a part of their period, and are left out.")
        findings.notes.append(Note(text.format(day=_day(periods.last_day(first)))))
    if before is None or last_day >= before.last:
        kept = _last_days(stretch, max(periods.first_day(last), first_day), last_day, items)
        memory = replace(memory, last_days=kept)
        if lacks_end and (end is None or last > end):
            text = _(
                "The sales from {day} cover only a part of their period. They count once a later file completes it."
            )
            findings.notes.append(Note(text.format(day=_day(kept.first))))
    return replace(stretch, first=first + lacks_start, last=last - lacks_end), memory


def _day(ordinal: int) -> str:
    return day(date.fromordinal(ordinal))


def _with_days_before(stretch: _Stretch, before: LastDays, first_day: int, items: list[dict[str, Any]]) -> _Stretch:
    earlier = [
        (at, before.first + offset, amount)
        for at, item in enumerate(items)
        for offset, amount in enumerate(before.sales.get(str(item.get("name")), [])[: first_day - before.first])
    ]
    owners, days, amounts = np.array(earlier, dtype=float).reshape(-1, 3).T
    return replace(
        stretch,
        items=np.append(stretch.items, owners.astype(np.int32)),
        days=np.append(stretch.days, days.astype(np.int32)),
        amounts=np.append(stretch.amounts, amounts),
    )


def _last_days(stretch: _Stretch, first: int, last: int, items: list[dict[str, Any]]) -> LastDays:
    late = stretch.days >= first
    owners, rows = np.unique(stretch.items[late], return_inverse=True)
    sums = np.zeros((owners.size, last - first + 1))
    np.add.at(sums, (rows, stretch.days[late] - first), np.nan_to_num(stretch.amounts[late]))
    return LastDays(
        first, last, {str(items[at].get("name")): _listed(row) for at, row in zip(owners.tolist(), sums, strict=True)}
    )


def _totals(stretch: _Stretch, periods: Periods, count: int, findings: Findings) -> dict[int, np.ndarray]:
    """By item, for those that the file names."""
    width = stretch.last - stretch.first + 1
    named = np.bincount(stretch.items, minlength=count) > 0
    check_sales_figures(int(named.sum()), width)
    columns = periods.of(stretch.days) - stretch.first
    inside = (columns >= 0) & (columns < width)
    cells, amounts = (np.cumsum(named) - 1)[stretch.items[inside]] * width + columns[inside], stretch.amounts[inside]
    totals = np.bincount(cells, amounts, int(named.sum()) * width).astype(float).reshape(-1, width).round(9)
    if returns := int(np.count_nonzero(amounts < 0)):
        text = ngettext(
            "{count} return is taken off the sales of its period.",
            "{count} returns are taken off the sales of their periods.",
            returns,
        ).format(count=number(returns))
        if (negative := totals < 0).any():
            more = _("No period goes below zero, which leaves {units} of the returned units uncounted.")
            text += " " + more.format(units=number(-float(totals[negative].sum())))
            totals[negative] = 0
        findings.notes.append(Note(text))
    if (totals == 0).any():
        findings.notes.append(Note(_("A period in which an item has no sale counts as zero.")))
    return dict(zip(np.flatnonzero(named).tolist(), totals, strict=True))


def _note_gap(periods: Periods, end: int, stretch: _Stretch, findings: Findings) -> None:
    if stretch.first > end + 1:
        text = _("No file covers all of {first} to {last}. That time is left out of the forecast, not counted as zero.")
        first, last = _day(periods.first_day(end + 1)), _day(periods.last_day(stretch.first - 1))
        findings.notes.append(Note(text.format(first=first, last=last), warns=True))


def _reconciled(
    items: list[dict[str, Any]],
    totals: dict[int, np.ndarray],
    end: int,
    stretch: _Stretch,
    periods: Periods,
    memory: Memory,
    of_totals: bool,
    findings: Findings,
) -> dict[int, np.ndarray]:
    """The `totals` as they will be written. Known figures change only by a late line, or on the user's word."""
    last, strays = min(stretch.last, end), Counter[tuple[str, int]]()
    if stretch.first > last:
        return totals
    for on, name, amount in memory.strays:
        strays[name, int(periods.of(ordinal_of(on)))] += amount  # type: ignore[assignment]
    differing, compared = [], 0
    for at, new in totals.items():
        old = sales if isinstance(sales := items[at].get("sales"), list) else []
        first = max(stretch.first, end + 1 - len(old))
        had, given = (
            old[len(old) - (end - first) - 1 :][: max(last + 1 - first, 0)],
            new[first - stretch.first :].tolist(),
        )
        compared += len(had)
        for period, (was, now) in enumerate(zip(had, given, strict=False), first) if had != given[: len(had)] else ():
            if is_number(was) and now != was:
                if now != now or abs(now + strays[str(items[at].get("name")), period] - was) < 1e-9:
                    new[period - stretch.first] = was
                else:
                    differing.append((at, period, was, now))
    if not differing:
        return totals

    def is_a_late_line(at: int, period: int, was: float, now: float) -> bool:
        inside = (stretch.days >= periods.first_day(period)) & (stretch.days <= periods.last_day(period))
        amounts = stretch.amounts[inside & (stretch.items == at)][-200:]
        gaps = now - was, now - was + strays[str(items[at].get("name")), period]
        sums = np.append(amounts, (amounts[:, None] + amounts)[np.triu_indices(amounts.size, 1)])
        return amounts.size > 1 or not was if np.isclose(sums[:, None], gaps).any() else False

    at, period, was, now = max(differing, key=lambda each: abs(each[3] - each[2]))
    facts = {
        "item": str(items[at].get("name"))[:60],
        "date": _day(periods.first_day(period)),
        "count": number(len(differing)),
    }
    told = ngettext(
        "{count} known sales figure changes: {item}, from {date}, was {old} and is {new}.",
        "{count} known sales figures change. Most of all {item}, from {date}: it was {old} and is {new}.",
        len(differing),
    ).format(old=number(was), new=number(now), **facts)
    few = len(differing) <= min(max(_FEW_LATE_LINES, compared / 10), _MOST_LATE_LINES)
    if few and not of_totals and all(starmap(is_a_late_line, differing)):
        findings.notes.append(Note(f"{told} {_('Late lines explain that.')}", warns=True))
        return totals
    options = {REPLACE: _("Rewrite the sales so far"), KEEP: _("Keep the sales so far")}
    if findings.ask(Note(told, Topic.REWRITE, warns=True), options) == REPLACE:
        findings.notes.append(Note(told, warns=True))
        return totals
    for at, period, was, _now in differing:
        totals[at][period - stretch.first] = was
    return totals


def _joined(
    items: list[dict[str, Any]],
    totals: dict[int, np.ndarray],
    end: int,
    stretch: _Stretch,
    known: int,
    progress: Progress,
) -> list[dict[str, Any]]:
    """A period that the user has emptied, as one out of stock, stays empty. One that no file covered is filled in."""
    first, last = stretch.first, stretch.last
    histories = [old if isinstance(old := item.get("sales"), list) else [] for item in items]
    # What an item that never sold has: zeros, but for the periods that no file covered.
    backs = range(max(map(len, histories), default=0), 0, -1)
    blank = [0 if any(len(old) >= back and old[-back] is not None for old in histories) else None for back in backs]
    joined = []
    for at, (item, old) in enumerate(zip(items, histories, strict=True)):
        if at % 500 == 0:
            progress(0.5 + at / len(items) / 2)
        if at not in totals and (not old or last <= end):
            joined.append(item)
            continue
        sales = list(old or (blank if at < known else []))
        sales += [None] * (first - end - 1) * bool(sales) + [0] * (last - max(end, first - 1))
        start = max(end, last) + 1 - len(sales)
        if at in totals:
            new = _listed(totals[at])
            for period in range(max(first, start), min(last, end) + 1) if old else ():
                was = sales[period - start]
                new[period - first] = None if was is None and blank[period - end - 1] == 0 else new[period - first]
            sales = [None if old else 0] * (start - last - 1) + sales
            start = min(start, last + 1)
            sales[max(first - start, 0) : last + 1 - start] = new
        joined.append({**item, "sales": sales[-MOST_PERIODS:]})
    return joined


def _listed(totals: np.ndarray) -> list[Any]:
    if not (totals % 1).any():
        return totals.astype(np.int64).tolist()
    return [None if own != own else int(own) if own % 1 == 0 else own for own in totals.tolist()]
