"""CSV as Excel expects it in the user's region."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from lotwise.core.description import Figure, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import decimal_mark, shown, typed
from lotwise.core.progress import Progress
from lotwise.exporting.cells import Meter, for_spreadsheet, rows_of, unwrapped
from lotwise.exporting.contents import Contents
from lotwise.storage.files import replacing
from lotwise.tables.region import region

_GUARDED = ("=", "+", "-", "@", "\t", "\r", "'")
_LONG_DECIMAL = re.compile(r"-?\d+\.\d{4,}")


def write_contents(contents: Contents, path: Path, progress: Progress) -> None:
    """One block under another, with an empty row between them."""
    write_rows(_blocks(contents, progress), path, progress)


def write_table(table: Table, path: Path, progress: Progress) -> None:
    write_rows(table_rows(table, progress), path, progress)


def cell(value: Any, kind: Kind = Kind.TEXT) -> str:
    """A number with all its digits, a date in ISO form, or text that no spreadsheet takes for a formula."""
    if type(value) is float and kind is not Kind.FRACTION and _LONG_DECIMAL.fullmatch(digits := repr(value)):
        # Most cells of a catalogue; `typed` gives the same, far more slowly.
        return digits.replace(".", region().decimal)
    if isinstance(value, Figure):
        return cell(unwrapped(value), value.kind)
    if isinstance(value, str):
        return "'" + value if value.startswith(_GUARDED) else value
    if isinstance(value, date):
        return value.isoformat()
    if value is None or isinstance(value, bool) or kind is Kind.FLAG:
        return shown(value, Kind.FLAG)
    ungrouped = typed(value or 0, kind).replace("." if decimal_mark() == "," else ",", "")
    return ungrouped.replace(decimal_mark(), region().decimal)


def write_rows(rows: Iterable[Sequence[str]], path: Path, progress: Progress) -> None:
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        csv.writer(file, delimiter=region().separator).writerows(rows)
        progress(1)


def table_rows(table: Table, progress: Progress) -> Iterator[list[str]]:
    yield [cell(column.title) for column in table.columns]
    kinds = [column.kind for column in table.columns]
    for row in rows_of(table, progress):
        yield list(map(cell, row, kinds))


def _blocks(contents: Contents, progress: Progress) -> Iterator[list[str]]:
    meter = Meter([table for chapter in contents.chapters for table in chapter.tables], progress)
    for chapter in contents.chapters:
        yield [cell(chapter.title), cell(chapter.subtitle)]
        yield from ([cell(text)] for _voice, text in chapter.sentences())
        yield from ([cell(figure.label), cell(figure)] for figure in chapter.figures)
        yield []
        for table in map(for_spreadsheet, chapter.tables):
            yield from ([cell(text)] for text in (table.title, table.note) if text)
            yield from table_rows(table, meter.step(table))
            yield []
        for title, lines in chapter.background():
            yield from ([cell(text)] for text in (title, *lines))
            yield []
