"""One project, with a tab for each model."""

import zlib
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import ClassVar

from PySide6.QtCore import QByteArray, QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from lotwise.bundled.examples import is_from_a_paper, starter_project
from lotwise.bundled.samples import SAMPLES, copy_samples
from lotwise.core.errors import UserError
from lotwise.core.text import _, ngettext
from lotwise.gui.autosave import Autosave
from lotwise.gui.dialogs.welcome import SPREADSHEET, TRIAL, Welcome
from lotwise.gui.document import Document, Draft
from lotwise.gui.filing import Filing
from lotwise.gui.jobs import Runner
from lotwise.gui.language import apply_language
from lotwise.gui.menus import Menus
from lotwise.gui.settings import setting, settings
from lotwise.gui.tabs.base import ModelTab
from lotwise.gui.theme import apply_theme
from lotwise.gui.widgets.file_dialogs import ask_folder, start_dialogs_in
from lotwise.gui.widgets.labels import tell, tooltip
from lotwise.gui.widgets.lazy_pages import LazyPages
from lotwise.solvers import MODEL_KEYS, MODEL_TITLES, load_model
from lotwise.storage.project import Project, Scenario
from lotwise.storage.project_file import SUFFIX
from lotwise.storage.recovery import Origin

_FIRST_SIZE = (1440, 900)
_MESSAGE_MS = 10_000
_ITEMS = "multi_item"  # the tab that takes a stock list and its sales


