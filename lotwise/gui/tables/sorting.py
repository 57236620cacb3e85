"""The order of rows by a column's real values. Empty cells come last, whichever way it runs."""

import re
from datetime import date
from typing import Any

import numpy as np

from lotwise.core.description import Cells, Figure

_DIGITS = re.compile(r"([0-9]+)")


def sorted_rows(cells: Cells, *, descending: bool) -> np.ndarray:
    """Numbers and dates by size, then texts as people order them. Ties keep their order."""
    keys = _keys(cells)
    return np.argsort(-keys if descending else keys, kind="stable")


def _keys(cells: Cells) -> np.ndarray:
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "biuf":
        return cells.astype(float)
    cells = list(cells)
    kinds = set(map(type, cells))
    if kinds <= {float, type(None)}:
        return np.array(cells, dtype=float)
    if kinds == {str}:
        return _text_ranks(cells)
    sizes = np.array([_size(cell) for cell in cells], dtype=float)
    if str not in kinds:
        return sizes
    ranks = np.unique(sizes, return_inverse=True)[1]
    texts = _text_ranks([cell if isinstance(cell, str) else "" for cell in cells])
    return np.where(np.isnan(sizes), len(cells) + texts, ranks)


def _size(cell: Any) -> float:
    if isinstance(cell, int):
        return float(min(max(cell, -1e308), 1e308))
    if isinstance(cell, float | np.number | np.bool_):
        return float(cell)
    if isinstance(cell, Figure):
        return _size(cell.value)
    return cell.toordinal() if isinstance(cell, date) else np.nan


def in_reading_order(texts: list[str]) -> list[str]:
    """In any letter case, and with "Item 2" before "Item 10"."""
    # One pass over all the texts joined is several times quicker than a pass over each.
    parts = _DIGITS.split("\0".join(text.replace("\0", "") for text in texts).casefold())
    parts[1::2] = [digits.zfill(15) for digits in parts[1::2]]
    keys = "".join(parts).split("\0")
    return [texts[at] for at in sorted(range(len(texts)), key=keys.__getitem__)]


def _text_ranks(texts: list[str]) -> np.ndarray:
    distinct = in_reading_order(list(dict.fromkeys(texts)))
    ranks: dict[str, float] = dict(zip(distinct, range(len(distinct)), strict=True))
    ranks[""] = np.nan
    return np.fromiter(map(ranks.__getitem__, texts), float, len(texts))
