"""`lotwise solve`."""

import json
import shutil
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from lotwise.analysis.scenarios import solve_scenario
from lotwise.core.errors import InputError
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.storage import project_file
from lotwise.storage.project import Project, Scenario


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path)
    parser.add_argument("--scenario", metavar="NAME", help="solve only the scenario of this name")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--text", action="store_true", help="print the answer in words and its first rows, not JSON")
    form.add_argument("--timing", action="store_true", help="add the seconds that each scenario took")


def run(arguments: Namespace) -> int:
    project = project_file.load(arguments.project).only(arguments.scenario)
    if arguments.text:
        return _print_text(project)
    if arguments.timing:
        for key in MODEL_KEYS:
            load_model(key)  # imports are not to be timed
    solved = partial(_solved, currency=project.currency)
    return print_entries([entry_of(scenario, solved, arguments.timing) for scenario in project.scenarios])


def print_entries(entries: list[dict[str, Any]]) -> int:
    print(json.dumps({"scenarios": entries}, allow_nan=False))
    return int(any("error" in entry for entry in entries))


def _print_text(project: Project) -> int:
    from lotwise.cli.plain_text import chapter_lines
    from lotwise.exporting.contents import contents
    from lotwise.exporting.report import Report

    chapters, width = contents(Report.of(project)).chapters, shutil.get_terminal_size().columns
    print("\n\n".join("\n".join(chapter_lines(chapter, width)) for chapter in chapters))
    return int(any(chapter.failures for chapter in chapters))


def _solved(scenario: Scenario, currency: str) -> dict[str, Any]:
    answer = solve_scenario(scenario.model, scenario.inputs)
    return {"result": answer.output(), "warnings": answer.warnings(currency)}


def entry_of(scenario: Scenario, work: Callable[[Scenario], dict[str, Any]], timing: bool = False) -> dict[str, Any]:
    entry: dict[str, Any] = {"name": scenario.name, "model": scenario.model}
    start = time.perf_counter()
    try:
        entry |= work(scenario)
    except InputError as error:
        entry |= {"error": str(error), "warnings": []}
    except Exception as error:
        # A bug met in one scenario must not cost the answers of all the others.
        entry |= {"error": f"Lotwise itself failed on this scenario: {error!r}", "warnings": []}
    return entry | {"seconds": time.perf_counter() - start} if timing else entry