class MainWindow(QMainWindow):
    shown: ClassVar[list["MainWindow"]] = []  # nothing else holds a window, and Python would free it

    def __init__(self) -> None:
        super().__init__()
        self.shown.append(self)
        self.document = Document(starter_project(), self)
        self.filing = Filing(self.document, self)
        self.autosave = Autosave(self.document, self.filing)
        self._last_shown: dict[str, Scenario] = {}
        self.setAcceptDrops(True)
        self.statusBar()
        self._build(setting("tab"))
        geometry = settings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(min(_FIRST_SIZE[0], room.width()), min(_FIRST_SIZE[1], room.height() - 30))
        self.document.history.cleanChanged.connect(self._entitle)
        self.document.changed.connect(self._entitle)
        self.document.touched.connect(self.reveal)
        self.filing.replaced.connect(self._show_project)
        self.filing.saved.connect(self._announce_save)
        self.filing.saved.connect(self._remember_project)
        self.filing.replaced.connect(self._remember_project)
        self.autosave.failed.connect(self._warn_of_autosave)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._show_help)

    @property
    def tab(self) -> ModelTab:
        return self.tabs.page(self.tabs.key)

    def open_tab(self, model: str) -> ModelTab:
        return self.tabs.open(model)

    def open_another(self) -> "MainWindow":
        window = MainWindow()
        window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        beside = self.frameGeometry().translated(30, 30)
        if self.screen().availableGeometry().contains(beside):
            window.move(beside.topLeft())
        window.show()
        return window

    def open_file(self, path: Path) -> None:
        self.open_files([path])

    def open_files(self, paths: Sequence[Path]) -> None:
        """One table is imported into the current tab, and several make one list of items. The rest are projects."""
        tables = [path for path in paths if _is_table(path)]
        for at, path in enumerate(path for path in paths if path not in tables):
            (self.open_another() if at else self).filing.open(path)
        if tables:
            (self.tab if len(tables) == 1 else self.open_tab(_ITEMS)).import_tables(tables)

    def update_from_file(self) -> None:
        from lotwise.gui.importing import update_from_file

        tab = self.open_tab(_ITEMS)
        update_from_file(tab, tab.draft)

    def try_samples(self) -> None:
        self.open_files(SAMPLES)

    def save_samples(self) -> None:
        if parent := ask_folder(self, _("Save the sample files")):
            try:
                folder = copy_samples(parent)
            except UserError as error:
                tell(self, str(error))
            else:
                start_dialogs_in(folder)
                self.say(_("Wrote {file}").format(file=folder))

    def reveal(self, scenario: Scenario) -> None:
        self.open_tab(scenario.model).draft.select(scenario)

    def add_example(self, example: Scenario) -> None:
        draft = self.open_tab(example.model).draft
        if example in draft.scenarios:
            draft.select(draft.scenarios[draft.scenarios.index(example)])
        else:
            draft.add(_("add an example"), [example.copy(draft.free_name(example.name))], keep_example=True)
        if is_from_a_paper(example):
            self.open_tab(example.model).asides.open("paper")

    def choose_setting(self, key: str, value: str) -> None:
        settings().setValue(key, value)
        if key == "theme":
            apply_theme()
        else:
            apply_language()
            for window in self.shown:
                # Later, since the menu that was clicked is among what is rebuilt.
                QTimer.singleShot(0, window, window.rebuild)

    def rebuild(self) -> None:
        """Build every widget anew, in the current language, on the same project and scenarios."""
        self._last_shown = self._showing()
        self._stop_work(self.tabs)
        self._build(self.tabs.key)

    def welcome(self) -> None:
        settings().setValue("welcomed", "yes")
        dialog = Welcome(self)
        dialog.chosen.connect(self._start, Qt.ConnectionType.QueuedConnection)
        dialog.open()

    def say(self, message: str) -> None:
        self.statusBar().showMessage(message, _MESSAGE_MS)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.filing.may_leave():
            event.ignore()
            return
        settings().setValue("geometry", self.saveGeometry())
        settings().setValue("tab", self.tabs.key)
        if self.filing.origin:
            self._remember_project()
        self.document.history.setClean()
        self.document.history.blockSignals(True)  # it signals once more as it is destroyed
        self.autosave.discard()
        self._stop_work(self)
        if self in self.shown:
            self.shown.remove(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip:
            # Only now, since it loads every model.
            for at, key in enumerate(MODEL_KEYS):
                self.tabs.setTabToolTip(at, tooltip(_(load_model(key).situation)))
        return False

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        # Later, or the program it was dragged from would hang until the dialog closes.
        QTimer.singleShot(0, self, lambda: self.open_files(paths))

    def _start(self, choice: str) -> None:
        if choice == SPREADSHEET:
            self.open_tab(_ITEMS).import_tables()
        elif choice == TRIAL:
            self.try_samples()
        else:
            self.open_tab(choice)

    def _remember_project(self) -> None:
        settings().setValue("last_project", str(self.filing.origin.path) if self.filing.origin else "")

    def _build(self, model: str) -> None:
        titles = {key: _(title) for key, title in MODEL_TITLES.items()}
        self.tabs = LazyPages(_("Situations"), titles, self._build_tab, model)
        self.tabs.tabBar().installEventFilter(self)
        self.menus = Menus(self)
        self.tabs.currentChanged.connect(self._follow_tab)
        self.setCentralWidget(self.tabs)
        self.setMenuBar(self.menus)
        self._follow_tab()
        self._entitle()

    def _build_tab(self, model: str) -> ModelTab:
        draft = Draft(self.document, load_model(model))
        draft.select(self._last_shown.get(model, draft.scenario))
        tab = import_module(f"lotwise.gui.tabs.{model}").Tab(draft)
        draft.setParent(tab)
        return tab

    def _showing(self) -> dict[str, Scenario]:
        """By model, what each tab shows, or will show once it is built."""
        return self._last_shown | {model: tab.draft.scenario for model, tab in self.tabs.built.items()}

    def _follow_tab(self) -> None:
        self.menus.refresh()
        self.statusBar().showMessage(_(self.tab.draft.model.situation))

    def _entitle(self) -> None:
        self.setWindowTitle(f"{self.filing.name.replace('[*]', '[*][*]')}[*] – Lotwise")
        self.setWindowModified(self.document.modified)

    def _show_project(self) -> None:
        self._entitle()
        models = [scenario.model for scenario in self.document.project.scenarios]
        known = [model for model in models if model in MODEL_KEYS]
        self._last_shown = _shown_at_save(self.filing.origin, self.document.project)
        for model, tab in self.tabs.built.items():
            tab.draft.select(self._last_shown.get(model, tab.draft.scenario))
        if front := next(iter(self._last_shown), None):
            self.open_tab(front)
        elif known and self.tabs.key not in known:
            self.open_tab(known[0])
        if unknown := len(models) - len(known):
            message = ngettext(
                "{count} scenario is of an unknown model. It is not shown, and is kept on save.",
                "{count} scenarios are of unknown models. They are not shown, and are kept on save.",
                unknown,
            )
            tell(self, message.format(count=unknown))

    def _announce_save(self) -> None:
        self._entitle()
        if self.filing.origin:
            shown = self._showing()
            _remember_shown(self.filing.origin, [shown.pop(self.tabs.key), *shown.values()])
        self.say(_("Saved {file}").format(file=self.filing.name))

    def _warn_of_autosave(self, error: UserError) -> None:
        self.say(_("Unsaved changes could not be kept aside. {cause}").format(cause=error))

    def _show_help(self, _left: QWidget | None, focused: QWidget | None) -> None:
        if focused and self.isAncestorOf(focused) and focused.accessibleDescription():
            self.statusBar().showMessage(focused.accessibleDescription())

    @staticmethod
    def _stop_work(within: QWidget) -> None:
        for runner in within.findChildren(Runner):
            runner.abandon()


def _is_table(path: Path) -> bool:
    if path.suffix == SUFFIX:
        return False  # without waiting for the import to load
    from lotwise.gui.importing import TABLE_SUFFIXES

    return path.suffix.lower() in TABLE_SUFFIXES


def _remember_shown(origin: Origin, scenarios: list[Scenario]) -> None:
    """One for each tab, the front tab's first. They are kept in the settings, not in the project."""
    settings().setValue(_shown_key(origin), "\n".join(map(_tag, scenarios)))


def _shown_at_save(origin: Origin | None, project: Project) -> dict[str, Scenario]:
    """By model, in the order remembered, as far as the project still has them."""
    tags = setting(_shown_key(origin)).split("\n") if origin else []
    known = {_tag(each): each for each in reversed(project.scenarios) if each.model in MODEL_KEYS}
    return {known[tag].model: known[tag] for tag in tags if tag in known}


def _shown_key(origin: Origin) -> str:
    return f"shown/{zlib.crc32(bytes(origin.path))}"


def _tag(scenario: Scenario) -> str:
    return f"{scenario.model}:{scenario.name}"
