import re

import pytest

from lotwise.core.description import Column, Description, Table
from lotwise.core.fields import Kind
from lotwise.gui.exporting import write
from lotwise.gui.exporting.pieces import Piece, paginate
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import solve
from lotwise.storage.examples import examples
from lotwise.storage.project import Scenario
from tests.storage.exporting.exported import pallets, pdf_pages, report_of, squeezed


@pytest.fixture
def printed(tmp_path):
    return lambda report: pdf_pages(write(report, tmp_path / "report.pdf"))


def study(*columns, key=""):
    return report_of(studies=(Description("", tables=(Table(key, "Study", columns),)),))


@pytest.mark.parametrize("model", MODEL_KEYS)
def test_the_report_holds_all_that_the_answer_says(model, printed):
    scenario = examples(model)[0]
    answer = solve(load_model(model), scenario.inputs)
    told, pages = answer.describe("Rp"), printed(report_of(scenario))
    for first in (scenario.name, told.headline, told.saving, *told.warnings):
        assert squeezed(first) in pages[0]
    titles = [part.title for part in (*told.plots, *told.tables, *(plot.y for plot in told.plots))]
    for wanted in (*titles, "Inputs", *answer.model.assumptions, answer.model.source):
        assert squeezed(wanted) in "".join(pages)
    assert all(page.endswith(f"Page{at}of{len(pages)}") for at, page in enumerate(pages, 1))


def test_a_name_stays_text(printed):
    name = '<b>Tea</b> &amp; <img src="x">'
    scenario = Scenario(name, "pallet_production", pallets().inputs, notes=name)
    table = Table("", name, (Column(name, [name], Kind.TEXT),), note=name)
    pages = printed(report_of(scenario, studies=(Description(name, tables=(table,)),)))
    # As the title, the headline, the table's title, note, header and cell, and the foot.
    assert pages[-1].count(squeezed(name)) == 7
    assert squeezed("Notes" + name) in "".join(pages)


def test_a_long_table_repeats_its_header_and_says_where_it_stops(printed):
    pages = printed(study(Column("Code", [f"[{at}]" for at in range(1200)], Kind.TEXT), key="plan"))
    assert all("Code[" in page for page in pages)
    assert re.findall(r"\[(\d+)\]", "".join(pages)) == [str(at) for at in range(1000)]
    assert squeezed("Only the first 1,000 of 1,200 rows") in pages[0]


def test_a_wide_table_is_split_and_loses_no_digit(printed):
    amounts = [10**12 + at for at in range(15)]
    page = "".join(printed(study(Column("Item", ["Rice"], Kind.TEXT), *(Column("Cost", [each]) for each in amounts))))
    assert all(f"{amount:,}" in page for amount in amounts)
    assert page.count("Rice") == page.count(squeezed("too wide for one page")) > 1


def test_long_notes_run_over_pages(printed):
    pages = printed(report_of(Scenario("A", "pallet_production", {}, notes="verbose " * 3000)))
    assert "".join(pages).count("verbose") == 3000
    assert max(page.count("verbose") for page in pages) < 1200


def test_a_heading_is_not_left_at_the_foot_of_a_page():
    body, heading, row = Piece(70, print), Piece(20, print, leads=True), Piece(20, print, before=5)
    assert paginate([body, heading, row], 100) == [[(0, body)], [(0, heading), (25, row)]]
