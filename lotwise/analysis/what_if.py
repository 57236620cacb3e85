"""What happens when an input turns out different: to the best plan, and to the plan that is kept regardless."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto
from typing import Any

from lotwise.analysis.batch import Outcome, attempt
from lotwise.analysis.variables import Variable, variables
from lotwise.core.checking import Values
from lotwise.core.formatting import Words, number
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import N_, _
from lotwise.solvers.answer import judge, solve
from lotwise.solvers.model import OWN_PLAN, Model, Raw


class Fate(Enum):
    """What becomes of the kept plan."""

    HOLDS = auto()
    BREAKS_LIMIT = auto()
    IMPOSSIBLE = auto()
    NO_ANSWER = auto()  # the changed inputs are not valid, so nothing is judged
    RUNS_OUT = auto()


FATE_NAMES = {
    Fate.NO_ANSWER: N_("No answer"),
    Fate.IMPOSSIBLE: N_("Impossible to keep"),
    Fate.BREAKS_LIMIT: N_("Breaks a limit"),
    Fate.RUNS_OUT: N_("Runs out of stock"),
}


@dataclass(frozen=True)
class Point:
    """One value of an input. `kept` is the kept plan's cost or profit.

    `loss` is how much worse that is than planning again, where keeping the plan is allowed.
    `adjusted` says that the model had to bend the plan to keep it possible. `short` are the further units
    that even the new plan cannot have in time, which its cost leaves out.
    """

    at: float
    outcome: Outcome
    fate: Fate
    reason: str = ""
    kept: float | None = None
    loss: float | None = None
    adjusted: bool = False
    short: float = 0.0

    @property
    def loss_cell(self) -> float | str:
        return _(FATE_NAMES[self.fate]) if self.loss is None else self.loss


class WhatIf:
    """A scenario as it is today, to be asked about other values. Raises `InputError` where it has no answer.

    The plan that is kept is the user's own, if it can be carried out today, and otherwise today's optimum.
    """

    def __init__(self, model: Model[Any, Any], raw: Raw, currency: str = "", progress: Progress = no_progress) -> None:
        answer = solve(model, raw, progress)
        self._answer = answer
        self.model, self.measure = model, answer.compared_figures(currency)[0]
        self.value: float = self.measure.value
        self.words = Words(currency, answer.calendar)
        self.variables = variables(model, raw, currency, progress)
        own = answer.own if answer.own and answer.own.value is not None else None
        self._own, self._own_impossible = own is not None, answer.own is not own
        self._plan = _as_written(own.plan) if own else model.compared_plan(answer.inputs, answer.result)
        self._raw = {key: value for key, value in raw.items() if key != OWN_PLAN}

    def points(self, changes: list[tuple[Variable, float]], progress: Progress = no_progress) -> list[Point]:
        return [
            self._point(variable, value, portion(progress, at / len(changes), (at + 1) / len(changes)))
            for at, (variable, value) in enumerate(changes)
        ]

    def _point(self, variable: Variable, value: float, progress: Progress) -> Point:
        raw = variable.changed(self._raw, value, progress)
        outcome, answer = attempt(self.model, raw, self.words.currency, progress, self._answer)
        if answer is None:
            return Point(value, outcome, Fate.NO_ANSWER, outcome.problems[0])
        before = self._answer.inputs, self._answer.result
        if reason := self.model.stock_out(before, self._answer.own if self._own else None, answer.inputs):
            short = self.model.uncosted(answer.inputs, answer.result) - self.model.uncosted(*before)
            return Point(value, outcome, Fate.RUNS_OUT, reason, short=short if short >= 1 else 0.0)
        plan = self.model.carried_over(answer.inputs, self._plan)
        kept, adjusted = (
            judge(self.model, self.model.settled(answer.inputs, answer.result), answer.calendar, plan),
            plan != self._plan,
        )
        reason = next(iter(kept.violations), "")
        if kept.value is None:
            return Point(value, outcome, Fate.IMPOSSIBLE, reason)
        amount = kept.value + kept.on_top
        if kept.violations:
            return Point(value, outcome, Fate.BREAKS_LIMIT, reason, amount)
        return Point(value, outcome, Fate.HOLDS, "", amount, self.significant(answer.loss(amount)), adjusted)

    def significant(self, difference: float) -> float:
        """A difference in cost or profit; zero where it is only rounding."""
        return difference if abs(difference) > NEGLIGIBLE * abs(self.value) else 0.0

    def shortfalls(self, cases: list[tuple[Variable, Point]]) -> Iterator[str]:
        """A plan that leaves customers waiting buys and holds less, and must not pass for the cheaper one."""
        variable, point = max(cases, key=lambda case: case[1].short, default=(None, None))
        if variable and point and point.short:
            message = _(
                "If “{input}” turns out {value}, no plan has {quantity} of the units in time. "
                "The cost leaves their wait out."
            )
            yield message.format(
                input=variable.label, value=variable.amount(point.at), quantity=number(round(point.short))
            )

    # The words that a sweep and a tornado share.

    def money(self, amount: float) -> str:
        return self.words.money_rate(amount) if self.model.measure_is_rate else self.words.money(amount)

    def money_title(self, title: str) -> str:
        return self.words.money_title(title, rate=self.model.measure_is_rate)

    @property
    def measure_name(self) -> str:
        return _("the profit") if self.model.measure == "profit" else _("the cost")

    @property
    def plan_name(self) -> str:
        return _("your own plan") if self._own else _("today's plan")

    @property
    def loss_title(self) -> str:
        return _("Loss by keeping {plan}").format(plan=self.plan_name)

    def notes(self, points: list[Point]) -> tuple[str, ...]:
        notes = []
        if self._own_impossible:
            notes.append(_("Your own plan cannot be carried out, so the plan that is kept here is today's best."))
        if any(point.adjusted for point in points):
            notes.append(_("Where it could not be followed to the letter, the kept plan is adjusted just enough."))
        if any((point.loss or 0) < 0 for point in points):
            notes.append(_("A loss below zero means that the new plan gives up some money for its other aims."))
        return tuple(notes)


def _as_written(plan: Values) -> dict[str, Any]:
    """A checked plan in the form of `Answer.best_plan`: plain numbers in the scenario's unit of time."""
    return {key: _value_as_written(value) for key, value in plan.items() if value is not None}


def _value_as_written(value: Any) -> Any:
    if isinstance(value, dict):  # a table, checked into columns with NaN or None where a cell is empty
        rows = (zip(value, row, strict=True) for row in zip(*value.values(), strict=True))
        return [
            {key: _value_as_written(cell) for key, cell in row if cell is not None and cell == cell} for row in rows
        ]
    return value.isoformat() if isinstance(value, date) else list(value) if isinstance(value, tuple) else value
