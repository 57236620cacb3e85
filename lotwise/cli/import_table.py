"""`lotwise import`."""

import json
import re
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from lotwise.cli import mapping_flags, table_options
from lotwise.core.errors import UserError
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.storage import project_file
from lotwise.storage.importing.grid import find_grid
from lotwise.storage.importing.mapping import header_score
from lotwise.storage.importing.scenarios import convert, first_choices
from lotwise.storage.importing.sheets import read_sheets
from lotwise.storage.importing.targets import tables_of
from lotwise.storage.project import Project


def configure(parser: ArgumentParser) -> None:
    table_options.add_table_options(parser, MODEL_KEYS)
    parser.add_argument("-o", "--output", type=Path, metavar="PROJECT", help="save the project instead of printing it")
    mapping_flags.add_flags(parser)


def run(arguments: Namespace) -> int:
    model, path = load_model(arguments.model), arguments.table
    if arguments.output and arguments.output.resolve() == path.resolve():
        raise UserError("The project would replace the table. Give -o another name.")
    with table_options.naming_flags():
        sheets = read_sheets(path, arguments.encoding)
        grid = find_grid(sheets, header_score(model), arguments.sheet, arguments.header_row)
        choices = replace(first_choices(model, sheets, grid), answers=table_options.answers_of(arguments))
        imported = convert(model, grid, mapping_flags.with_flags(model, grid, choices, arguments), path.stem)
    findings = imported.findings
    # A bad row of a batch is one scenario that cannot be solved; in an item list it spoils the only one.
    table_options.refuse_unless_settled(findings, bad_cells_too=bool(tables_of(model)))
    project = Project(tuple(imported.scenarios))
    if arguments.output:
        project_file.save(project, arguments.output)
    else:
        sys.stdout.write(_escaped(project_file.dumps(project)))
    table_options.tell(table_options.told(findings))
    return int(bool(findings.bad_cells) and not findings.skips_bad_rows)


def _escaped(text: str) -> str:
    """JSON in ASCII alone, since Windows PowerShell reads a program's output in an old code page."""
    return re.sub(r"[^\0-\x7f]+", lambda letters: json.dumps(letters[0])[1:-1], text)
