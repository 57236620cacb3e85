"""Backdated lines: each is added once to the sales that are known, and takes nothing away."""

from collections import Counter
from dataclasses import replace
from datetime import date

import numpy as np

from lotwise.core.checking import is_number
from lotwise.core.periods import Periods
from lotwise.core.text import _
from lotwise.editing.book_lines import exact
from lotwise.importing.sales.lines import Lines
from lotwise.importing.updating.logs import first_day_covered, goes_on, some_lines
from lotwise.importing.updating.memory import LastDays, Memory, ordinal_of
from lotwise.importing.updating.merging import Inputs, rows_of
from lotwise.tables.findings import Findings, Note

_MOST_REMEMBERED = 5000


class _Known:
    """The sales so far: each item's history, and the days of the last period. The last row is for all other items."""

    def __init__(self, inputs: Inputs, kept: LastDays | None) -> None:
        self.items = [*rows_of(inputs, "items"), {}]
        self.histories = [sales if isinstance(sales := item.get("sales"), list) else [] for item in self.items]
        self.end = (ordinal_of(inputs.get("history_end")) or 0) if any(self.histories) else 0
        self._days = dict(kept.sales) if kept else {}
        self.kept = replace(kept, sales=self._days) if kept and self.end else None
        self._periods = Periods(str(inputs.get("history_period")), self.end + 1)

    def between(self, first: int, last: int) -> float:
        """All items' units, with a part of a period in proportion."""
        kept, periods, units = self.kept, self._periods, 0.0
        if kept and kept.first > self.end:
            days = slice(max(first - kept.first, 0), max(last + 1 - kept.first, 0))
            units += sum(sum(each[days]) for each in kept.sales.values())
        oldest = min(self._back(first), max(map(len, self.histories))) if first <= self.end else 0
        for back in range(self._back(min(last, self.end)), oldest + 1) if oldest else ():
            start, stop = (periods.first_day(periods.of(self.end) - back + step) for step in (1, 2))
            share = (min(stop, last + 1) - max(start, first)) / (stop - start)
            units += share * sum(each[-back] for each in self.histories if len(each) >= back and is_number(each[-back]))
        return units

    def add(self, row: int, on: int, amount: float) -> bool:
        """Whether anything is known of that day."""
        kept, name, sales = self.kept, self.items[row].get("name"), self.histories[row]
        if in_kept := bool(kept and name and kept.first <= on <= kept.last):
            assert kept
            self._days[str(name)] = days = list(kept.sales.get(str(name), [0] * (kept.last + 1 - kept.first)))
            days[on - kept.first] = exact(days[on - kept.first] + amount)
        if in_history := on <= self.end and (back := self._back(on)) <= len(sales) and is_number(sales[-back]):
            self.histories[row] = sales = list(sales)
            sales[-back] = exact(max(sales[-back] + amount, 0))
            self.items[row] = {**self.items[row], "sales": sales}
        return in_kept or in_history

    def _back(self, day: int) -> int:
        return int(self._periods.of(self.end) - self._periods.of(day)) + 1


def without_strays(inputs: Inputs, memory: Memory, lines: Lines, findings: Findings) -> tuple[Inputs, Memory, Lines]:
    """`lines` are of the scenario's items by their rows, and then of all others. What is left is the stretch."""
    known = _Known(inputs, memory.last_days)
    early, goes_on_that_day = _added(known, lines)
    if not (added := early | goes_on_that_day).any():
        return inputs, memory, lines
    seen, remembered, counted = Counter(memory.strays), list(memory.strays), np.ones(lines.days.size, dtype=bool)
    for at in np.flatnonzero(added).tolist():
        row, on, amount = int(lines.items[at]), int(lines.days[at]), exact(float(lines.amounts[at]))
        stray = date.fromordinal(on).isoformat(), lines.names[row], amount
        seen[stray] -= 1
        if seen[stray] < 0:
            counted[at] = known.add(row, on, amount)
            remembered += [stray] * bool(early[at] and counted[at])
    early &= lines.items < len(known.items) - 1
    for which, text in (
        (early & counted, _("Dated before the rest of the log, and added once to the sales so far: {lines}.")),
        (early & ~counted, _("Dated far from all other sales, and left out: {lines}.")),
    ):
        findings.notes += [Note(text.format(lines=some_lines(lines.only(which))), warns=True)] * bool(which.any())
    memory = replace(memory, strays=tuple(remembered[-_MOST_REMEMBERED:]), last_days=known.kept)
    return {**inputs, "items": known.items[:-1]}, memory, lines.only(~added)


def _added(known: _Known, lines: Lines) -> tuple[np.ndarray, np.ndarray]:
    """The lines before the stretch, and those that go on with the day on which the last log ended."""
    kept = known.kept
    start = first_day_covered(lines, max(known.end, kept.last if kept else 0), known.between)
    # Nor does a log speak for days of the open period on which it has far less than the last one had.
    while kept and kept.first <= start < min(kept.last, lines.days.max()):
        following = int(lines.days[lines.days > start].min())
        if (
            np.abs(lines.amounts[lines.days == start]).sum()
            >= known.between(start, min(following, kept.last + 1) - 1) / 2
        ):
            break
        start = following
    early, that_day = lines.days < start, lines.days == start
    if not (kept and start == kept.last < lines.days.max()):
        return early, early & False
    sold = np.bincount(lines.items[that_day], lines.amounts[that_day], len(lines.names)).tolist()
    has_all = all(units >= kept.sales.get(name, [0])[-1] for name, units in zip(lines.names, sold, strict=True))
    return early, that_day & goes_on(kept.clock, lines.clocks[0] * (not early.any()), has_all)
