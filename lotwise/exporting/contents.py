"""A report as chapters, which every format then writes in its own way."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lotwise.analysis.batch import Batch
from lotwise.core.description import Column, Description, Figure, Table
from lotwise.core.errors import InputError
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _
from lotwise.exporting.house_style import Voice
from lotwise.exporting.inputs import input_tables, inputs_by_scenario
from lotwise.exporting.report import Entry, Report
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import Answer

MOST_IN_FULL = 12
"""A model with more scenarios than this gets one table of answers."""
_REASONS_TOLD = 5
_MOST_APPENDED = 50_000


@dataclass(frozen=True)
class Chapter:
    """One scenario, one model's many scenarios, or one study. `failures` name the scenarios with no answer, and why."""

    title: str
    subtitle: str
    description: Description
    figures: tuple[Figure, ...] = ()
    inputs: tuple[Table, ...] = ()
    assumptions: tuple[str, ...] = ()
    source: str = ""
    remarks: str = ""
    error: str = ""
    failures: tuple[tuple[str, str], ...] = ()

    @property
    def tables(self) -> tuple[Table, ...]:
        return (*self.description.tables, *self.inputs)

    def sentences(self) -> list[tuple[Voice, str]]:
        told = self.description
        sentences = [
            (Voice.ERROR if self.error else Voice.ANSWER, told.headline),
            (Voice.NOTE, self.error),
            (Voice.SAVING, told.saving),
            *((Voice.NOTE, note) for note in (*told.notes, *told.own_plan)),
            *((Voice.WARNING, _("Warning: {text}").format(text=warning)) for warning in told.warnings),
        ]
        return [(voice, text) for voice, text in sentences if text]

    def background(self) -> list[tuple[str, tuple[str, ...]]]:
        """Titled paragraphs to close with."""
        parts = (
            (_("Notes"), self.remarks.splitlines()),
            (_("What the model assumes"), self.assumptions),
            (_("Source"), [self.source]),
        )
        return [(title, tuple(filter(str.strip, lines))) for title, lines in parts if any(map(str.strip, lines))]


@dataclass(frozen=True)
class Contents:
    title: str
    chapters: tuple[Chapter, ...]


def contents(report: Report, progress: Progress = no_progress, *, on_paper: bool = False) -> Contents:
    groups, currency = list(_groups(report.entries)), report.project.currency
    chapters, done = [], 0
    for group in groups:
        step = portion(progress, done / len(report.entries), (done + len(group)) / len(report.entries))
        step(0)
        alone = len(group) == 1
        chapters.append(_one(group[0].solved(step), currency, on_paper) if alone else _many(group, currency, step))
        done += len(group)
    for study in report.studies:
        title = next((part.title for parts in (study.tables, study.plots) for part in parts), _("Study"))
        # A study's second sentence tells of a risk, which must not look like a saving.
        told = replace(study, saving="", notes=(study.saving, *study.notes))
        chapters.append(Chapter(title, _("What-if and comparison"), told))
    nothing = Chapter(report.title, "", Description(_("This project has no scenarios.")))
    return Contents(report.title, tuple(chapters) or (nothing,))


def _groups(entries: tuple[Entry, ...]) -> Iterator[list[Entry]]:
    """Each entry alone, except those of a crowded model. All unknown models count as one."""
    keys = [entry.scenario.model if entry.scenario.model in MODEL_KEYS else "" for entry in entries]
    counts = Counter(keys)
    for key, entry in zip(keys, entries, strict=True):
        if counts[key] > MOST_IN_FULL:
            del counts[key]
            yield [other for other_key, other in zip(keys, entries, strict=True) if other_key == key]
        elif key in counts:
            yield [entry]


def _one(entry: Entry, currency: str, on_paper: bool) -> Chapter:
    scenario, error = entry.scenario, entry.error
    description, figures = Description(_("This scenario has no answer.")), None
    if entry.answer:
        try:
            description, figures = _in_full(entry.answer, currency), entry.answer.shown_figures(currency)
        except InputError as failure:
            error = str(failure)
    model = load_model(scenario.model) if scenario.model in MODEL_KEYS else None
    # The answer's own inputs, which the scenario's may have moved on from.
    raw = entry.answer.raw if entry.answer else scenario.inputs
    return Chapter(
        scenario.name,
        _(model.title) if model else "",
        description,
        tuple(figure for figure in figures or () if figure.value is not None),
        input_tables(model, raw, currency, on_paper=on_paper) if model else (),
        tuple(map(_, model.assumptions)) if model and not error else (),
        _(model.source) if model and not error else "",
        scenario.notes,
        error,
        ((scenario.name, error),) if error else (),
    )


def _in_full(answer: Answer, currency: str) -> Description:
    told = answer.describe(currency)
    if not (more := answer.model.appendix(answer.inputs, answer.result, Words(currency, answer.calendar))):
        return told
    tables = (*told.tables, *(table for table in more.tables if 0 < table.row_count <= _MOST_APPENDED))
    return replace(told, notes=(*told.notes, more.headline), plots=(*more.plots, *told.plots), tables=tables)


def _many(entries: list[Entry], currency: str, progress: Progress) -> Chapter:
    named = [(entry.scenario.name, entry.scenario.inputs) for entry in entries]
    if entries[0].scenario.model not in MODEL_KEYS:
        return _unknown(entries, progress)
    model = load_model(entries[0].scenario.model)
    batch = Batch(model)
    outcomes = batch.outcomes([raw for _name, raw in named], currency, progress)
    pairs = zip(named, outcomes, strict=True)
    failures = tuple((name, " ".join(each.problems)) for (name, _raw), each in pairs if each.problems)
    described = batch.describe(named, currency)
    description = replace(
        described,
        notes=(_("For the full plan of one scenario, export it alone."),),
        # The table gives every reason.
        warnings=described.warnings[:_REASONS_TOLD],
    )
    inputs = (inputs_by_scenario(model, named, currency, portion(progress, 1, 1)),)
    assumptions = tuple(map(_, model.assumptions))
    return Chapter(_(model.title), "", description, (), inputs, assumptions, _(model.source), failures=failures)


def _unknown(entries: list[Entry], progress: Progress) -> Chapter:
    failures = []
    for at, entry in enumerate(entries):
        progress(at / len(entries))
        failures.append((entry.scenario.name, entry.solved(no_progress).error))
    names, reasons = zip(*failures, strict=True)
    columns = (Column(_("Scenario"), names, Kind.TEXT), Column(_("Why it has no answer"), reasons, Kind.TEXT))
    table = Table("scenarios", _("All scenarios"), columns)
    description = Description(_("None of these scenarios has an answer."), tables=(table,))
    return Chapter(_("Unknown models"), "", description, failures=tuple(failures))
