"""`lotwise export`."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import get_args

from lotwise.core.errors import InputError, UserError
from lotwise.core.text import _
from lotwise.programs import Part, export, items_report, load

_FAILURES_TOLD = 10


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help=".xlsx, .csv, .pdf or .ics")
    parser.add_argument("--scenario", metavar="NAME", help="export only the scenario of this name")
    part = parser.add_mutually_exclusive_group()
    part.add_argument("--orders", action="store_true", help="write today's purchase orders: .pdf, .xlsx or .csv")
    part.add_argument("--order-lines", action="store_true", help="write them as one row for each line: .csv")
    part.add_argument("--order-lists", action="store_true", help="write a list for each supplier: .xlsx, .zip or .pdf")
    part.add_argument("--items", action="store_true", help="write the item table, to import again: .xlsx or .csv")
    parser.add_argument("--supplier", metavar="NAME", help="with --orders: only this supplier's order")


def run(arguments: Namespace) -> int:
    path: Path = arguments.output
    project = load(arguments.project).only(arguments.scenario)
    if path.exists() and path.samefile(arguments.project):
        raise UserError(_("The export would replace the project. Give it another name."))
    supplier = getattr(arguments, "supplier", None)
    part: Part = next((each for each in get_args(Part) if getattr(arguments, each, False)), "report")
    if supplier is not None and part not in ("orders", "order_lines"):
        raise UserError(_("--supplier goes with --orders."))
    try:
        failures = export(project, path, part, supplier=supplier)
    except InputError as error:
        if part in ("report", "items"):
            raise
        failures = [(items_report(project).only_entry().scenario.name, str(error))]
    _tell(failures)
    return int(bool(failures))


def _tell(failures: list[tuple[str, str]]) -> None:
    for name, reason in failures[:_FAILURES_TOLD]:
        print("lotwise:", " ".join(f"{name}: {reason}".splitlines()), file=sys.stderr)
    if len(failures) > _FAILURES_TOLD:
        print("lotwise:", _("More scenarios have no answer; the file says why."), file=sys.stderr)
