"""What `import lotwise` offers. A bad input or file raises `UserError`, whose text names the cause."""

import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal, get_args

from lotwise.analysis.scenarios import solve_scenario
from lotwise.core.errors import Cancelled as Cancelled
from lotwise.core.errors import InputError as InputError
from lotwise.core.errors import UserError as UserError
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.exporting import calendar_file, order_files, writing
from lotwise.exporting.contents import contents
from lotwise.exporting.inputs import has_items
from lotwise.exporting.pages import Document, document
from lotwise.exporting.purchase_orders import purchase_orders
from lotwise.exporting.report import Report
from lotwise.solvers.answer import Answer
from lotwise.solvers.model import Raw
from lotwise.storage import project_file
from lotwise.storage.files import FileError as FileError
from lotwise.storage.project import Project as Project
from lotwise.storage.project import Scenario as Scenario

Part = Literal["report", "orders", "order_lines", "order_lists", "items"]


def load(path: str | Path) -> Project:
    """Open a project file. Faults in a scenario's inputs show when it is solved."""
    return project_file.load(Path(path))


def save(project: Project | Scenario, path: str | Path) -> None:
    """Write a project file. If that fails, a file that was there stays as it was."""
    project_file.save(_as_project(project), Path(path))


def solve(
    scenario: Scenario | str, inputs: Raw | None = None, *, progress: Progress = no_progress, last: Answer | None = None
) -> Answer:
    """Solve a scenario, or a model's key with its `inputs`. Raises `InputError`.

    `progress` is called with the share done, and may raise `Cancelled`. What still holds of `last` is used again.
    """
    if isinstance(scenario, Scenario) and inputs is None:
        return solve_scenario(scenario.model, scenario.inputs, progress, last)
    if isinstance(scenario, str) and inputs is not None:
        return solve_scenario(scenario, inputs, progress, last)
    raise TypeError("solve() takes one Scenario, or a model's key and its inputs")


def import_tables(
    *paths: str | Path,
    into: Scenario | None = None,
    values: Mapping[str, str | float] | None = None,
    answers: Mapping[str, str] | None = None,
) -> tuple[Scenario, list[str]]:
    """A scenario of many items from these files, or `into` brought up to date, and the notes on the reading.

    `values` hold for all items, such as {"holding_rate": "20%"}. Where a file leaves a question open, the `UserError`
    names the key and the choices for `answers`.
    """
    from lotwise.importing.unattended import imported

    if not paths:
        raise TypeError("import_tables() needs at least one file")
    return imported(list(map(Path, paths)), into, values or {}, answers or {})


def export(
    project: Project | Scenario, path: str | Path, part: Part = "report", *, supplier: str | None = None
) -> list[tuple[str, str]]:
    """Solve, and write the kind of file that `path` ends in. `supplier` picks one of the purchase `orders`.

    Gives the name and the reason of each scenario that a report has no answer for. Other parts raise `InputError`.
    """
    project, path = _as_project(project), Path(path)
    if part not in get_args(Part):
        raise ValueError(f"part must be one of {', '.join(get_args(Part))}")
    if supplier is not None and part not in ("orders", "order_lines"):
        raise ValueError('supplier goes with part="orders"')
    if part == "report":
        return _export_report(Report.of(project), path)
    report = items_report(project)
    if part == "items":
        writing.write_item_table(report, path)
    elif part == "order_lists":
        draw(writing.write_order_lists(report, path), path)
    else:
        writing.suffix_of(path, writing.REPORT_SUFFIXES if part == "orders" else (".csv",))
        orders = purchase_orders(project, report.only_answer(), None if supplier is None else [supplier])
        if part == "orders":
            draw(writing.write_purchase_orders(orders, path), path)
        else:
            order_files.write_flat(orders, path, no_progress)
    return []


def items_report(project: Project) -> Report:
    scenarios = tuple(scenario for scenario in project.scenarios if has_items(scenario.model))
    if not scenarios:
        raise UserError(_("This export needs a scenario of many items."))
    if len(scenarios) > 1:
        raise UserError(_("Several scenarios have items. Choose one with --scenario, or in Python with only(name)."))
    return Report.of(replace(project, scenarios=scenarios))


def draw(pages: Document | None, path: Path) -> None:
    """As a PDF, with no window."""
    if pages is None:
        return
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


def _export_report(report: Report, path: Path) -> list[tuple[str, str]]:
    suffix = writing.suffix_of(path, (*writing.REPORT_SUFFIXES, calendar_file.SUFFIX))
    if suffix == calendar_file.SUFFIX:
        return calendar_file.write_calendar(report, path)
    solved = contents(report, on_paper=suffix == ".pdf")
    if suffix == ".pdf":
        draw(document(solved, no_progress), path)
    else:
        writing.write_contents(solved, path)
    return [failure for chapter in solved.chapters for failure in chapter.failures]


def _as_project(given: object) -> Project:
    if isinstance(given, Scenario):
        return Project((given,))
    if isinstance(given, Project):
        return given
    raise TypeError(f"a Project or a Scenario is needed, not {type(given).__name__}")
