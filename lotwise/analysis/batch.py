"""Solve many scenarios of one model into one table, keeping only each one's main figures."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from lotwise.core.checking import is_number
from lotwise.core.description import Column, Description, Table
from lotwise.core.errors import InputError
from lotwise.core.fields import Field, Kind
from lotwise.core.formatting import Words, number, shown
from lotwise.core.places import explain, split_unit
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _, ngettext
from lotwise.core.units import UNIT_NAMES, Calendar
from lotwise.solvers.answer import Answer, solve
from lotwise.solvers.model import Model, Raw, calendar_of, time_unit_of

Named = Sequence[tuple[str, Raw]]
"""Scenarios of one model, each as its name and its inputs as typed."""


class Heading(NamedTuple):
    key: str
    label: str
    kind: Kind


@dataclass(frozen=True, slots=True)
class Outcome:
    """What is kept of one solve: the values of its summary, or the `problems` that prevent an answer."""

    headings: tuple[Heading, ...] = ()
    values: tuple[Any, ...] = ()
    warnings: tuple[str, ...] = ()
    problems: tuple[str, ...] = ()

    @property
    def value(self) -> float | None:
        """The optimum's cost, or its profit."""
        return self.values[0] if self.values else None


class Batch:
    """Solves again only the scenarios that it has not seen, or that a cancelled run did not reach.

    Inputs are never changed in place, so they are known by their identity.
    """

    def __init__(self, model: Model[Any, Any]) -> None:
        self._model = model
        self._known: dict[tuple[int, str, str], tuple[Raw, Outcome]] = {}

    def outcomes(self, raws: Sequence[Raw], currency: str, progress: Progress = no_progress) -> list[Outcome]:
        """In the `common_time_unit`, so that the figures compare."""
        unit = common_time_unit(raws)
        wanted = {(id(raw), unit, currency): raw for raw in raws}
        # A cancelled run may still be finishing a solve on its own thread, so work on a copy.
        self._known = known = {key: entry for key, entry in self._known.copy().items() if key in wanted}
        missing = [(key, raw) for key, raw in wanted.items() if key not in known]
        for at, (key, raw) in enumerate(missing):
            step = portion(progress, at / len(missing), (at + 1) / len(missing))
            known[key] = raw, attempt(self._model, in_unit(self._model, raw, unit), currency, step)[0]
        return [known[id(raw), unit, currency][1] for raw in raws]

    def describe(self, named_inputs: Named, currency: str, progress: Progress = no_progress) -> Description:
        """Where some scenario needs a look, the table's second column says so, and its last says why."""
        names, raws = [name for name, _raw in named_inputs], [raw for _name, raw in named_inputs]
        outcomes = self.outcomes(raws, currency, progress)
        remarks = text_column(_("Remarks"), [" ".join(each.problems or each.warnings) for each in outcomes])
        status = [Column(_("Status"), [_status(each) for each in outcomes], Kind.TEXT)] if remarks else []
        columns = (Column(_("Scenario"), names, Kind.TEXT), *status, *figure_columns(outcomes).values(), *remarks)
        table = Table("scenarios", _("All scenarios"), columns, note=time_unit_note(self._model, raws))
        problems = problem_sentences(names, outcomes)
        solved = [(raw, each) for raw, each in zip(raws, outcomes, strict=True) if each.values]
        parts = [
            {heading.key: value for heading, value in zip(solved[at][1].headings, solved[at][1].values, strict=True)}
            for at in different_items(self._model, [raw for raw, _outcome in solved])
        ]
        words = Words(currency, Calendar(common_time_unit(raws)))
        total, *warnings = self._model.together(parts, words) if parts[1:] else ("",)
        return Description(
            _headline(len(names), len(problems)), total, warnings=(*warnings, *problems), tables=(table,)
        )


def different_items(model: Model[Any, Any], raws: Sequence[Raw]) -> list[int]:
    """The first scenario of each item. Another of the same item changes at most one of the model's `item_keys`."""
    seen: set[tuple[int, str]] = set()
    firsts = []
    for at, raw in enumerate(raws if model.item_keys else raws[:1]):
        values = [_meaning(model.inputs_field.part(key), raw) for key in model.item_keys]
        marks = {(out, repr(values[:out] + values[out + 1 :])) for out in range(len(values))}
        if seen.isdisjoint(marks):
            firsts.append(at)
        seen |= marks
    return firsts


