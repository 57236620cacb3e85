"""Scenarios of one model side by side: the inputs that differ, the results, and which is best."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lotwise.analysis.batch import (
    Batch,
    Named,
    Outcome,
    common_time_unit,
    differ,
    different_items,
    figure_columns,
    in_unit,
    problem_sentences,
    time_unit_note,
)
from lotwise.analysis.differences import Differences, Line, same
from lotwise.analysis.reading import HORIZON
from lotwise.core.description import Axis, Column, Description, Figure, Plot, Series, Style, Table
from lotwise.core.errors import UserError
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number, percent
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import _
from lotwise.core.units import Calendar
from lotwise.solvers.model import Model

MOST_COMPARED = 12
_LONGEST_NAME = 60


@dataclass(frozen=True)
class _Ranking:
    """`values` are costs or profits that compare, NaN where there is no answer. `averaged` over unlike horizons."""

    model: Model[Any, Any]
    words: Words
    values: np.ndarray
    averaged: bool
    unlike: bool = False  # of different items, so that none is the best

    @property
    def profit(self) -> bool:
        return self.model.measure == "profit"

    @property
    def gaps(self) -> np.ndarray:
        costs = -self.values if self.profit else self.values
        gaps = costs - np.fmin.reduce(costs)
        return np.where(gaps <= NEGLIGIBLE * np.abs(costs), 0, gaps)

    @property
    def order(self) -> list[int]:
        """The scenarios that have an answer, best first."""
        return np.argsort(self.gaps, kind="stable")[: np.isfinite(self.values).sum()].tolist()

    @property
    def winners(self) -> list[int]:
        """The best, unless there is nothing that they beat."""
        return np.flatnonzero(self.gaps == 0).tolist() if (self.gaps > 0).any() and not self.unlike else []

    def money(self, amount: float) -> str:
        return self.words.money_rate(amount) if self._is_rate else self.words.money(amount)

    @property
    def value_title(self) -> str:
        return self.words.money_title(_("Profit") if self.profit else _("Cost"), rate=self._is_rate)

    @property
    def gap_title(self) -> str:
        return self.words.money_title(_("Below the best") if self.profit else _("Above the best"), rate=self._is_rate)

    @property
    def _is_rate(self) -> bool:
        return self.model.measure_is_rate or self.averaged


def compare(
    model: Model[Any, Any],
    named_inputs: Named,
    currency: str = "",
    progress: Progress = no_progress,
    batch: Batch | None = None,
) -> Description:
    """A `batch` spares solving again what it has solved. Raises `UserError` for too few scenarios or too many."""
    if not 2 <= len(named_inputs) <= MOST_COMPARED:
        raise UserError(_("Choose from 2 to {most} scenarios to compare.").format(most=number(MOST_COMPARED)))
    names, typed = [name[:_LONGEST_NAME] for name, _raw in named_inputs], [raw for _name, raw in named_inputs]
    outcomes = (batch or Batch(model)).outcomes(typed, currency, portion(progress, 0, 0.9))
    unit = common_time_unit(typed)
    differences = Differences(model, [in_unit(model, raw, unit) for raw in typed], currency, portion(progress, 0.9, 1))
    inputs = list(differences.lines())
    ranking = _rank(model, Words(currency, Calendar(unit)), outcomes, differences)
    ranking = replace(ranking, unlike=len(different_items(model, typed)) > 1)
    notes = (
        "" if inputs else _("These scenarios have the same inputs. Change one of them to see what that does."),
        time_unit_note(model, typed),
        _("The plans differ in length, so they are ranked by their average over time.") if ranking.averaged else "",
    )
    return Description(
        _headline(names, ranking),
        notes=tuple(note for note in notes if note),
        warnings=tuple(_warnings(names, outcomes)),
        plots=tuple(_plots(names, ranking)),
        tables=(_table(names, inputs, list(_results(outcomes, ranking)), ranking),),
    )


def _rank(model: Model[Any, Any], words: Words, outcomes: list[Outcome], differences: Differences) -> _Ranking:
    values = np.array([outcome.value for outcome in outcomes], dtype=float)
    solved = np.flatnonzero(np.isfinite(values))
    field = None if model.measure_is_rate else model.inputs_field.part(HORIZON)
    horizons = [differences.meanings(field)[at] for at in solved] if field else []
    averaged = not all(same(horizons[0], horizon) for horizon in horizons)
    if averaged:
        values[solved] /= horizons
    return _Ranking(model, words, values, averaged)


def _headline(names: list[str], ranking: _Ranking) -> str:
    order, winners = ranking.order, ranking.winners
    if not order:
        return _("None of these scenarios has an answer.")
    best = {"name": names[order[0]], "amount": ranking.money(ranking.values[order[0]])}
    if len(order) == 1:
        return _("Only “{name}” has an answer: {amount}.").format(**best)
    if ranking.unlike:
        return _("These scenarios are of different items, so none of them is the best.")
    if not winners:
        wording = _("These scenarios earn the same: {amount}.")
        return (wording if ranking.profit else _("These scenarios cost the same: {amount}.")).format(**best)
    if ranking.profit:
        wording = _("“{name}” earns most: {amount}, which is {gap} ({share}) more than “{other}”.")
    else:
        wording = _("“{name}” costs least: {amount}, which is {gap} ({share}) less than “{other}”.")
    other = order[len(winners)]
    gap = ranking.gaps[other]
    share = percent(gap / (abs(ranking.values[other]) or gap))
    best["name"] = "”, “".join(names[at] for at in winners)
    return wording.format(**best, gap=ranking.words.money(gap), share=share, other=names[other])


def _warnings(names: list[str], outcomes: list[Outcome]) -> Iterator[str]:
    yield from problem_sentences(names, outcomes)
    for warning in dict.fromkeys(warning for outcome in outcomes for warning in outcome.warnings):
        whose = ", ".join(name for name, outcome in zip(names, outcomes, strict=True) if warning in outcome.warnings)
        yield f"{whose}: {warning}"


def _plots(names: list[str], ranking: _Ranking) -> Iterator[Plot]:
    order = ranking.order
    scenarios = Axis(_("Scenario"), labels=tuple(names[at] for at in order))
    for key, title, values in (
        ("comparison", ranking.value_title, ranking.values),
        ("comparison_gap", ranking.gap_title, ranking.gaps * (not ranking.unlike)),
    ):
        if values[order].any():
            series = [Series(title, range(len(order)), values[order], Style.BARS)]
            if winners := ranking.winners:
                series.append(Series(_("Best"), range(len(winners)), values[winners], Style.BEST))
            yield Plot(key, title, scenarios, Axis(title, Kind.MONEY), tuple(series), sideways=True)


def _results(outcomes: list[Outcome], ranking: _Ranking) -> Iterator[Line]:
    def line(column: Column) -> Line:
        cells = [
            None if value is None or value != value else Figure("", "", value, column.kind) for value in column.values
        ]
        return Line(column.title, cells)

    figures = list(figure_columns(outcomes).values())
    if figures:
        average = [Column(ranking.value_title, ranking.values.tolist(), Kind.MONEY)] if ranking.averaged else []
        gaps = [] if ranking.unlike else [Column(ranking.gap_title, ranking.gaps.tolist(), Kind.MONEY)]
        yield from map(line, (figures[0], *average, *gaps, *figures[1:]))


def _table(names: list[str], inputs: list[Line], results: list[Line], ranking: _Ranking) -> Table:
    lines, winners = [*inputs, *results], ranking.winners
    titles = [_("{name} (best)").format(name=name) if at in winners else name for at, name in enumerate(names)]
    columns = (
        Column(_("Input or result"), [line.label for line in lines], Kind.TEXT),
        *(Column(title, [line.cells[at] for line in lines]) for at, title in enumerate(titles)),
    )
    differing = (at for at, line in enumerate(results, len(inputs)) if differ(line.cells, Kind.NUMBER))
    note = _("First the inputs that differ, then the results. Results that differ are marked.")
    return Table("comparison", _("Side by side"), columns, note=note, marked=frozenset(differing))
