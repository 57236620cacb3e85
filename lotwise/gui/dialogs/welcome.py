"""Offers to start from the user's own files, or asks in plain words which situation they are in."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCommandLinkButton, QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from lotwise.core.text import _
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers import MODEL_KEYS, load_model

SPREADSHEET, TRIAL = "spreadsheet", "samples"


class Welcome(QDialog):
    """`chosen` gives a model's key, `SPREADSHEET` or `TRIAL`, once the dialog has closed."""

    chosen = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Welcome to Lotwise"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(48 * self.fontMetrics().height())
        self.buttons: dict[str, QCommandLinkButton] = {}
        self._box = QVBoxLayout(self)
        self._box.setSpacing(2)
        self._box.addWidget(Text(_("What should I order today?"), scale=1.3))
        self._offer(
            SPREADSHEET,
            _("Start from my spreadsheet"),
            _("Choose your stock list, and your sales too if you have them."),
        )
        self._offer(TRIAL, _("Try the sample files"), _("The stock, sales and open orders of a made-up shop."))
        self._box.addSpacing(10)
        self._box.addWidget(Text(_("Or open the worked example nearest to your situation:"), Tone.QUIET))
        for model in map(load_model, MODEL_KEYS):
            self._offer(model.key, _(model.title), _(model.situation))
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        self._box.addWidget(close)

    def _offer(self, key: str, title: str, description: str) -> None:
        button = self.buttons[key] = QCommandLinkButton(title, description)
        button.clicked.connect(partial(self._choose, key))
        self._box.addWidget(button)

    def _choose(self, key: str) -> None:
        self.accept()
        self.chosen.emit(key)
