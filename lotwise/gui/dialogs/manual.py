"""The manual, offline."""

import re
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCharFormat, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from lotwise.core.text import _, language
from lotwise.storage.files import RESOURCES

CONTENTS = "index"
_WIDTH, _HEIGHT = 860, 620


def page_path(page: str) -> Path:
    """An installed Lotwise carries the manual among its resources; a checkout has it in docs/.

    The planner's pages have twins in a folder for each other language. The reference is in English only.
    """
    folder = RESOURCES / "manual"
    folder = folder if folder.is_dir() else RESOURCES.parent.parent / "docs"
    twin = folder / language() / f"{page}.md"
    return twin if twin.is_file() else folder / f"{page}.md"


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        resource = super().loadResource(kind, name)
        if kind != QTextDocument.ResourceType.ImageResource.value or not resource:
            return resource
        # Qt's own scaling drops pixels, which leaves the text of a screenshot unreadable.
        image, density = QImage.fromData(resource), self.devicePixelRatio()
        width = min(image.width(), round((_WIDTH - 100) * density))
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(max(width / (_WIDTH - 100), 1))
        return image

    def space_out(self) -> None:
        """Qt sets Markdown without room between paragraphs or inside table cells, and with no anchors."""
        block = self.document().begin()
        while block.isValid():
            cursor, form = QTextCursor(block), block.blockFormat()
            if not cursor.currentTable() and not form.hasProperty(form.Property.BlockCodeFence):
                form.setTopMargin(16 if form.headingLevel() else 4)
                form.setBottomMargin(4)
                cursor.setBlockFormat(form)
            if form.headingLevel():
                anchor = QTextCharFormat()
                anchor.setAnchor(True)
                anchor.setAnchorNames([re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")])
                cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
                cursor.mergeCharFormat(anchor)
            block = block.next()
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                table_form = table.format()
                table_form.setCellPadding(4)
                table.setFormat(table_form)
        if section := self.source().fragment():
            self.scrollToAnchor(section)


class Manual(QDialog):
    def __init__(self, parent: QWidget, page: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Lotwise manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(_WIDTH, _HEIGHT)
        self.browser = _Browser(openExternalLinks=True)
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
