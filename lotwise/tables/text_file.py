"""CSV and its kin: the encoding, the delimiter and the rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.storage.files import FileError, decode
from lotwise.tables.collecting import without_collecting
from lotwise.tables.findings import Note, Topic, Unsettled
from lotwise.tables.limits import check_size

_DELIMITERS = "\t;,|"
_SEP_LINE = re.compile(r'"?sep=(.)"?[ \t;,]*(?:\r\n?|\n)', re.IGNORECASE)
_GUARDED = re.compile(r"""'([=+\-@\t\r'].*)|="([^"]*)\"""", re.DOTALL)
_ROWS_AT_ONCE = 5000


def read_text(data: bytes, encoding: str | None, progress: Progress) -> tuple[list[list[str]], list[Note]]:
    """Rows as a spreadsheet numbers them, each as long as it was written."""
    text = _decoded(data, encoding)
    # Nothing in a file tells one code page from another.
    guessed = not encoding and len(text) == len(data) and not text.isascii()
    doubt = _("The file is not Unicode, so it is read as Windows-1252. If letters look wrong, choose its encoding.")
    if "\0" in text:
        raise FileError(_("It is neither text nor a workbook that Lotwise reads."))
    if re.match(r"\s*(?:<[!?a-zA-Z][^>]*>\s*<|[{\[]\s*[\"{\[])", text[:1000]):
        raise FileError(_("It is a web page, XML or JSON, not a table. Save it from a spreadsheet as XLSX or CSV."))
    delimiter, start = layout_of(text)
    text = text[start:].rstrip("\x1a")
    lines = max(text.count("\n"), text.count("\r"), 1)
    check_size(lines, text.count(delimiter) // lines + 1)
    try:
        rows = _rows(text, delimiter, lines, progress, strict=True)
    except csv.Error:
        rows = _forgiving_rows(text, delimiter, lines, progress)
    check_size(len(rows), max(map(len, rows), default=0))
    if len(rows) < lines:
        refuse_swallowed_rows(rows, delimiter)
    if "'" in text or '="' in text:
        unguard(rows, progress)
    return rows, [Note(doubt, Topic.ENCODING)] if guessed else []


def layout_of(text: str) -> tuple[str, int]:
    """The delimiter, and where the rows begin: a first line may do nothing but declare it."""
    declared = _SEP_LINE.match(text)
    return (declared[1], declared.end()) if declared else (_delimiter(text), 0)


def _decoded(data: bytes, encoding: str | None) -> str:
    try:
        return data.decode(encoding).lstrip("\ufeff") if encoding else decode(data)
    except LookupError:
        raise Unsettled(_("There is no encoding “{name}”.").format(name=encoding), Topic.ENCODING) from None
    except ValueError as error:
        if b"\0" in data and not encoding:
            return "\0"
        message = _("It is not {encoding} text.").format(encoding=encoding or "UTF-8, UTF-16, Windows-1252")
        raise Unsettled(message, Topic.ENCODING) from error


def _delimiter(text: str) -> str:
    """The one that splits the most of the first lines into the same number of cells, a line of words among them.

    A decimal comma splits every row of numbers alike, but not the header.
    """

    def merit(delimiter: str) -> tuple[bool, int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            rows.extend(islice(_reader(text[:100_000], delimiter, strict=False), 200))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        worded = [len(row) for row in rows if sum(cell[:1].isalpha() and not cell[-1].isdigit() for cell in row) > 1]
        return bool(worded), max(widths.values(), default=0), -_DELIMITERS.index(delimiter)

    return max(_DELIMITERS, key=lambda delimiter: (merit(delimiter)[1] > 1, *merit(delimiter)))


def _reader(text: str, delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)


@without_collecting()
def _rows(text: str, delimiter: str, lines: int, progress: Progress, *, strict: bool) -> list[list[str]]:
    reader = _reader(text, delimiter, strict=strict)
    rows: list[list[str]] = []
    while more := list(islice(reader, _ROWS_AT_ONCE)):
        rows += more
        progress(min(len(rows) / lines, 1))
    return rows


def _forgiving_rows(text: str, delimiter: str, lines: int, progress: Progress) -> list[list[str]]:
    """Stray quotation marks do no harm, unless one swallows the rows after it."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        for row in _reader(text, delimiter, strict=False):
            if any(delimiter in cell and ("\n" in cell or "\r" in cell) for cell in row):
                break
            rows.append(row)
            progress(min(len(rows) / lines, 1))
        else:
            return rows
    raise unclosed(len(rows) + 1)


def refuse_swallowed_rows(rows: list[list[str]], delimiter: str, first: int = 1) -> None:
    """A stray quotation mark that an inch mark happens to close makes valid CSV, with whole rows inside one cell."""
    for number, row in enumerate(rows, first):
        for cell in row:
            if len(row) > 2 and "\n" in cell:
                *lines, _last = cell.splitlines() or [""]
                if lines and all(line.count(delimiter) == len(row) - 1 for line in lines):
                    raise unclosed(number)


def unclosed(row: int) -> FileError:
    message = _("Row {row} has a quotation mark that is never closed, or a cell too long to read.")
    return FileError(message.format(row=row))


def unguard(rows: list[list[str]], progress: Progress) -> None:
    """Undo `'=A1` and `="00123"`, which keep a spreadsheet from reading text as a formula or a number."""
    for count, row in enumerate(rows):
        if count % _ROWS_AT_ONCE == 0:
            progress(1)
        for at, cell in enumerate(row):
            if cell[:1] in "'=" and (match := _GUARDED.fullmatch(cell)):
                row[at] = match[1] or match[2]
