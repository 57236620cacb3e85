"""The worked examples: one project for each model. A tab opens on its model's first."""

from dataclasses import replace
from pathlib import Path

from lotwise.core.text import _
from lotwise.solvers import MODEL_KEYS
from lotwise.storage import project_file
from lotwise.storage.files import RESOURCES
from lotwise.storage.project import Project, Scenario


def example_path(model: str) -> Path:
    return RESOURCES / "examples" / f"{model}{project_file.SUFFIX}"


def examples(model: str) -> list[Scenario]:
    scenarios = project_file.load(example_path(model)).scenarios
    return [replace(scenario, name=_(scenario.name), notes=_(scenario.notes)) for scenario in scenarios]


def starter_project() -> Project:
    """A new project: each model's first example."""
    return Project(tuple(examples(model)[0] for model in MODEL_KEYS))
