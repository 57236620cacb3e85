"""Tell the rows that hold no data: empty ones, totals, footnotes, the header printed again, another table."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from lotwise.core.progress import Progress
from lotwise.tables.numbers import read_numbers

_TOTAL = r"(?:grand |sub[ -]?)?(?:totals?|jumlah|sum)(?: (?:keseluruhan|total|semua|akhir|result|all|items))?"
_ONLY_TOTAL = re.compile(rf"\W*{_TOTAL}\W*", re.IGNORECASE)
_WITH_TOTAL = re.compile(rf"\W*{_TOTAL}\b.*|.*\b{_TOTAL}\W*", re.IGNORECASE)
_SUMMARY = re.compile(
    r"\W*(?:(?:all|semua|seluruh)(?: (?:items|products|skus|barang|produk|item))?|overall|keseluruhan"
    r"|averages?|avg|mean|median|rata[ -]rata|rerata|min(?:imum)?|max(?:imum)?|maks(?:imum)?)\W*",
    re.IGNORECASE,
)
_EDGE = 8
_WORDS = re.compile(r"[^\W\d][^0-9]{2,}")
_HINTS = ("total", "jumlah", "sum")
_HINT = re.compile("|".join(_HINTS), re.IGNORECASE)


def is_blank(cell: Any) -> bool:
    return isinstance(cell, str) and not cell.strip()


def spare_rows(
    columns: list[list[Any]], header: Sequence[Any], progress: Progress, *, exported: bool
) -> tuple[dict[int, bool], list[int]]:
    """Their positions, each with whether it holds anything, so that the user must be told of it.

    Then the rows that are kept though named like a total. An `exported` table had no totals when it was written.
    """
    used = [at for at, cells in enumerate(columns) if not all(map(is_blank, cells))]
    if not used:
        return dict.fromkeys(range(len(columns[0]) if columns else 0), False), []
    body = _Body([columns[at] for at in used], exported)
    heading = [header[at] if at < len(header) else "" for at in used]
    spare: dict[int, bool] = {}
    end = body.drop_footnotes(spare)
    summaries = body.summaries(end)
    spare |= dict.fromkeys(summaries, True)
    start = 0
    for count, at in enumerate(_suspects(body.columns[0][:end], heading[0])):
        if count % 200 == 0:
            progress(1)
        if at in summaries:
            continue
        if not body.filled(at):
            spare[at] = False
            if body.starts_another_table(at, heading):
                return spare | {row: bool(body.filled(row)) for row in range(at, len(columns[0]))}, body.doubtful
        elif [cells[at] for cells in body.columns] == heading:
            spare[at] = True
        elif body.is_total(at, start, last=at == end - 1):
            spare[at], start = True, at + 1
    return spare, [at for at in body.doubtful if at not in spare]


def _suspects(cells: list[Any], heading: Any) -> list[int]:
    """Only a row's first cell is looked at here, which keeps a long table quick."""
    texts = [cell.strip() if type(cell) is str else "0" for cell in cells]
    joined = "\n".join(texts).lower()
    if all(texts) and heading not in cells and not any(hint in joined for hint in _HINTS):
        return []
    return [at for at, text in enumerate(texts) if not text or cells[at] == heading or _HINT.search(text)]


def _is_label(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_WITH_TOTAL.fullmatch(cell[:200]) or _SUMMARY.fullmatch(cell[:200]))


