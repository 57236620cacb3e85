"""What Windows and macOS do differently, with their side simulated."""

import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QLocale, QTimer
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QApplication, QFileDialog

from lotwise.cli import main
from lotwise.core.description import Column, Table
from lotwise.gui import exporting
from lotwise.gui.language import apply_language
from lotwise.gui.settings import settings
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.widgets import labels
from tests.exporting.exported import pallets, pdf_pages, report_of

TABLE = Table("", "T", (Column("A", [1250.125]), Column("B", [0.5])))


@pytest.fixture
def saved_as(monkeypatch, tmp_path):
    def will_pick(name):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_arguments: (name and str(tmp_path / name), ""))
        return tmp_path / name

    return will_pick


def be_in(monkeypatch, region, language, list_separator=""):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale(region))
    registry = SimpleNamespace(
        HKEY_CURRENT_USER=1, OpenKey=lambda *_where: nullcontext(), QueryValueEx=lambda *_what: (list_separator, 1)
    )
    settings().setValue("language", language)
    with monkeypatch.context() as windows:
        windows.setattr("lotwise.gui.language.sys", SimpleNamespace(platform="win32"))
        windows.setitem(sys.modules, "winreg", registry)
        apply_language()


@pytest.mark.parametrize(
    ("region", "language", "separator", "line"),
    [
        ("id_ID", "en", ";", "1250,125;0,5"),
        ("en_US", "id", ",", "1250.125,0.5"),
        ("de_CH", "en", ";", "1250.125;0.5"),
        ("de_DE", "en", ",", "1250,125;0,5"),
    ],
)
def test_the_clipboard_and_csv_follow_the_region(region, language, separator, line, monkeypatch, saved_as, qtbot):
    be_in(monkeypatch, region, language, separator)
    qtbot.addWidget(table := ResultTable())
    table.show_table(TABLE)
    table.view.copy_all()
    assert QApplication.clipboard().text().splitlines()[1].split("\t") == [line[:8], line[9:]]
    saved_as("t.csv")
    assert exporting.export_table(None, TABLE, "T").read_text("utf-8-sig").splitlines()[1] == line


def printing_on(monkeypatch, platform, dialog=None):
    """With a printer where a `dialog` is given."""
    formats = QPrinter.OutputFormat
    monkeypatch.setattr(exporting, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(QPrinter, "outputFormat", lambda _self: formats.NativeFormat if dialog else formats.PdfFormat)
    monkeypatch.setattr(QPrintDialog, "exec", dialog or (lambda _self: 0))


@pytest.mark.parametrize("name", ["printed.pdf", ""])
def test_print_to_file_on_windows_asks_for_a_name(name, monkeypatch, saved_as, tmp_path):
    monkeypatch.chdir(tmp_path)
    printing_on(monkeypatch, "win32", lambda dialog: dialog.printer().setOutputFileName("FILE:") or 1)
    saved_as(name)
    exporting.print_report(None, report_of(pallets()))
    assert [path.name for path in tmp_path.iterdir() if pdf_pages(path)] == ([name] if name else [])


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_with_no_printer_a_pdf_is_offered(platform, monkeypatch, saved_as):
    asked, path = [], saved_as("plan.pdf")
    printing_on(monkeypatch, platform)
    monkeypatch.setattr(labels, "ask", lambda _parent, question, _answers: asked.append(question) or 0)
    assert exporting.print_report(None, report_of(pallets())) == path
    assert asked == ["This computer has no printer set up."]


def test_the_file_is_whole_when_macos_opens_its_preview(monkeypatch, tmp_path, qtbot):
    path, seen = tmp_path / "preview.pdf", []

    def open_in_preview(dialog):
        dialog.printer().setOutputFileName(str(path))
        QTimer.singleShot(0, lambda: seen.append(path.exists()))
        return 1

    printing_on(monkeypatch, "darwin", open_in_preview)
    exporting.print_report(None, report_of(pallets()))
    qtbot.waitUntil(lambda: bool(seen))
    assert seen == [True]


MACOS_START = """
import sys
from PySide6.QtGui import QFileOpenEvent
from lotwise.gui import application
from lotwise.gui.main_window import MainWindow

app = application.prepare()
MainWindow.open_file = lambda _window, path: print(path)
window = MainWindow()
# Qt's Cocoa plugin passes on what the system sends, less the arguments that it knows.
for name in (*sys.argv[1:], "clicked.lotwise"):
    if name not in app.arguments():
        app.sendEvent(app, QFileOpenEvent(name))
"""


def test_macos_does_not_open_the_arguments_as_files():
    command = [sys.executable, "-c", MACOS_START, "self-test"]
    assert subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True).split() == ["clicked.lotwise"]


@pytest.mark.parametrize(
    ("words", "status", "told"),
    [
        (["gone.lotwise"], 2, "Cannot read gone.lotwise"),
        (["--sideways"], 2, "--sideways"),
        (["--version"], 0, "Lotwise "),
    ],
)
def test_the_windowed_program_says_why_it_ends(words, status, told, user, monkeypatch):
    with user.answering("OK") as said, monkeypatch.context() as windowed:
        windowed.setattr(sys, "stdout", None)
        windowed.setattr(sys, "stderr", None)
        assert main(words) == status
    assert told in said[0]
