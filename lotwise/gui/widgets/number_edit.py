"""A text field for a number. Spin boxes round and clamp without a word, and QLocale guesses at separators."""

import json
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from lotwise.core.checking import is_number
from lotwise.core.fields import Kind
from lotwise.core.formatting import decimal_mark, typed
from lotwise.core.text import _
from lotwise.core.typing_numbers import Reading, read, tidy
from lotwise.gui.widgets.inputs import LineEdit
from lotwise.gui.widgets.labels import Text, Tone

_ROOM = 10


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
        self._value: Any = None
        self._other: float | None = None
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.textEdited.connect(self._read)
        self.editingFinished.connect(self._show_as_understood)

    def value(self) -> Any:
        """The number; None where empty; the text itself where it is no number."""
        return self._value

    def other_reading(self) -> float | None:
        """What else the text could well mean: `1.250` read the other way, or `0.08` as 8%."""
        return self._other

    def set_value(self, raw: Any) -> None:
        """Show a value, but leave the user's own spelling of it alone."""
        if raw != self._value or type(raw) is not type(self._value):
            self._hold(raw, None)
            self._spell()

    def enter(self, value: float) -> None:
        """As if the user had typed it, beyond doubt."""
        self._hold(tidy(value), None)
        self._spell()
        self.edited.emit(self._value)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._show_as_understood()
        super().focusInEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._show_as_understood()

    def _read(self, text: str) -> None:
        text = text.strip()
        reading = read(text, percent=self.kind is Kind.FRACTION)
        value, other = reading.value(decimal_mark()), None
        if value is None or (reading.percent and self.kind not in (Kind.FRACTION, Kind.NUMBER)):
            self._hold(text or None, None)
        else:
            if reading.ambiguous:
                value, other = _likelier_first(text, reading)
            elif self.kind is Kind.FRACTION and "%" not in text and 0 < abs(value) < 0.01:
                other = read(text).value(decimal_mark())
            self._hold(tidy(value), other)
        self.edited.emit(self._value)

    def _hold(self, value: Any, other: float | None) -> None:
        self._value, self._other = value, other
        self.doubt_changed.emit()

    def _show_as_understood(self) -> None:
        if self._other is None and not isinstance(self._value, str):
            self._spell()

    def _spell(self) -> None:
        """Thousands are grouped for reading, but not for editing, where `1,250` would raise a question."""
        value, reading = self._value, not self.hasFocus()
        text = typed(value, self.kind, grouped=reading) if is_number(value) else as_text(value)
        if reading and is_number(value) and len(text) > _ROOM and value % 1 and abs(value) < 1e5:
            # Cut short by the field's edge, it would pass for the whole number.
            text = typed(float(f"{value:.6g}"), self.kind, grouped=True) + "…"
        if text != self.text():
            self.setText(text)
            self.setCursorPosition(len(text) if self.hasFocus() else 0)


def _likelier_first(text: str, reading: Reading) -> tuple[float, float | None]:
    """Both readings of an ambiguous text; the second is None where it is too unlikely to ask about."""
    own, foreign = (reading.value(mark) or 0 for mark in (".," if decimal_mark() == "." else ",."))
    if "000" not in text:
        return own, foreign
    # Hardly anyone types three zeros as decimals.
    return (own, None) if abs(own) > abs(foreign) else (foreign, own)


class DoubtNote(QWidget):
    """Stands under a `NumberEdit`, and asks which number was meant while its text can be read two ways."""

    def __init__(self, edit: NumberEdit) -> None:
        super().__init__()
        self._edit = edit
        self.question = Text(tone=Tone.WARNING)
        self.keep_button = QPushButton(_("&Yes"), autoDefault=False)
        self.other_button = QPushButton(autoDefault=False)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.question, 1)
        layout.addWidget(self.keep_button)
        layout.addWidget(self.other_button)
        for button in (self.keep_button, self.other_button):
            # Tab goes on to the next field, or a quick typist's next number would be lost. Alt+letter answers.
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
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
            self.other_button.setText(_("&No, {number}").format(number=typed(other, self._edit.kind)))

    def _keep(self) -> None:
        self._edit.enter(self._edit.value())

    def _switch(self) -> None:
        if (other := self._edit.other_reading()) is not None:
            self._edit.enter(other)
