"""Choose, add, duplicate, rename and delete a tab's scenarios, and keep notes on them."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QLabel, QMenu, QPushButton, QWidget

from lotwise.bundled.examples import examples
from lotwise.core.fields import Kind
from lotwise.core.text import _
from lotwise.gui.document import Draft
from lotwise.gui.widgets.fold import Fold
from lotwise.gui.widgets.inputs import Choice, TextArea, introduce
from lotwise.storage.project import Scenario


class ScenarioBar(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self.fresh_inputs: dict[str, Any] = {}  # choices that an empty scenario starts with
        self._listed: list[tuple[int, str]] = []
        self.choice, self.button, self.menu = Choice(), QPushButton(_("Manage")), QMenu(self)
        self.choice.let_shrink()
        introduce(
            self.choice, _("Scenario"), _("A scenario is one set of inputs. A project holds as many as you like.")
        )
        introduce(self.button, _("Manage scenarios"), _("Add, duplicate, rename or delete a scenario."))
        self.menu.addAction(_("&New from the example"), self.add)
        self.menu.addAction(_("New, &empty"), self.add_empty)
        self.menu.addAction(_("&Duplicate"), draft.duplicate)
        self.menu.addAction(_("&Rename…"), self.rename)
        self._delete = self.menu.addAction(_("De&lete"), self.delete)
        self.button.setMenu(self.menu)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(QLabel(_("Scenario")))
        layout.addWidget(self.choice, 1)
        layout.addWidget(self.button)
        self.choice.activated.connect(self._select)
        draft.changed.connect(self._refresh)
        draft.document.changed.connect(self._refresh)
        self._refresh()

    def add(self) -> None:
        example = examples(self._draft.model.key)[0]
        added = replace(example, name=self._draft.free_name(_("New scenario")), notes="")
        self._draft.add(_("add a scenario"), [added], keep_example=True)

    def add_empty(self) -> None:
        """A table gets one row to start in."""
        first = self._draft.model.inputs_field.parts[0]
        inputs: dict[str, Any] = {first.key: [{}]} if first.kind is Kind.TABLE else {}
        inputs |= self.fresh_inputs
        name = self._draft.free_name(_("New scenario"))
        self._draft.add(_("add a scenario"), [Scenario(name, self._draft.model.key, inputs)])

    def rename(self) -> None:
        scenario = self._draft.scenario
        name, accepted = QInputDialog.getText(self, _("Rename scenario"), _("Name"), text=scenario.name)
        if accepted and name.strip() and name.strip() != scenario.name:
            renamed = replace(scenario, name=self._draft.free_name(name.strip()))
            self._draft.edit(_("rename {name}").format(name=scenario.name), renamed)

    def delete(self) -> None:
        scenario, document = self._draft.scenario, self._draft.document
        label = _("delete {name}").format(name=scenario.name)
        document.apply(label, document.project.without(scenario), subject=scenario)

    def _select(self, index: int) -> None:
        self._draft.select(self._draft.scenarios[index])

    def _refresh(self) -> None:
        listed = [(scenario.identity, scenario.name) for scenario in self._draft.scenarios]
        if listed != self._listed:
            self._listed = listed
            self.choice.clear()
            self.choice.addItems([name for _identity, name in listed])
        shown = self._draft.scenario.identity
        self.choice.setCurrentIndex(next((at for at, (identity, _name) in enumerate(listed) if identity == shown), 0))
        self._delete.setEnabled(bool(self._draft.document.project.of_model(self._draft.model.key)))


class Notes(Fold):
    def __init__(self, draft: Draft) -> None:
        self._draft, self.edit = draft, TextArea(tabChangesFocus=True, undoRedoEnabled=False)
        super().__init__(_("Notes"), self.edit, folded=True)
        introduce(self.edit, _("Notes"), _("Anything worth remembering about this scenario. It goes into the report."))
        self.edit.setFixedHeight(5 * self.fontMetrics().lineSpacing())
        self.edit.textChanged.connect(self._store)
        draft.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        notes = self._draft.scenario.notes
        if notes != self.edit.toPlainText():
            self.edit.blockSignals(True)
            self.edit.setPlainText(notes)
            self.edit.blockSignals(False)
            self.fold(not notes)

    def _store(self) -> None:
        scenario = replace(self._draft.scenario, notes=self.edit.toPlainText())
        self._draft.edit(_("change the notes"), scenario, (scenario.identity, "notes"))
