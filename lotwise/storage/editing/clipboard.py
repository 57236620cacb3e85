"""Blocks of cells as the tab-separated text that spreadsheets copy and paste."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from lotwise.core.errors import UserError
from lotwise.core.fields import Kind
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.core.typing_numbers import Reading, read
from lotwise.core.units import PER_UNIT, UNIT_PLURALS
from lotwise.storage.editing.columns import InputColumn
from lotwise.storage.exporting.csv_file import cell

MOST_CELLS = 3_000_000
_MOST_CHARACTERS = 100_000_000


@dataclass(frozen=True)
class Strip:
    """One pasted column and where it goes. `unit` is the unit of time that its header names."""

    column: InputColumn
    texts: Sequence[str]
    unit: str | None = None


@dataclass(frozen=True)
class Block:
    """`left_out` names the pasted columns that hold something and have nowhere to go."""

    strips: list[Strip]
    height: int
    headed: bool
    left_out: list[str]


def copied_cell(value: Any, kind: Kind) -> str:
    """A cell as an exported CSV file has it, which a spreadsheet reads right."""
    return cell(None if value != value else value, kind)


def block_text(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def laid_out(text: str, onward: Sequence[InputColumn], every: Sequence[InputColumn]) -> Block:
    """Columns go by their headers to any of `every`, or without a header row in turn to `onward`."""
    lines = _lines(text)
    named = _named_columns(lines[0], every) if len(lines) > 1 else {}
    body = lines[1:] if named else lines
    strips, left_out = [], []
    for at, cells in enumerate(zip_longest(*body, fillvalue="")):
        header = lines[0][at].strip() if named and at < len(lines[0]) else ""
        column = named.get(at) if named else onward[at] if at < len(onward) else None
        if column:
            texts = [each[1:] if each[:1] == "'" and cell(each[1:]) == each else each for each in cells]
            strips.append(Strip(column, texts, _unit_in(header)))
        elif any(map(str.strip, cells)):
            left_out.append(header[:40] or _("column {number}").format(number=at + 1))
    return Block(strips, len(body), bool(named), left_out)


def _lines(text: str) -> list[list[str]]:
    too_large = _("Up to {most} cells can be pasted at once. Import the file instead.").format(most=number(MOST_CELLS))
    if len(text) > _MOST_CHARACTERS or text.count("\t") + text.count("\n") > MOST_CELLS:
        raise UserError(too_large)
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:
        # A quote that opens and never closes is part of a name.
        lines = [line.split("\t") for line in re.split(r"\r\n|\r|\n", text)]
    while lines and not any(map(str.strip, lines[-1])):
        lines.pop()
    if len(lines) * max(map(len, lines), default=0) > MOST_CELLS:
        raise UserError(too_large)
    return lines


def _named_columns(headers: Sequence[str], columns: Sequence[InputColumn]) -> Mapping[int, InputColumn]:
    """Nothing where the line does not read as a header row."""
    filled = {at: header for at, header in enumerate(headers) if header.strip()}
    if any(read(header) != Reading() for header in filled.values()):
        return {}
    named: dict[int, InputColumn] = {}
    spellings = [
        {_plain(name): column for column in columns for name in names(column)} for names in (_titles, _aliases)
    ]
    for known in spellings:
        for at, header in filled.items():
            column = known.get(_plain(header)) or known.get(_plain(_without_unit(header)))
            if column and at not in named and column not in named.values():
                named[at] = column
    return named if len(named) > 1 or 2 * len(named) >= len(filled) else {}


def _titles(column: InputColumn) -> list[str]:
    return [column.title, " ".join(step for step in column.path if isinstance(step, str)) or column.field.key]


def _aliases(column: InputColumn) -> list[str]:
    return [] if column.within else [column.field.label, *column.field.names]


def _plain(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def _without_unit(header: str) -> str:
    return re.split(r"[(\[/]| per ", header)[0]


def _unit_in(header: str) -> str | None:
    words = f" {_plain(header)} "
    return next((unit for unit in PER_UNIT if any(f" {_(n[unit])} " in words for n in (PER_UNIT, UNIT_PLURALS))), None)
