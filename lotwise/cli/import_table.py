"""`lotwise import`."""

import json
import re
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from lotwise.cli import mapping_flags, several_tables, table_options
from lotwise.core.errors import UserError
from lotwise.importing.mapping import Choices, header_score
from lotwise.importing.sales.shapes import LIST
from lotwise.importing.scenarios import convert, first_choices
from lotwise.importing.targets import tables_of
from lotwise.importing.updating.tables import MODEL_KEY, remembering
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.storage import project_file
from lotwise.storage.project import Project, Scenario
from lotwise.tables.findings import quoted
from lotwise.tables.grid import Grid, find_grid
from lotwise.tables.sheets import Sheet, read_sheets

_Read = tuple[list[Scenario], list[str], int]
"""The scenarios, what to tell of them, and the exit status."""


def configure(parser: ArgumentParser) -> None:
    table_options.add_table_options(parser, MODEL_KEYS, model_needed=False)
    parser.add_argument("-o", "--output", type=Path, metavar="PROJECT", help="save the project instead of printing it")
    mapping_flags.add_flags(parser)
    several_tables.add_flags(parser)


def run(arguments: Namespace) -> int:
    # A program may pass only the arguments that it knows of.
    arguments = Namespace(**{**several_tables.USUAL, **vars(arguments)})
    _refuse_misuse(arguments)
    project = project_file.load(arguments.into) if arguments.into else Project()
    with table_options.naming_flags():
        scenarios, told, status = _read(arguments, _updated(project, arguments.scenario) if arguments.into else None)
    project = project.with_scenario(scenarios[0]) if arguments.into else Project(tuple(scenarios))
    if arguments.dry_run:
        told.append("Nothing was saved. (--dry-run)")
    elif output := arguments.output or arguments.into:
        project_file.save(project, output)
    else:
        sys.stdout.write(_escaped(project_file.dumps(project)))
    table_options.tell(told)
    return status


def _refuse_misuse(arguments: Namespace) -> None:
    if not arguments.model and not arguments.into:
        raise UserError(f"Choose a model with --model: {', '.join(MODEL_KEYS)}. To update a project, use --into.")
    if (arguments.more or arguments.into) and arguments.model not in (None, MODEL_KEY):
        raise UserError(f"Several tables, and --into, are for --model {MODEL_KEY}.")
    if arguments.scenario and not arguments.into:
        raise UserError("--scenario goes with --into PROJECT.")
    if arguments.output and arguments.output.resolve() in [
        each.resolve() for each in (arguments.table, *arguments.more)
    ]:
        raise UserError("The project would replace the table. Give -o another name.")


def _updated(project: Project, name: str | None) -> Scenario:
    scenarios = project.of_model(MODEL_KEY)
    if not scenarios:
        raise UserError(f"The project has no {MODEL_KEY} scenario to update.")
    named = [each for each in scenarios if name in (None, each.name)]
    if len(named) != 1:
        cause = "Choose a scenario with --scenario NAME." if name is None else f"No one scenario is called “{name}”."
        raise UserError(f"{cause} Those of {MODEL_KEY} are {quoted(each.name for each in scenarios)}.")
    return named[0]


def _read(arguments: Namespace, into: Scenario | None) -> _Read:
    if into is None and arguments.model != MODEL_KEY:
        sheets = read_sheets(arguments.table, arguments.encoding)
        grid = find_grid(sheets, header_score(load_model(arguments.model)), arguments.sheet, arguments.header_row)
        return _alone(arguments, sheets, grid)[0]
    first, *others = several_tables.opened(arguments, into)
    if into or others or first.shape != LIST:
        scenario, told = several_tables.combined(arguments, [first, *others], into)
        return [scenario], told, 0
    (scenarios, told, status), choices = _alone(arguments, first.sheets, first.grid)
    return [remembering(scenarios[0], first, choices)], told, status


def _alone(arguments: Namespace, sheets: list[Sheet], grid: Grid) -> tuple[_Read, Choices]:
    model = load_model(arguments.model)
    choices = replace(first_choices(model, sheets, grid), answers=table_options.answers_of(arguments))
    choices = mapping_flags.with_flags(model, grid, choices, arguments)
    imported = convert(model, grid, choices, arguments.table.stem)
    findings = imported.findings
    # A bad row of a batch is one scenario that cannot be solved; in an item list it spoils the only one.
    table_options.refuse_unless_settled(findings, bad_cells_too=bool(tables_of(model)))
    status = int(bool(findings.bad_cells) and not findings.skips_bad_rows)
    return (imported.scenarios, table_options.told(findings), status), choices


def _escaped(text: str) -> str:
    """JSON in ASCII alone, since Windows PowerShell reads a program's output in an old code page."""
    return re.sub(r"[^\0-\x7f]+", lambda letters: json.dumps(letters[0])[1:-1], text)
