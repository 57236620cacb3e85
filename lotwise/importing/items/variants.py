"""A web shop's export, in which a product's later rows are its variants or only its pictures."""

import re
from collections import Counter
from dataclasses import replace

from lotwise.core.text import _
from lotwise.tables.findings import Note, some_rows
from lotwise.tables.grid import Grid, cell_text

_PICTURE = re.compile("(?:product )?image")
_NOT_STOCKED = frozenset({"service", "services", "variable", "grouped", "bundle", "category", "non-inventory", "jasa"})
_OPTION = re.compile("option ?[0-9] value")


def stocked_rows(grid: Grid, stock: int | None) -> Grid:
    """Without the services and the parents of variants, which a shop's list holds too. `stock` is a column."""
    kinds = grid.headed("(?:item |product )?type|jenis barang|tipe")
    if kinds is None or stock is None:
        return grid
    pairs = enumerate(zip(map(cell_text, grid.columns[kinds]), map(cell_text, grid.columns[stock]), strict=True))
    others = [at for at, (kind, count) in pairs if not count and kind.casefold() in _NOT_STOCKED]
    if not 0 < len(others) < len(grid.rows):
        return grid
    text = _("These rows are left out, because “{column}” shows that they are not kept in stock: {rows}.")
    note = Note(text.format(column=grid.titles[kinds], rows=some_rows([grid.rows[at] for at in others])))
    return replace(grid, notes=[*grid.notes, note]).without(set(others))


def with_variants_named(grid: Grid) -> Grid:
    """Each variant gets its product's vendor, and its title with what tells it from the others."""
    handle, title = grid.headed("handle|url handle"), grid.headed("title")
    if handle is None or title is None:
        return grid
    handles = list(map(cell_text, grid.columns[handle]))
    firsts = {text: at for at, text in reversed(list(enumerate(handles))) if text}
    products = [firsts.get(text, at) for at, text in enumerate(handles)]
    columns = list(grid.columns)
    for column in {title, grid.headed("vendor")} - {None}:
        cells = columns[column or 0]
        columns[column or 0] = [cell_text(cells[at]) or cells[first] for at, first in enumerate(products)]
    pictures = _pictures(grid, handle, products)
    columns[title] = _titles(grid, list(map(cell_text, columns[title])), pictures)
    text = _("These rows hold only a picture, and are left out: {rows}.")
    notes = [Note(text.format(rows=some_rows([grid.rows[at] for at in sorted(pictures)])))] if pictures else []
    return replace(grid, columns=columns, notes=[*grid.notes, *notes]).without(pictures)


def _pictures(grid: Grid, handle: int, products: list[int]) -> set[int]:
    others = [grid.columns[at] for at in grid.filled if at != handle and not _PICTURE.match(grid.phrases[at])]
    return {at for at, first in enumerate(products) if at != first and not any(cell_text(own[at]) for own in others)}


def _titles(grid: Grid, titles: list[str], pictures: set[int]) -> list[str]:
    options = [grid.columns[at] for at, phrase in enumerate(grid.phrases) if _OPTION.fullmatch(phrase)]
    place = grid.headed("location")
    seen: Counter[tuple[str, str]] = Counter()
    named = []
    for at, title in enumerate(titles):
        values = (cell_text(cells[at]) for cells in options)
        name = " / ".join([title, *(value for value in values if value not in ("", "Default Title"))])
        key = (name, "" if place is None else cell_text(grid.columns[place][at]))
        seen[key] += at not in pictures
        named.append(f"{name} ({seen[key]})" if name and seen[key] > 1 else name)
    return named
