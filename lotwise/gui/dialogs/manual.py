"""The manual, offline."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from lotwise.core.text import _
from lotwise.storage.files import RESOURCES

CONTENTS = "index"
_WIDTH, _HEIGHT = 860, 620


def page_path(page: str) -> Path:
    """An installed Lotwise carries the manual among its resources; a checkout has it in docs/."""
    folder = RESOURCES / "manual"
    return (folder if folder.is_dir() else RESOURCES.parent.parent / "docs") / f"{page}.md"


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        resource = super().loadResource(kind, name)
        if kind != QTextDocument.ResourceType.ImageResource.value or not resource:
            return resource
        image = QImage.fromData(resource)
        image.setDevicePixelRatio(max(image.width() / (_WIDTH - 100), 1))
        return image

    def space_out(self) -> None:
        """Qt sets Markdown without room between paragraphs or inside table cells."""
        block = self.document().begin()
        while block.isValid():
            cursor, form = QTextCursor(block), block.blockFormat()
            if not cursor.currentTable() and not form.hasProperty(form.Property.BlockCodeFence):
                form.setTopMargin(16 if form.headingLevel() else 4)
                form.setBottomMargin(4)
                cursor.setBlockFormat(form)
            block = block.next()
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                table_form = table.format()
                table_form.setCellPadding(4)
                table.setFormat(table_form)


class Manual(QDialog):
    def __init__(self, parent: QWidget, page: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Lotwise manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(_WIDTH, _HEIGHT)
        self.browser = _Browser()
        self.browser.setAccessibleName(_("Lotwise manual"))
        self.browser.document().setDocumentMargin(16)
        self.browser.sourceChanged.connect(self.browser.space_out)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        back = buttons.addButton(_("Back"), QDialogButtonBox.ButtonRole.ActionRole)
        contents = buttons.addButton(_("Contents"), QDialogButtonBox.ButtonRole.ActionRole)
        back.setEnabled(False)
        self.browser.backwardAvailable.connect(back.setEnabled)
        back.clicked.connect(self.browser.backward)
        contents.clicked.connect(self._show_contents)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.browser)
        layout.addWidget(buttons)
        self._show_page(page)

    def _show_page(self, page: str) -> None:
        self.browser.setSource(QUrl.fromLocalFile(page_path(page)))

    def _show_contents(self) -> None:
        self._show_page(CONTENTS)
