import re
from dataclasses import replace

import pytest

from lotwise.bundled.examples import examples
from lotwise.core.description import Column, Description, Risk, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.gui.exporting import write
from lotwise.gui.exporting.pieces import Page, Piece, paginate
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import solve
from lotwise.storage.project import Scenario
from tests.exporting.exported import pallets, pdf_pages, report_of, squeezed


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
    appendix = answer.model.appendix(answer.inputs, answer.result, Words("Rp", answer.calendar))
    told = replace(told, plots=(*(appendix.plots if appendix else ()), *told.plots))
    risks = [*told.warnings, *(note for note in told.notes if isinstance(note, Risk))] or answer.model.assumptions
    plots = [plot for plot in told.plots if not plot.is_one_bar]
    for first in (scenario.name, told.headline, told.saving, "Risks", *risks, plots[0].title, plots[0].y.title):
        assert squeezed(first) in pages[0]
    assert pages[1].startswith(squeezed("The plan in detail"))
    body, appendix = "".join(pages).split("Appendix:")
    for wanted in (*told.notes, *(part.title for part in (*plots, *told.tables))):
        assert squeezed(wanted) in body
    for wanted in ("Inputs", *answer.model.assumptions, answer.model.source):
        assert squeezed(wanted) in appendix
    assert all(page.endswith(f"Page{at}of{len(pages)}") for at, page in enumerate(pages, 1))


def test_a_name_stays_text(printed):
    name = '<b>Tea</b> &amp; <img src="x">'
    scenario = Scenario(name, "pallet_production", pallets().inputs, notes=name)
    table = Table("", name, (Column(name, [name], Kind.TEXT),), note=name)
    pages = printed(report_of(scenario, studies=(Description(name, tables=(table,)),)))
    # As the title, the headline, the table's title, note, header and cell, and the foot.
    assert pages[-2].count(squeezed(name)) == 7
    assert squeezed("Notes" + name) in "".join(pages)


def test_a_long_table_repeats_its_header_and_says_where_it_stops(printed):
    pages = printed(study(Column("Code", [f"[{at}]" for at in range(1200)], Kind.TEXT), key="plan"))
    assert all("Code[" in page for page in pages)
    assert re.findall(r"\[(\d+)\]", "".join(pages)) == [str(at) for at in range(1000)]
    assert squeezed("Only the first 1,000 of 1,200 rows") in pages[0]


@pytest.mark.parametrize(("count", "turned", "dropped"), [(4, False, False), (7, True, False), (15, True, True)])
def test_a_wide_table_turns_the_page_and_then_names_what_it_drops(count, turned, dropped, tmp_path):
    costs = [Column(f"Cost {at}", [10**12 + at]) for at in range(count)]
    path = write(study(Column("Item", ["Rice"], Kind.TEXT), *costs), tmp_path / "report.pdf")
    page = pdf_pages(path)[-1]
    width, height = map(float, re.findall(rb"/MediaBox \[0 0 (\S+) (\S+)\]", path.read_bytes())[-1])
    missing = [cost.title for cost in costs if f"{cost.values[0]:,}" not in page]
    assert (page.count("Rice"), width > height, bool(missing)) == (1, turned, dropped)
    assert (squeezed(f"No room here for: {'; '.join(missing)}.") in page) == dropped


def test_many_warnings_leave_the_chart_on_the_first_page(printed):
    told = solve(load_model("pallet_production"), pallets().inputs).describe()
    warnings = tuple(f"[{at}] " + "Mind this. " * 12 for at in range(30))
    pages = printed(report_of(studies=(replace(told, warnings=warnings),)))
    assert squeezed(told.plots[0].y.title) in pages[0]
    assert re.findall(r"\[(\d+)\]", "".join(pages)) == [str(at) for at in range(30)]


def test_long_notes_run_over_pages(printed):
    pages = printed(report_of(Scenario("A", "pallet_production", {}, notes="verbose " * 3000)))
    assert "".join(pages).count("verbose") == 3000
    assert max(page.count("verbose") for page in pages) < 1200


def test_a_heading_is_not_left_at_the_foot_of_a_page():
    body, heading, row = Piece(70, print), Piece(20, print, leads=True), Piece(20, print, before=5)
    assert paginate([body, heading, row], 100, 60) == [Page([(0, body)], False), Page([(0, heading), (25, row)], False)]
