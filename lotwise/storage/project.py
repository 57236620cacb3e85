"""A project as a value. An edit makes a new one that shares what did not change, which is what undo keeps."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from lotwise.core.errors import UserError
from lotwise.core.text import _

_identities = count()


@dataclass(frozen=True)
class Scenario:
    """`inputs` are as typed, valid or not. `extra` keeps the keys of a file that Lotwise does not use."""

    name: str
    model: str
    inputs: Mapping[str, Any]
    notes: str = ""
    extra: Mapping[str, Any] = field(default_factory=dict)
    # Follows a scenario through edits and renaming; it is not saved.
    identity: int = field(default_factory=lambda: next(_identities), compare=False, repr=False)

    def copy(self, name: str) -> "Scenario":
        return Scenario(name, self.model, self.inputs, self.notes, self.extra)


@dataclass(frozen=True)
class Project:
    scenarios: tuple[Scenario, ...] = ()
    name: str = ""
    currency: str = ""
    extra: Mapping[str, Any] = field(default_factory=dict)

    def of_model(self, key: str) -> list[Scenario]:
        return [scenario for scenario in self.scenarios if scenario.model == key]

    def only(self, name: str | None) -> "Project":
        """With just the scenarios of this name, or with all for None. Raises `UserError` where there is none."""
        if name is None:
            return self
        if scenarios := tuple(scenario for scenario in self.scenarios if scenario.name == name):
            return replace(self, scenarios=scenarios)
        raise UserError(_("The project has no scenario named “{name}”.").format(name=name))

    def with_scenario(self, changed: Scenario) -> "Project":
        """Replace the scenario of that identity, or add it."""
        if all(scenario.identity != changed.identity for scenario in self.scenarios):
            return replace(self, scenarios=(*self.scenarios, changed))
        scenarios = (changed if scenario.identity == changed.identity else scenario for scenario in self.scenarios)
        return replace(self, scenarios=tuple(scenarios))

    def with_added(self, added: Iterable[Scenario]) -> "Project":
        return replace(self, scenarios=(*self.scenarios, *added))

    def with_copy(self, original: Scenario, copy: Scenario) -> "Project":
        """The copy comes straight after its original, which is added if it was not there."""
        scenarios = self.with_scenario(original).scenarios
        after = 1 + next(at for at, each in enumerate(scenarios) if each is original)
        return replace(self, scenarios=(*scenarios[:after], copy, *scenarios[after:]))

    def without(self, gone: Scenario) -> "Project":
        return replace(self, scenarios=tuple(kept for kept in self.scenarios if kept.identity != gone.identity))

    def free_name(self, model: str, wanted: str) -> str:
        """`wanted`, numbered if a scenario of that model has it already."""
        taken = {scenario.name for scenario in self.of_model(model)}
        names = (wanted if number == 1 else f"{wanted} {number}" for number in count(1))
        return next(name for name in names if name not in taken)
