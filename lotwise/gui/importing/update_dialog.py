"""Several files, or sales, made into a scenario or read into one: what they hold, lack and will change."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFrame, QHBoxLayout, QPushButton, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from lotwise.core.description import Table as Shown
from lotwise.core.errors import UserError
from lotwise.core.formatting import number
from lotwise.core.progress import Progress, portion
from lotwise.core.text import _
from lotwise.gui.importing.remarks import Remarks
from lotwise.gui.importing.sales_dialog import with_columns_chosen
from lotwise.gui.importing.update_files import ask_for_tables, opened_tables
from lotwise.gui.importing.update_parts import FileRows, LackForm
from lotwise.gui.jobs import Runner
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.widgets.fold import Fold
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.job_bar import JobBar
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.importing.orders.changes import BookUpdate
from lotwise.importing.previews import bad_cell_table
from lotwise.importing.updating.changes import aside_table, change_table, changes, summary
from lotwise.importing.updating.combining import Combined, combine
from lotwise.importing.updating.effects import effect
from lotwise.importing.updating.lacking import Lack, goes_by_money, has_suppliers, lacks, with_given
from lotwise.importing.updating.memory import memory_of
from lotwise.importing.updating.previews import all_findings, headline, item_table
from lotwise.importing.updating.tables import Table
from lotwise.storage.project import Scenario
from lotwise.tables.findings import SKIP, Findings, Topic

_NO_LIMIT = 10_000


@dataclass(frozen=True)
class _Preview:
    combined: Combined
    findings: Findings
    summary: list[str]
    table: Shown | None
    lacks: list[Lack]
    movers: Shown | None = None


class UpdateDialog(QDialog):
    """With a scenario `into` which to read, and the choice of a new one instead where `may_be_new`."""

    def __init__(
        self, parent: QWidget, tables: list[Table], into: Scenario | None, currency: str, *, may_be_new: bool = True
    ) -> None:
        super().__init__(parent)
        self._tables, self._into, self._currency = _skipping(tables), into, currency
        self._combined: Combined | None = None
        self.runner = Runner(self)
        self.headline, self.summary, self.mode = Text(_("Reading…"), scale=1.15), Text(), Choice()
        self.files, self.form, self.remarks = FileRows(), LackForm(currency), Remarks()
        self.remarks.tallest = _NO_LIMIT
        self.notes = Fold(_("Notes on the reading"), self.remarks.texts[Tone.QUIET], folded=True)
        self.pages, self.views = QTabWidget(), [ResultTable() for _page in range(5)]
        self.add_button = QPushButton(_("Add a file…"), autoDefault=False)
        self.go_button, self.cancel_button = QPushButton(default=True), QPushButton(_("Cancel"), autoDefault=False)
        updating = [(True, _("Update “{name}”").format(name=into.name[:40]))] if into else []
        self.mode.offer([*updating, (False, _("Make a new scenario"))])
        introduce(self.mode, _("What to do with the files"))
        self._lay_out()
        self.mode.setVisible(bool(into) and may_be_new)
        self.mode.activated.connect(self._refresh)
        self.files.kind_chosen.connect(self._choose_kind)
        self.files.columns_wanted.connect(self._choose_columns)
        self.add_button.clicked.connect(self._add_files)
        self.form.edited.connect(self._enable)
        self.remarks.answered.connect(self._answer)
        self.runner.done.connect(self._present)
        self.runner.failed.connect(self._fail)
        self.runner.stopped.connect(self.reject)
        self.go_button.clicked.connect(self.accept)
        self.cancel_button.clicked.connect(self.reject)

    def _lay_out(self) -> None:
        left, scroll = QWidget(), QScrollArea(widgetResizable=True)
        column = QVBoxLayout(left)
        column.setContentsMargins(0, 0, 8, 0)
        column.addWidget(self.files)
        column.addWidget(self.add_button, 0, Qt.AlignmentFlag.AlignRight)
        for widget in (self.summary, self.remarks, self.form, self.notes):
            column.addWidget(widget)
        column.addStretch(1)
        self.notes.hide()
        scroll.setWidget(left)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setFixedWidth(540)
        self.pages.setAccessibleName(_("Preview"))
        for at, view in enumerate(self.views):
            self.pages.addTab(view, "")
            self.pages.setTabVisible(at, not at)
        job_bar = JobBar(self.runner)
        job_bar.cancel_button.hide()
        head, body, foot = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        head.addWidget(self.headline, 1)
        head.addWidget(self.mode)
        body.addWidget(scroll)
        body.addWidget(self.pages, 1)
        foot.addStretch(1)
        foot.addWidget(job_bar, 1)
        foot.addWidget(self.go_button)
        foot.addWidget(self.cancel_button)
        layout = QVBoxLayout(self)
        for row, stretch in ((head, 0), (body, 1), (foot, 0)):
            layout.addLayout(row, stretch)
        self.resize(1140, 560)

    @property
    def busy(self) -> bool:
        return self.runner.busy

    @property
    def updating(self) -> Scenario | None:
        return self._into if self.mode.currentData() else None

    def run(self) -> Scenario | None:
        """As the user accepted it, if they did."""
        self._refresh()
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.runner.abandon()
        self.deleteLater()
        if not accepted or not self._combined:
            return None
        scenario = self._combined.scenario
        inputs = with_given(
            dict(scenario.inputs) | self.form.chosen, self.form.given, per_supplier=self.form.per_supplier
        )
        return replace(scenario, inputs=inputs)

    def _refresh(self) -> None:
        self.setWindowTitle(_("Update from file") if self.updating else _("Import stock and sales"))
        self.go_button.setText(_("Update") if self.updating else _("Make the plan"))
        self.go_button.setEnabled(False)
        self.files.show_tables(self._tables)
        self.runner.start(partial(_previewed, self._tables, self.updating, self._currency))

    def _present(self, preview: _Preview) -> None:
        combined, findings = preview.combined, preview.findings
        self._combined, self._tables, inputs = combined, combined.tables, dict(combined.scenario.inputs)
        self.files.show_tables(self._tables, combined.kinds)
        self.headline.setText(headline(inputs) if combined.settled else _("The files leave something open"))
        self.summary.say("\n".join(preview.summary))
        self.form.show_lacks(
            preview.lacks,
            by_supplier=has_suppliers(inputs),
            of_a_new_shop=combined.settled and not self.updating and "unmet_demand" in inputs,
            by_money=goes_by_money(inputs),
        )
        self._show_findings(findings, [])
        unmatched = sum(len(names) for _why, names in combined.asides)
        pages = (
            (preview.table, _("Changes") if self.updating else _("As it will be imported"), True),
            (aside_table(combined.asides), _("Not matched ({count})").format(count=number(unmatched)), unmatched),
            (
                bad_cell_table(findings.bad_cells),
                _("Bad cells ({count})").format(count=number(len(findings.bad_cells))),
                findings.bad_cells,
            ),
            (preview.movers, _("Effect"), preview.movers and preview.movers.row_count),
            (
                BookUpdate(inputs, combined.booked).table(),
                _("On order ({count})").format(count=number(len(combined.booked))),
                combined.booked,
            ),
        )
        for at, (table, title, shown) in enumerate(pages):
            self.views[at].show_table(table)
            self.pages.setTabText(at, title)
            self.pages.setTabVisible(at, bool(shown))
        self._enable()
        files = [widget for _text, *widgets in self.files.rows for widget in widgets]
        asked = [
            widget
            for key, edit in self.form.edits.items()
            for widget in (edit, self.form.order_cost_per)[: 1 + (key == "order_cost")]
        ]
        chain = (
            self.mode,
            *files,
            self.add_button,
            *self.remarks.choices.values(),
            *asked,
            self.form.sold_out,
            self.notes.button,
            self.pages,
        )
        for first, second in pairwise(chain):
            self.setTabOrder(first, second)
        if self.go_button.isEnabled() and self.focusWidget() not in (*self.remarks.choices.values(), *asked):
            self.go_button.setFocus()

    def _show_findings(self, findings: Findings, more: list[tuple[str, Tone]]) -> None:
        folded = self.remarks.texts[Tone.QUIET].isHidden() or self.notes.isHidden()
        self.remarks.show_findings(findings, more)
        self.notes.setVisible(bool(self.remarks.texts[Tone.QUIET].text()))
        self.notes.fold(folded)

    def _enable(self) -> None:
        complete = self.form.is_complete()
        self.go_button.setEnabled(bool(self._combined and self._combined.settled and complete and not self.busy))

    def _fail(self, error: UserError) -> None:
        self._combined = None
        self.headline.setText(_("The files leave something open"))
        self._show_findings(Findings(), [(str(error), Tone.ERROR)])

    def _replace(self, at: int, table: Table) -> None:
        self._tables = [*self._tables[:at], *_skipping([table]), *self._tables[at + 1 :]]
        self._refresh()

    def _answer(self, topic: Topic, subject: str, answer: str) -> None:
        at, _colon, subject = subject.partition(":")
        self._replace(int(at), self._tables[int(at)].answered({(topic, subject): answer}))

    def _choose_kind(self, at: int, kind: str) -> None:
        try:
            self._replace(at, self._tables[at].taken_as(kind))
        except UserError as error:
            self._fail(error)

    def _choose_columns(self, at: int) -> None:
        choices = self._combined.choices[at] if self._combined and not self.busy else None
        if table := with_columns_chosen(self, self._tables[at], choices, self._currency):
            self._replace(at, table)

    def _add_files(self) -> None:
        paths = [
            path for path in ask_for_tables(self, _("Add a file")) if all(path != each.path for each in self._tables)
        ]
        if added := opened_tables(self, paths, memory_of(self._into)):
            self._tables = [*self._tables, *_skipping(added)]
            self._refresh()


def _skipping(tables: list[Table]) -> list[Table]:
    """A few bad rows must not stop the rest. The dialog says that they are left out, and lists them."""
    return [replace(table, answers={**table.answers, (Topic.BAD_ROWS, ""): SKIP}) for table in tables]


def _previewed(tables: list[Table], into: Scenario | None, currency: str, progress: Progress) -> _Preview:
    combined = combine(tables, into, portion(progress, 0, 0.7))
    inputs, findings = dict(combined.scenario.inputs), all_findings(combined)
    if not combined.settled:
        return _Preview(combined, findings, [], None, [])
    if into is None:
        return _Preview(
            combined,
            findings,
            [],
            item_table(inputs),
            lacks(inputs | ({"stock_aim": "least_cost"} if goes_by_money(inputs) else {})),
        )
    found = changes(into.inputs, inputs)
    moved = effect(into.inputs, inputs, currency, portion(progress, 0.7, 1))
    lines = summary(into.inputs, inputs, found) or [_("No item or date changes.")]
    # What the user has left out so far is not asked for every week.
    was = {lack.field.key for lack in lacks(dict(into.inputs))}
    asked = [lack for lack in lacks(inputs) if lack.needed or lack.field.key not in was]
    return _Preview(
        combined,
        findings,
        [*(moved.sentences if moved else ()), *lines],
        change_table(found),
        asked,
        moved and moved.movers,
    )
