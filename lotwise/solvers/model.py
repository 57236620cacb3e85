"""What a model must provide. Everything else in Lotwise works from this alone."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, TypeVar

from lotwise.core.checking import Values, is_number, refusal
from lotwise.core.description import Description, Figure
from lotwise.core.errors import Problem
from lotwise.core.fields import Field, Kind, Section, all_fields
from lotwise.core.formatting import Words
from lotwise.core.places import with_units_pinned
from lotwise.core.progress import Progress
from lotwise.core.text import N_
from lotwise.core.units import UNIT_NAMES, Calendar
from lotwise.solvers import MODEL_TITLES
from lotwise.solvers.common import TIME_SECTION

_DAYS = next(each for each in all_fields((TIME_SECTION,)) if each.key == "days_per_year")

Inputs = TypeVar("Inputs")
Result = TypeVar("Result")
Raw = Mapping[str, Any]
"""A scenario's inputs as typed or saved."""

OWN_PLAN = "own_plan"


@dataclass(frozen=True)
class Evaluation:
    """A given plan, judged by the model's own cost function.

    `value` compares with the first figure of `Model.summary`; it is None for an impossible plan.
    `violations` are the limits it breaks, or why it is impossible. `output` adds to its JSON.
    `answer.judge` fills in `plan`, or the `problems` of an impossible one.
    `on_top` is what the first of `Model.compared_figures` counts beyond `value`.
    """

    value: float | None
    violations: tuple[str, ...] = ()
    plan: Values = field(default_factory=dict)
    output: Mapping[str, Any] = field(default_factory=dict)
    problems: tuple[Problem, ...] = ()
    on_top: float = 0.0


