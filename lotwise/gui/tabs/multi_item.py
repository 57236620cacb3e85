"""Many items are entered in three tables: the items, what they share, and the groups of goals."""

from PySide6.QtWidgets import QTabWidget, QToolButton, QVBoxLayout, QWidget

from lotwise.core.errors import Place
from lotwise.core.fields import Field, Kind
from lotwise.core.text import _
from lotwise.gui.form.groups import SectionEditor, standard_editor
from lotwise.gui.tables.input_table import InputTable
from lotwise.gui.tabs.base import ModelTab
from lotwise.gui.tabs.multi_item_table import ItemsTable
from lotwise.gui.widgets.inputs import introduce
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers.model import OWN_PLAN
from lotwise.storage.editing.many_items import GroupsSheet, ResourcesSheet


class Tab(ModelTab):
    inputs_share = 0.44
    plots_share = 0.47

    def editor(self, place: Place, field: Field) -> QWidget | None:
        if place[0] == OWN_PLAN:
            return standard_editor(self.draft, place, field, self._item_names)
        return None if field.kind in (Kind.TABLE, Kind.LIST) else super().editor(place, field)

    def build_inputs(self) -> QWidget:
        self.items = ItemsTable(self.draft)
        self.resources, self.groups = (
            InputTable(self.draft, sheet.place, sheet.field, sheet=sheet) for sheet in (ResourcesSheet(), GroupsSheet())
        )
        self.empty_button = self._add_button(
            _("Start empty"), _("Begin a new scenario with no items, limits or goals.")
        )
        self.empty_button.clicked.connect(self._start_empty)
        self.import_button = self._add_button(_("Import…"), _("Take the items from a CSV, Excel or ODS file."))
        self.template_button = self._add_button(_("Template…"), _("Save a spreadsheet to fill in with your items."))
        self.import_button.clicked.connect(self._import)
        self.template_button.clicked.connect(self.save_template)
        self._tables = {
            self.items: "",
            self.resources: _(
                "What the items share, such as space or a budget. "
                "Enter what one unit takes of each under Items, in the columns for resource use."
            ),
            self.groups: _(
                "Each goal belongs to a group, and Lotwise tries every order of priority among the groups. "
                "Deleting a group deletes its goals."
            ),
        }
        self.pages = QTabWidget()
        self.pages.tabBar().setAccessibleName(_("Inputs"))
        for table, hint in self._tables.items():
            self.pages.addTab(_page(hint, table), _(table.sheet.field.label))
        self.pages.addTab(_page("", self.build_form()), _("Settings"))
        for section in self.form.findChildren(SectionEditor):
            section.fold(False)
        self._faulty: set[int] = set()
        return self.pages

    def show_problems(self) -> None:
        """A page with a problem says so in its title, and comes forward unless the user is at work on another."""
        super().show_problems()
        keys = [table.sheet.field.key for table in self._tables]
        for table in self._tables:
            table.show_problems(self.live.problems)
        places = [problem.place[0] for problem in self.live.problems if problem.place]
        known = [key for key in places if self.draft.model.inputs_field.part(key)]
        faulty = {keys.index(str(key)) if key in keys else len(keys) for key in known}
        for at in faulty ^ self._faulty:
            title = self.pages.tabText(at)
            self.pages.setTabText(at, f"{title} (!)" if at in faulty else title.removesuffix(" (!)"))
        if faulty - self._faulty and not self.pages.isAncestorOf(self.window().focusWidget()):
            self.pages.setCurrentIndex(min(faulty))
        self._faulty = faulty

    def _add_button(self, text: str, help_text: str) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        introduce(button, text, help_text)
        self.items.buttons.addWidget(button)
        return button

    def _start_empty(self) -> None:
        self.scenario_bar.add_empty()
        self.items.view.go_to(0, 0)
        self.items.view.setFocus()

    def _import(self) -> None:
        self.import_table()

    def _item_names(self) -> list[str]:
        return self.items.items.names(self.draft.inputs)


def _page(hint: str, content: QWidget) -> QWidget:
    page = QWidget()
    layout = QVBoxLayout(page)
    layout.setContentsMargins(6, 6, 6, 6)
    if hint:
        layout.addWidget(Text(hint, Tone.QUIET))
    layout.addWidget(content, 1)
    return page
