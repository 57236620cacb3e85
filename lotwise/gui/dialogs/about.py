"""The version, the papers, and where the log and the licences are."""

from PySide6.QtCore import Qt, qVersion
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from lotwise import __version__
from lotwise.core.text import _
from lotwise.gui.mishaps import log_path
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.storage.files import RESOURCES


class About(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("About Lotwise"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(42 * self.fontMetrics().height())
        papers = [f"{_(model.title)}: {_(model.source)}" for model in map(load_model, MODEL_KEYS)]
        small_print = [
            _("The log is in {path}").format(path=log_path()),
            _("Lotwise uses Qt {version}, under the GNU LGPL version 3.").format(version=qVersion()),
        ]
        if (licences := RESOURCES / "licences").is_dir():
            small_print.append(_("The licences of the parts it is built from are in {path}").format(path=licences))
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        for text in (
            Text(f"Lotwise {__version__}", scale=1.5),
            Text(_("How much to order, and when. The models come from these papers:")),
            *map(Text, papers),
            Text("\n".join(small_print), Tone.QUIET),
        ):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            layout.addWidget(text)
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        layout.addWidget(close)
