"""Asks in plain words which situation the user is in."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCommandLinkButton, QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from lotwise.core.text import _
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers import MODEL_KEYS, load_model


class Welcome(QDialog):
    chosen = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Welcome to Lotwise"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(44 * self.fontMetrics().height())
        layout = QVBoxLayout(self)
        layout.addWidget(Text(_("Which is closest to your situation?"), scale=1.3))
        layout.addWidget(Text(_("Each opens on a worked example. Type your own numbers over it."), Tone.QUIET))
        self.buttons = {}
        for model in map(load_model, MODEL_KEYS):
            button = self.buttons[model.key] = QCommandLinkButton(_(model.title), _(model.situation))
            button.clicked.connect(partial(self._choose, model.key))
            layout.addWidget(button)
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        layout.addWidget(close)

    def _choose(self, key: str) -> None:
        self.chosen.emit(key)
        self.accept()
