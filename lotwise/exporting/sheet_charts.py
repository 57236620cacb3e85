"""Plots as the spreadsheet's own charts, so that they can be restyled or pasted into a slide."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import zip_longest
from typing import Any

import numpy as np

from lotwise.core.description import Axis, Plot, Series, Style
from lotwise.core.fields import Kind
from lotwise.core.formatting import column_decimals
from lotwise.exporting import house_style
from lotwise.exporting.sheets import HEADER, Book, Sheet, number_format

_SIZE = {"width": 820, "height": 380}
_ROWS_A_CHART = 20
_FIRST_COLUMN = 14
_DAY_ZERO = date(1899, 12, 30).toordinal()
_MARKERS = {Style.BEST: ("diamond", 11), Style.OWN: ("square", 9)}
_DASHES = {Style.DASHED: "dash", Style.OWN: "square_dot"}


@dataclass(frozen=True)
class _Cells:
    """A column of two texts and then values. A chart refers to them, and keeps a copy for programs that do not look."""

    sheet: str
    column: int
    cells: list[Any]

    def name(self, row: int) -> dict[str, Any]:
        return {"name": [self.sheet, row, self.column], "data": [_printable(self.cells[row])]}

    def values(self, option: str) -> dict[str, Any]:
        copy = [
            _printable(cell) if isinstance(cell, str) else cell if np.isfinite(cell) else None for cell in self.cells
        ]
        return {option: [self.sheet, 2, self.column, len(copy) - 1, self.column], f"{option}_data": copy[2:]}


def add_charts(made: Book, sheet: Sheet, plots: Sequence[Plot]) -> None:
    """The charts one under another, and to their right the values that they draw."""
    columns: list[list[Any]] = []
    for at, plot in enumerate(plots):
        if chart := _chart(made, sheet.name, plot, columns):
            sheet.insert_chart(at * _ROWS_A_CHART, 0, chart, {"object_position": 3})
        columns.append([])
    sheet.set_column(_FIRST_COLUMN, _FIRST_COLUMN + len(columns), 18)
    for row, cells in enumerate(zip_longest(*columns)):
        for column, value in enumerate(cells, _FIRST_COLUMN):
            if isinstance(value, str):
                made.text(sheet, row, column, value, (*HEADER, ("text_wrap", False)) if row < 2 else ())
            elif value is not None and np.isfinite(value):
                sheet.write_number(row, column, value)
    sheet.hide_gridlines(2)
    sheet.print_area(0, 0, len(plots) * _ROWS_A_CHART - 1, _FIRST_COLUMN - 2)
    sheet.set_h_pagebreaks(list(range(3 * _ROWS_A_CHART, len(plots) * _ROWS_A_CHART, 3 * _ROWS_A_CHART)))
    made.set_aside(sheet)


def _chart(made: Book, sheet: str, plot: Plot, columns: list[list[Any]]) -> Any:
    """Adds the values that the chart draws to `columns`. Every text is a cell, since a chart reads = as a formula."""

    def add(above: str, title: str, values: Sequence[Any] = ()) -> _Cells:
        columns.append([above, title, *values])
        return _Cells(sheet, _FIRST_COLUMN + len(columns) - 1, columns[-1])

    by_category = bool(plot.x.labels)
    # Among categories every series is a bar, and the mark on the best one would be a second bar beside it.
    drawn = [series for series in plot.series if len(series.x) and not (by_category and series.style is Style.BEST)]
    if not drawn:
        return None
    chart = made.workbook.add_chart({"type": ("bar" if plot.sideways else "column") if by_category else "scatter"})
    first = add(plot.title, plot.x.title, plot.x.labels)
    titles = {}
    drawn_on: dict[bool, list[tuple[np.ndarray, bool]]] = {False: [], True: []}
    for series, colour in zip(drawn, house_style.series_colours([each.style for each in drawn]), strict=True):
        right = bool(series.right and plot.right)
        axis = plot.right if right and plot.right else plot.y
        x = first if by_category else add("", plot.x.title, _numbers(plot.x, series.x).tolist())
        values = _by_category(series, len(plot.x.labels)) if by_category else _numbers(axis, series.y)
        y = add(axis.title, series.name, values.tolist())
        drawn_on[right].append((values, by_category or series.style is Style.BARS))
        titles[right] = _value_axis(axis, y.name(0), drawn_on[right])
        look = {"fill": {"color": colour}, "gap": 60} if by_category else _scatter_look(series, colour)
        name = {"name": y.name(1)["name"], "name_data": y.name(1)["data"]}
        chart.add_series(name | x.values("categories") | y.values("values") | {"y2_axis": right} | look)

    across = _axis(plot.x, first.name(1), np.concatenate([_numbers(plot.x, series.x) for series in drawn]))
    up = titles.get(False, {}) | {"major_gridlines": {"visible": True, "line": {"color": house_style.RULE}}}
    sideways = by_category and plot.sideways
    chart.set_x_axis(up | {"label_position": "high"} if sideways else across)
    chart.set_y_axis(across | {"reverse": True} if sideways else up)
    chart.set_y2_axis(titles.get(True, {}) | {"label_position": "next_to"})
    chart.set_title(first.name(0) | {"name_font": {"size": 13}})
    chart.set_legend({"position": "bottom"})
    chart.set_size(_SIZE)
    return chart


def _printable(text: str) -> str:
    """The space at its end keeps XlsxWriter from taking 00123 for a number."""
    return "".join(letter if letter.isprintable() else " " for letter in text) + " "


def _numbers(axis: Axis, values: Any) -> np.ndarray:
    return np.asarray(values, dtype=float) - (_DAY_ZERO if axis.kind is Kind.DATE else 0)


def _by_category(series: Series, count: int) -> np.ndarray:
    """A value for each category. A line, such as a limit, gives one to each that it passes."""
    x, y, positions = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float), np.arange(count)
    if series.style in (Style.LINE, Style.DASHED) and np.isfinite(x).all():
        return np.interp(positions, x, y, left=np.nan, right=np.nan)
    known = dict(zip(x.round().tolist(), y.tolist(), strict=True))
    return np.array([known.get(at, np.nan) for at in positions.tolist()])


def _value_axis(axis: Axis, title: dict[str, Any], drawn: list[tuple[np.ndarray, bool]]) -> dict[str, Any]:
    """`drawn` has each series' values, and whether they are bars, which mislead unless they start at zero."""
    values = np.concatenate([values for values, _bars in drawn])
    from_zero = any(bars for _values, bars in drawn) and not (values < 0).any()
    return _axis(axis, title, np.append(values, 0)) | {"min": 0} if from_zero else _axis(axis, title, values)


