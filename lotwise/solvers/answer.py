"""From a scenario's inputs, as typed, to an answer that can print and describe itself."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, fields, is_dataclass, replace
from datetime import date
from itertools import product
from typing import Any

import numpy as np

from lotwise.core.checking import Checker, Values
from lotwise.core.description import Description, Figure
from lotwise.core.errors import InputError, Problem
from lotwise.core.fields import Kind, all_fields
from lotwise.core.formatting import Words, percent
from lotwise.core.places import explain, join_unit
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.core.units import Calendar, Timing
from lotwise.solvers.common import TIME_SECTION
from lotwise.solvers.model import OWN_PLAN, Evaluation, Model, Raw

_AS_GOOD = 1e-6  # of the cost: what rounding the best plan to whole units may add
_TIME_FIELDS = tuple(all_fields((TIME_SECTION,)))


@dataclass(frozen=True)
class Answer:
    model: Model[Any, Any]
    raw: Raw
    calendar: Calendar
    inputs: Any
    result: Any
    own: Evaluation | None
    values: Values | None = None
    """As checked, for a model that has `dials`."""

    @property
    def value(self) -> float:
        """The optimum's cost, or its profit."""
        return self.summary()[0].value

    def summary(self, currency: str = "") -> tuple[Figure, ...]:
        return self.model.summary(self.inputs, self.result, Words(currency, self.calendar))

    def shown_figures(self, currency: str = "") -> tuple[Figure, ...]:
        return self.model.shown_figures(self.inputs, self.result, Words(currency, self.calendar))

    def compared_figures(self, currency: str = "") -> tuple[Figure, ...]:
        return self.model.compared_figures(self.inputs, self.result, Words(currency, self.calendar))

    def warnings(self, currency: str = "") -> tuple[str, ...]:
        return self.model.warnings(self.inputs, self.result, Words(currency, self.calendar))

    def best_plan(self) -> dict[str, Any]:
        return self.model.best_plan(self.inputs, self.result)

    def readable_plan(self) -> dict[str, Any]:
        """The best plan to edit, with its lengths of time in the unit that reads best."""
        plan, calendar = self.model.editable_plan(self.inputs, self.result), self.calendar
        for field in self.model.plan_fields:
            is_list = field.kind is Kind.LIST
            if (field.parts[0] if is_list else field).timing is Timing.SPAN and plan.get(field.key):
                times = plan[field.key] if is_list else [plan[field.key]]
                unit = Words(calendar=calendar).best_unit(max(times) / 3)
                written = [join_unit(time * calendar.count(unit), unit, calendar.time_unit) for time in times]
                plan[field.key] = written if is_list else written[0]
            elif field.kind is Kind.TABLE:
                for part, row in product(field.parts, plan.get(field.key, ())):
                    if part.usual_unit and part.key in row:
                        count = row[part.key] * calendar.count(part.usual_unit)
                        row[part.key] = join_unit(count, part.usual_unit, calendar.time_unit)
        return plan

    def shortfall(self, value: float) -> float:
        """How much worse than the optimum a plan with this cost or profit is."""
        return self.value - value if self.model.measure == "profit" else value - self.value

    def loss(self, value: float) -> float:
        """The same against the plan of `compared_figures`."""
        gap = value - self.compared_figures()[0].value
        return -gap if self.model.measure == "profit" else gap

    def output(self) -> dict[str, Any]:
        """The result as strict JSON values."""
        with _computable():
            output = self.model.output(self.inputs, self.result)
            if own := self.own:
                saving = None if own.value is None else self.shortfall(own.value)
                judged = {self.model.measure: own.value, "violations": own.violations, "saving": saving}
                output[OWN_PLAN] = {**judged, **self.model.own_output(self.inputs, self.result, own)}
            return _plain(output)

    def describe(self, currency: str = "") -> Description:
        words = Words(currency, self.calendar)
        costed = self.own if self.own and self.own.value is not None else None
        with _computable():
            description = self.model.describe(self.inputs, self.result, words, costed)
        return replace(description, warnings=self.warnings(currency), own_plan=self._own_plan_sentences(words))

    def _own_plan_sentences(self, words: Words) -> tuple[str, ...]:
        if self.own is None:
            return ()
        if self.own.value is None:
            return (_("Your plan cannot be carried out as it stands."), *self.own.violations)
        money = words.money_rate if self.model.measure_is_rate else words.money
        first = _("Your plan earns {amount}.") if self.model.measure == "profit" else _("Your plan costs {amount}.")
        own, best = self.own.value + self.own.on_top, self.compared_figures()[0].value
        gap = self.loss(own)
        if abs(gap) <= _AS_GOOD * abs(best):
            verdict = _("That is as good as the best plan.")
        elif gap > 0:
            verdict = _("The best plan saves {amount} ({share}).")
        elif self.own.violations and self.shortfall(self.own.value) < 0:
            verdict = _("It looks {amount} better than the best plan only because it breaks a limit.")
        else:
            verdict = _("That is {amount} better on this figure alone; the best plan also weighs other aims.")
        share = percent(gap / max(abs(own), abs(best)) if gap else 0)
        verdict = verdict.format(amount=money(abs(gap)), share=share)
        remarks = self.model.own_remarks(self.inputs, self.result, self.own, words)
        return (" ".join([first.format(amount=money(own)), verdict, *remarks]), *self.own.violations)


