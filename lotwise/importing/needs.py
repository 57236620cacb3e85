"""The inputs that a table must give, and what it leaves out of them."""

from collections.abc import Mapping, Sequence
from typing import Any

from lotwise.core.fields import Kind, all_fields
from lotwise.core.text import _
from lotwise.editing.targets import NAME, Target, tables_of, targets_of
from lotwise.importing import item_list
from lotwise.importing.mapping import Choices, Source, eithers_of
from lotwise.importing.records import RecordReader
from lotwise.solvers.model import Model
from lotwise.tables.cells import left_empty
from lotwise.tables.findings import Note, Topic


def needed_targets(model: Model[Any, Any], choices: Choices) -> list[Target]:
    """In the forms that the choices so far point to."""
    given = {key.partition(".")[0]: True for key in choices.sources}
    if choices.updating:
        keys = {NAME}
    elif tables_of(model):
        keys = item_list.keys_to_give(choices)
    else:
        keys = {field.key for field in all_fields(model.sections) if field.required and field.kind is not Kind.SERIES}
        for either in eithers_of(model):
            keys -= {field.key for form in either.forms if form is not either.chosen(given) for field in form.fields}
    return [target for target in targets_of(model) if target.path[0] in keys and not target.apart]


def missing_columns(model: Model[Any, Any], choices: Choices) -> list[Note]:
    text = _("{input} is needed: choose its column, or give one value for all rows.")
    missing = (each for each in needed_targets(model, choices) if not choices.sources.get(each.key, Source()).gives)
    texts = {}
    if "on_hand" in choices.sources:
        texts["demand"] = _("{input} is needed: import your sales together with this list, or choose its column.")
    return [Note(texts.get(each.key, text).format(input=each.title), Topic.VALUE, each.key) for each in missing]


def report_empty_cells(
    model: Model[Any, Any],
    choices: Choices,
    records: Sequence[Mapping[str, Any]],
    reader: RecordReader,
    positions: Sequence[int] = (),
) -> None:
    """A row may give an input in another form than the rest, and an item that nobody wants needs no costs.

    `positions` are the records' rows in the grid, where there is not one for each.
    """
    is_list = bool(tables_of(model))
    for target in [each for each in needed_targets(model, choices) if _may_be_empty(each, choices, reader)]:
        rivals = [
            form
            for either in eithers_of(model)
            for own in either.forms
            if any(field.key == target.key for field in own.fields)
            for form in either.forms
            if form is not own
        ]
        cells = map(target.read, records) if target.within else target.read_all(records)
        for at in [at for at, cell in enumerate(cells) if cell is None]:
            if not any(form.given(records[at]) for form in rivals) and not (is_list and item_list.is_idle(records[at])):
                reader.report(positions[at] if positions else at, target.key, left_empty())


def _may_be_empty(target: Target, choices: Choices, reader: RecordReader) -> bool:
    return target.key in choices.columns and target.key not in reader.complete
