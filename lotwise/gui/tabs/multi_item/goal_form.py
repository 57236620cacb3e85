"""A goal is added, or changed, by filling in its sentence."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from lotwise.analysis.plan_facts import PlanFacts
from lotwise.core.checking import is_number, refusal
from lotwise.core.errors import UserError
from lotwise.core.fields import Field, Kind
from lotwise.core.formatting import number
from lotwise.core.places import with_value
from lotwise.core.text import _, ngettext
from lotwise.core.units import Calendar
from lotwise.editing import goals
from lotwise.editing.goal_sentences import class_subject, margin_of, subject, supplier_subject
from lotwise.editing.goals import OVER, UNDER, Aim
from lotwise.editing.many_items import ResourcesSheet
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.gui.widgets.number_edit import DoubtNote, NumberEdit
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.fields import ITEMS, RESOURCES

_MARGIN = Field("margin", "", Kind.FRACTION, least=0, most=100)
_LIMIT = Field("limit", "", Kind.NUMBER, above=0)
_USUAL_MARGIN = 0.05
_MOST_SUPPLIERS = 2000
SELECTED = "selected"


class _Blank(QWidget):
    """The end of a goal's sentence: "under [12,000]", or "within [5%] of their least cost"."""

    def __init__(self, field: Field, before: QWidget, after: str = "") -> None:
        super().__init__()
        self._field, self.edit, self.after = field, NumberEdit(field.kind), Text(after, wrap=False)
        self.edit.setFixedWidth(60 if field is _MARGIN else 130)
        self.edit.setAccessibleName(_("Above least cost") if field is _MARGIN else _("Limit"))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (before, self.edit, self.after, DoubtNote(self.edit)):
            row.addWidget(widget)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)

    def number(self) -> float:
        if problem := refusal(self._field, self.edit.value(), Calendar()):
            self.edit.setFocus()
            raise UserError(problem)
        return self.edit.value()


def _margin_blank() -> _Blank:
    return _Blank(_MARGIN, Text(_("within"), wrap=False), _("of their least cost"))


class _Subject(NamedTuple):
    """What a new goal is about: some items, or else the limit called `name`, which may be still to add."""

    key: str
    text: str
    name: str
    rows: list[int] | None = None


class NewGoal(QWidget):
    """`wanted` follows Add or Enter, and `added_to` then makes the edit."""

    wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._inputs: Raw = {}
        self._facts: PlanFacts | None = None
        self._subjects: dict[str, _Subject] = {}
        self._selected: list[int] = []
        self._of_items: list[_Subject] = []
        self._proposed: Any = None
        self.subject, self.side, self.hint = Choice(), Choice(), Text(tone=Tone.QUIET)
        self.side.offer([(OVER, _("under")), (UNDER, _("at no less than"))])
        self.limit, self.margin = _Blank(_LIMIT, self.side), _margin_blank()
        self.margin.edit.set_value(_USUAL_MARGIN)
        self.add_button = QPushButton(_("Add this goal"))
        self.subject.let_shrink(32)
        introduce(self.subject, _("What the goal is about"), _("A limit, a class, a supplier or the selected items."))
        self.side.setAccessibleName(_("Under or above the limit"))
        row, box = QHBoxLayout(), QVBoxLayout(self)
        for widget in (Text(_("New goal: keep"), wrap=False), self.subject, self.limit, self.margin, self.add_button):
            row.addWidget(widget)
        row.addStretch()
        box.setContentsMargins(0, 0, 0, 0)
        box.addLayout(row)
        box.addWidget(self.hint)
        self.subject.activated.connect(self._propose)
        self.side.activated.connect(self._propose)
        for asked in (self.add_button.clicked, self.limit.edit.returnPressed, self.margin.edit.returnPressed):
            asked.connect(self.wanted)

    def follow(self, inputs: Raw, facts: PlanFacts | None, selected: list[int], chosen: str | None = None) -> None:
        if (facts, selected) != (self._facts, self._selected):
            self._facts, self._selected = facts, selected
            self._of_items = list(self._items(selected))
        self._inputs = inputs
        self._subjects = {each.key: each for each in (*self._limits(), *self._of_items)}
        self.subject.offer(
            [(key, each.text) for key, each in self._subjects.items()], chosen or self.subject.currentData()
        )
        self.setEnabled(bool(self._subjects))
        self._propose()

    def move_on(self) -> None:
        """After a limit, the likeliest next goal is for the top items. Otherwise the next on the list is offered."""
        if self._subjects:
            following = (self.subject.currentIndex() + 1) % self.subject.count()
            top = -1 if self._chosen.rows else self.subject.findData("class A")
            self.subject.setCurrentIndex(following if top < 0 else top)
            self._propose()

    def added_to(self, inputs: Raw) -> Raw:
        """Raises `UserError`."""
        chosen, sheet = self._chosen, ResourcesSheet()
        if chosen.rows and self._facts:
            rows = chosen.rows
            return goals.with_items_goal(inputs, chosen.name, rows, self._facts.targets_at(rows, self.margin.number()))
        limit = self.limit.number()
        if chosen.name not in sheet.names(inputs):
            inputs = sheet.with_budget(inputs, limit)
        return goals.with_limit_goal(inputs, sheet.names(inputs).index(chosen.name), self.side.currentData(), limit)

    @property
    def _chosen(self) -> _Subject:
        return self._subjects[self.subject.currentData()]

    def _limits(self) -> Iterator[_Subject]:
        sheet = ResourcesSheet()
        budget = (
            [_("Stock value")] if self._facts and self._facts.stock_value and not sheet.has_budget(self._inputs) else []
        )
        return (_Subject(f"limit {name}", name, name) for name in (*budget, *sheet.distinct_names(self._inputs)))

    def _items(self, selected: list[int]) -> Iterator[_Subject]:
        facts = self._facts
        if not (facts and facts.ordered):
            return
        for name in facts.class_names:
            rows = facts.of_class(name)
            yield _Subject(f"class {name}", class_subject(name, len(rows)), _("Class {name}").format(name=name), rows)
        if rows := sorted(set(selected).intersection(facts.ordered)):
            text = ngettext("the {count} selected item", "the {count} selected items", len(rows))
            name = facts.inputs.items.names[rows[0]] if len(rows) == 1 else _("Chosen items")
            yield _Subject(SELECTED, text.format(count=number(len(rows))), name, rows)
        yield _Subject("all", _("all items"), _("All items"), facts.ordered)
        for name in facts.suppliers[:_MOST_SUPPLIERS]:
            rows = facts.of_supplier(name, ordered=True)
            if rows:
                yield _Subject(f"supplier {name}", supplier_subject(name, len(rows)), name, rows)

    def _propose(self) -> None:
        chosen = self._chosen if self._subjects else None
        self.limit.setHidden(not chosen or bool(chosen.rows))
        self.margin.setVisible(bool(chosen and chosen.rows))
        if chosen is None:
            hints = [_("Goals can be added once the items have a plan.")]
        elif chosen.rows:
            hints = [_("Each item gets a cost target that far above the least that it could cost to order and hold.")]
            hints += self._moving(ITEMS.key, OVER, chosen.rows)
        else:
            hints = self._propose_limit(chosen.name)
        self.hint.say(" ".join(hints), Tone.QUIET)

    def _propose_limit(self, name: str) -> list[str]:
        sheet, facts = ResourcesSheet(), self._facts
        names = sheet.names(self._inputs)
        resource = sheet.rows(self._inputs)[names.index(name)] if name in names else {}
        load = facts and (facts.loads.get(name) if resource else facts.stock_value)
        limit = resource.get("limit") if resource else facts and facts.round_budget
        if (name, limit) != self._proposed:
            self._proposed = name, limit
            self.limit.edit.set_value(limit if is_number(limit) else None)
        self.limit.after.say(str(resource.get("unit") or ""))
        hint = _("The plan now takes {amount}, for one order of every item and all safety stock.")
        hints = [hint.format(amount=number(load))] if load else []
        if resource and resource.get("hard") is not False and self.side.currentData() == OVER:
            hints.append(_("As a goal, this limit may be exceeded for the sake of a higher goal."))
        return hints + (self._moving(RESOURCES.key, self.side.currentData(), [names.index(name)]) if resource else [])

    def _moving(self, table: str, side: str, rows: list[int]) -> list[str]:
        left = ", ".join(f"“{name}”" for name in goals.goals_left(self._inputs, table, side, rows))
        return [_("For them, this replaces the goal {names}.").format(names=left)] if left else []


