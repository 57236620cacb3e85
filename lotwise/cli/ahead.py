"""`lotwise ahead`."""

from argparse import ArgumentParser, Namespace
from datetime import date
from pathlib import Path
from typing import Any

from lotwise.analysis.scenarios import solve_scenario
from lotwise.buying.ahead import MOST_MONTHS, USUAL_MONTHS, look_ahead
from lotwise.buying.presenting.ahead import output
from lotwise.cli.solve import entry_of, print_entries
from lotwise.core.errors import InputError, UserError
from lotwise.solvers.multi_item import MODEL
from lotwise.storage import project_file
from lotwise.storage.project import Scenario


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path)
    parser.add_argument("--scenario", metavar="NAME", help="only the scenario of this name")
    parser.add_argument("--months", type=int, default=USUAL_MONTHS, metavar="NUMBER", help="from that of the count")


def run(arguments: Namespace) -> int:
    if not 1 <= arguments.months <= MOST_MONTHS:
        raise UserError(f"--months must be from 1 to {MOST_MONTHS}.")
    project = project_file.load(arguments.project).only(arguments.scenario)

    def followed(scenario: Scenario) -> dict[str, Any]:
        if scenario.model != MODEL.key:
            raise InputError.at((), f"Only {MODEL.key} scenarios can be followed ahead.")
        answer = solve_scenario(scenario.model, scenario.inputs)
        ahead = look_ahead(answer.result.shown(answer.inputs).today, date.today(), arguments.months)
        return {"result": output(ahead), "warnings": answer.warnings(project.currency)}

    return print_entries([entry_of(scenario, followed) for scenario in project.scenarios])
