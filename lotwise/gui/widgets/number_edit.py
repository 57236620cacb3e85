"""A text field for a number. Spin boxes round and clamp without a word, and QLocale guesses at separators."""

import json
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from lotwise.core.checking import LARGEST
from lotwise.core.fields import Kind
from lotwise.core.formatting import decimal_mark, typed
from lotwise.core.text import _
from lotwise.core.typing_numbers import read, tidy
from lotwise.gui.widgets.inputs import LineEdit
from lotwise.gui.widgets.labels import Text, Tone


def as_text(raw: Any) -> str:
    """Whatever a file holds in place of a text or a number, so that it can be seen and corrected."""
    return "" if raw is None else raw if isinstance(raw, str) else json.dumps(raw)[:200]


class NumberEdit(LineEdit):
    """`edited` carries `value()` after each key; `doubt_changed` follows `other_reading()`."""

    edited = Signal(object)
    doubt_changed = Signal()

    def __init__(self, kind: Kind = Kind.NUMBER, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.kind = kind
        self._shown: Any = None
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.textEdited.connect(self._announce)
        self.textChanged.connect(self.doubt_changed)
        self.editingFinished.connect(self._show_as_understood)

    def value(self) -> Any:
        """The number; None where empty; the text itself where it is no number."""
        text = self.text().strip()
        reading = read(text, percent=self.kind is Kind.FRACTION)
        number = reading.value(decimal_mark())
        if number is None or (reading.percent and self.kind not in (Kind.FRACTION, Kind.NUMBER)):
            return text or None
        return tidy(number)

    def other_reading(self) -> float | None:
        """What else the text could well mean: `1.250` read the other way, or `0.08` as 8%."""
        value, text = self.value(), self.text()
        reading = read(text, percent=self.kind is Kind.FRACTION)
        if not isinstance(value, int | float) or isinstance(self._shown, str):
            return None
        if reading.ambiguous:
            return reading.comma if decimal_mark() == "." else reading.point
        if self.kind is Kind.FRACTION and "%" not in text and 0 < abs(value) < 0.01:
            return read(text).value(decimal_mark())
        return None

    def set_value(self, raw: Any) -> None:
        """Show a value, but leave the user's own spelling of it alone."""
        if raw != self._shown or type(raw) is not type(self._shown) or (raw is None and self.text()):
            self._shown = raw
            is_number = type(raw) in (int, float) and abs(raw) <= LARGEST
            self.setText(typed(raw, self.kind) if is_number else as_text(raw))
            self.setCursorPosition(0)

    def enter(self, value: float) -> None:
        """As if the user had typed it."""
        self.setText(typed(value, self.kind))
        self._announce()

    def _announce(self) -> None:
        self._shown = self.value()
        self.doubt_changed.emit()
        self.edited.emit(self._shown)

    def _show_as_understood(self) -> None:
        if type(self._shown) in (int, float) and abs(self._shown) <= LARGEST and self.other_reading() is None:
            self.setText(typed(self._shown, self.kind))


class DoubtNote(QWidget):
    """Stands under a `NumberEdit`, and asks which number was meant while its text can be read two ways."""

    def __init__(self, edit: NumberEdit) -> None:
        super().__init__()
        self._edit = edit
        self.question = Text(tone=Tone.WARNING)
        self.keep_button = QPushButton(_("Yes"), autoDefault=False)
        self.other_button = QPushButton(autoDefault=False)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.question, 1)
        layout.addWidget(self.keep_button)
        layout.addWidget(self.other_button)
        self.keep_button.clicked.connect(self._keep)
        self.other_button.clicked.connect(self._switch)
        edit.doubt_changed.connect(self._follow)
        self.hide()

    def _follow(self) -> None:
        other = self._edit.other_reading()
        self.setHidden(other is None)
        if other is not None:
            self.question.setText(
                _("Read as {number}. Right?").format(number=typed(self._edit.value(), self._edit.kind))
            )
            self.other_button.setText(_("No, {number}").format(number=typed(other, self._edit.kind)))

    def _keep(self) -> None:
        self._edit.setFocus()
        self._edit.enter(self._edit.value())

    def _switch(self) -> None:
        if (other := self._edit.other_reading()) is not None:
            self._edit.setFocus()
            self._edit.enter(other)
