"""What `lotwise import` and `lotwise fit` share: the flags that settle a doubt, and messages that name them."""

import shlex
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from lotwise.core.errors import UserError
from lotwise.tables.dates import DAY_FIRST, MONTH_FIRST
from lotwise.tables.findings import SKIP, BadCell, Findings, Note, Topic, Unsettled

_MOST_LISTED = 2000
_MARKS = {".": ".", "point": ".", ",": ",", "comma": ","}
_FLAGS = {
    Topic.ENCODING: "--encoding NAME",
    Topic.SHEET: "--sheet NAME",
    Topic.HEADER_ROW: "--header-row NUMBER",
    Topic.DECIMAL: "--decimal point or --decimal comma",
    Topic.DATE_ORDER: f"--date-order {DAY_FIRST} or --date-order {MONTH_FIRST}",
    Topic.PERCENT: "--unit {key}=fraction or --unit {key}=percent",
    Topic.UNIT: "--unit {key}=day, or week, month or year",
    Topic.COLUMN: "--column NAME",
    Topic.DATE_COLUMN: "--date-column NAME",
    Topic.ITEM: "--item NAME",
    Topic.VALUE: "--map {key}=COLUMN or --set {key}=VALUE",
    Topic.LIMIT: "--set limit.{key}=VALUE",
    Topic.BAD_ROWS: "--skip-bad-rows",
    Topic.HIDDEN_ROWS: "--skip-hidden-rows",
    Topic.PACK: "--unit {key}=piece or --unit {key}=pack",
    Topic.SALES_COLUMN: "--map sales.{key}=COLUMN",
    Topic.ON_ORDER: "--on-order keep, arrived or clear",
    Topic.NEW_ITEMS: "--new-items add or --new-items skip",
    Topic.KIND: "--kind {key}=sales, or orders, movements, prices or stock",
    Topic.STORES: "--store NAME for each one that counts",
    Topic.REWRITE: "--rewrite-history or --keep-history",
    Topic.OLDER_COUNT: "--take-older-count or --keep-newer-count",
    Topic.TYPED: "--take-from-files or --keep-typed",
    Topic.SAME_KIND: "--two-counts add or --two-counts skip",
    Topic.UNCOUNTED: "--uncounted hold, keep or none",
}


def add_table_options(parser: ArgumentParser, models: Sequence[str], *, model_needed: bool = True) -> None:
    parser.add_argument("table", type=Path, help="a CSV, TSV, XLSX, XLS or ODS file")
    parser.add_argument("--model", required=model_needed, choices=models)
    doubts = parser.add_argument_group("where the guess is wrong, or the file leaves it open")
    doubts.add_argument("--sheet", metavar="NAME")
    doubts.add_argument("--header-row", type=int, metavar="NUMBER", help="from 1; 0 for no header")
    doubts.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1250")
    doubts.add_argument("--decimal", choices=_MARKS, metavar="{point,comma}", help="the mark in 1.250 or 1,250")
    doubts.add_argument("--date-order", choices=(DAY_FIRST, MONTH_FIRST), help="the order in 03/04/2026")
    doubts.add_argument("--skip-bad-rows", action="store_true", help="leave out the rows with bad cells, and list them")
    doubts.add_argument("--skip-hidden-rows", action="store_true", help="leave out the rows that the sheet hides")


def answers_of(arguments: Namespace) -> dict[tuple[Topic | None, str], str]:
    given = {Topic.DECIMAL: _MARKS.get(arguments.decimal), Topic.DATE_ORDER: arguments.date_order}
    for topic, flag in ((Topic.BAD_ROWS, "skip_bad_rows"), (Topic.HIDDEN_ROWS, "skip_hidden_rows")):
        given[topic] = SKIP if getattr(arguments, flag, False) else None
    return {(topic, ""): answer for topic, answer in given.items() if answer}


def with_flag(note: Note) -> str:
    if note.topic is Topic.MEANING:
        return f"{note.text} ({' '.join(f'--map {shlex.quote(pair)}' for pair in note.subject.splitlines())})"
    return f"{note.text} ({_FLAGS[note.topic].format(key=note.subject)})" if note.topic else note.text


@contextmanager
def naming_flags() -> Iterator[None]:
    try:
        yield
    except Unsettled as error:
        raise UserError(with_flag(Note(str(error), error.topic))) from error


def refuse_unless_settled(findings: Findings, *, bad_cells_too: bool) -> None:
    """One message with everything that stands in the way."""
    unsettled = [with_flag(note) for note in findings.unsettled]
    if unsettled:
        raise UserError(" ".join([*unsettled, *listed(findings.bad_cells)]))
    if bad_cells_too and findings.bad_cells and not findings.skips_bad_rows:
        offer = with_flag(Note("Correct the file, or leave these rows out.", Topic.BAD_ROWS))
        raise UserError(" ".join([*listed(findings.bad_cells), offer]))


def told(findings: Findings) -> list[str]:
    """How the table was read, for standard error."""
    count = len({cell.row for cell in findings.bad_cells}) if findings.skips_bad_rows else 0
    skipped = [f"Left out for bad cells: {count} {'row' if count == 1 else 'rows'}."] if count else []
    return [*map(with_flag, [*findings.assumed, *findings.notes]), *skipped, *listed(findings.bad_cells)]


def listed(bad_cells: Sequence[BadCell]) -> list[str]:
    more = len(bad_cells) - _MOST_LISTED
    return [*map(str, bad_cells[:_MOST_LISTED]), *([f"And {more} more."] if more > 0 else [])]


def tell(lines: Iterable[str]) -> None:
    for line in lines:
        print("lotwise:", " ".join(line.splitlines()), file=sys.stderr)
