"""A small dialog that asks for a few values."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import TypeVar

from PySide6.QtCore import QDate, Qt
from PySide6.QtWidgets import QCompleter, QDateEdit, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from lotwise.core.errors import UserError
from lotwise.gui.widgets.labels import Text, Tone

Editor = TypeVar("Editor", bound=QWidget)
Outcome = TypeVar("Outcome")


class DayEdit(QDateEdit):
    def __init__(self, day: date) -> None:
        super().__init__(QDate(day.year, day.month, day.day))
        self.setCalendarPopup(True)
        self.setDisplayFormat("yyyy-MM-dd")

    @property
    def day(self) -> date:
        return date(self.date().year(), self.date().month(), self.date().day())


class NameEdit(QLineEdit):
    """Offers the names that contain what is typed."""

    def __init__(self, names: Sequence[str], text: str = "") -> None:
        super().__init__(text)
        completer = QCompleter(list(names), self)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.setCompleter(completer)


class Asking(QDialog):
    """`editors` are by their label."""

    def __init__(self, parent: QWidget, title: str, about: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(440)
        self.editors: dict[str, QWidget] = {}
        self.fault, self._form = Text(tone=Tone.ERROR), QFormLayout(self)
        self.box = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.box.rejected.connect(self.reject)
        if about:
            self._form.addRow(Text(about))

    def add(self, label: str, editor: Editor, *, wide: bool = False) -> Editor:
        self.editors[label] = editor
        editor.setAccessibleName(label)
        if wide:
            self._form.addRow(editor)
        else:
            self._form.addRow(Text(label, wrap=False), editor)
        return editor

    def run(self, outcome: Callable[[], Outcome]) -> Outcome | None:
        """None if the user gave up. A `UserError` from `outcome` is shown, and the dialog stays."""
        found: list[Outcome] = []

        def attempt() -> None:
            try:
                found.append(outcome())
            except UserError as error:
                self.fault.say(str(error))
            else:
                self.accept()

        self.box.accepted.connect(attempt)
        self._form.addRow(self.fault)
        self._form.addRow(self.box)
        self.fault.hide()
        self.exec()
        self.deleteLater()
        return found[0] if found else None
