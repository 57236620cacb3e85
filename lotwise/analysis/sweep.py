"""One input taken through a range: the cost, the decisions, and the loss by keeping today's plan."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

import numpy as np

from lotwise.analysis.batch import Heading, differ, figure_columns, text_column
from lotwise.analysis.variables import Variable
from lotwise.analysis.what_if import FATE_NAMES, Fate, Point, WhatIf
from lotwise.core.description import Axis, Band, Column, Description, Plot, Series, Style, Table
from lotwise.core.fields import NUMERIC, Kind
from lotwise.core.formatting import column_decimals, shown
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _

_STRETCHES_TOLD = 3


def sweep(
    study: WhatIf, variable: Variable, start: float, end: float | None, progress: Progress = no_progress
) -> Description:
    """`start` and `end` are in the variable's own unit. Raises `UserError` where they make no range."""
    points = study.points([(variable, value) for value in variable.values(start, end)], progress)
    figures = figure_columns([point.outcome for point in points])
    return Description(
        _headline(study, variable, points),
        _risk(study, variable, points),
        notes=(*_other_effects(study, list(figures.values())), *study.notes(points)),
        warnings=tuple(_warnings(study, variable, points)),
        plots=tuple(_plots(study, variable, points, figures)) if figures else (),
        tables=(_table(study, variable, points, list(figures.values())),),
    )


def _headline(study: WhatIf, variable: Variable, points: list[Point]) -> str:
    solved = [point for point in points if point.fate is not Fate.NO_ANSWER]
    values = [point.outcome.values[0] for point in solved]
    steps = [study.significant(after - before) for before, after in pairwise(values)]
    if any(point.short for point in solved) and max(steps, default=0) <= 0:
        wording = _("{input} from {start} to {end} leaves ever more customers waiting, which {measure} does not show.")
    elif not solved:
        wording, solved, values = _("{input} from {start} to {end} gives no answer."), points, [0]
    elif len(solved) == 1:
        wording = _("{input} gives an answer only at {end}, where {measure} is {last}.")
    elif not any(steps):
        wording = _("{input} from {start} to {end} makes no difference to {measure}: {last}.")
    elif min(steps) >= 0:
        wording = _("{input} from {start} to {end} raises {measure} from {first} to {last}.")
    elif max(steps) <= 0:
        wording = _("{input} from {start} to {end} lowers {measure} from {first} to {last}.")
    else:
        wording, values = _("{input} from {start} to {end} moves {measure} between {first} and {last}."), sorted(values)
    return wording.format(
        input=variable.label,
        start=variable.text(solved[0].at),
        end=variable.amount(solved[-1].at),
        measure=study.measure_name,
        first=study.words.money(values[0]),
        last=study.money(values[-1]),
    )


def _other_effects(study: WhatIf, figures: list[Column]) -> Iterator[str]:
    """Where the cost stays the same, the plan still may not."""
    if figures and not study.significant(np.ptp([value for value in figures[0].values if value is not None])):
        moved = [column.title for column in figures[1:] if differ(column.values, column.kind)]
        if moved:
            yield _("It does change: {figures}.").format(figures="; ".join(moved))


def _risk(study: WhatIf, variable: Variable, points: list[Point]) -> str:
    risks = [(point.loss, point.at) for point in points if point.loss is not None]
    if not risks:
        return ""
    loss, at = max(risks)
    if len(risks) < sum(point.fate is not Fate.NO_ANSWER for point in points):
        most = _("Where {plan} can be kept, that loses at most {loss} against planning again, at {value}.")
        none = _("Where {plan} can be kept, that loses nothing against planning again.")
    else:
        most = _("Keeping {plan} loses at most {loss} against planning again, at {value}.")
        none = _("Keeping {plan} loses nothing against planning again.")
    return (most if loss > 0 else none).format(plan=study.plan_name, loss=study.money(loss), value=variable.amount(at))


def _stretches(points: list[Point], fate: Fate) -> list[list[Point]]:
    return [list(stretch) for each, stretch in groupby(points, lambda point: point.fate) if each is fate]


