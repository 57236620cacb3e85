import zipfile
from dataclasses import replace
from datetime import date, datetime
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest

from lotwise.analysis.comparison import compare
from lotwise.bundled.examples import examples
from lotwise.core.description import Axis, Column, Description, Figure, Plot, Series, Style, Table
from lotwise.core.fields import Kind
from lotwise.exporting import cells
from lotwise.exporting.contents import contents
from lotwise.exporting.writing import write_contents, write_tables
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import solve
from lotwise.storage.project import Scenario
from tests.exporting.exported import AWKWARD, pallets, report_of, sheets


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.xlsx"


def exported(report, path):
    write_contents(contents(report), path)
    return sheets(path)


@pytest.mark.parametrize("model", MODEL_KEYS)
def test_every_number_of_every_table_is_a_number_under_a_frozen_header(model, path):
    scenario = examples(model)[0]
    answer = solve(load_model(model), scenario.inputs)
    described, found = answer.describe("Rp"), exported(report_of(scenario), path)
    assert {described.headline, *answer.model.assumptions} <= {row[0] for row in found["Summary"]}
    first = answer.shown_figures("Rp")[0]
    assert [first.label, first.value, None] in found["Summary"]
    for table, sheet in zip(described.tables, openpyxl.load_workbook(path).worksheets[1:], strict=False):
        assert sheet.freeze_panes in ("A2", "B2")
        for column, (header, *values) in zip(table.columns, sheet.iter_cols(values_only=True), strict=True):
            assert header == column.title
            for wanted, value in zip(column.values, values, strict=False):
                wanted = wanted.value if isinstance(wanted, Figure) else wanted
                if isinstance(wanted, float | np.integer) and wanted == wanted:
                    assert value == wanted


def test_each_kind_of_cell_has_its_type_and_format(path):
    columns = (
        Column("Day", [date(2027, 3, 1), date(1850, 1, 1)], Kind.DATE),
        Column("Cost", np.array([234.5, np.nan]), Kind.MONEY),
        Column("Share", [0.125, None], Kind.FRACTION),
        Column("Late", np.array([True, False]), Kind.FLAG),
        Column("Mixed", [Figure("", "", np.int64(3), Kind.COUNT), Figure("", "", 0.08, Kind.FRACTION)]),
    )
    write_tables([Table("", "Kinds", columns, marked=frozenset({1}))], path)
    sheet = openpyxl.load_workbook(path)["Kinds"]
    assert [(cell.value, cell.number_format) for cell in (*sheet[2][:3], sheet["E2"], sheet["E3"])] == [
        (datetime(2027, 3, 1), "d mmm yyyy"),
        (234.5, "#,##0.00"),
        (0.125, "#,##0.0%"),
        (3, "#,##0"),
        (0.08, "#,##0%"),
    ]
    assert [cell.value for cell in sheet[3][:4]] == ["1 Jan 1850", None, None, "No"]
    assert (sheet["A2"].font.bold, sheet["A3"].font.bold) == (False, True)
    assert sheet.column_dimensions["A"].width > len("1 Mar 2027")


def test_inputs_keep_their_digits_and_their_own_units(path):
    scenario = pallets(holding_rate=0.24125, lead_time={"value": 3, "unit": "week"})
    own = replace(scenario, inputs={**scenario.inputs, "own_plan": {"pallets": 2, "pallet_size": 500}})
    found = exported(report_of(own), path)
    assert ["Lead time", 3, "weeks"] in found["Inputs"]
    assert ["Set-up cost", 600, "Rp per lot"] in found["Inputs"]
    assert ["My own plan, Pallet size", 500, "units"] in found["Inputs"]
    assert any(str(row[0]).startswith("Your plan costs") for row in found["Summary"])
    rate = next(row[1] for row in openpyxl.load_workbook(path)["Inputs"] if row[0].value == "Holding rate")
    assert (rate.value, rate.number_format) == (0.24125, "#,##0.000%")


