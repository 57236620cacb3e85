"""Columns that several tables share. Long ones are arrays, or are written as they are read."""

from collections.abc import Sequence

import numpy as np

from lotwise.buying.items import Items
from lotwise.buying.presenting.wording import Sentences
from lotwise.core.description import Cells, Column
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.text import _


def money_rate(words: Words, title: str, amounts: Cells) -> Column:
    return Column(words.money_title(title, rate=True), amounts, Kind.MONEY)


def texts(title: str, of_items: Sequence[str | None], at: np.ndarray) -> tuple[Column, ...]:
    """Nothing where no item has such a text."""
    cells = Sentences(len(at), lambda row: of_items[at[row]] or "")
    return (Column(title, cells, Kind.TEXT),) if any(of_items) else ()


def item_columns(items: Items, at: np.ndarray) -> tuple[Column, ...]:
    return (*texts(_("Item"), items.names, at), *texts(_("Description"), items.descriptions, at))


def filled(*columns: Column) -> tuple[Column, ...]:
    """Those of these columns of numbers that have any."""
    return tuple(column for column in columns if not np.isnan(column.values).all())


def unless_zero(values: np.ndarray) -> np.ndarray:
    return np.where(values == 0, np.nan, values)
