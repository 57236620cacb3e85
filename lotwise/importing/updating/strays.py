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
from lotwise.importing.updating.memory import Memory, ordinal_of
from lotwise.importing.updating.merging import Inputs, rows_of
from lotwise.tables.findings import Findings, Note

_MOST_REMEMBERED = 5000


def without_strays(inputs: Inputs, memory: Memory, lines: Lines, findings: Findings) -> tuple[Inputs, Memory, Lines]:
    """`lines` are of the scenario's items, by their rows, and then of all others. What is left of them is the stretch that the log covers."""
    items, end, kept = [*rows_of(inputs, "items"), {}], ordinal_of(inputs.get("history_end")) or 0, memory.last_days
    periods = Periods(str(inputs.get("history_period")), end + 1)
    histories = [sales if isinstance(sales := item.get("sales"), list) else [] for item in items]
    if not any(histories):
        end, kept = 0, None

    def back_of(day: int) -> int:
        return int(periods.of(end) - periods.of(day)) + 1

    def known(first: int, last: int) -> float:
        units = (
            sum(sum(days[max(first - kept.first, 0) : max(last + 1 - kept.first, 0)]) for days in kept.sales.values())
            if kept and kept.first > end
            else 0
        )
        for back in (
            range(back_of(min(last, end)), min(back_of(first), max(map(len, histories))) + 1) if first <= end else ()
        ):
            start, stop = periods.first_day(periods.of(end) - back + 1), periods.last_day(periods.of(end) - back + 1)
            share = (min(stop, last) + 1 - max(start, first)) / (stop + 1 - start)
            units += share * sum(sold for each in histories if len(each) >= back and is_number(sold := each[-back]))
        return float(units)

    start = first_day_covered(lines, max(end, kept.last if kept else 0), known)
    # Nor does a log speak for days of the open period on which it has far less than the last one had.
    while kept and kept.first <= start < min(kept.last, lines.days.max()):
        following = int(lines.days[lines.days > start].min())
        if not np.abs(lines.amounts[lines.days == start]).sum() < known(start, min(following, kept.last + 1) - 1) / 2:
            break
        start = following
    early, goes_on_that_day = lines.days < start, np.zeros(lines.days.size, dtype=bool)
    if kept and start == kept.last < lines.days.max():
        sold = np.bincount(lines.items[lines.days == start], lines.amounts[lines.days == start], len(items))
        has_all = all(
            units >= kept.sales.get(name, [0])[-1] for name, units in zip(lines.names, sold.tolist(), strict=True)
        )
        goes_on_that_day = (lines.days == start) & goes_on(kept.clock, lines.clocks[0] * (not early.any()), has_all)
    if not (added := early | goes_on_that_day).any():
        return inputs, memory, lines
    seen, remembered, days = Counter(memory.strays), list(memory.strays), dict(kept.sales) if kept else {}
    counted = np.zeros(lines.days.size, dtype=bool)
    for at in np.flatnonzero(added).tolist():
        row, on, amount = int(lines.items[at]), int(lines.days[at]), exact(float(lines.amounts[at]))
        stray = date.fromordinal(on).isoformat(), lines.names[row], amount
        in_kept = bool(kept and kept.first <= on <= kept.last and stray[1])
        in_history = on <= end and back_of(on) <= len(histories[row]) and is_number(histories[row][-back_of(on)])
        counted[at], seen[stray] = in_kept or in_history, seen[stray] - 1
        if seen[stray] >= 0 or not counted[at]:
            continue
        remembered += [stray] * bool(early[at])
        if kept and in_kept:
            days[stray[1]] = own = list(days.get(stray[1], [0] * (kept.last + 1 - kept.first)))
            own[on - kept.first] = exact(own[on - kept.first] + amount)
        if in_history:
            histories[row] = sales = list(histories[row])
            sales[-back_of(on)] = exact(max(sales[-back_of(on)] + amount, 0))
            items[row] = {**items[row], "sales": sales}
    for which, text in (
        (early & counted, _("Dated before the rest of the log, and added once to the sales so far: {lines}.")),
        (
            early & ~counted & (lines.items < len(items) - 1),
            _("Dated far from all other sales, and left out: {lines}."),
        ),
    ):
        findings.notes += [Note(text.format(lines=some_lines(lines.only(which))), warns=True)] * bool(which.any())
    memory = replace(memory, strays=tuple(remembered[-_MOST_REMEMBERED:]), last_days=kept and replace(kept, sales=days))
    return {**inputs, "items": items[:-1]}, memory, lines.only(~added)
