"""How a result describes itself. The tab, the report and the spreadsheet all draw from this, so they agree.

Every text here is plain text, already translated. Titles carry their units.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from enum import Enum, auto
from typing import Any

import numpy as np

from lotwise.core.fields import Kind

Cells = Sequence[Any] | np.ndarray


@dataclass(frozen=True)
class Figure:
    """One named value. `key` is stable across languages and solves."""

    key: str
    label: str
    value: Any
    kind: Kind = Kind.NUMBER


@dataclass(frozen=True)
class Column:
    """Numbers, dates or texts; None or NaN is an empty cell. Any sequence will do, so a long one can be lazy.

    Only the columns marked `for_supplier` go into an order list. `decimals` overrules the usual three digits.
    """

    title: str
    values: Cells
    kind: Kind = Kind.NUMBER
    for_supplier: bool = False
    decimals: int | None = None


@dataclass(frozen=True)
class Pick:
    """Choosing row i of a table sets the `view_only` input `key` to `values[i]`."""

    key: str
    values: Sequence[Any]


@dataclass(frozen=True)
class Table:
    """`marked` rows stand out: the best, or the picked one. `split_by` is a text column to filter or split by."""

    key: str
    title: str
    columns: tuple[Column, ...]
    _: KW_ONLY
    note: str = ""
    marked: frozenset[int] = frozenset()
    pick: Pick | None = None
    split_by: int | None = None

    @property
    def row_count(self) -> int:
        return len(self.columns[0].values) if self.columns else 0

    def without_empty_columns(self) -> "Table":
        """The first column stays, since it names the rows."""
        kept = [at for at, column in enumerate(self.columns) if at == 0 or not _is_empty(column.values)]
        if len(kept) == len(self.columns) or not self.row_count:
            return self
        split_by = kept.index(self.split_by) if self.split_by in kept else None
        return replace(self, columns=tuple(self.columns[at] for at in kept), split_by=split_by)


def _is_empty(cells: Cells) -> bool:
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "f":
        return bool(np.isnan(cells).all())
    return all(cell is None or cell != cell or cell == "" for cell in cells)


def figure_table(key: str, title: str, heading: str, value_heading: str, figures: Sequence[Figure]) -> Table:
    """Figures of mixed kinds, one to a row. Each cell of the value column is then its `Figure`."""
    labels = Column(heading, [figure.label for figure in figures], Kind.TEXT)
    return Table(key, title, (labels, Column(value_heading, figures)))


class Style(Enum):
    LINE = auto()  # NaN breaks it; repeat an x to make a step
    DASHED = auto()
    AREA = auto()  # a line filled to zero
    BARS = auto()  # several series of bars stand side by side
    POINTS = auto()
    BEST = auto()  # the marked optimum
    OWN = auto()  # the user's own plan: a marker for one point, a line for more


@dataclass(frozen=True)
class Series:
    """`right` draws it against the plot's second y axis."""

    name: str
    x: Cells
    y: Cells
    style: Style = Style.LINE
    right: bool = False


@dataclass(frozen=True)
class Axis:
    """With `labels`, positions 0, 1, … are those categories. On a `Kind.DATE` axis values are date ordinals.

    On a `logarithmic` axis values are logarithms to base 10, and the ticks show the numbers themselves.
    """

    title: str
    kind: Kind = Kind.NUMBER
    labels: tuple[str, ...] = ()
    logarithmic: bool = False


@dataclass(frozen=True)
class Band:
    """A shaded stretch of the x axis."""

    name: str
    start: float
    end: float


@dataclass(frozen=True)
class Plot:
    """At most a few thousand points. `sideways` lays the x axis upright, for bars with long labels."""

    key: str
    title: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    _: KW_ONLY
    right: Axis | None = None
    bands: tuple[Band, ...] = ()
    sideways: bool = False

    @property
    def is_one_bar(self) -> bool:
        """Such a plot says no more than its number does."""
        bars = [len(series.x) for series in self.series if series.style is Style.BARS]
        return sum(bars) == 1 and all(len(series.x) <= 1 or len(self.x.labels) == 1 for series in self.series)


class Concerning(str):
    """A warning about these `rows` of a `table` of inputs, to which the window can lead."""

    __slots__ = ("rows", "table")
    rows: Sequence[int]
    table: str

    def __new__(cls, text: str, rows: Sequence[int] = (), table: str = "items") -> "Concerning":
        made = super().__new__(cls, text)
        made.rows, made.table = rows, table
        return made


class Risk(str):
    """A note that tells what may go wrong under the plan. A report puts it on its first page, with the warnings."""


@dataclass(frozen=True)
class Description:
    """The first plot and the first table are the ones shown first. `notes` are short, and stand by the answer."""

    headline: str
    saving: str = ""
    _: KW_ONLY
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    plots: tuple[Plot, ...] = ()
    tables: tuple[Table, ...] = ()
    own_plan: tuple[str, ...] = ()
