"""The columns of one table among several, where the guess was wrong: its sales, or its items."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QVBoxLayout, QWidget

from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.gui.importing.import_dialog import ImportDialog
from lotwise.gui.importing.reading_dialog import ReadingDialog
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text
from lotwise.importing.kinds import ORDERS
from lotwise.importing.mapping import Choices
from lotwise.importing.orders.columns import ROLES as ORDER_ROLES
from lotwise.importing.orders.columns import order_columns
from lotwise.importing.sales.across import period_columns
from lotwise.importing.sales.log_columns import ROLES, log_score
from lotwise.importing.sales.shapes import ACROSS, LOG, find_sales, open_sheets
from lotwise.importing.scenarios import Imported
from lotwise.importing.updating.lists import choices_for
from lotwise.importing.updating.previews import line_table, what_is_in
from lotwise.importing.updating.tables import MODEL_KEY, Table, with_sales_read
from lotwise.solvers import load_model
from lotwise.tables.grid import Grid
from lotwise.tables.sheets import Sheet


class SalesDialog(ReadingDialog[Table]):
    reader = staticmethod(open_sheets)
    finder = staticmethod(find_sales)

    def __init__(self, parent: QWidget, table: Table) -> None:
        super().__init__(parent, _("Columns of sales"), table.path, log_score, lambda _sheets, _grid: None)
        self._table = table
        self.columns = {role: Choice() for role in ROLES}
        self._labels = {role: Text(_(title)) for role, title in ROLES.items()}
        form = QWidget()
        form.setFixedWidth(230)
        layout = QVBoxLayout(form)
        layout.setContentsMargins(0, 0, 8, 0)
        for role, choice in self.columns.items():
            introduce(choice, self._labels[role].text())
            choice.activated.connect(self._choose)
            layout.addWidget(self._labels[role])
            layout.addWidget(choice)
        layout.addStretch()
        self.body.insertWidget(0, form)
        self.result_view = ResultTable()
        self.pages.insertTab(0, self.result_view, _("As it will be imported"))
        self.pages.setCurrentIndex(0)
        self.go_button.setText(_("Use these columns"))
        self.tab_through(self.columns.values())

    def adopt(self, grid: Grid, guessed: None) -> None:
        table = self._table
        same = grid.headers == table.grid.headers
        shape = table.shape if same else ACROSS if period_columns(grid) else LOG
        self._table = replace(table, grid=grid, shape=shape, roles=table.roles if same else {}, sales=None)

    def work(self, grid: Grid) -> Callable[[Progress], Table]:
        encoding = self.file_bar.encoding or self._table.encoding
        return partial(with_sales_read, replace(self._table, encoding=encoding).answered(self.answers))

    def present(self, outcome: Table) -> None:
        assert outcome.sales
        grid, roles = outcome.grid, outcome.sales.roles
        columns = [(at, grid.titles[at]) for at in grid.filled]
        for role, choice in self.columns.items():
            chosen = roles.get(role)
            choice.offer([(None, _("Choose a column")), *columns] if chosen is None else columns, chosen)
            choice.setVisible(role in roles)
            self._labels[role].setVisible(role in roles)
        self.result_view.show_table(line_table(outcome.sales.lines))
        self.show_findings(outcome.sales.findings)
        self.status.setText(what_is_in(outcome))
        self.go_button.setEnabled(not outcome.sales.findings.unsettled)

    def _choose(self) -> None:
        """A column that takes a new role gives up its old one."""
        taken = next(choice.currentData() for choice in self.columns.values() if choice is self.sender())
        roles = {role: choice.currentData() for role, choice in self.columns.items()}
        kept = {role: at for role, at in roles.items() if at != taken or self.columns[role] is self.sender()}
        self._table = replace(self._table, roles=kept)
        self.refresh()


class OrderColumnsDialog(QDialog):
    """The dialog that opens it shows what the choice leads to."""

    def __init__(self, parent: QWidget, table: Table) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Columns of {file}").format(file=table.title))
        grid, found, layout = table.grid, order_columns(table.grid, table.roles), QFormLayout(self)
        self.columns = {role: Choice() for role in ORDER_ROLES}
        for role, choice in self.columns.items():
            choice.offer([(None, _("Not used")), *((at, grid.titles[at]) for at in grid.filled)], found.of(role))
            introduce(choice, _(ORDER_ROLES[role]))
            layout.addRow(_(ORDER_ROLES[role]), choice)
        self._guessed = {role: found.of(role) for role in ORDER_ROLES if role not in table.roles}
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        box.accepted.connect(self.accept)
        box.rejected.connect(self.reject)
        layout.addRow(box)

    @property
    def roles(self) -> dict[str, int | None]:
        chosen = {role: choice.currentData() for role, choice in self.columns.items()}
        return {role: at for role, at in chosen.items() if self._guessed.get(role, -1) != at}


class ListDialog(ImportDialog):
    """It asks for no cost, as the dialog that opens it does."""

    def __init__(self, parent: QWidget, table: Table, choices: Choices | None, currency: str) -> None:
        super().__init__(parent, table.path, load_model(MODEL_KEY), "", currency, partial(_guess, table, choices))
        self.setWindowTitle(_("Columns of items"))

    def present(self, outcome: Imported) -> None:
        super().present(outcome)
        self.go_button.setText(_("Use these columns"))
        self.status.setText("")


def with_columns_chosen(parent: QWidget, table: Table, choices: Choices | None, currency: str) -> Table | None:
    """None if the user gave up."""
    place = table.sheets, table.grid.sheet.name or None, table.grid.header_row
    if table.shape == ORDERS:
        asking = OrderColumnsDialog(parent, table)
        accepted = asking.exec()
        asking.deleteLater()
        return replace(table, roles=asking.roles) if accepted else None
    if table.sales:
        return SalesDialog(parent, table).run(*place)
    dialog = ListDialog(parent, table, choices, currency)
    if not dialog.run(*place) or not dialog.grid:
        return None
    encoding = dialog.file_bar.encoding or table.encoding
    return replace(table, grid=dialog.grid, choices=dialog.choices, encoding=encoding).answered(dialog.choices.answers)


def _guess(table: Table, choices: Choices | None, _sheets: list[Sheet], grid: Grid) -> Choices:
    if choices is None or grid.headers != table.grid.headers:
        choices = choices_for(replace(table, choices=None), grid, None)
    return replace(choices, updating=True, answers={**choices.answers, **table.answers})
