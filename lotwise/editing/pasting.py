"""Lay a block copied from a spreadsheet over a table."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from lotwise.core.errors import UserError
from lotwise.core.fields import Field, Kind
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.core.typing_numbers import Reading, read
from lotwise.editing.columns import InputColumn
from lotwise.editing.copying import MOST_CELLS, unguarded
from lotwise.editing.targets import Target, table_targets
from lotwise.tables.headers import match_headers, read_header

_MOST_HEADERS = 500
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


def laid_out(text: str, table: Field, onward: Sequence[InputColumn], every: Sequence[InputColumn]) -> Block:
    """Columns go by their headers to any of `every`, or without a header row in turn to `onward`."""
    lines = copied_lines(text)
    named = _named_columns(lines[0], table, every) if len(lines) > 1 else {}
    body = lines[1:] if named else lines
    strips, left_out = [], []
    for at, cells in enumerate(zip_longest(*body, fillvalue="")):
        header = lines[0][at].strip() if named and at < len(lines[0]) else ""
        column = named.get(at) if named else onward[at] if at < len(onward) else None
        if column:
            strips.append(Strip(column, unguarded(cells), read_header(header).unit))
        elif any(map(str.strip, cells)):
            left_out.append(header[:40] or _("column {number}").format(number=at + 1))
    return Block(strips, len(body), bool(named), left_out)


def copied_lines(text: str) -> list[list[str]]:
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


def _named_columns(headers: Sequence[str], table: Field, columns: Sequence[InputColumn]) -> Mapping[int, InputColumn]:
    """Matched as an import matches them. Nothing where the line does not read as a header row."""
    filled = [header for header in headers if header.strip()]
    if len(filled) > _MOST_HEADERS or any(read(header) != Reading() for header in filled):
        return {}
    known = {target.path: target.names for target in table_targets(table)} if table.kind is Kind.TABLE else {}
    targets = []
    for column in columns:
        field = column.field
        names = known.get(column.path, () if column.within else (field.key, field.label, *field.names))
        targets.append(Target(column.path, field, column.title, "", names=(column.title, *names)))
    found = match_headers(targets, headers)
    named = {found[target.key]: column for target, column in zip(targets, columns, strict=True) if target.key in found}
    return named if len(named) > 1 or 2 * len(named) >= len(filled) else {}
