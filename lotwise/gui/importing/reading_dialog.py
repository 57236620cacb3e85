"""What importing and fitting share: the file is read on a worker, and read again as the user's choices change."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QTabWidget, QVBoxLayout, QWidget

from lotwise.core.errors import UserError
from lotwise.core.formatting import number
from lotwise.core.progress import Progress, portion
from lotwise.core.text import _
from lotwise.gui.importing.file_bar import FileBar
from lotwise.gui.importing.remarks import Remarks
from lotwise.gui.jobs import Runner
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.widgets.job_bar import JobBar
from lotwise.gui.widgets.labels import Text, Tone, tell
from lotwise.importing.previews import bad_cell_table, sheet_table
from lotwise.tables.findings import Findings, Topic, Unsettled
from lotwise.tables.grid import Grid, Score, find_grid
from lotwise.tables.sheets import Sheet, read_sheets

Outcome = TypeVar("Outcome")
Guess = Callable[[list[Sheet], Grid], Any]
Reader = Callable[[Path, str | None, Progress], list[Sheet]]
Finder = Callable[[Sequence[Sheet], Score, str | None, int | None, Progress], Grid]

_TYPING_MS = 250
_FILE_PAGE, _BAD_PAGE = 1, 2


@dataclass(frozen=True)
class _Opened:
    """With no `grid`, `error` says why."""

    sheets: list[Sheet]
    grid: Grid | None = None
    guessed: Any = None
    error: str = ""


class ReadingDialog(QDialog, Generic[Outcome]):
    """A subclass puts its choices on the left of `body` and its result on the first of `pages`."""

    reader: Reader = staticmethod(read_sheets)
    finder: Finder = staticmethod(find_grid)

    def __init__(self, parent: QWidget, title: str, path: Path, score: Score, guess: Guess) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._path, self._score, self._guess = path, score, guess
        self._sheets: list[Sheet] = []
        self.grid: Grid | None = None
        self.outcome: Outcome | None = None
        self.answers: dict[tuple[Topic | None, str], str] = {}
        self.runner = Runner(self)
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_MS)
        self.file_bar, self.remarks, self.pages = FileBar(path.name), Remarks(), QTabWidget()
        self.sheet_view, self.bad_view = ResultTable(), ResultTable()
        self.status = Text(_("Reading…"), Tone.QUIET)
        self.go_button = QPushButton(default=True)
        self.cancel_button = QPushButton(_("Cancel"), autoDefault=False)
        self._lay_out()
        self.file_bar.changed.connect(self._open)
        self.file_bar.encoding_changed.connect(self._decode_again)
        self.remarks.answered.connect(self._answer)
        self._typing.timeout.connect(self.refresh)
        self.runner.done.connect(self._take)
        self.runner.failed.connect(self._fail)
        self.runner.stopped.connect(self.reject)
        self.go_button.clicked.connect(self.accept)
        self.cancel_button.clicked.connect(self.reject)

    def _lay_out(self) -> None:
        self.pages.setAccessibleName(_("Preview"))
        self.pages.addTab(self.sheet_view, _("The file"))
        self.pages.addTab(self.bad_view, "")
        self.pages.setTabVisible(1, False)
        right = QVBoxLayout()
        right.addWidget(self.pages, 1)
        right.addWidget(self.remarks)
        self.body = QHBoxLayout()
        self.body.addLayout(right, 1)
        job_bar = JobBar(self.runner)
        # The dialog's own Cancel stops the work.
        job_bar.cancel_button.hide()
        foot = QHBoxLayout()
        for widget, stretch in ((self.status, 2), (job_bar, 1), (self.go_button, 0), (self.cancel_button, 0)):
            foot.addWidget(widget, stretch)
        layout = QVBoxLayout(self)
        layout.addWidget(self.file_bar)
        layout.addLayout(self.body, 1)
        layout.addLayout(foot)
        self.resize(1180, 640)

    def adopt(self, grid: Grid, guessed: Any) -> None:
        """Start afresh on another table."""
        raise NotImplementedError

    def work(self, grid: Grid) -> Callable[[Progress], Outcome]:
        """The job for the present choices. It must hold no widget."""
        raise NotImplementedError

    def present(self, outcome: Outcome) -> None:
        raise NotImplementedError

    @property
    def busy(self) -> bool:
        return self.runner.busy or self._typing.isActive()

    def run(self, opened: Sequence[Sheet] = (), sheet: str | None = None, row: int | None = None) -> Outcome | None:
        """The outcome that the user accepted, if any. A file that is `opened` already is not read again."""
        self._sheets, self.file_bar.sheet, self.file_bar.header_row = list(opened), sheet, row
        self._open()
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self._typing.stop()
        self.runner.abandon()
        self.deleteLater()
        return self.outcome if accepted else None

    def refresh(self) -> None:
        self._typing.stop()
        if self.grid:
            self.go_button.setEnabled(False)
            self.runner.start(self.work(self.grid))

    def refresh_soon(self) -> None:
        if self.grid:
            self.go_button.setEnabled(False)
            self.runner.abandon()
            self._typing.start()

    def tab_through(self, controls: Iterable[QWidget]) -> None:
        """Put these, which were made later, straight after the file bar in the order of the Tab key."""
        for first, second in pairwise((self.file_bar.rows, *controls)):
            self.setTabOrder(first, second)

    def show_findings(self, findings: Findings, more: Iterable[tuple[str, Tone]] = ()) -> None:
        self.remarks.show_findings(findings, more)
        count, was_shown = len(findings.bad_cells), self.pages.isTabVisible(_BAD_PAGE)
        self.bad_view.show_table(bad_cell_table(findings.bad_cells))
        self.pages.setTabText(_BAD_PAGE, _("Bad cells ({count})").format(count=number(count)))
        self.pages.setTabVisible(_BAD_PAGE, bool(count))
        if was_shown != bool(count):
            self.pages.setCurrentIndex(_BAD_PAGE if count else 0)

    def _decode_again(self) -> None:
        self._sheets = []
        self._open()

    def _open(self) -> None:
        self.grid, self.outcome, self.answers = None, None, {}
        self._typing.stop()
        self.go_button.setEnabled(False)
        chosen = (self.file_bar.encoding, self.file_bar.sheet, self.file_bar.header_row)
        self.runner.start(
            partial(_opened, self.reader, self.finder, self._path, self._sheets, self._score, self._guess, *chosen)
        )

    def _take(self, result: Any) -> None:
        if not isinstance(result, _Opened):
            self.outcome = result
            self.present(result)
            return
        self._sheets, self.grid = result.sheets, result.grid
        self.file_bar.show_file(result.sheets, result.grid)
        self.sheet_view.show_table(sheet_table(result.grid.sheet, result.grid.header_row) if result.grid else None)
        if result.grid:
            self.adopt(result.grid, result.guessed)
            self.refresh()
        else:
            self.pages.setCurrentIndex(_FILE_PAGE)
            self._refuse(result.error)

    def _fail(self, error: UserError) -> None:
        if self.grid or self.file_bar.encoding:
            self._refuse(str(error))
        else:
            tell(self, str(error))
            self.reject()

    def _refuse(self, message: str) -> None:
        self.outcome = None
        self.status.setText("")
        self.show_findings(Findings(), [(message, Tone.ERROR)])

    def _answer(self, topic: Topic, subject: str, answer: str) -> None:
        self.answers = {**self.answers, (topic, subject): answer}
        self.refresh()


def _opened(
    reader: Reader,
    finder: Finder,
    path: Path,
    sheets: list[Sheet],
    score: Score,
    guess: Guess,
    encoding: str | None,
    sheet: str | None,
    header_row: int | None,
    progress: Progress,
) -> _Opened:
    try:
        sheets = sheets or reader(path, encoding, portion(progress, 0, 0.9))
        grid = finder(sheets, score, sheet, header_row, portion(progress, 0.9, 1))
    except Unsettled as error:
        return _Opened(sheets, error=str(error))
    return _Opened(sheets, grid, guess(sheets, grid))
