"""One table, saved in every way that people save it.

A table is a header and rows of plain values. `Money` and `Share` mark the numbers that people decorate.
"""

import csv
import io
import zipfile
from datetime import date, datetime
from xml.sax.saxutils import escape

import openpyxl
import xlsxwriter


class Money(float):
    pass


class Share(float):
    pass


_INDONESIAN = "Januari Februari Maret April Mei Juni Juli Agustus September Oktober November Desember".split()  # noqa: SIM905
_SWAP = str.maketrans(",.", ".,")


def plain(value):
    return "" if value is None else f"{value:.12g}" if isinstance(value, int | float) else str(value)


def _numbers(spell, kind=int | float):
    return lambda value: spell(value) if isinstance(value, kind) else plain(value)


def _dates(spell):
    return lambda value: spell(value) if isinstance(value, date) else plain(value)


def _grouped(value):
    return f"{value:,.4f}"


def _serial(day):
    return (day - date(1899, 12, 30)).days


def _with_totals(rows, label="Total"):
    columns = list(zip(*rows[1:], strict=True))[1:]
    sums = [sum(cells) if all(isinstance(cell, int | float) for cell in cells) else None for cells in columns]
    return [*rows, [label, *sums]]


def _titled(rows):
    return [["Demand and sales; prices, by month"], ["Printed", "2026-12-01"], [], *rows]


def _gappy(rows):
    spaced = [[None, row[0], None, *row[1:], None] for row in rows]
    return [[], *spaced[:2], [None] * 4, *spaced[2:], [], []]


def text(spell=plain, delimiter=",", encoding="utf-8", lead="", arrange=list, **dialect):
    def save(rows, folder):
        content = io.StringIO()
        csv.writer(content, delimiter=delimiter, **dialect).writerows(map(spell, row) for row in arrange(rows))
        path = folder / ("table.tsv" if delimiter == "\t" else "table.csv")
        path.write_bytes((lead + content.getvalue()).encode(encoding))
        return path

    return save


def xlsx(spell=lambda value: value, arrange=list, cover=False):
    def save(rows, folder):
        book = openpyxl.Workbook()
        if cover:
            book.active.append(["Read me", "Figures are provisional"])
        sheet = book.create_sheet("Data") if cover else book.active
        for row in arrange(rows):
            sheet.append([spell(value) for value in row])
        book.save(folder / "table.xlsx")
        return folder / "table.xlsx"

    return save


def xlsx_with_formulas(rows, folder):
    with xlsxwriter.Workbook(folder / "table.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            for column, value in enumerate(row):
                if isinstance(value, int | float):
                    sheet.write_formula(at, column, f"={value}*1", None, float(value))
                else:
                    sheet.write_string(at, column, plain(value))
    return folder / "table.xlsx"


def ods_of(rows_xml, folder):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(folder / "table.ods", "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        packed.writestr("META-INF/manifest.xml", "<manifest/>")
        table = f'<table:table table:name="Data">{rows_xml}</table:table>'
        body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
        packed.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return folder / "table.ods"


def ods_cell(value):
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, date):
        return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
    if isinstance(value, str):
        return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
    return f'<table:table-cell office:value-type="float" office:value="{float(value)}"/>'


def ods(rows, folder):
    """Padded to a whole sheet with repeated empty cells, as LibreOffice does."""
    padding = '<table:table-cell table:number-columns-repeated="16000"/>'
    content = "".join(f"<table:table-row>{''.join(map(ods_cell, row))}{padding}</table:table-row>" for row in rows)
    return ods_of(f'{content}<table:table-row table:number-rows-repeated="1048000">{padding}</table:table-row>', folder)


WAYS = {
    "utf-8 with a mark": text(encoding="utf-8-sig"),
    "utf-16 tabs": text(delimiter="\t", encoding="utf-16"),
    "utf-16 without a mark": text(encoding="utf-16-be"),
    "windows-1252": text(encoding="cp1252"),
    "semicolons": text(delimiter=";"),
    "sep line": text(delimiter="|", lead="sep=|\r\n"),
    "old mac line ends": text(lineterminator="\r"),
    "all quoted": text(quoting=csv.QUOTE_ALL),
    "padded": text(lambda value: f" {plain(value)}\u00a0"),
    "decimal commas": text(_numbers(lambda value: plain(value).translate(_SWAP)), ";"),
    "decimal commas in quotes": text(_numbers(lambda value: plain(value).translate(_SWAP))),
    "thousands commas": text(_numbers(_grouped)),
    "thousands points": text(_numbers(lambda value: _grouped(value).translate(_SWAP)), ";"),
    "non-breaking spaces": text(_numbers(lambda value: _grouped(value).replace(",", "\u00a0").replace(".", ",")), ";"),
    "rupiah": text(_numbers(lambda value: f"Rp {value:,.2f}".translate(_SWAP).removesuffix(",00"), Money), ";"),
    "dollars": text(_numbers(lambda value: f"${value:,.2f}", Money)),
    "percent signs": text(_numbers(lambda value: f"{100 * value:.6g}%", Share)),
    "title": text(arrange=_titled),
    "title and semicolons": text(_numbers(lambda value: plain(value).translate(_SWAP)), ";", arrange=_titled),
    "empty rows and columns": text(arrange=_gappy),
    "totals": text(arrange=_with_totals),
    "jumlah": text(arrange=lambda rows: _with_totals(rows, "JUMLAH:")),
    "totals with no label": text(arrange=lambda rows: _with_totals(rows, None)),
    "footnote": text(arrange=lambda rows: [*rows, [], ["Source: the stock system"]]),
    "header again": text(arrange=lambda rows: [*rows[:2], rows[0], *rows[2:]]),
    "another table below": text(arrange=lambda rows: [*rows, [], ["Staff"], ["Who", "Role", "Site"], ["Ann", 1, 2]]),
    "long table above": text(arrange=lambda rows: [["Who", "Age"], *[["Ann", 30]] * 60, [], ["Figures"], *rows]),
    "upper-case header": text(arrange=lambda rows: [[plain(title).upper() for title in rows[0]], *rows[1:]]),
    "day first": text(_dates(lambda day: f"{day:%d/%m/%Y}")),
    "month first": text(_dates(lambda day: f"{day.month}/{day.day}/{day:%y}")),
    "dotted dates with a time": text(_dates(lambda day: f"{day:%d.%m.%Y} 14:05")),
    "english months": text(_dates(lambda day: f"{day:%B} {day.day}, {day.year}")),
    "indonesian months": text(_dates(lambda day: f"{day.day} {_INDONESIAN[day.month - 1]} {day.year}")),
    "day counts": text(_dates(_serial)),
    "xlsx": xlsx(),
    "xlsx with times": xlsx(lambda value: datetime(*value.timetuple()[:3], 9) if isinstance(value, date) else value),
    "xlsx as text": xlsx(plain),
    "xlsx dressed up": xlsx(arrange=lambda rows: _titled(_gappy(_with_totals(rows))), cover=True),
    "xlsx formulas": xlsx_with_formulas,
    "ods": ods,
}
