"""The stretch that a log really covers, and what several logs of one update come to together."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from hashlib import blake2b

import numpy as np

from lotwise.core.formatting import day, number
from lotwise.core.text import _
from lotwise.importing.sales.lines import Lines, one_for_each_name
from lotwise.tables.findings import Findings, Note

_THIN = 10
"""Days with under a tenth of the usual lines are no part of a log's stretch."""
_FEWEST_LINES = 3
_LONG_GAP, _LONGER_GAP = 21, 120
_REPEATED = 0.8
_NAMED = 4


def some_lines(lines: Lines) -> str:
    """ "A1 on 3 Nov 2026, …"."""
    pairs = zip(lines.items[:_NAMED].tolist(), lines.days[:_NAMED].tolist(), strict=True)
    texts = [
        _("{item} on {date}").format(item=lines.names[at][:40], date=day(date.fromordinal(on))) for at, on in pairs
    ]
    more = lines.days.size - _NAMED
    return (
        _("{items} and {count} more").format(items="; ".join(texts), count=number(more))
        if more > 0
        else "; ".join(texts)
    )


def up_to_the_count(lines: Lines, counted: int, findings: Findings) -> Lines:
    """Lines after the count wait, unless the log goes on as thickly as before."""
    later = lines.days > counted
    if lines.period or not later.any():
        return lines
    if later.all():
        counted = int(np.median(lines.days))
        later = lines.days > counted
    days, counts = np.unique(lines.days[later], return_counts=True)
    before = lines.days[~later]
    usual = _usual_lines(before)
    # Each line speaks for going on, and each day that passes against it.
    gains = np.cumsum(counts) * _THIN - (days - before.max()) * usual
    best = int(gains.argmax()) if days.size else 0
    thick = days.size and gains[best] > 0 and (counts[: best + 1].sum() >= _FEWEST_LINES or lines.days.size < _THIN)
    waiting = lines.days > (days[best] if thick else counted)
    # A quiet last day is still a day of the log.
    if thick and days[-1] - days[best] <= 2:
        return lines
    if not waiting.any():
        return lines
    text = _("Dated after the count, and left until a later file has them: {lines}.")
    findings.notes.append(Note(text.format(lines=some_lines(lines.only(waiting))), warns=True))
    return replace(lines.only(~waiting), clocks=(lines.clocks[0], ""))


def first_day_covered(lines: Lines, reached: int, known: Callable[[int, int], float]) -> int:
    """Lines before it are strays. Sales are `known` up to the day `reached`: so many units in the days between two."""
    first = int(lines.days.min())
    counts = np.bincount(lines.days - first)
    days = np.flatnonzero(counts) + first
    gains = np.cumsum(counts[days - first][::-1])[::-1] * _THIN - (days[-1] - days) * _usual_lines(lines.days)
    start = int(days[gains.argmax()])
    early = lines.days < start
    if not early.any() or early.sum() > max(_FEWEST_LINES, lines.days.size / 5):
        return first
    last = int(lines.days[early].max())
    if last > reached:
        return start if start - last >= (_LONG_GAP if reached else _LONGER_GAP) else first
    # A long log of a growing shop is thin at its start, and yet has all that was sold then.
    had = known(first, start - 1)
    return first if had and np.abs(lines.amounts[early]).sum() > had / 2 else start


def _usual_lines(days: np.ndarray) -> float:
    """In a day, by the middle of the log."""
    low, high = np.quantile(days[:: days.size // 20_000 + 1], [0.2, 0.8], method="nearest")
    return int(np.count_nonzero((days >= low) & (days <= high))) / max(
        int(high - low) + 1, 1 if days.size > _THIN else 7
    )


def digest(names: Sequence[str], lines: Lines) -> str:
    """The same for the same lines in any order. `names` are the items that the lines' names stand for."""
    numbers = np.array(
        [int.from_bytes(blake2b(name.encode(errors="replace"), digest_size=8).digest()) for name in names], np.uint64
    )
    mixed = (numbers[lines.items] + lines.days.astype(np.uint64)) * np.uint64(0x9E3779B97F4A7C15) ^ (
        lines.amounts + 0.0
    ).view(np.uint64)
    return f"{int((mixed * (mixed >> np.uint64(29) | np.uint64(1))).sum()):016x}"


def together(one: Lines, other: Lines) -> tuple[Lines, bool] | None:
    """Both in one, and whether the second repeats the first. None where they have no day in common.

    `other` does not begin before `one`.
    """
    first, last = int(other.days.min()), int(min(one.days.max(), other.days.max()))
    if first > last or one.period != other.period:
        return None
    names, places = one_for_each_name([*one.names, *other.names])
    both = replace(one, items=places[one.items]), replace(other, items=places[len(one.names) + other.items])
    keys = [each.days.astype(np.int64) * len(names) + each.items for each in both]
    shared = [(each.days >= first) & (each.days <= last) for each in both]
    cells, codes = np.unique(
        np.concatenate([key[at] for key, at in zip(keys, shared, strict=True)]), return_inverse=True
    )
    halves = np.split(codes, [np.count_nonzero(shared[0])])
    ours, theirs = (
        np.bincount(half, np.nan_to_num(each.amounts[at]), cells.size)
        for half, each, at in zip(halves, both, shared, strict=True)
    )
    equal = np.count_nonzero(np.isclose(ours, theirs) & (ours != 0))
    repeats = bool(equal >= _REPEATED * min(np.count_nonzero(ours), np.count_nonzero(theirs)))
    if first == last == one.days.max() and not one.period:
        repeats = not goes_on(one.clocks[1], other.clocks[0], repeats or bool((theirs >= ours).all()))
    kept = np.ones(one.days.size, dtype=bool)
    if repeats:
        kept[shared[0]] = np.bincount(halves[1], minlength=cells.size)[halves[0]] == 0
    parts = both[0].only(kept), both[1]
    items, days, amounts = (
        np.concatenate([getattr(each, key) for each in parts]) for key in ("items", "days", "amounts")
    )
    clocks = one.clocks[0], max((each.days.max(), each.clocks[1]) for each in both)[1]
    facts = {
        "descriptions": other.descriptions | one.descriptions,
        "prices": other.prices | one.prices,
        "clocks": clocks,
    }
    return replace(one, names=names, items=items, days=days, amounts=amounts, **facts), repeats  # type: ignore[arg-type]


def goes_on(ended: str, begins: str, has_all_of_it: bool) -> bool:
    """Whether a log takes up a day where another left off, rather than giving that day again."""
    return begins > ended if ended and begins and "00:00" not in (ended[:5], begins[:5]) else not has_all_of_it
