import json
import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QProgressDialog, QPushButton

from lotwise.bundled.examples import example_path
from lotwise.bundled.samples import SAMPLES
from lotwise.gui import importing
from lotwise.gui.greeting import greet
from lotwise.gui.main_window import MainWindow
from lotwise.storage import project_file
from lotwise.storage.project import Project, Scenario
from tests.gui.driving import click, every_tab


@pytest.fixture
def path(user, tmp_path):
    path = tmp_path / "plan.lotwise"
    user.will_pick(path)
    return path


@every_tab
def test_edit_save_and_reopen_gives_the_same_answer(user, path, model):
    user.go_to(model)
    example = user.tab.live.answer.output()
    headline = user.change_demand("777")
    edited = user.tab.live.answer.output()
    assert edited != example
    assert user.window.isWindowModified()
    user.press("Ctrl+S")
    assert not user.window.isWindowModified()
    assert "plan.lotwise" in user.window.windowTitle()
    user.press("Ctrl+N")
    user.settle()
    assert user.tab.live.answer.output() == example
    user.press("Ctrl+O")
    assert user.settle() == headline
    assert user.tab.live.answer.output() == edited


def test_a_project_reopens_on_the_scenario_it_was_saved_from(user, path):
    for model in ("pallet_production", "falling_price"):
        user.go_to(model)
        user.menu("duplicate")
    user.press("Ctrl+S")
    user.press("Ctrl+N")
    user.go_to("two_warehouse")
    user.press("Ctrl+O")
    assert user.tab.draft.scenario == user.project.of_model("falling_price")[1]
    assert user.go_to("pallet_production").draft.scenario == user.project.of_model("pallet_production")[1]


def test_a_half_filled_scenario_is_saved_as_typed(user, path):
    user.go_to("falling_price")
    user.enter("order_cost", "ask Sales")
    user.press("Ctrl+S")
    assert project_file.load(path).of_model("falling_price")[0].inputs["order_cost"] == "ask Sales"


def test_scenarios_that_are_not_shown_are_kept(user, path):
    stranger = Scenario("Later", "sixth_model", {"x": 1}, extra={"colour": "red"})
    scenarios = project_file.load(example_path("falling_price")).scenarios
    project_file.save(Project((*scenarios, stranger)), path)
    with user.answering("OK") as said:
        user.press("Ctrl+O")
    assert "kept on save" in said[0]
    assert user.window.tabs.key == "falling_price"
    user.go_to("two_warehouse")
    user.go_to("falling_price")
    user.change_demand("5")
    user.press("Ctrl+S")
    assert project_file.load(path).scenarios[1:] == (*scenarios[1:], stranger)


@pytest.mark.parametrize(
    ("answer", "left", "saved"), [("Cancel", False, False), ("Don't save", True, False), ("Save", True, True)]
)
def test_unsaved_work_is_asked_about(user, path, answer, left, saved):
    user.go_to("falling_price")
    user.change_demand("5")
    with user.answering(answer):
        user.window.close()
    assert (not user.window.isVisible(), path.exists()) == (left, saved)


def test_a_failed_open_or_save_leaves_the_project(user, path):
    user.go_to("falling_price")
    user.change_demand("5")
    project = user.project
    path.write_text('{"format": "lotwise-project", "version": 9}')
    with user.answering("OK", "OK") as said:
        user.press("Ctrl+O")
        user.will_pick(path.parent / "no folder" / "plan.lotwise")
        user.press("Ctrl+S")
    assert "newer" in said[0]
    assert "Cannot write" in said[1]
    assert user.project is project
    assert user.window.isWindowModified()


@pytest.mark.parametrize(("answer", "name"), [("Cancel", "Theirs"), ("Replace", None)])
def test_saving_over_a_file_that_changed_on_disk_asks_first(user, path, answer, name):
    user.press("Ctrl+S")
    project_file.save(Project(name="Theirs"), path)
    with user.answering(answer) as said:
        user.press("Ctrl+S")
    assert "changed on disk" in said[0]
    assert json.loads(path.read_text("utf-8")).get("name") == name


def test_a_recent_file_opens_from_the_menu(user, path):
    user.press("Ctrl+S")
    user.press("Ctrl+N")
    user.window.menus.recent.aboutToShow.emit()
    user.window.menus.recent.actions()[0].trigger()
    assert user.window.filing.origin.path == path


def test_a_dropped_project_opens(user):
    user.drop(example_path("demand_trend"))
    user.wait(lambda: user.window.tabs.key == "demand_trend")
    assert user.project == project_file.load(example_path("demand_trend"))


@pytest.fixture
def imported(monkeypatch):
    calls = []
    monkeypatch.setattr(
        importing, "import_tables", lambda _parent, draft, paths: calls.append((draft.model.key, paths)) or []
    )
    return calls


def test_dropped_tables_go_together_to_many_items_and_one_to_the_tab(user, imported):
    user.go_to("falling_price")
    user.drop(SAMPLES[0])
    user.drop(*SAMPLES)
    user.wait(lambda: len(imported) == 2)
    assert imported == [("falling_price", [SAMPLES[0]]), ("multi_item", list(SAMPLES))]


@pytest.mark.parametrize(("button", "paths"), [("spreadsheet", None), ("samples", list(SAMPLES))])
def test_the_welcome_starts_from_files(user, imported, button, paths):
    user.go_to("falling_price")
    with user.answering(lambda welcome: click(welcome.buttons[button])):
        greet(user.window)
    user.wait(lambda: imported)
    assert imported == [("multi_item", paths)]


def test_the_sample_files_are_saved_beside_earlier_copies(user, monkeypatch, tmp_path):
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_arguments: str(tmp_path))
    user.menu("save_samples")
    user.menu("save_samples")
    for folder in ("Lotwise samples", "Lotwise samples 2"):
        assert all((tmp_path / folder / each.name).read_bytes() == each.read_bytes() for each in SAMPLES)


def restart(user):
    user.window.close()
    user.window = MainWindow()
    user.window.show()
    greet(user.window)


def test_the_last_project_comes_back_at_the_next_start(user, path):
    user.go_to("falling_price")
    headline = user.change_demand("777")
    user.press("Ctrl+S")
    restart(user)
    assert (user.settle(), user.window.filing.origin.path) == (headline, path)
    path.unlink()
    with user.answering("OK") as said:
        restart(user)
    assert "no longer there" in said[0]


@pytest.mark.parametrize("step", ["load", "save"])
def test_the_window_lives_while_a_file_is_read_or_written_and_it_can_be_cancelled(user, path, monkeypatch, step):
    project_file.save(Project(name="Old"), path)
    ended, project = threading.Event(), user.project

    def endless(*arguments):
        try:
            while not ended.wait(0.005):
                arguments[-1](0.5)
        finally:
            ended.set()

    def cancel():
        if isinstance(dialog := QApplication.activeModalWidget(), QProgressDialog):
            click(dialog.findChild(QPushButton))

    monkeypatch.setattr(project_file, step, endless)
    timer = QTimer(interval=10)
    timer.timeout.connect(cancel)
    timer.start()
    user.menu("open" if step == "load" else "save")
    timer.stop()
    user.wait(ended.is_set)
    assert (user.project, user.window.filing.origin) == (project, None)
