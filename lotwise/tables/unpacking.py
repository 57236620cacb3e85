"""Look inside a zipped workbook before calamine does.

Calamine allocates every cell up to the farthest, trusts the sizes that a file claims, and gives an error or a formula
with no stored value as an empty cell. So it gets a copy that has been measured, in which those cells are text.
It reads no formats either, so percentages and codes with leading zeros become text too.
"""

import io
import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO

from lotwise.core.currencies import signs_in
from lotwise.core.progress import Progress
from lotwise.tables.limits import MOST_ROWS, check_packing, check_size, check_unpacked
from lotwise.tables.number_formats import Show, ods_as_shown, xlsx_as_shown, xlsx_currencies, xlsx_styles

NO_VALUE = "#NO-STORED-VALUE"

Merge = tuple[int, int, int]
"""The first row, the last row and the column of a merged cell, counted from 0."""

_REFERRED_TO = ("workbook.xml", "sharedstrings.xml", "styles.xml")
_PIECE = 500_000
_LONG_TEXT = 50
_CELL = rb"<(?:\w+:)?c"
_PLACED = re.compile(_CELL + rb"""\s(?:[^<>]*?\s)??r\s*=\s*["']([A-Za-z]{1,9})([0-9]{1,12})["'][^<>]*+(?<!/)>""")
_UNPLACED = re.compile(_CELL + rb"(?:>|\s(?![^<>]*?\br\s*=))")
_ROW = re.compile(rb"""<(?:\w+:)?row\b(?:[^<>]*?\sr\s*=\s*["']([0-9]{1,12}))?""")
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row(?=[^<>]*\shidden=["'](?:1|true))[^<>]*?\sr=["']([0-9]{1,12})""")
_STYLED_NUMBER = re.compile(rb'c r="([A-Z]{1,3})[0-9]+" s="([0-9]+)"(?: t="n")?>')
_SHEET_ID = re.compile(rb"""<(?:\w+:)?sheet\s(?:[^<>"]|"[^"]*")*?\w:id=["']([^"']*)""")
_MARK = re.compile(rb"""\b(Id|Target)=["']([^"']*)""")
_SHARED_TEXT = re.compile(rb"""t=["']s["'][^<>]*>\s*<(?:\w+:)?v>([0-9]{1,9})<""")
_FORMULA = re.compile(
    rb"<(?P<ns>(?:\w+:)?)c(?P<marks>\s[^<>]*+)(?<!/)>\s*<(?P=ns)f\b[^<>]*+(?:(?<=/)>|>[^<]*+</(?P=ns)f>)\s*"
    rb"(?:<(?P=ns)v\s*/>|<(?P=ns)v>(?P<zero>0)?</(?P=ns)v>)?\s*</(?P=ns)c>"
)
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>")
_ODS_REPEAT = re.compile(rb"""\s(?:table:number-\w+-repeated|text:c)\s*=\s*["']\+?0*([0-9]{1,18})""")
_ODS_HIDDEN = re.compile(rb'visibility="(?:collapse|filter)"')
_ODS_CURRENCY = re.compile(rb'office:currency="([A-Z]{3})"')
_ODS_SPAN = re.compile(rb'number-rows-spanned="([0-9]{1,9})"')
_ODS_SPACES = re.compile(rb"<text:s\s[^<>]*>")
_ODS_UNREAD = re.compile(
    rb'<table:table-cell\s(?=[^<>]*value-type="error")[^<>]*(?<!/)>'
    rb"|<table:table-cell\s(?=[^<>]*table:formula=)(?![^<>]*value-type=)[^<>]*/>"
)


@dataclass
class Looks:
    """What calamine does not give of a sheet. `Sheet` explains them; only an ODS file's `merges` are here."""

    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    signs: dict[int, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))


def vetted_copy(data: bytes, progress: Progress) -> tuple[io.BytesIO, list[list[Merge]]]:
    """Also the merged cells of each sheet of an ODS file."""
    copy, looks = vetted_with_looks(data, progress)
    return copy, [each.merges for each in looks]


def vetted_with_looks(data: bytes, progress: Progress) -> tuple[io.BytesIO, list[Looks]]:
    """The looks are in the order of the sheets.

    Raises `FileError` past a limit, and whatever `zipfile` raises for a damaged file.
    """
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(copy, "w") as unpacked:
        parts = {part.filename: part for part in packed.infolist()}
        names = [name for name in parts if name.lower().endswith((".xml", ".rels", "mimetype"))]
        size, done = sum(parts[name].file_size for name in names), 0
        check_unpacked(size)
        check_packing(size, len(data))
        gauge = _OdsGauge() if "content.xml" in parts else _XlsxGauge()
        # What the sheets refer to comes before them.
        for name in sorted(names, key=lambda name: not name.lower().endswith(_REFERRED_TO)):
            with packed.open(parts[name]) as source, unpacked.open(name, "w") as target:
                gauge.next_sheet()
                for piece in _pieces(source):
                    target.write(gauge.take(piece, name.lower()))
                    done += len(piece)
                    progress(done / size)
    copy.seek(0)
    return copy, gauge.looks


def _pieces(source: IO[bytes]) -> Iterator[bytes]:
    """Each ends with a row or a shared text, so that no cell is cut in two."""
    held: list[bytes] = []
    while piece := source.read(_PIECE):
        end = max(piece.rfind(b"row>") + 4, piece.rfind(b"si>") + 3)
        if end > 3:
            yield b"".join([*held, piece[:end]])
            held, piece = [], piece[end:]
        held.append(piece)
    if rest := b"".join(held):
        yield rest


class _Gauge:
    """Keeps count of the cells that calamine would allocate, and of the text that it would copy into them."""

    def __init__(self) -> None:
        self._cells = self._text = self._rows = self._columns = self._row = 0

    def next_sheet(self) -> None:
        self._cells += self._rows * self._columns
        self._rows = self._columns = self._row = 0

    def _reach(self, row: int, column: int) -> None:
        self._rows, self._columns = max(self._rows, row), max(self._columns, column)
        check_size(self._rows, self._columns, self._cells)

    def _copy_text(self, size: int) -> None:
        self._text += size
        check_unpacked(self._text)


class _XlsxGauge(_Gauge):
    def __init__(self) -> None:
        super().__init__()
        self._lengths: list[int] = []
        self._longest = 0
        self._never_calculated = False
        self._styles: dict[bytes, Show] = {}
        self._currencies: dict[bytes, str] = {}
        self._sheet_ids: list[bytes] = []
        self._parts: dict[bytes, str] = {}
        self._looks: dict[str, Looks] = defaultdict(Looks)

    @property
    def looks(self) -> list[Looks]:
        return [self._looks[self._parts.get(key, "")] for key in self._sheet_ids]

    def take(self, piece: bytes, name: str) -> bytes:
        if name.endswith("workbook.xml.rels"):
            for marks in (dict(_MARK.findall(tag)) for tag in piece.split(b"<")):
                self._parts[marks.get(b"Id", b"")] = marks.get(b"Target", b"").decode().lower().rpartition("/")[2]
            return piece
        if name.endswith("workbook.xml"):
            self._sheet_ids += _SHEET_ID.findall(piece)
            self._never_calculated |= b'fullCalcOnLoad="1"' in piece
            return piece
        if name.endswith("styles.xml"):
            self._styles |= xlsx_styles(piece)
            self._currencies |= xlsx_currencies(piece)
            return piece
        if name.endswith("sharedstrings.xml"):
            lengths = [len(text) for text in re.split(rb"</(?:\w+:)?si>|<(?:\w+:)?si\s*/>", piece)[:-1]]
            self._lengths += lengths
            self._longest = max(self._longest, *lengths, 0)
            return re.sub(rb"""(<[^<>]*)\suniqueCount\s*=\s*["'][^"']*["']""", rb"\1", piece[:2000]) + piece[2000:]
        self._measure(piece)
        self._look(piece, self._looks[name.rpartition("/")[2]])
        if self._longest > _LONG_TEXT:
            places = map(int, _SHARED_TEXT.findall(piece))
            self._copy_text(sum(self._lengths[at] for at in places if at < len(self._lengths)))
        if b't="e"' in piece:
            piece = re.sub(rb"(" + _CELL + rb'\s[^<>]*?)\bt="e"', rb'\1t="str"', piece)
        if b"<f" in piece or b":f" in piece:
            piece = _FORMULA.sub(self._mark_formula, piece)
        return xlsx_as_shown(piece, self._styles)

    def _look(self, piece: bytes, looks: Looks) -> None:
        if b"hidden=" in piece:
            looks.hidden_rows += map(int, _HIDDEN_ROW.findall(piece))
        if self._currencies:
            for (letters, style), count in Counter(_STYLED_NUMBER.findall(piece)).items():
                if style in self._currencies:
                    looks.signs[_column_number(letters) - 1][self._currencies[style]] += count

    def _measure(self, piece: bytes) -> None:
        if places := _PLACED.findall(piece):
            letters, rows = zip(*places, strict=True)
            self._reach(max(map(int, set(rows))), max(map(_column_number, set(letters))))
        if _UNPLACED.search(piece):
            # A cell with no address follows the one before it.
            parts = _ROW.split(piece)
            for number, cells in zip(parts[1::2], parts[2::2], strict=True):
                self._row = int(number) if number else self._row + 1
                placed = max((_column_number(letters) for letters, _row in _PLACED.findall(cells)), default=0)
                self._reach(self._row, placed + len(_UNPLACED.findall(cells)))

    def _mark_formula(self, cell: re.Match[bytes]) -> bytes:
        """Programs that write formulas without working them out store nothing, or 0 and a plea to recalculate."""
        kind = _TYPE.search(cell["marks"])
        if (kind and kind[1] != b"n") or (cell["zero"] and not self._never_calculated):
            return cell[0]
        prefix, marks = cell["ns"], _TYPE.sub(b"", cell["marks"])
        return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (prefix, marks, prefix, NO_VALUE.encode(), prefix, prefix)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


class _OdsGauge(_Gauge):
    def __init__(self) -> None:
        super().__init__()
        self._column = 0
        self._row_count = 1
        self.looks: list[Looks] = []

    def take(self, piece: bytes, name: str) -> bytes:
        if name != "content.xml":
            return piece
        if b"table:formula" in piece or b'"error"' in piece:
            piece = _ODS_UNREAD.sub(_as_text_cell, piece)
        parts = _ODS_TAG.split(piece)
        for tag, marks, content in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
            count = _repeats(marks) if b"-repeated" in marks else 1
            if tag == b"table":
                self.next_sheet()
                self.looks.append(Looks())
            elif tag == b"table-row":
                self._row, self._row_count, self._column = self._row + count, count, 0
                if b"visibility" in marks and _ODS_HIDDEN.search(marks) and self._row <= MOST_ROWS:
                    self.looks[-1].hidden_rows += range(self._row - count + 1, self._row + 1)
            else:
                self._column += count
                if b"value" in marks or b"formula" in marks:
                    self._fill(count * self._row_count, marks, content)
                if b"rows-spanned" in marks and (span := _ODS_SPAN.search(marks)):
                    self.looks[-1].merges.append((self._row - 1, self._row - 2 + int(span[1]), self._column - 1))
        return ods_as_shown(piece)

    def _fill(self, copies: int, marks: bytes, content: bytes) -> None:
        if self._row > self._rows or self._column > self._columns:
            self._reach(self._row, self._column)
        if b"currency" in marks and (code := _ODS_CURRENCY.search(marks)):
            for column in range(self._column - copies // self._row_count, self._column):
                self.looks[-1].signs[column].update(dict.fromkeys(signs_in(code[1].decode()), self._row_count))
        if copies > 1 or b"text:c" in content:
            spaces = sum(map(_repeats, _ODS_SPACES.findall(content)))
            self._copy_text(copies * (len(marks) + len(content) + spaces))


def _repeats(marks: bytes) -> int:
    match = _ODS_REPEAT.search(marks)
    return int(match[1]) if match else 1


def _as_text_cell(cell: re.Match[bytes]) -> bytes:
    tag = b'<table:table-cell office:value-type="string" table:number-columns-repeated="%d"' % _repeats(cell[0])
    if cell[0].endswith(b"/>"):
        return tag + b"><text:p>%b</text:p></table:table-cell>" % NO_VALUE.encode()
    return tag + b">"
