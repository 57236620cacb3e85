"""A text file too long to hold as cells. Its first lines show what it is, and the rest is read as a stream."""

import codecs
import csv
from collections.abc import Iterator
from dataclasses import dataclass
from io import TextIOWrapper
from itertools import islice
from pathlib import Path

from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.storage.files import FileError, decode, marked_encoding
from lotwise.tables.limits import check_log_size
from lotwise.tables.sheets import Sheet
from lotwise.tables.text_file import layout_of, read_text, refuse_swallowed_rows, unclosed

STREAMED_FROM = 2_000_000
_HEAD = 200_000
_ROWS_AT_ONCE = 2000


@dataclass(frozen=True, kw_only=True)
class LongSheet(Sheet):
    """`rows` are only the first. `encodings` are tried in turn, as a byte far down may show the first to be wrong."""

    path: Path
    encodings: tuple[str, ...]
    delimiter: str
    declared: bool

    def stream(self, encoding: str, progress: Progress) -> Iterator[list[list[str]]]:
        """All rows, a few at a time. Raises `UnicodeError` or `FileError`."""
        count = 0
        rows: list[list[str]] = []
        try:
            size = self.path.stat().st_size
            with self.path.open("rb") as raw, TextIOWrapper(raw, encoding, newline="") as file:
                if self.declared:
                    file.readline()
                reader, lines = csv.reader(file, delimiter=self.delimiter, skipinitialspace=True), 0
                while True:
                    rows = []
                    rows.extend(islice(reader, _ROWS_AT_ONCE))
                    if not rows:
                        return
                    if reader.line_num - lines > len(rows):
                        self._refuse_swallowed_rows(rows, count + 1)
                    count, lines = count + len(rows), reader.line_num
                    check_log_size(size, count - 1)
                    progress(min(raw.tell() / size, 1))
                    yield rows
        except csv.Error:
            raise unclosed(count + len(rows) + 1) from None
        except OSError as error:
            message = _("Cannot read {file}: {cause}.")
            raise FileError(message.format(file=self.path.name, cause=error.strerror)) from error

    def _refuse_swallowed_rows(self, rows: list[list[str]], first: int) -> None:
        refuse_swallowed_rows(rows, self.delimiter, first)
        width = len(self.rows[-1])
        for number, row in enumerate(rows, first):
            if any("\n" in cell and any(self._is_row(line, width) for line in cell.split("\n")) for cell in row):
                raise unclosed(number)

    def _is_row(self, line: str, width: int) -> bool:
        return line.count(self.delimiter) == width - 1 > 1 and sum(map(str.isdigit, line)) > 5


def long_sheet(path: Path, encoding: str | None, progress: Progress) -> LongSheet | None:
    """None for a short file, a workbook, or anything that the usual reader must explain."""
    try:
        if not path.is_file() or path.stat().st_size < STREAMED_FROM:
            return None
        with path.open("rb") as file:
            head = file.read(_HEAD)
        encodings = _encodings(head, encoding)
        lines = codecs.getincrementaldecoder(encodings[0])().decode(head).lstrip("\ufeff").splitlines(True)[:-1]
        # The cut must not fall inside a cell of several lines.
        ends = (end for end in range(len(lines), len(lines) - 20, -1) if not "".join(lines[:end]).count('"') % 2)
        text = "".join(lines[: next(ends, len(lines))])
        rows, _notes = read_text(text.encode(), "utf-8", progress)
    except (OSError, LookupError, ValueError, FileError):
        return None
    delimiter, start = layout_of(text)
    sheet = LongSheet("", rows, path=path, encodings=encodings, delimiter=delimiter, declared=bool(start))
    return sheet if len(rows) > 1 else None


def refuse_too_long(sheet: LongSheet, progress: Progress) -> None:
    """Counting line ends takes a moment, where reading the lines would take a minute."""
    size, lines = sheet.path.stat().st_size, 0
    check_log_size(size, 0)
    with sheet.path.open("rb") as file:
        while piece := file.read(1 << 22):
            progress(0)
            lines += piece.count(b"\n")
            check_log_size(size, lines - 1)


def _encodings(head: bytes, chosen: str | None) -> tuple[str, ...]:
    if known := chosen or marked_encoding(head):
        return (known,)
    lines = head[: max(head.rfind(b"\n"), head.rfind(b"\r"))]
    if lines.isascii():
        return "utf-8", "cp1252"
    return ("utf-8",) if decode(lines).encode() == lines else ("cp1252",)
