"""The order of rows by a column's real values. Empty cells come last, whichever way it runs."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any

import numpy as np

from lotwise.core.description import Cells, Figure
from lotwise.core.formatting import decimal_mark
from lotwise.core.progress import Progress, no_progress

_DIGITS = re.compile(r"([0-9]+)")
_THOUSANDS = {mark: re.compile(rf"[{group}](?<=[0-9].)(?=[0-9]{{3}}\b)") for mark, group in (".,", ",.")}
_CHUNK = 1000


def sorted_rows(cells: Cells, descending: bool, progress: Progress = no_progress) -> np.ndarray:
    """Numbers and dates by size, then texts as people order them. Ties keep their order."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "biuf":
        keys = cells.astype(float)
    elif isinstance(cells, list):
        keys = _keys(cells, progress)
    else:
        keys = _keys([cells[row] for rows in _chunks(len(cells), progress) for row in rows], progress)
    return np.argsort(-keys if descending else keys, kind="stable")


def _chunks(count: int, progress: Progress) -> Iterator[range]:
    for start in range(0, count, _CHUNK):
        progress(0)
        yield range(start, min(start + _CHUNK, count))


def _keys(cells: list[Any], progress: Progress) -> np.ndarray:
    kinds = set(map(type, cells))
    if kinds <= {float, int, type(None)}:
        with suppress(OverflowError):
            return np.array(cells, dtype=float)
    if kinds == {str}:
        return _text_ranks(cells, progress)
    sizes = np.array([_size(cell) for cell in cells], dtype=float)
    if str not in kinds:
        return sizes
    texts = _text_ranks([cell if isinstance(cell, str) else "" for cell in cells], progress)
    return np.where(np.isnan(sizes), len(cells) + texts, np.unique(sizes, return_inverse=True)[1])


def _size(cell: Any) -> float:
    if isinstance(cell, int):
        return cell if cell.bit_length() < 1000 else np.nan
    if isinstance(cell, float | np.number | np.bool_):
        return float(cell)
    if isinstance(cell, Figure):
        return _size(cell.value)
    return cell.toordinal() if isinstance(cell, date) else np.nan


def _text_ranks(texts: list[str], progress: Progress) -> np.ndarray:
    """In any letter case, and with "Item 2" before "Item 10"."""
    keys: list[str] = []
    for rows in _chunks(len(texts), progress):
        # One pass over many texts joined is several times quicker than a pass over each.
        joined = "\0".join([text.replace("\0", "") for text in texts[rows.start : rows.stop]]).casefold()
        parts = _DIGITS.split(_THOUSANDS[decimal_mark()].sub("", joined))
        parts[1::2] = [digits.zfill(15) for digits in parts[1::2]]
        keys += "".join(parts).split("\0")
    order = sorted(range(len(keys)), key=keys.__getitem__)
    progress(0)
    ordered = np.array(keys, dtype=object)[order]
    ranks = np.empty(len(keys))
    ranks[order] = np.where(ordered == "", np.nan, np.cumsum(ordered != np.roll(ordered, 1)))
    return ranks
