import threading
import time

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPageRanges, QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QPushButton

from lotwise.core.description import Column, Table
from lotwise.core.errors import Cancelled
from lotwise.core.progress import no_progress
from lotwise.exporting.contents import contents
from lotwise.exporting.pages import document
from lotwise.gui import exporting
from lotwise.gui.exporting import printing
from lotwise.gui.jobs import finish_all_jobs
from lotwise.gui.settings import settings
from lotwise.gui.widgets import labels, waiting
from tests.exporting.exported import csv_rows, pallets, pdf_pages, report_of, sheets, shop


@pytest.fixture
def pick(monkeypatch, tmp_path):
    def will_pick(name):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_arguments: (name and str(tmp_path / name), ""))
        return tmp_path / name

    return will_pick


@pytest.fixture
def told(monkeypatch):
    messages = []
    monkeypatch.setattr(labels, "tell", lambda _parent, message: messages.append(message))
    return messages


@pytest.fixture
def impatient(monkeypatch):
    """Clicks Cancel as soon as it shows."""

    def cancel():
        if dialog := QApplication.activeModalWidget():
            QTest.mouseClick(dialog.findChild(QPushButton), Qt.MouseButton.LeftButton)

    monkeypatch.setattr(waiting, "_PATIENCE", 0)
    timer = QTimer(interval=1)
    timer.timeout.connect(cancel)
    timer.start()
    yield
    timer.stop()


@pytest.mark.parametrize(("suffix", "read"), [(".xlsx", sheets), (".csv", csv_rows), (".pdf", pdf_pages)])
def test_the_menu_exports_what_the_tab_shows(user, suffix, read, tmp_path):
    user.go_to("pallet_production")
    user.enter("demand", "12345")
    user.will_pick(tmp_path / "plan")
    user.menu(suffix[1:])
    assert "12345" in str(read(tmp_path / f"plan{suffix}")).replace(",", "")


def test_order_lists_print_a_supplier_to_a_page(pick):
    path = pick("lists.pdf")
    assert exporting.export_order_lists(None, report_of(shop(["Rice", "Tea"]))) == path
    assert [(page[:5], "Rice" in page, "Tea" in page) for page in pdf_pages(path)] == [
        ("North", True, False),
        ("South", False, True),
    ]


def test_an_item_table_and_any_table_export_alone(pick):
    pick("items.csv")
    assert [row[0] for row in csv_rows(exporting.export_item_table(None, report_of(shop("AB"))))] == ["Item", "A", "B"]
    pick("table.xlsx")
    assert sheets(exporting.export_table(None, Table("", "T", (Column("A", [1]),)), "T")) == {"T": [["A"], [1]]}


@pytest.mark.parametrize("suffix", [".xlsx", ".pdf"])
def test_a_failure_is_told(suffix, pick, told):
    pick(f"gone/a{suffix}")
    assert exporting.export(None, report_of(pallets()), suffix) is None
    assert told == [f"Cannot write a{suffix}: there is no such file or folder."]


def test_neither_the_imported_file_nor_any_other_is_proposed(monkeypatch, tmp_path):
    proposed = []
    settings().setValue("folder", str(tmp_path))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *shown: proposed.append(shown[2]) or (shown[2], ""))
    for _time in range(2):
        exporting.export(None, report_of(pallets("stock")), ".xlsx")
    assert proposed == [str(tmp_path / name) for name in ("Plan, stock.xlsx", "Plan, stock 2.xlsx")]


def test_declining_the_dialog_writes_nothing(pick, told, tmp_path):
    pick("")
    assert (exporting.export(None, report_of(pallets()), ".csv"), told, list(tmp_path.iterdir())) == (None, [], [])


def endless(progress):
    for _turn in range(6000):
        progress(0.5)
        time.sleep(0.005)


def test_a_long_export_runs_on_a_worker_and_can_be_cancelled(pick, told, impatient, monkeypatch):
    threads = []

    def slow(_report, progress, **_options):
        threads.append(threading.current_thread())
        endless(progress)

    monkeypatch.setattr(exporting, "contents", slow)
    path = pick("a.xlsx")
    assert exporting.export(None, report_of(pallets()), ".xlsx") is None
    finish_all_jobs()
    assert (told, path.exists(), threading.main_thread() in threads) == ([], False, False)


def test_drawing_the_pages_can_be_cancelled_too(impatient, tmp_path):
    dialog, path = waiting.Waiting(None, ""), tmp_path / "a.pdf"
    pages = document(contents(report_of(pallets())), no_progress)
    with pytest.raises(Cancelled):
        printing.write_pdf(pages, path, lambda share: share > 0.5 and endless(dialog.progress))
    dialog.deleteLater()
    assert not list(tmp_path.iterdir())


def test_a_printer_gets_the_same_pages(tmp_path):
    printer, report = QPrinter(QPrinter.PrinterMode.HighResolution), report_of(pallets())
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    printer.setFullPage(True)
    printing.draw(document(contents(report), no_progress), printer)
    assert pdf_pages(tmp_path / "printed.pdf") == pdf_pages(exporting.write(report, tmp_path / "exported.pdf"))


@pytest.mark.parametrize("pages", ["", "2"])
def test_print_gives_the_pages_of_the_pdf(pages, monkeypatch, tmp_path):
    def to_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        dialog.printer().setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        dialog.printer().setPageRanges(QPageRanges.fromString(pages))
        return 1

    # Or else, on a Windows with no printer, a PDF is offered instead.
    monkeypatch.setattr(QPrinter, "outputFormat", lambda _self: QPrinter.OutputFormat.NativeFormat)
    monkeypatch.setattr(QPrintDialog, "exec", to_file)
    report = report_of(pallets())
    wanted = pdf_pages(exporting.write(report, tmp_path / "exported.pdf"))
    assert pdf_pages(exporting.print_report(None, report)) == (wanted[1:2] if pages else wanted)
