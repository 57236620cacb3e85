"""Export and print from the window. Each asks where to, shows progress, and says why if it fails.

The `export` functions give the path written, or None where the user cancelled or has been told of a failure.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from lotwise.core.description import Table
from lotwise.core.errors import Cancelled, UserError
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import N_, _
from lotwise.exporting import calendar_file, writing
from lotwise.exporting.contents import contents
from lotwise.exporting.pages import Document, document
from lotwise.exporting.report import Report
from lotwise.gui.exporting.printing import draw, write_pdf
from lotwise.gui.widgets import file_dialogs, labels
from lotwise.gui.widgets.waiting import Waiting

_Writer = Callable[[Path, Progress], Document | None]

_KINDS = {
    ".xlsx": N_("Excel workbook"),
    ".csv": N_("CSV file"),
    ".pdf": N_("PDF document"),
    ".ics": N_("Calendar file"),
    ".zip": N_("A workbook for each supplier"),
}


def export(parent: QWidget | None, report: Report, suffix: str, *others: str) -> Path | None:
    # An imported scenario is named after its file, which must not be proposed.
    name = _("Plan, {name}").format(name=report.title)
    return export_as(parent, _("Export"), name, [suffix, *others], partial(_write_report, report))


def export_order_lists(parent: QWidget | None, report: Report) -> Path | None:
    name = _("Order lists, {name}").format(name=report.title)
    writer = partial(writing.write_order_lists, report)
    return export_as(parent, _("Export order lists"), name, writing.ORDER_LIST_SUFFIXES, writer)


def export_item_table(parent: QWidget | None, report: Report) -> Path | None:
    name = _("Items, {name}").format(name=report.title)
    writer = partial(writing.write_item_table, report)
    return export_as(parent, _("Export item table"), name, writing.TABLE_SUFFIXES, writer)


def export_calendar(parent: QWidget | None, report: Report) -> Path | None:
    if not all(entry.scenario.inputs.get("start_date") for entry in report.entries):
        labels.tell(parent, _("Enter a start date, so that the orders have dates."))
        return None

    def writer(path: Path, progress: Progress) -> None:
        calendar_file.write_calendar(report, path, progress)

    name = _("Orders, {name}").format(name=report.title)
    return export_as(parent, _("Export calendar"), name, [calendar_file.SUFFIX], writer)


def export_table(parent: QWidget | None, table: Table, name: str) -> Path | None:
    return export_as(parent, _("Export table"), name, writing.TABLE_SUFFIXES, partial(writing.write_tables, [table]))


def print_report(parent: QWidget | None, report: Report) -> Path | None:
    """The path is that of the file, where the user chose to print to one."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    # With no printer, only Linux's dialog opens.
    if sys.platform != "linux" and printer.outputFormat() is not QPrinter.OutputFormat.NativeFormat:
        wanted = labels.ask(parent, _("This computer has no printer set up."), [_("Save as PDF…")]) == 0
        return export(parent, report, ".pdf") if wanted else None
    printer.setDocName(report.title)
    printer.setFullPage(True)
    pages = None
    with _waiting(parent, _("Printing…")) as waiting:
        pages = waiting.run(partial(_document, report))
    if pages and _choose_printer(parent, printer):
        with _waiting(parent, _("Printing…")) as waiting:
            return _print(pages, printer, waiting)
    return None


def write(report: Report, path: Path) -> Path:
    """With no dialog and no worker. Raises `UserError`."""
    if pages := _write_report(report, path, no_progress):
        write_pdf(pages, path)
    return path


def export_as(parent: QWidget | None, title: str, name: str, suffixes: Sequence[str], writer: _Writer) -> Path | None:
    """`name` is the file name to propose."""
    if path := file_dialogs.ask_save_path(parent, title, name, {_(_KINDS[suffix]): [suffix] for suffix in suffixes}):
        with _waiting(parent, _("Exporting…")) as waiting:
            if pages := waiting.run(partial(writer, path)):
                write_pdf(pages, path, waiting.progress)
            return path
    return None


def _write_report(report: Report, path: Path, progress: Progress) -> Document | None:
    if writing.suffix_of(path, writing.REPORT_SUFFIXES) == ".pdf":
        return _document(report, progress)
    writing.write_contents(contents(report, portion(progress, 0, 0.3)), path, portion(progress, 0.3, 1))
    return None


def _document(report: Report, progress: Progress) -> Document:
    return document(contents(report, portion(progress, 0, 0.8), on_paper=True), portion(progress, 0.8, 1))


def _choose_printer(parent: QWidget | None, printer: QPrinter) -> bool:
    dialog = QPrintDialog(printer, parent)
    accepted = dialog.exec()
    dialog.deleteLater()
    # Windows' "Print to file" gives this in place of a name.
    if accepted and printer.outputFileName() == "FILE:":
        name = _("Plan, {name}").format(name=printer.docName())
        if not (path := file_dialogs.ask_save_path(parent, _("Print"), name, {_(_KINDS[".pdf"]): [".pdf"]})):
            return False
        printer.setOutputFileName(str(path))
    return bool(accepted)


def _print(pages: Document, printer: QPrinter, waiting: Waiting) -> Path | None:
    if name := printer.outputFileName():
        # macOS opens its preview of the file as soon as events are next handled, which showing progress does.
        write_pdf(pages, Path(name), no_progress if sys.platform == "darwin" else waiting.progress, like=printer)
        return Path(name)

    def progress(share: float) -> None:
        try:
            waiting.progress(share)
        except Cancelled:
            # Else the pages drawn so far would be printed.
            printer.abort()
            raise

    draw(pages, printer, progress)
    if printer.printerState() is QPrinter.PrinterState.Error:
        raise UserError(_("The printer reported an error."))
    return None


@contextmanager
def _waiting(parent: QWidget | None, label: str) -> Iterator[Waiting]:
    waiting = Waiting(parent, label)
    try:
        try:
            yield waiting
        finally:
            waiting.hide()
            waiting.deleteLater()
    except UserError as error:
        labels.tell(parent, str(error))
    except Cancelled:
        pass
