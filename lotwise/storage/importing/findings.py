"""What reading a table has to tell or to ask. The window shows these; the command line adds the flag for each topic."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from lotwise.core.text import _
from lotwise.storage.files import FileError


class Topic(Enum):
    """A choice that the user can make in place of a guess."""

    ENCODING = auto()
    SHEET = auto()
    HEADER_ROW = auto()
    DECIMAL = auto()
    DATE_ORDER = auto()
    PERCENT = auto()
    UNIT = auto()
    COLUMN = auto()
    DATE_COLUMN = auto()
    ITEM = auto()
    VALUE = auto()
    LIMIT = auto()


class Unsettled(FileError):
    """The file cannot be read until the user makes a choice."""

    def __init__(self, message: str, topic: Topic) -> None:
        super().__init__(message)
        self.topic = topic


@dataclass(frozen=True)
class Note:
    """`subject` is the key of the input that it concerns."""

    text: str
    topic: Topic | None = None
    subject: str = ""


@dataclass(frozen=True)
class Question:
    """`options` pair an answer with what it means; `answer` is the one given, if any."""

    note: Note
    options: tuple[tuple[str, str], ...]
    answer: str | None


Answers = Mapping[tuple[Topic | None, str], str]
"""By topic and subject. An empty subject answers for all."""


@dataclass(frozen=True)
class BadCell:
    """`row` is as a spreadsheet numbers it; `column` is the header, or empty where the whole row is at fault."""

    row: int
    column: str
    reason: str

    def __str__(self) -> str:
        line = _("Row {row}, column “{column}”: {reason}") if self.column else _("Row {row}: {reason}")
        return line.format(row=self.row, column=self.column, reason=self.reason)


@dataclass
class Findings:
    """`gaps` are what must be given before the table can be used at all."""

    answers: Answers = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    gaps: list[Note] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    bad_cells: list[BadCell] = field(default_factory=list)

    @property
    def unsettled(self) -> list[Note]:
        return [*(question.note for question in self.questions if question.answer is None), *self.gaps]

    def ask(self, note: Note, options: Mapping[str, str]) -> str | None:
        """Record a question, and give its answer if there is one."""
        answer = self.answers.get((note.topic, note.subject)) or self.answers.get((note.topic, ""))
        self.questions.append(Question(note, tuple(options.items()), answer))
        return answer


def quoted(names: Iterable[str]) -> str:
    return ", ".join(f"“{name[:60]}”" for name in names)