def calendar_of(raw: Raw) -> Calendar:
    """Raises `InputError`."""
    checker = Checker(Calendar())
    calendar = Calendar(*(checker.value(field, raw.get(field.key), (field.key,)) for field in _TIME_FIELDS))
    checker.finish()
    return calendar


def check(
    model: Model[Any, Any], raw: Raw, progress: Progress = no_progress, last: Answer | None = None
) -> tuple[Any, Calendar]:
    """A scenario's frozen inputs and its calendar. Raises `InputError` with every problem found."""
    return _checked(model, raw, progress, last)[:2]


def _checked(model: Model[Any, Any], raw: Raw, progress: Progress, last: Answer | None) -> tuple[Any, Calendar, Values]:
    calendar, done = calendar_of(raw), None
    if last and last.model is model and last.values and set() < _changed(model, raw, last) <= model.dials:
        done = {key: value for key, value in last.values.items() if key in raw and raw[key] is last.raw.get(key)}
    checker = Checker(calendar, progress)
    values = checker.sections(model.sections, raw, [OWN_PLAN, *(field.key for field in _TIME_FIELDS)], done)
    checker.finish()
    with _computable():
        known = last.inputs if last and last.model is model else None
        return model.rebuild(values, calendar, raw, progress, known), calendar, values


def judge(model: Model[Any, Any], inputs: Any, calendar: Calendar, plan: Any) -> Evaluation:
    """Cost a plan written as `own_plan` is, or explain why it is impossible."""
    try:
        checker = Checker(calendar)
        values = checker.value(model.plan_field, plan, ())
        checker.finish()
        with _computable():
            evaluation = model.evaluate(inputs, values)
            _plain(evaluation.value)
        return replace(evaluation, plan=values)
    except InputError as error:
        placed = tuple(Problem((OWN_PLAN, *problem.place), problem.message) for problem in error.problems)
        return Evaluation(None, tuple(explain(model.plan_field, plan, error.problems)), problems=placed)


def solve(model: Model[Any, Any], raw: Raw, progress: Progress = no_progress, last: Answer | None = None) -> Answer:
    """Check and solve. The stages of `last` that still hold are used again: all, where only `view_only` inputs differ.

    Raises `InputError`, whose message names each place at fault.
    """
    try:
        inputs, calendar, values = _checked(model, raw, progress, last)
        with _computable():
            if last and last.model is model:
                result = model.solve_after(inputs, progress, last.result, _changed(model, raw, last))
            else:
                result = model.solve(inputs, progress)
            own = judge(model, model.settled(inputs, result), calendar, raw[OWN_PLAN]) if _has_own_plan(raw) else None
            answer = Answer(model, raw, calendar, inputs, result, own, values if model.dials else None)
            _plain([figure.value for figure in answer.summary()])
    except InputError as error:
        lines = explain(model.inputs_field, raw, error.problems, keys=True)
        raise InputError(error.problems, " ".join(lines)) from None
    return answer


def _has_own_plan(raw: Raw) -> bool:
    plan = raw.get(OWN_PLAN)
    return any(value not in (None, []) for value in plan.values()) if isinstance(plan, dict) else plan is not None


def _changed(model: Model[Any, Any], raw: Raw, last: Answer) -> set[str]:
    keys = [field.key for field in model.inputs_field.parts if not field.view_only]
    return {key for key in keys if [raw.get(key)] != [last.raw.get(key)]}


@contextmanager
def _computable() -> Iterator[None]:
    """Inputs that are each in range can still overflow together; that is bad input, not a crash."""
    try:
        with np.errstate(all="ignore"):
            yield
    except ArithmeticError as error:
        message = _("These numbers are too far apart in size to compute with. Check their units.")
        raise InputError.at((), message) from error


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        if value.dtype.kind == "f" and not np.isfinite(value).all():
            raise FloatingPointError
        return value.tolist()
    if isinstance(value, float) and not math.isfinite(value):
        raise FloatingPointError
    if isinstance(value, Mapping):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    return value.isoformat() if isinstance(value, date) else value
