"""Reports to export, and readers for the files that are independent of the writers."""

import csv
import re
import zlib

import openpyxl

from lotwise.bundled.examples import examples
from lotwise.exporting.report import Report
from lotwise.storage.project import Project, Scenario

AWKWARD = ["=SUM(A1)", "-2+3", "+62 21", "@home", "<b>Tea</b>", "'tis", "'=x", "00123", "1E5", "MAR1", "<r>a</r>"]
AWKWARD += ['a;b,"c"', "http://example.org", "{=1}", "_x0041_", "Kopi ☕ é", "two\nlines"]


def report_of(*scenarios, currency="Rp", studies=()):
    return Report(Project(scenarios, currency=currency), Report.of(Project(scenarios)).entries, studies)


def pallets(name="Housings", **changes):
    return Scenario(name, "pallet_production", {**examples("pallet_production")[0].inputs, **changes})


def shop(names, suppliers=("North", "South", None)):
    items = [
        {"name": name, "demand": 1000 + 37 * at, "order_cost": 50, "holding_cost": 1.125, "usage": {"Space": 0.1 + 0.2}}
        | ({"supplier": supplier} if (supplier := suppliers[at % len(suppliers)]) else {})
        for at, name in enumerate(names)
    ]
    return Scenario("Shop", "multi_item", {"items": items, "resources": [{"name": "Space", "limit": 60 * len(items)}]})


def stocked(**changes):
    """Two lines are due from North and one from South."""
    hinge = {"name": "00123", "description": "Brass hinge", "unit_price": 10, "price_breaks": [[500, 8]]}
    items = [
        {**hinge, "supplier": "North", "on_hand": 0, "pack_size": 50},
        {"name": "B-2", "description": "Screw", "unit_price": 0.125, "supplier": "North", "on_hand": 5},
        {"name": "C-3", "unit_price": 3, "supplier": "South", "on_hand": 20},
        {"name": "Idle", "unit_price": 3, "supplier": "North", "on_hand": 9000},
    ]
    inputs = {
        "items": [{**item, "demand": 1200} for item in items],
        "defaults": {"order_cost": 20, "holding_rate": 0.2, "lead_time": {"value": 10, "unit": "day"}},
        "suppliers": [{"name": "North", "address": "2 Mill Lane"}],
    }
    return Scenario("Monday", "multi_item", {**inputs, **changes})


def sheets(file):
    """Each sheet's rows of values, by its name."""
    return {sheet.title: [list(row) for row in sheet.values] for sheet in openpyxl.load_workbook(file)}


def csv_rows(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def pdf_pages(path):
    """The text of each page of a PDF that Qt wrote, without its spaces."""
    objects = dict(re.findall(rb"(?s)(\d+) 0 obj\s(.*?)\sendobj", path.read_bytes()))

    def linked(body, key):
        return objects[re.search(rb"/%b (\d+) 0 R" % key, body)[1]]

    def stream(body):
        data = body.partition(b"stream\n")[2]
        return zlib.decompressobj().decompress(data) if b"/FlateDecode" in body else data

    def letters(font):
        known = {}
        for first, last, rest in re.findall(
            rb"<(\w{4})> <(\w{4})> (\[[^]]*\]|<\w+>)", stream(linked(font, b"ToUnicode"))
        ):
            codes = [int(code, 16) for code in re.findall(rb"<(\w{4})", rest)]
            glyphs = range(int(first, 16), int(last, 16) + 1)
            known |= dict(zip(glyphs, codes if rest.startswith(b"[") else range(codes[0], 1 << 20), strict=False))
        return known

    fonts = {number: letters(body) for number, body in objects.items() if b"/ToUnicode" in body}
    pages = []
    for body in objects.values():
        if re.search(rb"/Type /Page\s", body):
            runs = re.findall(rb"(?s)/F(\d+) [\d.]+ Tf(.*?)ET", stream(linked(body, b"Contents")))
            glyphs = ((font, int(glyph, 16)) for font, run in runs for glyph in re.findall(rb"<(\w+)> Tj", run))
            pages.append(squeezed("".join(chr(fonts[font][glyph]) for font, glyph in glyphs)))
    return pages


def squeezed(text):
    return "".join(text.replace("ﬁ", "fi").replace("ﬂ", "fl").replace("ﬀ", "ff").split())
