"""The open project and its history. Widgets show it and ask it to change; they keep no state of their own."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from lotwise.bundled.examples import examples
from lotwise.core.errors import Place
from lotwise.core.places import name_place, with_value
from lotwise.core.text import _
from lotwise.solvers.model import Model, time_unit_of
from lotwise.storage.project import Project, Scenario


class Document(QObject):
    """`touched` names the scenario that an undo or a redo changed, so that the window can show it."""

    changed = Signal()
    touched = Signal(object)

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project
        self.last_edited: Scenario | None = None
        self.history = QUndoStack(self)

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    def reset(self, project: Project) -> None:
        self.history.clear()
        self.show(project)

    def apply(self, label: str, project: Project, merge: Hashable = None, subject: Scenario | None = None) -> None:
        """One undoable step. Steps in a row with the same `merge`, such as keys typed in one field, become one."""
        self.history.push(_Step(self, label, project, merge, subject))

    def show(self, project: Project) -> None:
        self.project = project
        self.changed.emit()


class _Step(QUndoCommand):
    def __init__(
        self, document: Document, label: str, after: Project, merge: Hashable, subject: Scenario | None
    ) -> None:
        # Qt reads a line break as the start of another text, and menus read & as a shortcut.
        super().__init__(" ".join(label.split()).replace("&", "&&"))
        self._document, self._before, self._after = document, document.project, after
        self._merge, self._subject, self._fresh = merge, subject, True

    def id(self) -> int:
        return -1 if self._merge is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Step) or other._merge != self._merge:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._go(self._after)
        self._fresh = False

    def undo(self) -> None:
        self._go(self._before)

    def _go(self, project: Project) -> None:
        self._document.last_edited = self._subject or self._document.last_edited
        self._document.show(project)
        if self._subject and not self._fresh:
            self._document.touched.emit(self._subject)


class Draft(QObject):
    """The scenario that one tab shows. `changed` follows an edit, an undo, or a switch to another scenario.

    Where the project has no scenario of this model, it is the worked example, which joins the project once edited.
    """

    changed = Signal()

    def __init__(self, document: Document, model: Model[Any, Any], parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document, self.model = document, model
        self.scenario = next(iter(self.scenarios))
        self.currency = document.project.currency
        document.changed.connect(self._follow)

    @cached_property
    def _example(self) -> Scenario:
        return examples(self.model.key)[0]

    @property
    def scenarios(self) -> list[Scenario]:
        return self.document.project.of_model(self.model.key) or [self._example]

    @property
    def inputs(self) -> Mapping[str, Any]:
        return self.scenario.inputs

    @property
    def time_unit(self) -> str:
        return time_unit_of(self.inputs)

    def select(self, wanted: Scenario) -> None:
        scenarios = self.scenarios
        scenario = next((each for each in scenarios if each.identity == wanted.identity), scenarios[0])
        currency = self.document.project.currency
        if scenario is not self.scenario or currency != self.currency:
            self.scenario, self.currency = scenario, currency
            self.changed.emit()

    def set(self, place: Place, value: Any, *, typing: bool = False) -> None:
        """Change one value, or take it away with `places.REMOVE`. Keys typed in a row make one undo step."""
        inputs = with_value(self.inputs, place, value)
        label = _("change {input}").format(input=name_place(self.model.inputs_field, inputs, place))
        self.set_inputs(label, inputs, (self.scenario.identity, place) if typing else None)

    def set_inputs(self, label: str, inputs: Mapping[str, Any], merge: Hashable = None) -> None:
        """Change many values as one step, named by a `label` that reads on from "Undo"."""
        self.edit(label, replace(self.scenario, inputs=inputs), merge)

    def edit(self, label: str, scenario: Scenario, merge: Hashable = None) -> None:
        self.document.apply(label, self.document.project.with_scenario(scenario), merge, scenario)

    def add(self, label: str, added: list[Scenario], *, keep_example: bool = False) -> None:
        """Add scenarios of this model as one step, and show the first. They take an untouched example's place."""
        project = self.document.project
        if self.scenarios == [self._example] and not keep_example:
            project = project.without(self.scenario)
        self.document.apply(label, project.with_added(added), subject=added[0])
        self.select(added[0])

    def duplicate(self) -> None:
        """Add a copy of the scenario and show it. The example joins the project too, so that both stay."""
        original = self.scenario
        copy = original.copy(self.free_name(_("{name} (copy)").format(name=original.name)))
        project = self.document.project.with_copy(original, copy)
        self.document.apply(_("duplicate {name}").format(name=original.name), project, subject=copy)
        self.select(copy)

    def free_name(self, wanted: str) -> str:
        return self.document.project.free_name(self.model.key, wanted)

    def _follow(self) -> None:
        self.select(self.scenario)
