"""`lotwise export`."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from lotwise.core.errors import InputError, UserError
from lotwise.core.text import _
from lotwise.exporting import calendar_file, writing
from lotwise.exporting.contents import contents
from lotwise.exporting.inputs import has_items
from lotwise.exporting.pages import Document
from lotwise.exporting.purchase_orders import purchase_orders
from lotwise.exporting.report import Report
from lotwise.storage import project_file
from lotwise.storage.project import Project

_FAILURES_TOLD = 10


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help=".xlsx, .csv, .pdf or .ics")
    parser.add_argument("--scenario", metavar="NAME", help="export only the scenario of this name")
    part = parser.add_mutually_exclusive_group()
    part.add_argument("--orders", action="store_true", help="write today's purchase orders: .pdf, .xlsx or .csv")
    part.add_argument("--order-lists", action="store_true", help="write a list for each supplier: .xlsx, .zip or .pdf")
    part.add_argument("--items", action="store_true", help="write the item table, to import again: .xlsx or .csv")
    parser.add_argument("--supplier", metavar="NAME", help="with --orders: only this supplier's order")


def run(arguments: Namespace) -> int:
    path: Path = arguments.output
    project = project_file.load(arguments.project).only(arguments.scenario)
    if path.exists() and path.samefile(arguments.project):
        raise UserError(_("The export would replace the project. Give it another name."))
    supplier = getattr(arguments, "supplier", None)
    wants_orders = getattr(arguments, "orders", False)
    if supplier is not None and not wants_orders:
        raise UserError(_("--supplier goes with --orders."))
    failures: list[tuple[str, str]] = []
    pages = None
    if arguments.items:
        writing.write_item_table(_of_items(project), path)
    elif wants_orders or arguments.order_lists:
        report = _of_items(project)
        try:
            pages = _write_orders(report, path, supplier) if wants_orders else writing.write_order_lists(report, path)
        except InputError as error:
            failures = [(report.only_entry().scenario.name, str(error))]
    elif writing.suffix_of(path, (*writing.REPORT_SUFFIXES, calendar_file.SUFFIX)) == calendar_file.SUFFIX:
        failures = calendar_file.write_calendar(Report.of(project), path)
    else:
        solved = contents(Report.of(project), on_paper=path.suffix.lower() == ".pdf")
        pages = writing.write_contents(solved, path)
        failures = [failure for chapter in solved.chapters for failure in chapter.failures]
    if pages:
        _write_pdf(pages, path)
    _tell(failures)
    return int(bool(failures))


def _write_orders(report: Report, path: Path, supplier: str | None) -> Document | None:
    writing.suffix_of(path, writing.REPORT_SUFFIXES)
    orders = purchase_orders(report.project, report.only_answer(), None if supplier is None else [supplier])
    return writing.write_purchase_orders(orders, path)


def _of_items(project: Project) -> Report:
    scenarios = tuple(scenario for scenario in project.scenarios if has_items(scenario.model))
    if not scenarios:
        raise UserError(_("This export needs a scenario of many items."))
    if len(scenarios) > 1:
        raise UserError(_("Several scenarios have items. Choose one with --scenario."))
    return Report.of(replace(project, scenarios=scenarios))


def _write_pdf(pages: Document, path: Path) -> None:
    try:
        from PySide6.QtGui import QFontDatabase
        from PySide6.QtWidgets import QApplication

        from lotwise.gui.exporting.printing import write_pdf
    except ImportError as error:
        raise UserError(_("A PDF is drawn with Qt, which could not be loaded: {cause}.").format(cause=error)) from error
    # Only Linux needs a display for its own platform, and elsewhere the offscreen one finds no fonts.
    if not QApplication.instance():
        QApplication(["lotwise", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])
    if not QFontDatabase.families():
        raise UserError(_("A PDF needs a font, and this machine has none. Install one, such as DejaVu Sans."))
    write_pdf(pages, path)


def _tell(failures: list[tuple[str, str]]) -> None:
    for name, reason in failures[:_FAILURES_TOLD]:
        print("lotwise:", " ".join(f"{name}: {reason}".splitlines()), file=sys.stderr)
    if len(failures) > _FAILURES_TOLD:
        print("lotwise:", _("More scenarios have no answer; the file says why."), file=sys.stderr)
