import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from lotwise.analysis import batch
from lotwise.gui.widgets.number_edit import DoubtNote
from lotwise.solvers import MODEL_KEYS
from lotwise.solvers.answer import solve
from tests.analysis.studied import column
from tests.gui.driving import choose, click, click_tab, type_over
from tests.gui.studies.looking import found, open_products


@pytest.fixture
def view(user):
    open_products(user, 1)
    view = user.view("what_if")
    found(user, view)
    return view


@pytest.fixture
def gate(monkeypatch):
    """While it is clear, a study's solves wait, and can be cancelled."""
    gate = threading.Event()

    def held(model, raw, progress, last):
        while not gate.wait(0.005):
            progress(0)
        return solve(model, raw, progress, last)

    monkeypatch.setattr(batch, "solve", held)
    return gate


def vary(user, view, label):
    choose(view.picker.choice, view.picker.choice.findText(label))
    return found(user, view)


def tried(user, view):
    values = found(user, view).tables[0].columns[0].values
    return values[0], values[-1]


@pytest.mark.parametrize("key", MODEL_KEYS)
def test_it_opens_on_the_ranking_and_sweeps_the_input_chosen(user, key):
    tab = user.go_to(key)
    view = user.view("what_if")
    ranking = found(user, view)
    assert view.finding.exhibits.plot_view.plot is ranking.plots[0]
    label = ranking.plots[0].x.labels[0]
    swept = vary(user, view, label)
    assert swept.headline.startswith(f"{label} from")
    assert tab.report().studies == (swept,)
    click_tab(view.finding.switch, 1)
    assert view.finding.exhibits.table_view.table is swept.tables[0]
    assert view.finding.exhibits.table_view.isVisible()
    assert (user.window.width(), user.window.height()) == (1280, 720)
    assert not user.window.document.modified


def test_the_suggested_range_follows_today_and_a_typed_one_survives_edits(user, view):
    vary(user, view, "Demand")
    assert tried(user, view) == (500, 1500)
    type_over(view.picker.end_edit, "1,800.0")
    user.enter("demand", "1200")
    assert tried(user, view) == (600, 1800)
    user.enter("demand", "800")
    vary(user, view, "Unit cost")
    assert tried(user, view) == (100, 300)
    vary(user, view, "Demand")
    assert (tried(user, view), view.picker.end_edit.value()) == ((400, 1800), 1800)


def test_a_range_is_not_read_in_another_unit(user, view):
    vary(user, view, "Demand")
    type_over(view.picker.end_edit, "1800")
    found(user, view)
    view.draft.set(("demand",), {"value": 20, "unit": "week"})
    assert (tried(user, view), view.picker.unit.text()) == ((10, 30), "units per week")


def test_a_range_that_is_no_number_or_could_be_two_is_questioned(user, view):
    vary(user, view, "Demand")
    type_over(view.picker.start_edit, "few")
    user.wait(lambda: "not “few”" in view.status.text())
    assert view.description is None
    type_over(view.picker.start_edit, "1.250")
    doubt = next(note for note in view.findChildren(DoubtNote) if note.isVisible())
    click(doubt.other_button)
    assert tried(user, view) == (1250, 1500)


def test_an_input_at_zero_asks_for_the_end_of_its_range(user, view):
    choose(view.picker.choice, view.picker.choice.findText("Lead time"))
    user.wait(lambda: "Lead time is zero today" in view.status.text())
    type_over(view.picker.end_edit, "0.1")
    assert column(found(user, view).tables[0], "Reorder point")[-1] == pytest.approx(100)


def test_bad_input_fades_the_finding_and_undo_brings_it_back(user, view):
    before = view.description
    user.enter("demand", "-5")
    assert (view.description, view.veil.isVisible()) == (None, True)
    user.wait(lambda: "Correct the inputs" in view.status.text())
    user.window.document.history.undo()
    assert found(user, view) is before
    assert not view.status.isVisible()


def test_a_hidden_view_waits_and_offers_nothing_stale(user, view):
    before = view.description
    user.view("plan")
    assert user.tab.report().studies == (before,)
    started = []
    view.runner.busy_changed.connect(started.append)
    user.enter("unit_cost", "900")
    user.qtbot.wait(300)
    assert (user.tab.report().studies, started) == ((), [])
    user.view("what_if")
    assert found(user, view).headline != before.headline


def test_long_work_can_be_cancelled_and_started_again(user, view, gate):
    user.enter("demand", "1100")
    user.wait(view.job_bar.isVisible)
    click(view.job_bar.cancel_button)
    assert (view.description, view.runner.busy, view.veil.isVisible()) == (None, False, True)
    gate.set()
    click(view.again_button)
    assert "880 to 1,320 units per year" in column(found(user, view).tables[0], "Values tried")
    assert not view.again_button.isVisible()


def test_an_input_can_be_chosen_while_the_ranking_is_worked_out(user, gate):
    open_products(user, 1)
    view = user.view("what_if")
    user.wait(lambda: view.picker.choice.count() > 1)
    choose(view.picker.choice, view.picker.choice.findText("Demand"))
    gate.set()
    assert found(user, view).headline.startswith("Demand from")


def test_a_tall_window_shows_plot_and_table_together(user, view):
    exhibits = view.finding.exhibits
    assert not exhibits.table_view.isVisible()
    user.window.resize(1920, 1080)
    user.wait(exhibits.table_view.isVisible)
    assert exhibits.plot_view.isVisible()
    assert not view.finding.switch.isVisible()


def test_the_tab_key_goes_from_the_input_to_its_range_to_the_finding(user, view):
    vary(user, view, "Demand")
    user.activate()
    view.picker.choice.setFocus()
    for expected in (view.picker.start_edit, view.picker.end_edit, view.finding.switch):
        QTest.keyClick(user.window.focusWidget(), Qt.Key.Key_Tab)
        assert user.window.focusWidget() is expected


def test_the_notes_of_a_finding_unfold(user, view):
    description, finding = found(user, view), view.finding
    assert (finding.risk.text(), finding.notes.isHidden()) == (description.saving, True)
    click(finding.more_button)
    assert finding.notes.text().splitlines() == list(description.notes) != []
