import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QLabel, QLineEdit, QToolTip

from lotwise import __version__
from lotwise.core import text
from lotwise.gui.dialogs.about import About
from lotwise.gui.dialogs.manual import Manual
from lotwise.gui.greeting import greet
from lotwise.gui.main_window import MainWindow
from lotwise.gui.widgets.labels import is_dark
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.storage import project_file
from tests.gui.driving import click, every_tab, type_over


def speak(user, language):
    tabs = user.window.tabs
    user.menu(f"language:{language}")
    user.wait(lambda: user.window.tabs is not tabs and user.tab.isVisible())
    return user.settle()


def test_a_first_start_asks_for_the_situation_once(user):
    with user.answering(lambda welcome: click(welcome.buttons["falling_price"])):
        greet(user.window)
    assert user.window.tabs.key == "falling_price"
    greet(user.window)
    assert QApplication.activeModalWidget() is None


@every_tab
@pytest.mark.parametrize("language", ["en", "id"])
def test_f1_opens_the_planners_page_in_the_windows_language(user, model, language):
    user.go_to(model)
    user.menu(f"language:{language}")
    user.wait(lambda: text.language() == language and user.tab.isVisible())
    user.press("F1")
    assert user.window.findChild(Manual).browser.toPlainText().startswith(text._(load_model(model).title))


def test_about_names_the_version_the_papers_and_the_log(user, own_home):
    user.menu("about")
    text = " ".join(label.text() for label in user.window.findChild(About).findChildren(QLabel))
    assert all(part in text for part in (__version__, str(own_home), *(load_model(key).source for key in MODEL_KEYS)))


@every_tab
def test_indonesian_changes_the_words_and_not_the_project(user, model):
    user.go_to(model)
    english = user.change_demand("777.5")
    saved, output = project_file.dumps(user.project), user.tab.live.answer.output()
    assert speak(user, "id") not in (english, "")
    assert user.window.tabs.key == model
    user.change_demand("777,5")
    assert project_file.dumps(user.project) == saved
    assert user.tab.live.answer.output() == output
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    assert box.buttons()[0].text() == "Batal"
    assert speak(user, "en") == english


@every_tab
@pytest.mark.parametrize("language", ["en", "id"])
def test_every_view_fits_a_small_screen(user, model, language):
    speak(user, language)
    user.go_to(model)
    for view in user.tab.views.keys:
        user.view(view)
        QApplication.processEvents()
        assert user.window.size().toTuple() == (1280, 720), view


@every_tab
def test_the_dark_theme_reaches_texts_and_plots(user, model):
    tab = user.go_to(model)
    user.menu("theme:dark")
    QApplication.processEvents()
    picture = tab.exhibits.plot_view.grab().toImage()
    assert is_dark(user.window.palette())
    assert picture.pixelColor(4, picture.height() - 4).lightness() < 80
    assert tab.panel.saving.palette().windowText().color().lightness() > 128


def test_size_tab_and_splitters_are_remembered(user):
    user.window.resize(790, 700)
    tab = user.go_to("demand_trend")
    user.wait(lambda: all(tab.exhibits.sizes()))
    handle = tab.exhibits.handle(1)
    before = tab.exhibits.sizes()
    QTest.mousePress(handle, Qt.MouseButton.LeftButton)
    QTest.mouseMove(handle, handle.rect().center() + QPoint(0, 50))
    QTest.mouseRelease(handle, Qt.MouseButton.LeftButton)
    height, sizes = user.window.height(), tab.exhibits.sizes()
    assert sizes[0] > before[0] + 30
    user.window.close()
    user.window = MainWindow()
    user.window.show()
    user.settle()
    user.wait(lambda: all(user.tab.exhibits.sizes()))
    assert (user.window.tabs.key, user.window.height()) == ("demand_trend", height)
    assert user.tab.exhibits.sizes()[0] / sum(user.tab.exhibits.sizes()) == pytest.approx(
        sizes[0] / sum(sizes), abs=0.02
    )


def test_the_currency_is_a_plain_label_everywhere(user):
    user.go_to("pallet_production")

    def fill(dialog):
        type_over(dialog.findChildren(QLineEdit)[1], "<i>")
        dialog.accept()

    with user.answering(fill):
        user.menu("details")
    user.settle()
    assert "<i>" in user.tab.panel.saving.text()
    labels = [label for label in user.tab.findChildren(QLabel) if "<i>" in label.text()]
    assert len(labels) > 2
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}


def test_the_start_loads_one_model_and_no_scipy():
    script = (
        "import sys; from lotwise.gui import application as a; kept = a.prepare(), a.MainWindow(); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=Path(__file__).parents[2], text=True).split()
    assert [key for key in MODEL_KEYS if f"lotwise.solvers.{key}" in loaded] == [MODEL_KEYS[0]]
    assert {"scipy", "pyqtgraph", "xlsxwriter"}.isdisjoint(loaded)


def test_pointing_at_a_tab_tells_its_situation(user):
    bar = user.window.tabs.tabBar()
    spot = bar.tabRect(2).center()
    QApplication.sendEvent(bar, QHelpEvent(QEvent.Type.ToolTip, spot, bar.mapToGlobal(spot)))
    assert load_model(MODEL_KEYS[2]).situation in QToolTip.text()
    QToolTip.hideText()