def _axis(axis: Axis, title: dict[str, Any], values: np.ndarray) -> dict[str, Any]:
    look = title | {"name_font": {"bold": False}, "label_position": "low", "major_gridlines": {"visible": False}}
    known = values[np.isfinite(values)]
    if axis.labels or not known.size:
        return look
    places = column_decimals([float(f"{np.ptp(known) / 10 or known[0]:.1g}")], axis.kind)
    ends = {"min": np.floor(known.min()), "max": np.ceil(known.max()) + 1} if axis.kind is Kind.DATE else {}
    return look | ends | {"num_format": number_format(axis.kind, max(places - 2, 0))}


def _scatter_look(series: Series, colour: str) -> dict[str, Any]:
    if series.style in (Style.LINE, Style.AREA, Style.DASHED, Style.OWN) and len(series.x) > 1:
        line = {"color": colour, "width": 1.5, "dash_type": _DASHES.get(series.style, "solid")}
        return {"line": line, "marker": {"type": "none"}}
    symbol, size = _MARKERS.get(series.style, ("circle", 5))
    look = {"marker": {"type": symbol, "size": size, "fill": {"color": colour}, "border": {"color": colour}}}
    # Among numbers a bar is a stem down to zero.
    stem = {"type": "percentage", "value": 100, "direction": "minus", "end_style": 0, "line": {"color": colour}}
    return look | {"y_error_bars": stem} if series.style is Style.BARS else look
