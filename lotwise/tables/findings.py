"""What reading a table has to tell or to ask. The window shows these; the command line adds the flag for each topic."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from lotwise.core.formatting import number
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
    BAD_ROWS = auto()
    HIDDEN_ROWS = auto()
    MEANING = auto()
    PACK = auto()
    SALES_COLUMN = auto()
    ON_ORDER = auto()
    NEW_ITEMS = auto()
    KIND = auto()
    STORES = auto()
    REWRITE = auto()
    OLDER_COUNT = auto()
    TYPED = auto()
    SAME_KIND = auto()
    UNCOUNTED = auto()


KEEP, SKIP = "keep", "skip"
"""The answers about bad rows and hidden rows."""


class Unsettled(FileError):
    """The file cannot be read until the user makes a choice."""

    def __init__(self, message: str, topic: Topic) -> None:
        super().__init__(message)
        self.topic = topic


@dataclass(frozen=True)
class Note:
    """`subject` is the key of the input that it concerns. One that `warns` may mean a wrong plan.

    Where `text` says what is assumed, `question` stands beside a list of answers instead.
    """

    text: str
    topic: Topic | None = None
    subject: str = ""
    warns: bool = False
    question: str = ""


@dataclass(frozen=True)
class Question:
    """`options` pair an answer with what it means; `answer` is the one given, if any. Else a `proposed` one holds."""

    note: Note
    options: tuple[tuple[str, str], ...]
    answer: str | None
    proposed: str | None = None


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
        return [*(each.note for each in self.questions if each.answer is None and not each.proposed), *self.gaps]

    @property
    def assumed(self) -> list[Note]:
        """The questions whose proposal stands for want of an answer."""
        return [each.note for each in self.questions if each.answer is None and each.proposed]

    @property
    def skips_bad_rows(self) -> bool:
        return self.answers.get((Topic.BAD_ROWS, "")) == SKIP

    def ask(self, note: Note, options: Mapping[str, str]) -> str | None:
        """Record a question, and give its answer if there is one."""
        answer = self.answers.get((note.topic, note.subject)) or self.answers.get((note.topic, ""))
        self.questions.append(Question(note, tuple(options.items()), answer))
        return answer

    def propose(self, note: Note, options: Mapping[str, str], proposed: str) -> str:
        """Like `ask`, where one reading is likely enough to go on with. The note says which that is."""
        given = self.answers.get((note.topic, note.subject))
        answer = given if given in options else None
        if all(each.note != note for each in self.questions):
            self.questions.append(Question(note, tuple(options.items()), answer, proposed))
        return answer or proposed


def some_rows(rows: Sequence[int]) -> str:
    return ", ".join(map(str, rows[:20])) + ("…" if rows[20:] else "")


def quoted(names: Iterable[str]) -> str:
    return ", ".join(f"“{name[:60]}”" for name in names)


def naming(text: str, names: Sequence[Any], most: int = 8) -> str:
    """Fills in a text's {count} and {names}."""
    return text.format(count=number(len(names)), names=quoted(map(str, names[:most])) + ("…" if names[most:] else ""))