def _warnings(study: WhatIf, variable: Variable, points: list[Point]) -> Iterator[str]:
    for fate in (Fate.NO_ANSWER, Fate.IMPOSSIBLE, Fate.BREAKS_LIMIT, Fate.RUNS_OUT):
        stretches = _stretches(points, fate)
        if not stretches:
            continue
        spans = [
            (_("{start} to {end}") if len(stretch) > 1 else "{start}").format(
                start=variable.text(stretch[0].at), end=variable.text(stretch[-1].at)
            )
            for stretch in stretches[:_STRETCHES_TOLD]
        ]
        where = "; ".join([*spans, "…"] if len(stretches) > len(spans) else spans)
        wording = {
            Fate.NO_ANSWER: _("At {values} there is no answer. At {value}: {reason}"),
            Fate.IMPOSSIBLE: _("At {values}, keeping {plan} is impossible. At {value}: {reason}"),
            Fate.BREAKS_LIMIT: _("At {values}, keeping {plan} breaks a limit. At {value}: {reason}"),
            Fate.RUNS_OUT: _("At {values}, keeping {plan} runs out of stock. At {value}: {reason}"),
        }[fate]
        failing = (point for stretch in stretches for point in stretch)
        nearest = min(failing, key=lambda point: abs(point.at - variable.today))
        yield wording.format(values=where, plan=study.plan_name, value=variable.text(nearest.at), reason=nearest.reason)
    yield from study.shortfalls([(variable, point) for point in points])


def _bands(points: list[Point], *fates: Fate) -> tuple[Band, ...]:
    """Each reaches half a step further, so that a single point shows."""
    first, last = points[0].at, points[-1].at
    half = (last - first) / (len(points) - 1) / 2
    return tuple(
        Band(_(FATE_NAMES[fate]), max(stretch[0].at - half, first), min(stretch[-1].at + half, last))
        for fate in fates
        for stretch in _stretches(points, fate)
    )


def _plots(study: WhatIf, variable: Variable, points: list[Point], figures: dict[Heading, Column]) -> Iterator[Plot]:
    x, axis = _array(point.at for point in points), Axis(variable.title, variable.field.kind)
    today, keeping = x == variable.today, _("Keeping {plan}").format(plan=study.plan_name)
    bands = _bands(points, *FATE_NAMES)

    def replanned(column: Column) -> tuple[Series, ...]:
        y = _array(column.values)
        return _drawn(Series(_("Planned again"), x, y), Series(_("Today"), x[today], y[today], Style.BEST))

    measure = next(iter(figures.values()))
    kept = _drawn(Series(keeping, x, _array(point.kept for point in points), Style.DASHED))
    yield Plot("sweep", measure.title, axis, Axis(measure.title, Kind.MONEY), (*replanned(measure), *kept), bands=bands)
    if losses := _drawn(Series(keeping, x, _array(point.loss for point in points))):
        yield Plot(
            "sweep_loss", study.loss_title, axis, Axis(study.money_title(_("Loss")), Kind.MONEY), losses, bands=bands
        )
    for heading, column in list(figures.items())[1:]:
        if column.kind in NUMERIC:
            y, invalid = Axis(column.title, column.kind), _bands(points, Fate.NO_ANSWER)
            yield Plot(f"sweep_{heading.key}", column.title, axis, y, replanned(column), bands=invalid)


def _drawn(*series: Series) -> tuple[Series, ...]:
    return tuple(each for each in series if np.isfinite(each.y).any())


def _array(values: Iterable[float | None]) -> np.ndarray:
    return np.array(list(values), dtype=float)


def _table(study: WhatIf, variable: Variable, points: list[Point], figures: list[Column]) -> Table:
    keeping = _("Keeping {plan}").format(plan=study.plan_name)
    columns = (
        _values_column(variable, [point.at for point in points]),
        *figures[:1],
        Column(study.money_title(keeping), [point.kept for point in points], Kind.MONEY),
        Column(study.money_title(_("Loss by keeping it")), [point.loss_cell for point in points], Kind.MONEY),
        *figures[1:],
        *text_column(_("Reason"), [point.reason for point in points]),
        *text_column(_("Warnings"), [" ".join(point.outcome.warnings) for point in points]),
    )
    today = frozenset(at for at, point in enumerate(points) if point.at == variable.today)
    note = _("The marked row is today's value.") if today else ""
    return Table("sweep", _("What if: {input}").format(input=variable.label), columns, note=note, marked=today)


def _values_column(variable: Variable, values: list[float]) -> Column:
    """Numbers, unless the range is so narrow that a table would round them alike."""
    kind = variable.field.kind
    decimals = column_decimals(values, kind)
    distinct = len({shown(value, kind, decimals) for value in values}) == len(values)
    return Column(variable.title, values if distinct else [variable.text(value) for value in values], kind)