class GoalDialog(QDialog):
    """Changes a goal's name and the numbers of its sentence. `inputs` and the name in `goal` are the outcome."""

    def __init__(self, parent: QWidget, inputs: Raw, name: str, facts: PlanFacts | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Change the goal"))
        self.inputs, self.goal, self._facts = inputs, name, facts
        self.blanks: list[tuple[Aim, _Blank, Any]] = []
        self.name, self.message = QLineEdit(name), Text(tone=Tone.ERROR)
        self.name.setAccessibleName(_("Short name"))
        self._box = QVBoxLayout(self)
        for aim in goals.aims_of(inputs)[name]:
            self._add_aim(aim)
        self._add_row(_("Short name"), self.name)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self._box.addWidget(self.message)
        self._box.addWidget(self.buttons)
        self.message.hide()
        self.buttons.accepted.connect(self._apply)
        self.buttons.rejected.connect(self.reject)

    def _add_aim(self, aim: Aim) -> None:
        if not aim.of_items:
            blank = _Blank(_LIMIT, Text(_("under") if aim.side == OVER else _("at no less than"), wrap=False))
            value = self.inputs[aim.table][aim.rows[0]].get("limit")
        elif aim.side == OVER and self._facts:
            blank, value = _margin_blank(), margin_of(self.inputs, aim, self._facts)
            blank.edit.setPlaceholderText(_("as now"))
        else:
            return
        blank.edit.set_value(value)
        self.blanks.append((aim, blank, value))
        self._add_row(_("Keep {aims}").format(aims=subject(self.inputs, aim, self._facts)), blank)

    def _add_row(self, text: str, editor: QWidget) -> None:
        row = QHBoxLayout()
        row.addWidget(Text(text, wrap=False))
        row.addWidget(editor)
        row.addStretch()
        self._box.addLayout(row)

    def _apply(self) -> None:
        inputs = self.inputs
        try:
            for aim, blank, before in self.blanks:
                if blank.edit.value() == before:
                    continue
                if aim.of_items and self._facts:
                    inputs = goals.with_targets(inputs, aim.rows, self._facts.targets_at(aim.rows, blank.number()))
                else:
                    inputs = with_value(inputs, (aim.table, aim.rows[0], "limit"), blank.number())
            name = self.name.text().strip()
            self.inputs = inputs if name == self.goal else goals.renamed(inputs, self.goal, name)
        except UserError as error:
            self.message.say(str(error))
        else:
            self.goal = name
            self.accept()