@pytest.mark.parametrize("name", [*AWKWARD, "bell\a"])
def test_a_name_stays_text_wherever_it_stands(name, path):
    bars = Plot("", name, Axis(name, labels=(name,)), Axis(name), (Series(name, [0], [1], Style.BARS),))
    table = Table("", name, (Column(name, [name], Kind.TEXT),))
    exported(report_of(pallets(name), studies=(Description(name, plots=(bars,), tables=(table,)),)), path)
    with zipfile.ZipFile(path) as packed:
        parts = {part: ElementTree.fromstring(packed.read(part)) for part in packed.namelist() if part.endswith(".xml")}
    assert not [part for part, tree in parts.items() if "worksheets" in part and tree.findall(".//{*}f")]
    assert all("Plots'!$" in node.text for part in parts if "charts" in part for node in parts[part].findall(".//{*}f"))
    study = openpyxl.load_workbook(path).worksheets[-2]
    assert {openpyxl.utils.escape.unescape(study[at].value) for at in ("A1", "A2")} == {name}


def test_sheet_names_are_legal_and_unique(path):
    titles = ["a/b:c", "A?B*C", "'quoted'", "History", "", "x" * 40, "x" * 41, "☕" * 10 + "😀" * 20]
    write_tables([Table("", title, (Column("A", [1]),)) for title in titles], path)
    wanted = ["a b c", "A B C (2)", "quoted", "History (2)", "Sheet", "x" * 31, "x" * 27 + " (2)"]
    assert list(sheets(path)) == [*wanted, "☕" * 10 + "😀" * 10]


def test_a_study_brings_its_sentences_table_and_charts(path):
    scenarios = (pallets("Now"), pallets("Dearer", setup_cost=2000))
    study = compare(load_model("pallet_production"), [(each.name, each.inputs) for each in scenarios], "Rp")
    found = exported(report_of(scenarios[0], studies=(study,)), path)
    assert study.headline in [row[1] for row in found["Contents"]]
    assert found["2 Side by side"][1][1:] == [600, 2000]
    assert len(openpyxl.load_workbook(path)["2 Plots"]._charts) == len(study.plots) > 0


@pytest.mark.parametrize("wrong", ["lots", True, [1, [2]], {"value": "x", "unit": "eon"}, 10**400, float("nan")])
def test_a_scenario_with_no_answer_gives_its_reason_and_its_inputs(wrong, path):
    found = exported(report_of(pallets(demand=wrong)), path)
    assert any(str(row[0]).startswith("Demand (demand): ") for row in found["Summary"])
    assert ["Set-up cost", 600, "Rp per lot"] in found["Inputs"]


def test_many_scenarios_make_one_table(path):
    crowd = [pallets(f"P{at}", demand=-1 if at == 7 else 1000 + at) for at in range(40)]
    lost = [Scenario(f"X{at}", f"model {at}", {}) for at in range(20)]
    found = exported(report_of(*crowd, *lost), path)
    assert list(found) == ["Contents", "1 Summary", "1 All scenarios", "1 Inputs", "2 Summary", "2 All scenarios"]
    answers = found["1 All scenarios"][1:]
    assert [row[0] for row in answers] == [each.name for each in crowd]
    assert solve(load_model("pallet_production"), crowd[3].inputs).value in answers[3]
    assert "Demand: Enter a number" in answers[7][-1]
    assert [row[1] for row in found["1 Inputs"][:2]] == ["Demand (units per year)", 1000]
    assert "There is no model" in found["2 All scenarios"][20][1]


def test_a_table_too_large_is_cut_with_a_note(path, monkeypatch):
    monkeypatch.setattr(cells, "MOST_CELLS", 80)
    wide = Table("", "Wide", tuple(Column(str(at), [1, 2]) for at in range(50)))
    found = exported(report_of(studies=(Description("", tables=(wide,)),)), path)
    assert len(found["Wide"][0]) == 40
    assert ["Wide", "Only the first 40 of 50 columns are given here.", None] in found["Summary"]
