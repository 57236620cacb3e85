"""What every tab has: inputs on the left; on the right the answer in words, then the plan and the views beside it."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QPushButton, QSplitter, QVBoxLayout, QWidget

from lotwise.core.description import Description
from lotwise.core.errors import Place
from lotwise.core.fields import Field
from lotwise.core.places import value_at
from lotwise.core.text import _
from lotwise.gui.answer_panel import AnswerPanel
from lotwise.gui.document import Draft
from lotwise.gui.form.groups import Stack, scrolling, section_editors, standard_editor
from lotwise.gui.form.rows import NumberRow
from lotwise.gui.form.scenario_bar import Notes, ScenarioBar
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.own_plan_view import OwnPlanView
from lotwise.gui.settings import remember_splitter
from lotwise.gui.widgets.asides import Asides
from lotwise.gui.widgets.exhibits import Exhibits
from lotwise.gui.widgets.inputs import introduce
from lotwise.gui.widgets.lazy_pages import LazyPages
from lotwise.gui.widgets.veil import Veil

if TYPE_CHECKING:
    from lotwise.exporting.report import Report


class ModelTab(QWidget):
    """A model's tab overrides `editor`, or `build_inputs` or `lay_out` for another layout; often it needs none.

    `history_help`, marked with `N_`, offers to fit the inputs from a history. `self.live` is the current answer.
    """

    inputs_share = 0.34
    plots_share = 0.56
    history_help = ""

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.draft = draft
        self.live = LiveAnswer(draft, self)
        self._drawn: Description | None = None
        self.scenario_bar = ScenarioBar(draft)
        self.panel = AnswerPanel(self.live)
        self._rows: list[NumberRow] = []
        self.lay_out()
        self.live.changed.connect(self._show_answer)
        self.views.currentChanged.connect(self.move_panel)
        self.move_panel()

    def lay_out(self) -> None:
        """Make `views`, and arrange them with the scenario bar and the inputs."""
        self.inputs = self.build_inputs()
        self.watch_doubts(self.inputs)
        self.views = LazyPages(_("Views"), self.view_titles(), self.build_view)
        self.asides = Asides(self, {"paper": _("The paper")}, self.build_view)
        self.more_button = QPushButton(_("More"), flat=True)
        self.more_button.setMenu(self.asides.menu)
        self.views.setCornerWidget(self.more_button)
        self.splitter = QSplitter(childrenCollapsible=False, handleWidth=12)
        self.splitter.addWidget(_column(self.scenario_bar, self.inputs))
        self.splitter.addWidget(self.views)
        self.splitter.setSizes([round(10_000 * share) for share in (self.inputs_share, 1 - self.inputs_share)])
        remember_splitter(self.splitter, f"{self.draft.model.key}/inputs")
        QVBoxLayout(self).addWidget(self.splitter)
        self.draft.document.changed.connect(self._offer_views)
        self._offer_views()

    def view_titles(self) -> dict[str, str]:
        return {
            "plan": _("Plan"),
            "own_plan": _("My own plan"),
            "what_if": _("What if"),
            "compare": _("Compare"),
            "batch": _("All scenarios"),
        }

    def watch_doubts(self, inputs: QWidget) -> None:
        """The answer says when it rests on a number among these inputs that can be read two ways."""
        for row in inputs.findChildren(NumberRow):
            self._rows.append(row)
            row.edit.doubt_changed.connect(self._show_doubts)

    def editor(self, place: Place, field: Field) -> QWidget | None:
        """The `form.groups.Editor` of one input, or of one part of the own plan; None leaves it out."""
        editor = standard_editor(self.draft, place, field)
        self.draft.changed.connect(show := partial(self._show_if_it_applies, editor, place))
        self.live.changed.connect(show)
        show()
        return editor

    def ignores(self, place: Place) -> bool:
        """Whether the other inputs leave this one without effect."""
        return False

    def applies(self, place: Place) -> bool:
        """Whether an empty input is shown."""
        return True

    def _is_faulty(self, place: Place) -> bool:
        own = self.live.answer.own if self.live.answer else None
        return any(each.place[: len(place)] == place for each in (*self.live.problems, *(own.problems if own else ())))

    def _show_if_it_applies(self, editor: QWidget, place: Place) -> None:
        hidden = not self.applies(place) and value_at(self.draft.inputs, place) is None
        editor.setDisabled(self.ignores(place) and not self._is_faulty(place))
        # Showing a widget that has no parent yet would open it as a window.
        if hidden or editor.parentWidget():
            editor.setHidden(hidden)

    def build_inputs(self) -> QWidget:
        """The left side. Another layout embeds `build_form()`, and extends `show_problems` for its own editors."""
        return self.build_form()

    def build_form(self) -> QWidget:
        """Every section for which `editor` gives something, and the notes, in a scroll area."""
        sections = section_editors(self.draft, self.draft.model.all_sections, self.editor)
        self.form = Stack([*sections, Notes(self.draft)])
        if self.history_help:
            self.fit_button = QPushButton(_("Fit from history…"))
            introduce(self.fit_button, _("Fit from history…"), _(self.history_help))
            self.fit_button.clicked.connect(self.fit_history)
            self.form.box.insertWidget(0, self.fit_button, 0, Qt.AlignmentFlag.AlignLeft)
        return scrolling(self.form)

    def show_description(self, description: Description | None) -> None:
        self.exhibits.show_exhibits(*((description.plots, description.tables) if description else ((), ())))

    def show_problems(self) -> None:
        self.form.show_problems(self.live.problems)

    def import_table(self, path: Path | None = None) -> None:
        self.import_tables([path] if path else None)

    def import_tables(self, paths: Sequence[Path] | None = None) -> None:
        """Without `paths`, the user is asked for them."""
        from lotwise.gui.importing import import_tables

        if len(import_tables(self, self.draft, paths)) > 1:
            self.views.open("batch")

    def save_template(self) -> None:
        from lotwise.gui.importing import save_template

        save_template(self, self.draft.model)

    def fit_history(self) -> None:
        from lotwise.gui.importing import fit_history

        fit_history(self, self.draft)

    @property
    def has_item_list(self) -> bool:
        return self.draft.model.has_item_list

    def report(self) -> "Report":
        """This scenario's answer, with the what-if and comparison findings that fit it."""
        from lotwise.exporting.report import Entry, Report

        views = (self.built_view(key) for key in ("what_if", "compare"))
        studies = tuple(found for view in views if (found := getattr(view, "description", None)))
        entry = Entry(self.draft.scenario, self.live.answer if self.live.fresh else None)
        return Report(self.draft.document.project, (entry,), studies)

    def built_view(self, key: str) -> QWidget | None:
        return self.views.built.get(key)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.live.watch(True, on_screen=bool(handle := self.window().windowHandle()) and handle.isExposed())

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.live.watch(False)
        self.asides.close()

    def build_view(self, key: str) -> QWidget:
        if key == "plan":
            return self._build_plan_view()
        if key == "own_plan":
            return OwnPlanView(self.live, self.editor)
        if key == "paper":
            from lotwise.gui.studies.paper import PaperView

            return PaperView(self.draft, self.report, self.paper_controls())
        from lotwise.gui.studies.batch import BatchView
        from lotwise.gui.studies.comparison import CompareView
        from lotwise.gui.studies.what_if import WhatIfView

        if key != "batch":
            return WhatIfView(self.draft) if key == "what_if" else CompareView(self.draft)
        batch = BatchView(self.draft)
        batch.opened.connect(self.open_plan)
        return batch

    def paper_controls(self) -> QWidget | None:
        return None

    def _build_plan_view(self) -> QWidget:
        self.exhibits = Exhibits(self.plots_share)
        remember_splitter(self.exhibits, f"{self.draft.model.key}/plan")
        self.exhibits.table_view.picked.connect(self.pick)
        page = _column(self.exhibits)
        self.veil = Veil(page)
        self.panel.stale_changed.connect(self.veil.draw)
        return page

    def _offer_views(self) -> None:
        self.views.leave_out(() if len(self.draft.scenarios) > 1 else ("batch",))

    def _show_doubts(self) -> None:
        self.panel.show_doubts([row.label.text() for row in self._rows if row.edit.other_reading() is not None])

    def move_panel(self) -> None:
        """The answer heads every view. It stands below their tabs, which so stay put when its height changes."""
        self.views.head_with(self.panel)
        self.panel.be_brief(self.views.key != "plan")

    def open_plan(self) -> None:
        self.views.open("plan")

    def pick(self, key: str, value: Any) -> None:
        if value != value_at(self.draft.inputs, (key,)):
            self.draft.set((key,), value, typing=True)

    def _show_answer(self) -> None:
        description = self.live.description
        if description is not self._drawn:
            self._drawn = description
            self.show_description(description)
        if not self.live.pending:
            self.show_problems()


def _column(*widgets: QWidget) -> QWidget:
    """Widgets one above the other; the last takes the spare height."""
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget, widget is widgets[-1])
    return column