def _meaning(field: Field | None, raw: Raw) -> str:
    """The same for 100 a month and 1,200 a year."""
    value, unit = split_unit(raw.get(field.key) if field else None)
    if not (field and is_number(value)):
        return ""
    unit = unit if unit in UNIT_NAMES else time_unit_of(raw)
    return f"{value * (calendar_of(raw).per_year(unit) if field.timing else 1):.9g}"


def _status(outcome: Outcome) -> str:
    return _("No answer") if outcome.problems else _("Warning") if outcome.warnings else _("Solved")


def _headline(count: int, failed: int) -> str:
    if failed:
        wording = ngettext(
            "{solved} of {count} solved; {failed} has no answer.",
            "{solved} of {count} solved; {failed} have no answer.",
            failed,
        )
    else:
        wording = ngettext("{count} scenario is solved.", "All {count} scenarios are solved.", count)
    return wording.format(count=number(count), failed=number(failed), solved=number(count - failed))


def problem_sentences(names: Sequence[str], outcomes: Sequence[Outcome]) -> tuple[str, ...]:
    wording = _("“{name}” has no answer. {reason}")
    pairs = zip(names, outcomes, strict=True)
    return tuple(wording.format(name=name, reason=outcome.problems[0]) for name, outcome in pairs if outcome.problems)


def attempt(
    model: Model[Any, Any], raw: Raw, currency: str, progress: Progress, last: Answer | None = None
) -> tuple[Outcome, Answer | None]:
    """Solve, with bad input as an outcome like any other."""
    progress(0)
    try:
        answer = solve(model, raw, progress, last)
    except InputError as error:
        return Outcome(problems=tuple(explain(model.inputs_field, raw, error.problems))), None
    figures = answer.compared_figures(currency)
    headings = _shared(tuple(Heading(figure.key, figure.label, figure.kind) for figure in figures))
    return Outcome(headings, tuple(figure.value for figure in figures), answer.warnings(currency)), answer


@lru_cache(maxsize=64)
def _shared(headings: tuple[Heading, ...]) -> tuple[Heading, ...]:
    """One copy of the labels for thousands of rows."""
    return headings


def figure_columns(outcomes: Sequence[Outcome]) -> dict[Heading, Column]:
    """A column for each figure that has a value somewhere. Labels carry units, so other labels mean other columns."""
    cells: dict[Heading, list[Any]] = {}
    for row, outcome in enumerate(outcomes):
        for heading, value in zip(outcome.headings, outcome.values, strict=True):
            column = cells.get(heading) or cells.setdefault(heading, [None] * len(outcomes))
            column[row] = value
    return {
        heading: Column(heading.label, values, heading.kind)
        for heading, values in cells.items()
        if any(value is not None for value in values)
    }


def differ(cells: Iterable[Any], kind: Kind) -> bool:
    """Whether a reader would see more than one value."""
    return len({shown(cell, kind) for cell in cells} - {""}) > 1


def text_column(title: str, texts: Sequence[str]) -> tuple[Column, ...]:
    """The column, or none where it would be empty."""
    return (Column(title, texts, Kind.TEXT),) if any(texts) else ()


def common_time_unit(raws: Sequence[Raw]) -> str:
    """The unit that most scenarios use; the year where that is the day and their days differ in length."""
    unit = next(iter(Counter(map(time_unit_of, raws)).most_common(1)), (Calendar().time_unit,))[0]
    if unit != "day":
        return unit
    days = [calendar_of(raw).days_per_year for raw in raws]
    return unit if days.count(days[0]) == len(days) else "year"


def in_unit(model: Model[Any, Any], raw: Raw, unit: str) -> Raw:
    """The same problem with its results in `unit`. A misspelt unit is left as it is, to be reported."""
    if time_unit_of(raw) == unit or raw.get("time_unit") not in (None, *UNIT_NAMES):
        return raw
    return model.in_time_unit(raw, unit)


def time_unit_note(model: Model[Any, Any], raws: Sequence[Raw]) -> str:
    unit = common_time_unit(raws)
    if not model.measure_is_rate or all(time_unit_of(raw) == unit for raw in raws):
        return ""
    note = _("These scenarios count time differently, so all their results are shown {per}.")
    return note.format(per=Words(calendar=Calendar(unit)).per)
