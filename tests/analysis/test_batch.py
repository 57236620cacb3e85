import gc
import weakref

import pytest

from lotwise.analysis import batch
from lotwise.analysis.batch import Batch
from lotwise.bundled.examples import examples
from lotwise.core.errors import Cancelled
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import solve
from tests.analysis.studied import GEARS, PALLETS, column, gears_cost


def solve_batch(model, named, currency=""):
    return Batch(model).describe(named, currency).tables[0]


@pytest.fixture
def solved(monkeypatch):
    """A weak reference to each answer found."""
    answers = []

    def watched(*arguments):
        answer = solve(*arguments)
        answers.append(weakref.ref(answer))
        return answer

    monkeypatch.setattr(batch, "solve", watched)
    return answers


def products(count):
    return [(f"P{at}", {**GEARS, "demand": 100 + at}) for at in range(count)]


@pytest.mark.parametrize("key", MODEL_KEYS)
def test_each_row_is_that_scenario_solved_alone(key):
    model, scenarios = load_model(key), examples(key)
    table = solve_batch(model, [(each.name, each.inputs) for each in scenarios], "Rp")
    unit = batch.common_time_unit([each.inputs for each in scenarios])
    assert column(table, "Scenario") == [each.name for each in scenarios]
    for row, scenario in enumerate(scenarios):
        for figure in solve(model, model.in_time_unit(scenario.inputs, unit)).compared_figures("Rp"):
            cells = {each.title: each.values[row] for each in table.columns}
            assert cells.get(figure.label) == figure.value
    assert len({each.title for each in table.columns}) == len(table.columns)


def test_a_bad_row_gives_its_reason_in_the_planners_words_and_stops_no_other():
    found = Batch(PALLETS).describe([("Bad", {**GEARS, "setup_cost": "lots"}), ("Good", GEARS)], "")
    table = found.tables[0]
    assert column(table, "Status") == ["No answer", "Solved"]
    assert column(table, "Remarks") == ["Set-up cost: Enter a number, above 0, not the text “lots”.", ""]
    assert column(table, "Total cost") == [None, pytest.approx(gears_cost(14, 45))]
    assert found.headline == "1 of 2 solved; 1 has no answer."


def test_warnings_are_listed(monkeypatch):
    monkeypatch.setattr(PALLETS, "warnings", lambda inputs, *_rest: ("Slow.",) if inputs.demand < 101 else ())
    table = solve_batch(PALLETS, products(2))
    assert (column(table, "Status"), column(table, "Remarks")) == (["Warning", "Solved"], ["Slow.", ""])


def test_no_scenarios_and_only_bad_ones_still_make_a_table():
    assert solve_batch(PALLETS, []).row_count == 0
    assert "This is needed" in column(solve_batch(PALLETS, [("Empty", {})]), "Remarks")[0]


def test_results_share_the_most_used_unit_of_time():
    monthly = PALLETS.in_time_unit(GEARS, "month")
    table = solve_batch(PALLETS, [("A", GEARS), ("B", monthly), ("C", dict(monthly))])
    assert column(table, "Total cost (per month)") == pytest.approx([gears_cost(14, 45) / 12] * 3)
    assert "per month" in table.note


def test_days_of_unlike_length_are_shown_per_year():
    daily = {**GEARS, "time_unit": "day"}
    table = solve_batch(PALLETS, [("All days", daily), ("Working days", {**daily, "days_per_year": 250})])
    assert column(table, "Total cost (per year)") == pytest.approx([gears_cost(14, 45) * days for days in (365, 250)])


def test_a_misspelt_unit_is_reported_not_replaced():
    monthly = {**GEARS, "time_unit": "month"}
    table = solve_batch(PALLETS, [("A", monthly), ("B", monthly), ("C", {**GEARS, "time_unit": "fortnight"})])
    assert "fortnight" in column(table, "Remarks")[2]


def test_only_what_changed_is_solved_again(solved):
    named, again = products(20), Batch(PALLETS)
    again.describe(named, "")
    named[3], named[4] = ("P3", GEARS), ("Renamed", named[4][1])
    table = again.describe(named, "").tables[0]
    assert len(solved) == 21
    assert table == solve_batch(PALLETS, named)


def test_a_cancelled_batch_goes_on_from_where_it_stopped(solved):
    def cancel_halfway(share):
        if share >= 0.5:
            raise Cancelled

    named, again = products(20), Batch(PALLETS)
    with pytest.raises(Cancelled):
        again.describe(named, "", cancel_halfway)
    assert len(solved) == 10
    assert again.describe(named, "").tables[0].row_count == len(solved) == 20


def test_answers_are_not_kept(solved):
    kept = Batch(PALLETS)
    kept.describe(products(5), "")
    gc.collect()
    assert [answer() for answer in solved] == [None] * 5
