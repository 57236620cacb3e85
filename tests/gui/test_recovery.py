import subprocess
import sys
from pathlib import Path

import pytest

from lotwise.bundled.examples import starter_project
from lotwise.gui.autosave import abandoned
from lotwise.gui.greeting import greet
from lotwise.gui.main_window import MainWindow
from lotwise.solvers import MODEL_KEYS
from lotwise.storage import project_file
from tests.gui.driving import type_over

EDIT_AND_WAIT = """
import sys
from pathlib import Path
from PySide6.QtTest import QTest
from lotwise.gui import application
from lotwise.gui.form.rows import Row
from lotwise.gui.main_window import MainWindow

app = application.prepare()
for text in sys.argv[2:]:
    window = MainWindow()
    window.show()
    window.filing.open(Path(sys.argv[1]))
    edit = window.open_tab("falling_price").findChild(Row, "order_cost").edit
    edit.selectAll()
    QTest.keyClicks(edit, text)
app.exec()
"""


def kept(home):
    return list((home / "recovery").glob("[!.]*.lotwise"))


def order_cost(project):
    return project.of_model("falling_price")[0].inputs["order_cost"]


def test_edits_in_two_windows_are_recovered_after_the_process_is_killed(user, own_home, tmp_path):
    path = tmp_path / "plan.lotwise"
    project_file.save(starter_project(), path)
    command = [sys.executable, "-c", EDIT_AND_WAIT, str(path), "4321", "8765"]
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], stderr=subprocess.DEVNULL) as other:
        try:
            user.wait(lambda: len(kept(own_home)) == 2)
            assert list(abandoned()) == []
        finally:
            other.kill()
    with user.answering("Recover", "Recover") as said:
        greet(user.window)
    assert "plan.lotwise" in said[0]
    assert {order_cost(window.document.project) for window in MainWindow.shown} == {4321, 8765}
    assert all(window.isWindowModified() and window.tabs.key == "falling_price" for window in MainWindow.shown)
    assert len(kept(own_home)) == 2
    user.menu("save")
    assert project_file.load(path) == user.project
    assert len(kept(own_home)) == 1


def test_edits_on_every_tab_are_kept_aside_until_they_are_saved(user, own_home, tmp_path):
    for model in MODEL_KEYS:
        user.go_to(model)
        user.change_demand("777")
    user.wait(lambda: any(project_file.load(path).scenarios == user.project.scenarios for path in kept(own_home)))
    user.will_pick(tmp_path / "plan.lotwise")
    user.press("Ctrl+S")
    assert kept(own_home) == []


def test_closing_without_saving_leaves_nothing_to_recover(user, own_home):
    user.go_to("falling_price")
    type_over(user.row("order_cost").edit, "5")
    user.wait(lambda: kept(own_home))
    with user.answering("Don't save"):
        user.window.close()
    assert list((own_home / "recovery").iterdir()) == []


@pytest.mark.parametrize(("answer", "left"), [("Decide later", 1), ("Discard", 0)])
def test_only_discarding_removes_what_a_crash_left(user, own_home, answer, left):
    (own_home / "recovery").mkdir()
    project_file.save(starter_project(), own_home / "recovery" / "old.lotwise")
    with user.answering(answer, lambda welcome: welcome.reject()):
        greet(user.window)
    assert len(kept(own_home)) == left
