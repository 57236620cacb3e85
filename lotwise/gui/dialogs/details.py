"""The project's name and currency."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from lotwise.core.text import _
from lotwise.gui.document import Document
from lotwise.gui.widgets.labels import Text, Tone


def edit_details(parent: QWidget, document: Document) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(_("Project name and currency"))
    name, currency = QLineEdit(document.project.name), QLineEdit(document.project.currency)
    currency.setPlaceholderText("Rp, $, €")
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    layout = QFormLayout(dialog)
    layout.addRow(_("Project name"), name)
    layout.addRow(_("Currency"), currency)
    layout.addRow(Text(_("The currency is only a label: no amount is converted."), Tone.QUIET, wrap=False))
    layout.addRow(buttons)
    if dialog.exec():
        project = replace(document.project, name=name.text().strip(), currency=currency.text().strip())
        if project != document.project:
            document.apply(_("change the name and currency"), project)
    dialog.deleteLater()
