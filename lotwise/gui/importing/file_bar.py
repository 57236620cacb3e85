"""Where the table sits in its file: the sheet, the header row and, for text, the encoding."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from lotwise.core.text import N_, _
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text
from lotwise.importing.previews import header_rows
from lotwise.tables.grid import Grid
from lotwise.tables.sheets import Sheet

ENCODINGS = {
    None: N_("Automatic"),
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Windows-1252",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "cp850": "DOS 850",
    "mac-roman": "Mac Roman",
    "gb18030": "GB 18030",
    "cp932": "Shift JIS",
}


class FileBar(QWidget):
    """`sheet`, `header_row` and `encoding` are the user's own choices, and None while the guess stands."""

    changed = Signal()
    encoding_changed = Signal()

    def __init__(self, file_name: str) -> None:
        super().__init__()
        self.sheet: str | None = None
        self.header_row: int | None = None
        self.encoding: str | None = None
        self._box = QHBoxLayout(self)
        self._box.setContentsMargins(0, 0, 0, 0)
        self._box.addWidget(Text(file_name[:80], scale=1.1), 1)
        self._labels: dict[Choice, Text] = {}
        self.sheets = self._add(_("Sheet"), 18)
        self.encodings = self._add(_("Encoding"), 12)
        self.rows = self._add(_("Header row"), 32)
        self.encodings.offer((key, _(label)) for key, label in ENCODINGS.items())
        self.sheets.activated.connect(self._choose_sheet)
        self.rows.activated.connect(self._choose_row)
        self.encodings.activated.connect(self._choose_encoding)

    def show_file(self, sheets: list[Sheet], grid: Grid | None) -> None:
        sheet = grid.sheet if grid else next((each for each in sheets if self.sheet in (None, each.name)), None)
        is_text = not sheet or not sheet.name
        self.sheets.offer(((each.name, each.name) for each in sheets), sheet and sheet.name)
        row = grid.header_row if grid else self.header_row
        self.rows.offer(header_rows(sheet, row or 0) if sheet else (), row)
        for choice, shown in ((self.sheets, not is_text), (self.encodings, is_text), (self.rows, bool(sheet))):
            choice.setVisible(shown)
            self._labels[choice].setVisible(shown)

    def _add(self, title: str, characters: int) -> Choice:
        choice = Choice()
        choice.let_shrink(characters)
        introduce(choice, title)
        self._labels[choice] = Text(title, wrap=False)
        for widget in (self._labels[choice], choice):
            self._box.addWidget(widget)
            widget.hide()
        return choice

    def _choose_sheet(self) -> None:
        self.sheet, self.header_row = self.sheets.currentData(), None
        self.changed.emit()

    def _choose_row(self) -> None:
        self.sheet, self.header_row = self.sheets.currentData() or None, self.rows.currentData()
        self.changed.emit()

    def _choose_encoding(self) -> None:
        self.encoding = self.encodings.currentData()
        self.encoding_changed.emit()
