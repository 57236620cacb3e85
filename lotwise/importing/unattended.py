"""Import for a program, which gives its answers beforehand."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from lotwise.core.errors import UserError
from lotwise.editing.targets import targets_of
from lotwise.importing.kinds import KINDS
from lotwise.importing.mapping import Choices, Source, without_rivals
from lotwise.importing.sales.shapes import LIST
from lotwise.importing.updating.combining import combine
from lotwise.importing.updating.memory import memory_of
from lotwise.importing.updating.previews import all_findings
from lotwise.importing.updating.tables import MODEL_KEY, Table, open_tables
from lotwise.solvers import load_model
from lotwise.storage.project import Scenario
from lotwise.tables.findings import SKIP, Topic
from lotwise.tables.grid import Grid

_MOST_TOLD = 20


def imported(
    paths: list[Path], into: Scenario | None, values: Mapping[str, str | float], answers: Mapping[str, str]
) -> tuple[Scenario, list[str]]:
    """A key of `answers` is a topic, with a subject after a colon where it needs one: "kind:log.csv"."""
    model, given = load_model(MODEL_KEY), dict[tuple[Topic | None, str], str]()
    if into and into.model != MODEL_KEY:
        raise UserError(f"Only a {MODEL_KEY} scenario can be updated.")
    for key, answer in answers.items():
        topic, _colon, subject = key.partition(":")
        if topic.upper() not in Topic.__members__:
            raise UserError(f"There is no question “{key}”.")
        given[Topic[topic.upper()], subject] = answer
    if unknown := values.keys() - {target.key for target in targets_of(model)}:
        raise UserError(f"There is no input “{min(unknown)}”.")
    waiting, encoding = dict(values), given.get((Topic.ENCODING, ""))

    def with_values(_table: Table, _grid: Grid, choices: Choices) -> Choices:
        while waiting:
            key, value = waiting.popitem()
            source = replace(choices.sources.get(key, Source()), value=str(value))
            choices = without_rivals(model, choices.with_source(key, source), key)
        return choices

    tables = [table.answered(given) for path in paths for table in open_tables(path, memory_of(into), encoding)]
    kinds = [given.get((Topic.KIND, table.path.name), "") for table in tables]
    tables = [table.taken_as(kind) if kind in KINDS else table for table, kind in zip(tables, kinds, strict=True)]
    result = combine(tables, into, adjust=with_values, whole=not into and [each.shape for each in tables] == [LIST])
    findings = all_findings(result)
    faults = [note.text for note in findings.gaps] + [
        f"{each.note.text} (answers: {each.note.topic.name.lower()} = {' or '.join(dict(each.options))})"
        for each in findings.questions
        if each.note.topic and each.note in findings.unsettled
    ]
    bad = list(map(str, findings.bad_cells[:_MOST_TOLD]))
    if bad and given.get((Topic.BAD_ROWS, "")) != SKIP:
        faults += [*bad, f"(answers: bad_rows = {SKIP})"]
    if faults:
        raise UserError(" ".join(faults))
    return result.scenario, [*(note.text for note in (*findings.assumed, *findings.notes)), *bad]
