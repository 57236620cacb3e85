"""Keeps an answer in step with a draft: solves on a worker, shortly after each edit, while someone is looking."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from lotwise.core.description import Description
from lotwise.core.errors import InputError, Problem, UserError
from lotwise.core.places import value_at
from lotwise.core.progress import Progress
from lotwise.gui.document import Draft
from lotwise.gui.jobs import Runner
from lotwise.solvers.answer import Answer, solve
from lotwise.solvers.model import Model, Raw

_PAUSE_MS = 120
_FIRST_PAINT_MS = 40

Review = Callable[[Answer, Progress], Any]
"""Gives None, or why an answer is held back: something whose `answer` is shown in its place."""


class LiveAnswer(QObject):
    """`answer` and `description` are the last ones found for this scenario; `fresh` says that they fit its inputs.

    While they do not, either `problems` says why, or the solve was `stopped`, or it is on its way. What a new
    scenario only lacks so far is no mistake: that is `unfilled`, and not among the problems.
    """

    changed = Signal()

    def __init__(self, draft: Draft, parent: QObject) -> None:
        super().__init__(parent)
        self.draft, self.runner = draft, Runner(self)
        self.answer: Answer | None = None
        self.description: Description | None = None
        self.problems: tuple[Problem, ...] = ()
        self.unfilled: tuple[Problem, ...] = ()
        self.fresh = self.stopped = False
        self.review: Review | None = None
        self.held_back: Any = None
        self._asked = (draft.scenario.identity, draft.inputs, draft.currency)
        self._watched, self._due = False, True
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.solve)
        self.runner.done.connect(self._take)
        self.runner.failed.connect(self._refuse)
        self.runner.stopped.connect(self._stop)
        draft.changed.connect(self._follow)

    @property
    def pending(self) -> bool:
        return self._due or self.runner.busy

    def watch(self, watched: bool, *, on_screen: bool = True) -> None:
        """A window that is not yet `on_screen` gets there first, since a solve would share the GIL with it."""
        self._watched = watched
        if watched and self._due and not on_screen:
            self._pause.start(_FIRST_PAINT_MS)
        elif watched and self._due:
            self.solve()

    def solve(self) -> None:
        self._pause.stop()
        self._due = self.stopped = self.fresh = False
        self.runner.start(
            partial(_work, self.draft.model, self.draft.inputs, self.draft.currency, self.answer, self.review)
        )
        self.changed.emit()

    def _follow(self) -> None:
        identity, inputs, currency = self._asked
        self._asked = (self.draft.scenario.identity, self.draft.inputs, self.draft.currency)
        if identity != self._asked[0]:
            self.answer, self.description, self.problems, self.unfilled = None, None, (), ()
        elif inputs is self.draft.inputs and currency == self.draft.currency:
            return
        self.runner.abandon()
        self._due, self.fresh, self.stopped = True, False, False
        if self._watched:
            self._pause.start(_PAUSE_MS if self.answer or self.problems or self.unfilled else 0)
        self.changed.emit()

    def _take(self, found: tuple[Answer, Description, Any]) -> None:
        (self.answer, self.description, self.held_back), self.problems, self.unfilled, self.fresh = found, (), (), True
        self.changed.emit()

    def _refuse(self, error: UserError) -> None:
        found = error.problems if isinstance(error, InputError) else (Problem((), str(error)),)
        self.unfilled = () if self.answer else tuple(each for each in found if _is_unfilled(self.draft.inputs, each))
        self.problems = tuple(each for each in found if each not in self.unfilled)
        self.changed.emit()

    def _stop(self) -> None:
        self.problems, self.unfilled, self.stopped = (), (), True
        self.changed.emit()


def _is_unfilled(inputs: Raw, problem: Problem) -> bool:
    """A gap in a table of several rows is marked, since it must be found."""
    table = value_at(inputs, problem.place[:1])
    return value_at(inputs, problem.place) in (None, [], {}) and not (isinstance(table, list) and len(table) > 1)


def _work(
    model: Model[Any, Any], raw: Raw, currency: str, last: Answer | None, review: Review | None, progress: Progress
) -> tuple[Answer, Description, Any]:
    answer = solve(model, raw, progress, last)
    if held_back := review(answer, progress) if review else None:
        answer = held_back.answer
    return answer, answer.describe(currency), held_back
