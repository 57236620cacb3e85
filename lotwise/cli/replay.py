"""`lotwise replay`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from lotwise.analysis.scenarios import solve_scenario
from lotwise.buying.replay import presenting
from lotwise.cli.solve import entry_of, print_entries
from lotwise.core.errors import InputError
from lotwise.solvers.multi_item import MODEL, replaying
from lotwise.storage import project_file
from lotwise.storage.project import Scenario


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path)
    parser.add_argument("--scenario", metavar="NAME", help="replay only the scenario of this name")


def run(arguments: Namespace) -> int:
    project = project_file.load(arguments.project).only(arguments.scenario)
    return print_entries([entry_of(scenario, _replayed) for scenario in project.scenarios])


def _replayed(scenario: Scenario) -> dict[str, Any]:
    if scenario.model != MODEL.key:
        raise InputError.at((), f"Only {MODEL.key} scenarios can be replayed.")
    found = replaying.replay(solve_scenario(scenario.model, scenario.inputs).inputs)
    return {"result": presenting.output(found), "warnings": presenting.warnings(found)}
