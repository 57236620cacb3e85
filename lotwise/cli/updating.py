"""Change one scenario of a project file, without losing a save that was made meanwhile."""

from pathlib import Path
from typing import NamedTuple

from lotwise.core.errors import UserError
from lotwise.storage import project_file
from lotwise.storage.project import Project, Scenario
from lotwise.tables.findings import quoted

_MODEL_KEY = "multi_item"


class Update(NamedTuple):
    path: Path
    stamp: object
    project: Project
    scenario: Scenario

    @classmethod
    def of(cls, path: Path, name: str | None) -> "Update":
        stamp, project = _stamp(path), project_file.load(path)
        scenarios = project.of_model(_MODEL_KEY)
        if not scenarios:
            raise UserError(f"The project has no {_MODEL_KEY} scenario to update.")
        named = [each for each in scenarios if name in (None, each.name)]
        if len(named) != 1:
            cause = (
                "Choose a scenario with --scenario NAME." if name is None else f"No one scenario is called “{name}”."
            )
            raise UserError(f"{cause} Those of {_MODEL_KEY} are {quoted(each.name for each in scenarios)}.")
        return cls(path, stamp, project, named[0])

    def save(self, scenario: Scenario, output: Path | None) -> None:
        output = output or self.path
        if output.resolve() == self.path.resolve() and _stamp(self.path) != self.stamp:
            raise UserError(
                f"{self.path.name} was saved by someone else meanwhile, and is left as it is. Run this again."
            )
        project_file.save(self.project.with_scenario(scenario), output)


def _stamp(path: Path) -> object:
    try:
        facts = path.stat()
    except (OSError, ValueError):
        return None
    return facts.st_mtime_ns, facts.st_size, facts.st_ino
