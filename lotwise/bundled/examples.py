"""The worked examples: one project for each model. A tab opens on its model's first."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from lotwise.core.text import _
from lotwise.solvers import MODEL_KEYS
from lotwise.storage import project_file
from lotwise.storage.files import RESOURCES
from lotwise.storage.project import Project, Scenario


def example_path(model: str) -> Path:
    return RESOURCES / "examples" / f"{model}{project_file.SUFFIX}"


def examples(model: str) -> list[Scenario]:
    scenarios = project_file.load(example_path(model)).scenarios
    return [
        replace(each, name=_(each.name), notes=_(each.notes), inputs=_translated(each.inputs, {*names_in(each.inputs)}))
        for each in scenarios
    ]


def is_from_a_paper(example: Scenario) -> bool:
    return example.extra.get("from_paper") is True


def names_in(inputs: Mapping[str, Any]) -> list[str]:
    """What an example calls the entries of its lists. Suppliers and codes stay as the sample files have them."""
    kept = ("suppliers", "delivery_days")
    rows = (row for key, value in inputs.items() if isinstance(value, list) and key not in kept for row in value)
    return [name for row in rows for name in _words_of(row) if isinstance(name, str)]


def _words_of(row: Any) -> list[Any]:
    if not isinstance(row, dict):
        return [row]
    return [row["description"], row.get("unit")] if "description" in row else [row.get("name")]


def _translated(value: Any, names: set[str]) -> Any:
    if isinstance(value, dict):
        return {_translated(key, names): _translated(entry, names) for key, entry in value.items()}
    # A list of sales has no words, and is long enough to slow the start.
    if isinstance(value, list) and not {str, list, dict}.isdisjoint(map(type, value)):
        return [_translated(entry, names) for entry in value]
    return _(value) if isinstance(value, str) and value in names else value


def starter_project() -> Project:
    """A new project: each model's first example."""
    return Project(tuple(examples(model)[0] for model in MODEL_KEYS))