class _Body:
    def __init__(self, columns: list[list[Any]], exported: bool) -> None:
        self.columns, self._exported = columns, exported
        self.doubtful: list[int] = []
        self._totals: list[int] = []

    def filled(self, at: int) -> list[Any]:
        return [cells[at] for cells in self.columns if not is_blank(cells[at])]

    def drop_footnotes(self, spare: dict[int, bool]) -> int:
        """Lone texts at the foot, set off by an empty row or a comment mark. Gives where the rest ends."""
        end = at = len(self.columns[0])
        while at > 0 and len(self.columns) > 1 and len(cells := self.filled(at - 1)) <= 1:
            at -= 1
            if cells and not isinstance(cells[0], str):
                break
            if not cells or (at == end - 1 and cells[0].startswith(("#", "*"))):
                spare.update({row: bool(self.filled(row)) for row in range(at, end)})
                end = at
        return end

    def starts_another_table(self, gap: int, heading: list[Any]) -> bool:
        """After the data and an empty row come a title, perhaps a note, and then a header of other words."""
        if gap == 0 or not any(read_numbers(self.filled(gap - 1), ".").values):
            return False
        following = ([cells[at] for cells in self.columns] for at in range(gap + 1, min(gap + 4, len(self.columns[0]))))
        for titles, row in enumerate(following):
            texts = [cell for cell in row if not is_blank(cell)]
            if len(texts) > 1:
                worded = all(isinstance(text, str) and _WORDS.fullmatch(text) for text in texts)
                return titles > 0 and worded and row != heading and len(set(texts)) == len(texts)
        return False

    def is_total(self, at: int, start: int, *, last: bool) -> bool:
        """An item can be called Total, so the name alone is not enough: the row is thinner, or it adds up."""
        cells = self.filled(at)
        label = cells[0].strip()[:200] if isinstance(cells[0], str) else ""
        if _ONLY_TOTAL.fullmatch(label):
            found = len(cells) < self._usual_count or self._adds_up(at, start) or self._heads(at)
            self.doubtful += [] if found else [at]
        else:
            nameless = last and is_blank(self.columns[0][at]) and at - start > 1
            found = bool(_WITH_TOTAL.fullmatch(label) or nameless) and self._adds_up(at, start)
            found = found or (at == 0 and bool(_WITH_TOTAL.fullmatch(label)) and self._heads(at))
        if found:
            self._totals.append(at)
        return found

    def _adds_up(self, at: int, start: int) -> bool:
        """A cell is the sum of its column since the last total, or since the top. After one row, all must be."""
        own = self._numbers[:, :, at]
        given = np.isfinite(own) & (own != 0)
        block = self._running[:, :, at] - self._running[:, :, start]
        sums = [block]
        if at - start < 3:
            sums.append(self._running[:, :, at] - np.nansum(self._numbers[:, :, self._totals], axis=2))
        fits = np.any([given & np.isclose(own, each, rtol=1e-3, atol=0) for each in sums], axis=(0, 1))
        return self._is_sum(fits, given, at - start)

    def _heads(self, at: int) -> bool:
        """A cell is the sum of the rows below, down to the next total or to the end."""
        labels = self.columns[0]
        stop = next((row for row in range(at + 1, len(labels)) if _is_label(labels[row])), len(labels))
        own = self._numbers[:, :, at]
        given = np.isfinite(own) & (own != 0)
        below = self._running[:, :, stop] - self._running[:, :, at + 1]
        return self._is_sum((given & np.isclose(own, below, rtol=1e-3, atol=0)).any(axis=0), given, stop - at - 1)

    def _is_sum(self, fits: np.ndarray, given: np.ndarray, count: int) -> bool:
        every = count == 1 or self._exported
        return bool(fits.any() and (not every or np.array_equal(fits, given.any(axis=0))))

    def summaries(self, end: int) -> list[int]:
        """Rows such as "All items" or "Average", at the top or the foot, whose numbers all sum up their columns."""
        labels = self.columns[0][:end]
        edges = sorted({*range(min(_EDGE, end)), *range(max(end - _EDGE, 0), end)})
        named = [at for at in edges if _SUMMARY.fullmatch(str(labels[at])[:200])]
        data = [at for at, label in enumerate(labels) if not _is_label(label)] if named else []
        if len(data) < 2:
            return []
        numbers = np.ma.masked_invalid(np.clip(self._numbers[:, :, data], -1e100, 1e100))
        measures = np.array(
            [
                each(numbers, axis=2).filled(np.nan)
                for each in (np.ma.sum, np.ma.mean, np.ma.median, np.ma.min, np.ma.max)
            ]
        )
        found = []
        for at in named:
            own = self._numbers[:, :, at]
            fits = np.isclose(own, measures, rtol=0.02, atol=0) | (own == np.round(measures))
            agrees = np.array_equal(fits.any(axis=(0, 1)), np.isfinite(own).any(axis=0)) and fits.any()
            if len(self.filled(at)) < self._usual_count or (agrees and not self._exported):
                found.append(at)
            else:
                self.doubtful.append(at)
        return found

    @cached_property
    def _usual_count(self) -> int:
        """How many cells the thinnest of the first rows of data fills."""
        rows = (self.filled(at) for at in range(min(len(self.columns[0]), 200)))
        return min((len(cells) for cells in rows if len(cells) > 1 and not _is_label(cells[0])), default=0)

    @cached_property
    def _numbers(self) -> np.ndarray:
        """By decimal mark, column and row, since nobody has been asked about the mark yet."""
        by_point, by_comma = [], []
        for cells in self.columns:
            # A column of names is not worth reading.
            column = read_numbers(cells if any(read_numbers(cells[:50], ".").values) else [0.0] * len(cells))
            by_point.append(read_numbers(cells, ".").values if column.ambiguous else column.values)
            by_comma.append(read_numbers(cells, ",").values if column.ambiguous else column.values)
        return np.array([by_point, by_comma], dtype=float)

    @cached_property
    def _running(self) -> np.ndarray:
        """The sum of the rows above each row."""
        return np.pad(np.nancumsum(np.clip(self._numbers, -1e100, 1e100), axis=2), ((0, 0), (0, 0), (1, 0)))
