"""The menu bar. What is rarely used is imported when it is, to keep the start quick."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Protocol

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QMenuBar

from lotwise.bundled.examples import examples, is_from_a_paper
from lotwise.bundled.translations import LANGUAGES
from lotwise.core.text import _
from lotwise.gui.dialogs.about import About
from lotwise.gui.dialogs.details import edit_details
from lotwise.gui.dialogs.manual import CONTENTS, Manual
from lotwise.gui.document import Document
from lotwise.gui.filing import Filing
from lotwise.gui.settings import recent_files, setting
from lotwise.gui.tabs.base import ModelTab
from lotwise.gui.widgets.labels import menu_text, tell
from lotwise.solvers import MODEL_TITLES
from lotwise.solvers.schedules.model import ScheduleModel
from lotwise.storage.project import Scenario

_Key = QKeySequence.StandardKey


class Commands(Protocol):
    """What the menus ask of their window."""

    document: Document
    filing: Filing

    @property
    def tab(self) -> ModelTab: ...
    def open_tab(self, model: str) -> object: ...
    def open_another(self) -> object: ...
    def close(self) -> object: ...
    def update_from_file(self) -> None: ...
    def try_samples(self) -> None: ...
    def save_samples(self) -> None: ...
    def welcome(self) -> None: ...
    def add_example(self, example: Scenario) -> None: ...
    def choose_setting(self, key: str, value: str) -> None: ...
    def say(self, message: str) -> None: ...


class Menus(QMenuBar):
    """`named` holds every fixed action by a name that does not depend on the language."""

    def __init__(self, window: Commands) -> None:
        super().__init__()
        self._window = window
        self.named: dict[str, QAction] = {}
        self._fill_file(self.addMenu(_("&File")))
        self._fill_edit(self.addMenu(_("&Edit")))
        self._fill_view(self.addMenu(_("&View")))
        self.examples = self.addMenu(_("E&xamples"))
        self.examples.aboutToShow.connect(self._fill_examples)
        self._fill_help(self.addMenu(_("&Help")))
        window.document.history.indexChanged.connect(self.refresh)

    def refresh(self) -> None:
        history, tab = self._window.document.history, self._window.tab
        for name, text, step, possible in (
            ("undo", _("&Undo {step}"), history.undoText(), history.canUndo()),
            ("redo", _("&Redo {step}"), history.redoText(), history.canRedo()),
        ):
            self.named[name].setText(text.format(step=step).strip())
            self.named[name].setEnabled(possible)
        for name in ("orders", "order_lists", "item_table"):
            self.named[name].setVisible(tab.has_item_list)
        self.named["calendar"].setVisible(isinstance(tab.draft.model, ScheduleModel))
        self.named["fit"].setEnabled(bool(tab.history_help))

    def _add(self, menu: QMenu, name: str, text: str, work: Callable[[], object], *keys: _Key | str) -> QAction:
        action = self.named[name] = menu.addAction(text)
        bound = [QKeySequence.keyBindings(key) if isinstance(key, _Key) else [QKeySequence(key)] for key in keys]
        # A shortcut listed twice counts as ambiguous, and then does nothing.
        action.setShortcuts(list({each.toString(): each for group in bound for each in group}.values()))
        action.triggered.connect(lambda: work())
        return action

    def _fill_file(self, menu: QMenu) -> None:
        window, filing = self._window, self._window.filing
        self._add(menu, "new", _("&New"), filing.new, _Key.New)
        self._add(menu, "new_window", _("New &window"), window.open_another, "Ctrl+Shift+N")
        self._add(menu, "open", _("&Open…"), filing.choose_and_open, _Key.Open)
        self.recent = menu.addMenu(_("Open &recent"))
        self.recent.aboutToShow.connect(self._fill_recent)
        menu.addSeparator()
        self._add(menu, "save", _("&Save"), filing.save, _Key.Save)
        self._add(menu, "save_as", _("Save &as…"), filing.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "import", _("&Import a table…"), lambda: window.tab.import_table(), "Ctrl+I")
        self._add(menu, "update", _("&Update from file…"), window.update_from_file, "Ctrl+Shift+U")
        self._add(menu, "template", _("Save a &template to fill in…"), lambda: window.tab.save_template())
        self._add(menu, "fit", _("&Fit from history…"), lambda: window.tab.fit_history())
        menu.addSeparator()
        export = menu.addMenu(_("&Export"))
        self._add(export, "pdf", _("&PDF report…"), partial(self._send, "export", ".pdf"))
        self._add(export, "xlsx", _("&Excel workbook…"), partial(self._send, "export", ".xlsx"), "Ctrl+E")
        self._add(export, "csv", _("&CSV file…"), partial(self._send, "export", ".csv"))
        self._add(export, "orders", _("Today's purchase o&rders…"), self._send_orders)
        self._add(export, "order_lists", _("&Order list per supplier…"), partial(self._send, "export_order_lists"))
        self._add(export, "item_table", _("&Item table…"), partial(self._send, "export_item_table"))
        self._add(export, "calendar", _("C&alendar of the days to order…"), partial(self._send, "export_calendar"))
        self._add(menu, "print", _("&Print…"), partial(self._send, "print_report"), _Key.Print)
        menu.addSeparator()
        self._add(menu, "close", _("&Close window"), window.close, _Key.Close)
        self._add(menu, "quit", _("&Quit"), QApplication.closeAllWindows, "Ctrl+Q").setMenuRole(
            QAction.MenuRole.QuitRole
        )

    def _fill_edit(self, menu: QMenu) -> None:
        window, history = self._window, self._window.document.history
        self._add(menu, "undo", "", history.undo, _Key.Undo)
        self._add(menu, "redo", "", history.redo, _Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z")
        menu.addSeparator()
        self._add(menu, "add", _("&New scenario"), lambda: window.tab.scenario_bar.add())
        self._add(menu, "duplicate", _("&Duplicate scenario"), lambda: window.tab.draft.duplicate(), "Ctrl+Shift+D")
        self._add(menu, "rename", _("Rena&me scenario…"), lambda: window.tab.scenario_bar.rename())
        self._add(menu, "delete", _("De&lete scenario"), lambda: window.tab.scenario_bar.delete())
        menu.addSeparator()
        self._add(
            menu, "details", _("&Project name and currency…"), lambda: edit_details(self.window(), window.document)
        )

    def _fill_view(self, menu: QMenu) -> None:
        for number, (key, title) in enumerate(MODEL_TITLES.items(), 1):
            self._add(menu, key, _(title), partial(self._window.open_tab, key), f"Ctrl+{number}")
        menu.addSeparator()
        themes = {"light": _("Light"), "dark": _("Dark")}
        for key, title, options in (("language", _("&Language"), LANGUAGES), ("theme", _("&Theme"), themes)):
            submenu, group = menu.addMenu(title), QActionGroup(menu)
            for value, text in {"": _("As the system"), **options}.items():
                action = self._add(submenu, f"{key}:{value}", text, partial(self._window.choose_setting, key, value))
                action.setCheckable(True)
                action.setChecked(setting(key) == value)
                group.addAction(action)

    def _fill_help(self, menu: QMenu) -> None:
        window = self._window
        self._add(
            menu, "help", _("Help on this &tab"), lambda: self._read(f"models/{window.tab.draft.model.key}"), "F1"
        )
        self._add(menu, "manual", _("&Manual"), partial(self._read, CONTENTS))
        self._add(menu, "welcome", _("&Where do I start?"), window.welcome)
        self._add(menu, "samples", _("Try the &sample files"), window.try_samples)
        self._add(menu, "save_samples", _("Sa&ve the sample files…"), window.save_samples)
        about = self._add(menu, "about", _("&About Lotwise"), lambda: About(self.window()).open())
        about.setMenuRole(QAction.MenuRole.AboutRole)

    def _read(self, page: str) -> None:
        Manual(self.window(), page).show()

    def _fill_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            self.recent.addAction(menu_text(str(path)), partial(self._window.filing.open, path))
        if self.recent.isEmpty():
            self.recent.addAction(_("No files yet")).setEnabled(False)

    def _fill_examples(self) -> None:
        if self.examples.isEmpty():
            papers = QMenu(_("From the papers"), self.examples)
            for key, title in MODEL_TITLES.items():
                submenu = self.examples.addMenu(_(title))
                for example in examples(key):
                    menu = papers if is_from_a_paper(example) else submenu
                    menu.addAction(menu_text(example.name), partial(self._window.add_example, example))
                papers.addSeparator()
            self.examples.addSeparator()
            self.examples.addMenu(papers)

    def _send(self, how: str, *details: str) -> None:
        live = self._window.tab.live
        if (live.problems or live.unfilled) and not live.pending and how != "export_item_table":
            tell(self.window(), _("There is no plan to send yet. Correct the marked inputs first."))
            return
        export = getattr(import_module("lotwise.gui.exporting"), how)
        if path := export(self.window(), self._window.tab.report(), *details):
            self._window.say(_("Wrote {file}").format(file=path))

    def _send_orders(self) -> None:
        from lotwise.gui.exporting.purchase_orders import send_orders

        tab = self._window.tab
        if not tab.live.fresh or tab.live.answer is None:
            tell(self.window(), _("There is no plan to send yet. Correct the marked inputs first."))
        elif path := send_orders(self.window(), tab.draft, tab.live.answer):
            self._window.say(_("Wrote {file}").format(file=path))
