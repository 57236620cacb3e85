"""Many items has too much for one screen, so each job has a page of the window's whole width."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import cast

from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from lotwise.core.description import Cells, Description
from lotwise.core.errors import Place
from lotwise.core.fields import Field, Kind
from lotwise.core.text import _
from lotwise.editing.many_items import ItemsSheet
from lotwise.gui.form.groups import SectionEditor, standard_editor
from lotwise.gui.tabs.base import ModelTab
from lotwise.gui.tabs.multi_item import dial, goals_page, order_page
from lotwise.gui.tabs.multi_item.costly_bar import CostlyGoalBar
from lotwise.gui.tabs.multi_item.costs_view import CostsView
from lotwise.gui.tabs.multi_item.items_page import ItemsPage
from lotwise.gui.tabs.multi_item.items_table import PLAN_TABLE, ItemsTable
from lotwise.gui.tabs.multi_item.pages import LatestFacts, Pages
from lotwise.gui.widgets.asides import Asides
from lotwise.solvers.model import OWN_PLAN
from lotwise.solvers.multi_item import fields

_ASIDES = ("plan", "odd", "replay", "own_plan", "what_if", "compare", "batch", "paper", "settings")
_ELSEWHERE = {*goals_page.EXHIBITS, *order_page.EXHIBITS, "at_risk", "excess", PLAN_TABLE}
# The page that edits each input. Any other is among the settings.
_HOMES = {
    fields.ITEMS.key: "items",
    fields.DEFAULTS.key: "items",
    fields.REVIEW_EVERY.key: "items",
    fields.SUPPLIERS.key: "suppliers",
    fields.RESOURCES.key: "goals",
    fields.GROUPS.key: "goals",
    fields.CHOSEN_RUN.key: "goals",
    fields.ORDER_CHANGES.key: "order",
    fields.BROUGHT_FORWARD.key: "order",
    fields.ORDER_NUMBERS.key: "order",
    "spend_limit": "order",
    "order_book": "book",
    "events": "odd",
    "odd_periods": "odd",
    **dict.fromkeys(dial.KEYS, "goals"),
}
# Loaded when first opened, since some need the plots.
_PAGES = {
    "book": ("book_page", "BookPage"),
    "ahead": ("ahead_page", "AheadPage"),
    "suppliers": ("suppliers_page", "SuppliersPage"),
    "odd": ("odd_page", "OddPage"),
}
_SETTINGS_WIDTH = 680


class Tab(ModelTab):
    views: Pages

    def lay_out(self) -> None:
        self._sheet, self._facts = ItemsSheet(), LatestFacts(self.live)
        self._faulty: set[str] = set()
        self._shown = self.draft.scenario.identity
        self._known = {scenario.identity for scenario in self.draft.scenarios}
        titles = self.view_titles()
        self.asides = Asides(self, {key: titles.pop(key) for key in _ASIDES}, self.build_view)
        self.views = Pages(titles, self.build_view, self.asides, self.scenario_bar)
        self.views.page("settings")
        self.exhibits = cast(CostsView, self.views.page("plan")).exhibits
        self.warnings = self.panel.list_warnings()
        self.warnings.followed.connect(self.show_rows)
        self.costly = CostlyGoalBar(self.live, self._facts)
        self.panel.add(self.costly)
        QVBoxLayout(self).addWidget(self.views)
        self.draft.changed.connect(self._follow_scenario)
        self.draft.document.changed.connect(self._offer_views)
        self._lead()

    @property
    def items(self) -> ItemsTable:
        return cast(ItemsPage, self.views.page("items")).table

    def view_titles(self) -> dict[str, str]:
        return {
            "order": _("Order now"),
            "book": _("On order"),
            "ahead": _("Ahead"),
            "items": _("Items"),
            "suppliers": _("Suppliers"),
            "goals": _("Stock and limits"),
            **super().view_titles(),
            "paper": _("The paper"),
            "plan": _("Costs of the plan"),
            "odd": _("Promotions and odd sales"),
            "replay": _("Replay"),
            "settings": _("Settings and notes"),
        }

    def build_view(self, key: str) -> QWidget:
        if key == "order":
            page = order_page.OrderPage(self.live, self._facts)
            page.date_button.clicked.connect(self._edit_date)
            return page
        if key == "items":
            return self._build_items()
        if key in _PAGES:
            module, name = _PAGES[key]
            return cast(QWidget, getattr(import_module(f"{__name__}.{module}"), name)(self.live, self._facts))
        if key == "goals":
            return goals_page.GoalsPage(self.live, self._facts, self._selected_items)
        if key == "plan":
            return CostsView(self.live, self._facts, _ELSEWHERE)
        if key == "replay":
            from lotwise.gui.studies.replay import ReplayView

            return ReplayView(self.live)
        return self._build_settings() if key == "settings" else super().build_view(key)

    def editor(self, place: Place, field: Field) -> QWidget | None:
        if place[0] == OWN_PLAN:
            return standard_editor(self.draft, place, field, lambda: self._sheet.titles(self.draft.inputs))
        return None if place[0] in _HOMES or field.kind is Kind.TABLE else super().editor(place, field)

    def show_description(self, description: Description | None) -> None:
        """Each page takes what it needs, when it is shown."""

    def show_problems(self) -> None:
        """A page with a problem says so in its title, and comes forward unless the user is at work on an input."""
        super().show_problems()
        keys = (str(problem.place[0]) for problem in self.live.problems if problem.place)
        faulty = [_HOMES.get(key, "settings") for key in keys if self.draft.model.inputs_field.part(key)]
        at_work = (
            self.views.page(self.views.key).isAncestorOf(self.window().focusWidget())
            or QApplication.activeWindow() is self.asides
        )
        if set(faulty) - self._faulty and {self.views.key, self.asides.key}.isdisjoint(faulty) and not at_work:
            self.views.open(faulty[0])
        if set(faulty) != self._faulty:
            self._faulty = set(faulty)
            self.views.mark(faulty)
            self._offer_views()

    def move_panel(self) -> None:
        self.views.head_with(self.panel)

    def built_view(self, key: str) -> QWidget | None:
        return self.asides.built.get(key)

    def open_plan(self) -> None:
        self.asides.close()
        self._lead()

    def show_rows(self, table: str, rows: Cells) -> None:
        """The rows that a warning is about, on their page."""
        cast(ItemsPage, self.views.open(_HOMES[table])).show_rows([int(row) for row in rows])

    def import_tables(self, paths: Sequence[Path] | None = None) -> None:
        before = self._shown
        super().import_tables(paths)
        if self._shown != before and self.asides.key != "batch":
            self._lead()

    def _build_items(self) -> QWidget:
        page = ItemsPage(self.live, self._facts)
        table = page.table
        self.goal_button = table.add_tool(
            _("Add a goal…"), _("Keep the cost of the selected items down, before that of others."), self._add_goal
        )
        self.import_button = table.add_tool(
            _("Import…"), _("Take the items from a CSV, Excel or ODS file."), self.import_tables
        )
        self.template_button = table.add_tool(
            _("Template…"), _("Save a spreadsheet to fill in with your items."), self.save_template
        )
        self.empty_button = table.add_tool(
            _("Start empty"), _("Begin a new scenario with no items, limits or goals."), self._start_empty
        )
        self.watch_doubts(page)
        return page

    def _build_settings(self) -> QWidget:
        form = self.build_form()
        form.setMaximumWidth(_SETTINGS_WIDTH)
        for section in self.form.findChildren(SectionEditor):
            section.fold(False)
        self.watch_doubts(form)
        return form

    def _selected_items(self) -> list[int]:
        selected = "items" in self.views.built and self.items.view.selectionModel().hasSelection()
        return self.items.view.chosen()[0] if selected else []

    def _add_goal(self) -> None:
        cast(goals_page.GoalsPage, self.views.open("goals")).propose_selected()

    def _edit_date(self) -> None:
        self.views.open("settings")
        if row := self.form.findChild(QWidget, fields.STOCK_DATE.key):
            row.setFocus()

    def _start_empty(self) -> None:
        self.scenario_bar.add_empty()
        self.items.view.go_to(0, 0)
        self.items.view.setFocus()

    def _offer_views(self) -> None:
        inputs = self.draft.inputs
        keys = self._sheet.filled(inputs)
        applies = {
            "order": "on_hand" in keys,
            "book": "on_hand" in keys or inputs.get("order_book"),
            "ahead": "on_hand" in keys,
            "odd": "sales" in keys or inputs.get("events") or inputs.get("stock_date"),
            "suppliers": "supplier" in keys or inputs.get(fields.SUPPLIERS.key),
            "replay": "sales" in keys,
            "batch": len(self.draft.scenarios) > 1,
        }
        self.views.leave_out([key for key, wanted in applies.items() if not wanted and key not in self._faulty])

    def _lead(self) -> None:
        """With what to order today where stock is given, else with the items and their quantities."""
        keys = self._sheet.filled(self.draft.inputs)
        self.views.open("order" if "on_hand" in keys else "items")
        self._offer_views()

    def _follow_scenario(self) -> None:
        """Among one project's scenarios the page stays, so that they can be looked at in turn."""
        known, self._known = self._known, {scenario.identity for scenario in self.draft.scenarios}
        if self._shown != self.draft.scenario.identity:
            self._shown, keys = self.draft.scenario.identity, self._sheet.filled(self.draft.inputs)
            if known.isdisjoint(self._known) or not keys or (self.views.key == "order" and "on_hand" not in keys):
                self._lead()
        self._offer_views()
