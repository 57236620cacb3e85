"""What the buyer typed stands until a file brings a new value for it.

A scenario remembers what its files last said of each cell. An update works on those values, and what was typed over
them is put back afterwards, as in a three-way merge.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from lotwise.core.checking import is_number
from lotwise.core.periods import Periods
from lotwise.core.places import value_at
from lotwise.core.text import _
from lotwise.importing.updating.memory import SOURCES, ordinal_of
from lotwise.importing.updating.merging import Inputs, rows_of
from lotwise.storage.project import Scenario
from lotwise.tables.findings import KEEP, Findings, Note, Topic, naming

TAKE = "take"
_TABLES = ("items", "suppliers")
_OF_THE_DAY = {"name", "on_hand", "on_order", "reserved", "counted", "set_aside", "put_off", "last_order", "kept_every"}
_SALES, _UNTIL = "sales", "sales_until"


class Typed(NamedTuple):
    """`back` counts the periods from the end of the sales, and is 0 for any other cell."""

    table: str
    row: int
    key: str
    back: int
    filed: Any
    value: Any


def filed_of(inputs: Mapping[str, Any]) -> dict[str, Any]:
    filed: dict[str, Any] = {_UNTIL: [inputs.get("history_period"), inputs.get("history_end")]}
    for table in _TABLES:
        rows = [row for row in rows_of(inputs, table) if type(row.get("name")) is str]
        keys = sorted(set().union(*rows) - _OF_THE_DAY)
        filed[table] = {key: {row["name"]: _kept(key, row[key]) for row in rows if key in row} for key in keys}
        filed[table]["name"] = [row["name"] for row in rows]
    return filed


def typed_cells(inputs: Mapping[str, Any], filed: Mapping[str, Any]) -> list[Typed]:
    found: list[Typed] = []
    for table in _TABLES:
        names = value_at(filed, (table, "name"))
        known = {name for name in names if type(name) is str} if type(names) is list else set()
        rows = (
            [pair for pair in enumerate(rows_of(inputs, table)) if str(pair[1].get("name")) in known] if known else []
        )
        found += _differing(inputs, filed, table, rows)
    return found


def typed_over(scenario: Scenario, row: int) -> list[Typed]:
    """The cells of one item that a file had given another value."""
    item, filed = value_at(scenario.inputs, ("items", row)), value_at(scenario.extra, (SOURCES, "filed"))
    if not (isinstance(item, dict) and isinstance(filed, dict) and type(item.get("name")) is str):
        return []
    return [cell for cell in _differing(scenario.inputs, filed, "items", [(row, item)]) if cell.filed is not None]


def _differing(
    inputs: Mapping[str, Any], filed: Mapping[str, Any], table: str, rows: list[tuple[int, dict[str, Any]]]
) -> Iterator[Typed]:
    columns = own if isinstance(own := filed.get(table), dict) else {}
    same_periods = filed.get(_UNTIL) == [inputs.get("history_period"), inputs.get("history_end")]
    for key in sorted(set(columns).union(*(row for _at, row in rows)) - _OF_THE_DAY):
        said = own if isinstance(own := columns.get(key), dict) else {}
        for at, row in [(at, row) for at, row in rows if _kept(key, row.get(key)) != said.get(row["name"])]:
            if key != _SALES:
                yield Typed(table, at, key, 0, said.get(row["name"]), row.get(key))
            elif same_periods:
                yield from _typed_sales(at, said.get(row["name"]), row.get(key))


def with_cells(inputs: Mapping[str, Any], cells: list[Typed], *, as_filed: bool) -> Inputs:
    changed = {table: list(inputs[table]) for table in {cell.table for cell in cells}}
    for cell in cells:
        row, value = dict(changed[cell.table][cell.row]), cell.filed if as_filed else cell.value
        if cell.back:
            row[_SALES] = list(row[_SALES])
            row[_SALES][-cell.back] = value
        elif value is None:
            row.pop(cell.key, None)
        else:
            row[cell.key] = value
        changed[cell.table][cell.row] = row
    return {**inputs, **changed}


def untyped(inputs: Mapping[str, Any], cells: list[Typed]) -> Inputs:
    """What no file ever gave stays, since new items take what all the others share."""
    return with_cells(inputs, [cell for cell in cells if cell.back or cell.filed is not None], as_filed=True)


def retyped(
    before: Mapping[str, Any], after: Inputs, cells: list[Typed], findings: Findings
) -> tuple[Inputs, dict[str, Any]]:
    """The updated inputs with the typed cells in them again, and what the files now say."""
    unit, ends = str(before.get("history_period")), [ordinal_of(each.get("history_end")) for each in (before, after)]
    periods = Periods(unit, (ends[0] or 0) + 1)
    added = int(periods.of(ends[1]) - periods.of(ends[0])) if all(ends) else 0
    standing, contested, unfiled = [], [], []
    for cell in cells:
        row, cell = after[cell.table][cell.row], cell._replace(back=cell.back and cell.back + added)
        if cell.back > len(row.get(_SALES) or ()):
            continue
        now = row[_SALES][-cell.back] if cell.back else row.get(cell.key)
        if now == cell.value and cell.filed is None and not cell.back:
            unfiled.append(cell)
        elif now == cell.filed or (cell.back and cell.value is None):
            standing.append(cell)
        elif now != cell.value:
            contested.append(cell)
    if contested:
        names = list(dict.fromkeys(after[cell.table][cell.row].get("name") for cell in contested))
        note = Note(
            naming(_("The files bring new values for cells that you typed, of {names}."), names, 4), Topic.TYPED
        )
        if findings.ask(note, {KEEP: _("Keep what I typed"), TAKE: _("Take the files' values")}) != TAKE:
            standing += contested
    return with_cells(after, standing, as_filed=False), filed_of(with_cells(after, unfiled, as_filed=True))


def _kept(key: str, value: Any) -> Any:
    """A history is kept as one text, which is a tenth of the work to save."""
    return repr(value)[1:-1].replace(",", "").replace("None", "-") if key == _SALES and type(value) is list else value


def _typed_sales(row: int, said: Any, sales: Any) -> Iterator[Typed]:
    if isinstance(said, str) and isinstance(sales, list):
        for back, (text, value) in enumerate(zip(reversed(said.split()), reversed(sales), strict=False), 1):
            try:
                filed = None if text == "-" else int(text) if text.isdigit() else float(text)
            except ValueError:
                continue
            if filed != value and (filed is None or is_number(filed)):
                yield Typed("items", row, _SALES, back, filed, value)
