"""Every input a fifth lower and a fifth higher, one at a time, ranked by what that does."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lotwise.analysis.batch import text_column
from lotwise.analysis.reading import HORIZON
from lotwise.analysis.variables import Variable
from lotwise.analysis.what_if import Fate, Point, WhatIf
from lotwise.core.description import Axis, Column, Description, Plot, Series, Style, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import percent
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.solvers.common import TIME_SECTION

CHANGE = 0.2
_MOST_BARS = 8
_NAMES_TOLD = 3

_Reading = Callable[[Point], float | None]


@dataclass(frozen=True)
class _Swing:
    variable: Variable
    points: tuple[Point, Point]  # lower, higher

    def size(self, reading: _Reading) -> float:
        """To nine digits, so that inputs with the same effect stay in the order of the form."""
        return float(f"{max(abs(reading(point) or 0) for point in self.points):.9g}")

    @property
    def is_horizon(self) -> bool:
        return self.variable.key == (HORIZON,)


def tornado(study: WhatIf, progress: Progress = no_progress) -> Description:
    # The length of a year is a convention, not an estimate.
    inputs = [variable for variable in study.variables if variable.field not in TIME_SECTION.entries]
    # A service level is the user's choice, and has no room to be a fifth higher.
    varied = [variable for variable in inputs if variable.today and (variable.single or not variable.field.most)]
    points = study.points([(each, each.moved(share)) for each in varied for share in (-CHANGE, CHANGE)], progress)

    def change(point: Point) -> float | None:
        return None if point.outcome.value is None else study.significant(point.outcome.value - study.value)

    swings = [_Swing(each, (points[2 * at], points[2 * at + 1])) for at, each in enumerate(varied)]
    swings.sort(key=lambda swing: -swing.size(change))
    # How far ahead to plan is a choice, and no risk: it is ranked, but would drown every real finding.
    estimates = [swing for swing in swings if not swing.is_horizon]
    label = study.measure.label
    title = _("Change in {measure}").format(measure=label[:1].lower() + label[1:])
    plots = (
        *_plot("tornado", _("What matters most"), title, swings, change),
        *_plot("tornado_loss", study.loss_title, study.money_title(_("Loss")), estimates, lambda point: point.loss),
    )
    zeros = [variable.label for variable in inputs if not variable.today]
    left_out = _("Not varied, since they are zero: {inputs}.").format(inputs=_listed(zeros))
    return Description(
        _headline(study, swings, change),
        _risk(study, estimates),
        notes=(*study.notes([point for swing in estimates for point in swing.points]), *([left_out] if zeros else [])),
        warnings=tuple(_warnings(study, estimates)),
        plots=plots,
        tables=(_table(study, swings, change),),
    )


def _sides() -> tuple[str, str]:
    return _("{share} lower").format(share=percent(CHANGE)), _("{share} higher").format(share=percent(CHANGE))


def _headline(study: WhatIf, swings: list[_Swing], change: _Reading) -> str:
    first = next(swing for swing in swings if not swing.is_horizon)
    size = first.size(change)
    if not size:
        wording = _("No valid change of {share} in one input moves {measure}.")
    elif swings[0].is_horizon:
        wording = _(
            "Apart from the time planned, {input} matters most: a change of {share} moves {measure} by up to {amount}."
        )
    else:
        wording = _("{input} matters most: a change of {share} moves {measure} by up to {amount}.")
    return wording.format(
        input=first.variable.label, share=percent(CHANGE), measure=study.measure_name, amount=study.money(size)
    )


def _risk(study: WhatIf, swings: list[_Swing]) -> str:
    cases = [(point, swing.variable) for swing in swings for point in swing.points if point.loss is not None]
    if not cases:
        return ""
    point, variable = max(cases, key=lambda case: case[0].loss or 0)
    loss = point.loss or 0
    if loss > 0 and any(each.fate is Fate.RUNS_OUT for swing in swings for each in swing.points):
        wording = _(
            "Short of running out, the biggest loss is {loss}: if “{input}” turns out {value} and you keep {plan}."
        )
    elif loss > 0:
        wording = _("The biggest loss: if “{input}” turns out {value} and you keep {plan}, you lose {loss}.")
    else:
        wording = _("Where {plan} can be kept, that loses nothing against planning again.")
    value = variable.amount(point.at)
    return wording.format(plan=study.plan_name, input=variable.label, value=value, loss=study.money(loss))


def _warnings(study: WhatIf, swings: list[_Swing]) -> Iterator[str]:
    either_way = f"±{percent(CHANGE)}"
    for fate, wording in (
        (Fate.NO_ANSWER, _("There is no answer with: {cases}.")),
        (Fate.IMPOSSIBLE, _("Keeping {plan} is impossible with: {cases}.")),
        (Fate.BREAKS_LIMIT, _("Keeping {plan} breaks a limit with: {cases}.")),
        (Fate.RUNS_OUT, _("Keeping {plan} runs out of stock with: {cases}.")),
    ):
        cases = []
        for swing in swings:
            sides = [side for side, point in zip(_sides(), swing.points, strict=True) if point.fate is fate]
            if sides:
                cases.append(f"{swing.variable.label} {either_way if len(sides) == 2 else sides[0]}")
        if cases:
            yield wording.format(plan=study.plan_name, cases=_listed(cases))
    yield from study.shortfalls([(swing.variable, point) for swing in swings for point in swing.points])


def _listed(names: Sequence[str]) -> str:
    told = "; ".join(names[:_NAMES_TOLD])
    more = len(names) - _NAMES_TOLD
    return _("{names}; and {count} more").format(names=told, count=more) if more > 0 else told


def _plot(key: str, title: str, value_title: str, swings: list[_Swing], reading: _Reading) -> Iterator[Plot]:
    ranked = sorted((swing for swing in swings if swing.size(reading)), key=lambda swing: -swing.size(reading))
    if shown := ranked[:_MOST_BARS]:
        bars = np.array([[reading(point) for point in swing.points] for swing in shown], dtype=float)
        series = tuple(Series(side, range(len(shown)), bars[:, at], Style.BARS) for at, side in enumerate(_sides()))
        inputs = Axis(_("Input"), labels=tuple(swing.variable.label for swing in shown))
        yield Plot(key, title, inputs, Axis(value_title, Kind.MONEY), series, sideways=True)


def _table(study: WhatIf, swings: list[_Swing], change: _Reading) -> Table:
    def pair(title: str, reading: Callable[[Point], float | str | None]) -> Iterator[Column]:
        for at, side in enumerate(_sides()):
            cells = [reading(swing.points[at]) for swing in swings]
            yield Column(study.money_title(f"{title}, {side}"), cells, Kind.MONEY)

    def reasons(swing: _Swing) -> str:
        failed = [(swing.variable.text(point.at), point.reason) for point in swing.points if point.reason]
        return " ".join(_("At {value}: {reason}").format(value=value, reason=reason) for value, reason in failed)

    def tried(swing: _Swing) -> str:
        lower, higher = swing.points
        return _("{start} to {end}").format(start=swing.variable.text(lower.at), end=swing.variable.amount(higher.at))

    columns = (
        Column(_("Input"), [swing.variable.label for swing in swings], Kind.TEXT),
        *pair(
            _("Change in {measure}").format(measure=study.measure_name),
            lambda point: point.loss_cell if point.fate is Fate.NO_ANSWER else change(point),
        ),
        *pair(_("Loss by keeping the plan"), lambda point: point.loss_cell),
        Column(_("Values tried"), [tried(swing) for swing in swings], Kind.TEXT),
        *text_column(_("Reason"), [reasons(swing) for swing in swings]),
    )
    return Table("tornado", _("Inputs by their effect"), columns)
