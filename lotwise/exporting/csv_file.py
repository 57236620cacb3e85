"""CSV as Excel expects it in the user's region."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from lotwise.core.description import Figure, Table
from lotwise.core.fields import Kind
from lotwise.core.progress import Progress
from lotwise.exporting.cells import Meter, for_spreadsheet, rows_of, unwrapped
from lotwise.exporting.contents import Contents
from lotwise.storage.files import replacing
from lotwise.tables.region import region, written


def write_contents(contents: Contents, path: Path, progress: Progress) -> None:
    """One block under another, with an empty row between them."""
    write_rows(_blocks(contents, progress), path, progress)


def write_table(table: Table, path: Path, progress: Progress) -> None:
    write_rows(table_rows(table, progress), path, progress)


def cell(value: Any, kind: Kind = Kind.TEXT) -> str:
    return written(unwrapped(value), value.kind) if isinstance(value, Figure) else written(value, kind)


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