class Model(ABC, Generic[Inputs, Result]):
    """Texts are marked with `N_`. A model is imported as its tab opens, so importing one must be quick."""

    key: str
    situation: str  # "My ...": how a planner would recognise it
    source: str  # the paper, by author and title
    assumptions: tuple[str, ...]
    sections: tuple[Section, ...]
    plan_fields: tuple[Field, ...]  # the keys of `own_plan`
    measure = "total_cost"  # or "profit", where more is better
    measure_is_rate = True  # per unit of time, not over a horizon
    item_keys: tuple[str, ...] = ()  # scenarios that differ in two of these are of different items
    dials: frozenset[str] = frozenset()  # inputs that are dragged: when only they change, the rest is not checked again

    @abstractmethod
    def build(self, values: Values, calendar: Calendar, raw: Raw) -> Inputs:
        """Frozen inputs from values that are each in range. Raises `InputError` where they do not fit together."""

    @abstractmethod
    def solve(self, inputs: Inputs, progress: Progress) -> Result:
        """The optimum, frozen. It does not depend on `view_only` inputs. Raises `InputError` where there is none."""

    @abstractmethod
    def evaluate(self, inputs: Inputs, plan: Values) -> Evaluation:
        """Judge a plan with the keys of `plan_fields`. Raises `InputError`, placed within the plan, if impossible."""

    @abstractmethod
    def best_plan(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        """The optimum as plain JSON values in the form of `own_plan`."""

    @abstractmethod
    def summary(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        """The cost or profit of `best_plan`, then the main decisions and the saving: the same keys every time."""

    @abstractmethod
    def output(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        """The result as `lotwise solve` prints it. Arrays, dates and dataclasses are turned to JSON later."""

    @abstractmethod
    def describe(self, inputs: Inputs, result: Result, words: Words, own: Evaluation | None) -> Description:
        """Headline, saving, notes, plots and tables. `own`, if given, is a possible plan, to draw as `Style.OWN`."""

    def rebuild(self, values: Values, calendar: Calendar, raw: Raw, progress: Progress, last: Inputs | None) -> Inputs:
        """As `build`, for a model whose inputs take long to make. It may take what has not changed from `last`."""
        return self.build(values, calendar, raw)

    def reused(self, inputs: Inputs, result: Result) -> Result:
        """`result` for `inputs`, which differ from those that were solved only in what is `view_only`."""
        return result

    def solve_after(self, inputs: Inputs, progress: Progress, last: Result, changed: set[str]) -> Result:
        """The same as `solve`, given the result for inputs that differed in the keys `changed`."""
        return self.solve(inputs, progress) if changed else self.reused(inputs, last)

    def settled(self, inputs: Inputs, result: Result) -> Inputs:
        """The inputs to judge other plans by, with what the optimum has decided for all plans."""
        return inputs

    def shown_figures(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        """The figures to print with `describe`, where the user can pick another plan than the optimum."""
        return self.summary(inputs, result, words)

    def compared_plan(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        """The plan that what-if, comparison and the own plan go by, in the form of `best_plan`."""
        return self.best_plan(inputs, result)

    def compared_figures(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        """As `summary`, for `compared_plan`."""
        return self.summary(inputs, result, words)

    def editable_plan(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        """`compared_plan` in the form that a planner would rather start from, where there is another."""
        return self.compared_plan(inputs, result)

    def own_output(self, inputs: Inputs, result: Result, own: Evaluation) -> Mapping[str, Any]:
        """What the JSON of the own plan gains."""
        return own.output

    def own_remarks(self, inputs: Inputs, result: Result, own: Evaluation, words: Words) -> tuple[str, ...]:
        """What follows the cost of a possible own plan."""
        return ()

    def together(self, parts: Sequence[Mapping[str, Any]], words: Words) -> tuple[str, ...]:
        """For the figures of several items by their keys: what they add up to, and then any warnings."""
        return ()

    def appendix(self, inputs: Inputs, result: Result, words: Words) -> Description | None:
        """What a report adds to `describe`, and is too slow to work out at each edit."""
        return None

    def warnings(self, inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
        return ()

    def equivalents(self, inputs: Inputs) -> dict[str, Any]:
        """Values for the fields of every `Either` form that state this same problem, to fill a form just chosen."""
        return {}

    def spelt_out(self, raw: Raw) -> Raw:
        """The inputs, valid or not, with those that the chosen form implies."""
        return raw

    def carried_over(self, inputs: Inputs, plan: Raw) -> Raw:
        """A plan made for other inputs, as someone who keeps to it would have to run it under these."""
        return plan

    def stock_out(self, before: tuple[Inputs, Result], own: Evaluation | None, inputs: Inputs) -> str:
        """How the plan for `before`, or the `own` plan, runs out under these inputs, where no cost would show it."""
        return ""

    def uncosted(self, inputs: Inputs, result: Result) -> float:
        """The units that even the best plan cannot have in time, and whose wait costs nothing."""
        return 0.0

    def in_time_unit(self, raw: Raw, unit: str) -> dict[str, Any]:
        """The same problem with its results in another unit of time."""
        return {**with_units_pinned(self.inputs_field, dict(raw), time_unit_of(raw), unit), "time_unit": unit}

    @property
    def title(self) -> str:
        """The tab's name."""
        return MODEL_TITLES[self.key]

    @cached_property
    def all_sections(self) -> tuple[Section, ...]:
        return (*self.sections, TIME_SECTION)

    @cached_property
    def plan_field(self) -> Field:
        return Field(OWN_PLAN, N_("My own plan"), Kind.RECORD, parts=self.plan_fields, optional=True, view_only=True)

    @cached_property
    def inputs_field(self) -> Field:
        """Every input as one record."""
        return Field("inputs", "", Kind.RECORD, parts=(*all_fields(self.all_sections), self.plan_field))

    @cached_property
    def has_item_list(self) -> bool:
        """Whether a table has a named row for each item."""
        return any(each.kind is Kind.TABLE and each.part("name") for each in all_fields(self.sections))


def time_unit_of(raw: Raw) -> str:
    """The scenario's unit of time, even where its inputs are not valid."""
    unit = raw.get("time_unit")
    return unit if isinstance(unit, str) and unit in UNIT_NAMES else Calendar().time_unit


def calendar_of(raw: Raw, unit: str | None = None) -> Calendar:
    """The scenario's calendar, counted in `unit` if given. With no valid number of days, a year has the usual."""
    calendar, days = Calendar(unit or time_unit_of(raw)), raw.get(_DAYS.key)
    if days is None or not is_number(days) or refusal(_DAYS, days, calendar):
        return calendar
    return Calendar(calendar.time_unit, days)
