"""The scenarios that were on screen when a file was saved. They are kept in the settings, not in the project."""

import zlib

from lotwise.gui.settings import setting, settings
from lotwise.solvers import MODEL_KEYS
from lotwise.storage.project import Project, Scenario
from lotwise.storage.recovery import Origin


def remember_shown(origin: Origin, scenarios: list[Scenario]) -> None:
    """One for each tab, the front tab's first."""
    settings().setValue(_key(origin), "\n".join(map(_tag, scenarios)))


def shown_at_save(origin: Origin | None, project: Project) -> dict[str, Scenario]:
    """By model, in the order remembered, as far as the project still has them."""
    tags = setting(_key(origin)).split("\n") if origin else []
    known = {_tag(each): each for each in reversed(project.scenarios) if each.model in MODEL_KEYS}
    return {known[tag].model: known[tag] for tag in tags if tag in known}


def _key(origin: Origin) -> str:
    return f"shown/{zlib.crc32(bytes(origin.path))}"


def _tag(scenario: Scenario) -> str:
    return f"{scenario.model}:{scenario.name}"
