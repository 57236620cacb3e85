"""`lotwise import`."""

import json
import re
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from lotwise.cli import mapping_flags, several_tables, table_options
from lotwise.cli.updating import Update
from lotwise.core.errors import UserError
from lotwise.importing.mapping import header_score
from lotwise.importing.scenarios import convert, first_choices
from lotwise.importing.updating.tables import MODEL_KEY
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.storage import project_file
from lotwise.storage.project import Project, Scenario
from lotwise.tables.grid import find_grid
from lotwise.tables.sheets import read_sheets


def configure(parser: ArgumentParser) -> None:
    table_options.add_table_options(parser, MODEL_KEYS, model_needed=False)
    parser.add_argument("-o", "--output", type=Path, metavar="PROJECT", help="save the project instead of printing it")
    mapping_flags.add_flags(parser)
    several_tables.add_flags(parser)


def run(arguments: Namespace) -> int:
    # A program may pass only the arguments that it knows of.
    arguments = Namespace(**{**several_tables.USUAL, **vars(arguments)})
    _refuse_misuse(arguments)
    update, status = Update.of(arguments.into, arguments.scenario) if arguments.into else None, 0
    with table_options.naming_flags():
        if update or arguments.model == MODEL_KEY:
            into, currency = (update.scenario, update.project.currency) if update else (None, "")
            scenario, told = several_tables.combined(arguments, several_tables.opened(arguments, into), into, currency)
            scenarios = [scenario]
        else:
            scenarios, told, status = _of_another_model(arguments)
    if arguments.dry_run:
        told.append("Nothing was saved. (--dry-run)")
    elif update:
        update.save(scenarios[0], arguments.output)
    elif arguments.output:
        project_file.save(Project(tuple(scenarios)), arguments.output)
    else:
        sys.stdout.write(_escaped(project_file.dumps(Project(tuple(scenarios)))))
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


def _of_another_model(arguments: Namespace) -> tuple[list[Scenario], list[str], int]:
    """A scenario for each row, what to tell of them, and the exit status. A bad row is one that cannot be solved."""
    model, sheets = load_model(arguments.model), read_sheets(arguments.table, arguments.encoding)
    grid = find_grid(sheets, header_score(model), arguments.sheet, arguments.header_row)
    choices = replace(first_choices(model, sheets, grid), answers=table_options.answers_of(arguments))
    imported = convert(model, grid, mapping_flags.with_flags(model, grid, choices, arguments), arguments.table.stem)
    findings = imported.findings
    table_options.refuse_unless_settled(findings, bad_cells_too=False)
    return (
        imported.scenarios,
        table_options.told(findings),
        int(bool(findings.bad_cells) and not findings.skips_bad_rows),
    )


def _escaped(text: str) -> str:
    """JSON in ASCII alone, since Windows PowerShell reads a program's output in an old code page."""
    return re.sub(r"[^\0-\x7f]+", lambda letters: json.dumps(letters[0])[1:-1], text)
