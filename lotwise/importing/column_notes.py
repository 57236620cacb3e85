"""What there is to say of a table's columns: those in doubt, those that are not used, and why."""

from typing import Any

from lotwise.core.currencies import signs_in
from lotwise.core.text import _
from lotwise.editing.targets import targets_of
from lotwise.importing.mapping import Choices
from lotwise.importing.merit import is_selling_price, may_be_money, objection
from lotwise.solvers.model import Model
from lotwise.tables.cells import mixed_currencies
from lotwise.tables.findings import Findings, Note, Topic, quoted
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.headers import match_headers, misfitting

_CURRENCY = r"(?:\w+ )?(?:currency(?: code| id)?|curr|ccy|mata uang|valuta)"
_MOST_EXPLAINED = 100


def remark_on_columns(model: Model[Any, Any], grid: Grid, choices: Choices, findings: Findings) -> None:
    findings.notes += [*_doubts(grid, choices), *_warnings(grid, choices)]
    if choices.suppliers:
        findings.notes.append(Note(_("The suppliers' terms are taken from their own sheet.")))
    if unused := choices.unused(grid):
        _explain(model, grid, choices, unused[:_MOST_EXPLAINED], findings)
        findings.notes.append(Note(_("Not used: {columns}.").format(columns=quoted(grid.titles[at] for at in unused))))


def _doubts(grid: Grid, choices: Choices) -> list[Note]:
    """Those whose proposal stands. The subject lists the next reading's inputs and columns."""
    notes = []
    for doubt in (each for each in choices.doubts if choices.reading_of(each) == 0):
        other = doubt.readings[1][1]
        pairs = [f"{key}={grid.titles[at]}" for key, at in other.items() if at is not None]
        notes.append(Note(doubt.text, Topic.MEANING, "\n".join(pairs or (f"{key}=" for key in other))))
    return notes


def _warnings(grid: Grid, choices: Choices) -> list[Note]:
    texts, columns = [], choices.columns
    if (at := columns.get("unit_price")) is not None and is_selling_price(grid.phrases[at]):
        text = _("“{column}” is what you sell at. It stands in for what you pay, so stock will seem dearer than it is.")
        texts.append(text.format(column=grid.titles[at]))
    if (at := columns.get("demand")) is not None and may_be_money(grid.phrases[at]) and grid.profile(at).has_cents:
        texts.append(
            _("“{column}” is read as units, though its decimals look like money.").format(column=grid.titles[at])
        )
    notes = [Note(text, warns=True) for text in texts]
    if (at := grid.headed(_CURRENCY)) is not None:
        named = filter(None, (cell_text(cell).upper()[:20] for cell in set(grid.columns[at])))
        signs = {next(iter(signs_in(text)), text): text for text in sorted(named)}
        notes += [mixed_currencies(grid.titles[at], list(signs.values()))] * (len(signs) > 1)
    return notes


def _explain(model: Model[Any, Any], grid: Grid, choices: Choices, unused: list[int], findings: Findings) -> None:
    """Where the input is needed, the cause stands beside the gap, since a refusal shows no notes."""
    text = _("“{column}” is not matched, because it names a unit that Lotwise does not convert.")
    unfilled = {target.key: target for target in targets_of(model) if not choices.gives(target.key)}
    missing = {gap.subject for gap in findings.gaps}
    for at in unused:
        header, targets = grid.headers[at], list(unfilled.values())
        causes = dict.fromkeys(misfitting(targets, header), text.format(column=grid.titles[at]))
        causes = causes or {key: objection(unfilled[key], grid, at) for key in match_headers(targets, [header])}
        for cause in filter(None, causes.values()):
            (findings.gaps if causes.keys() & missing else findings.notes).append(Note(cause))
