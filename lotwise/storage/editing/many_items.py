"""The tables of the many-items model, whose rows refer to one another by name and by position."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import compress
from operator import is_not
from typing import Any

from lotwise.core.errors import UserError
from lotwise.core.fields import Field
from lotwise.core.places import REMOVE, value_at, with_value
from lotwise.core.text import _
from lotwise.solvers.model import OWN_PLAN, Raw
from lotwise.solvers.multi_item.fields import CHOSEN_RUN, GROUPS, ITEMS, MOST_RESOURCES, RESOURCES
from lotwise.storage.editing.columns import InputColumn, columns_of, unknown_column
from lotwise.storage.editing.sheet import Change, Origins, Sheet

_GOALS = ("over", "under")
_QUANTITIES = (OWN_PLAN, "quantities")
_MOST_STRAYS = 20

Renames = Mapping[str, str | None]
"""The new name for each old one; None where it was deleted."""


class _NamedRows(Sheet):
    name_column: InputColumn

    def __init__(self, field: Field) -> None:
        super().__init__((field.key,), field)
        self.name_column = columns_of(field, {})[0]

    def names(self, inputs: Raw) -> list[str]:
        """One for each row, empty where it has none."""
        return [name if type(name) is str else "" for name in self.name_column.read_all(self.rows(inputs))]

    def distinct_names(self, inputs: Raw) -> tuple[str, ...]:
        """Of a file past the limit, only the first."""
        return tuple(name for name in dict.fromkeys(self.names(inputs)) if name)[: int(self.field.most or 0)]


class _GoalRows(_NamedRows):
    """Items and resources. `keys` and `used` are the keys of their rows and the names under `usage`.

    After an edit of a few rows only those are looked at, so an emptied column stays until the table changes size.
    """

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.keys: set[str] = set()
        self.used: set[str] = set()
        self._seen: list[Any] = []

    def columns(self, inputs: Raw) -> list[InputColumn]:
        self._survey(self.rows(inputs))
        groups, resources = GroupsSheet().distinct_names(inputs), _NamedRows(RESOURCES).distinct_names(inputs)
        usage = [*resources, *sorted(self.used.difference(resources))[:MOST_RESOURCES]]
        strays = sorted(self.keys.difference(part.key for part in self.field.parts))[:_MOST_STRAYS]
        return [
            replace(column, choices=groups) if column.field.key == "group" and column.within else column
            for column in (*columns_of(self.field, {"usage": usage}), *map(unknown_column, strays))
        ]

    def _survey(self, rows: list[Any]) -> None:
        if rows is self._seen:
            return
        changed = list(compress(rows, map(is_not, rows, self._seen))) if len(rows) == len(self._seen) else rows
        if len(changed) > 1 or changed is rows:
            self.keys, self.used, changed = set(), set(), rows
        records = [row for row in changed if type(row) is dict]
        self.keys.update(*records)
        self.used.update(*(usage for row in records if type(usage := row.get("usage")) is dict))
        self._seen = rows


class ItemsSheet(_GoalRows):
    def __init__(self) -> None:
        super().__init__(ITEMS)

    def carried(self, before: Raw, after: Raw, origins: Origins) -> Raw:
        """The user's own quantities stay with their items."""
        own = value_at(before, _QUANTITIES)
        if not isinstance(own, list) or origins == range(len(self.rows(before))):
            return after
        return with_value(after, _QUANTITIES, [None if at is None or at >= len(own) else own[at] for at in origins])

    def in_whole_units(self, inputs: Raw) -> Raw | None:
        """A pack size of 1 for each item that has none; None where there is no such item."""
        column = next(column for column in columns_of(ITEMS, {}) if column.path == ("pack_size",))
        rows = [row for row, size in enumerate(column.read_all(self.rows(inputs))) if size is None]
        return self.changed(inputs, [Change(column, rows, [1] * len(rows))]) if rows else None


class ResourcesSheet(_GoalRows):
    def __init__(self) -> None:
        super().__init__(RESOURCES)

    def columns(self, inputs: Raw) -> list[InputColumn]:
        """The unit stands beside the limit that it counts."""
        return sorted(super().columns(inputs), key=lambda column: column.path[0] not in ("name", "limit", "unit"))

    def carried(self, before: Raw, after: Raw, origins: Origins) -> Raw:
        renames = _renames(self.names(before), self.names(after), origins)
        return _each_row(after, [ITEMS.key], lambda item: _usage_renamed(item, renames)) if renames else after


class GroupsSheet(_NamedRows):
    def __init__(self) -> None:
        super().__init__(GROUPS)

    def carried(self, before: Raw, after: Raw, origins: Origins) -> Raw:
        old, new = self.names(before), self.names(after)
        renames = _renames(old, new, origins)
        if renames:
            after = _each_row(after, [ITEMS.key, RESOURCES.key], lambda row: _goals_renamed(row, renames))
        chosen = after.get(CHOSEN_RUN.key)
        if not chosen or not isinstance(chosen, list):
            return after
        order = [renames.get(name, name) for name in chosen if isinstance(name, str)]
        order = [name for name in dict.fromkeys([*order, *new]) if name and name in new]
        return with_value(after, (CHOSEN_RUN.key,), order or REMOVE)


def _renames(old: list[str], new: list[str], origins: Origins) -> Renames:
    """Refuses to empty or to repeat a name, after which nothing would tell whose the references were."""
    renames: dict[str, str | None] = dict.fromkeys(set(old).difference(new, [""]))
    for name, origin in zip(new, origins, strict=True):
        was = old[origin] if origin is not None and origin < len(old) else ""
        if name != was and not name:
            raise UserError(_("“{name}” needs a name. To remove it, delete its row.").format(name=was[:60]))
        if name != was and new.count(name) > 1:
            raise UserError(_("“{name}” is there already. Choose another name.").format(name=name[:60]))
        if was in renames and name not in old:
            renames[was] = name
        elif was in renames:
            # Pasted over, not renamed: what refers to it stays, and is marked.
            del renames[was]
    return renames


def _each_row(inputs: Raw, tables: Iterable[str], edit: Callable[[dict[str, Any]], dict[str, Any]]) -> Raw:
    for key in tables:
        if isinstance(rows := inputs.get(key), list):
            inputs = {**inputs, key: [edit(row) if type(row) is dict else row for row in rows]}
    return inputs


def _usage_renamed(item: dict[str, Any], renames: Renames) -> dict[str, Any]:
    usage = item.get("usage")
    if type(usage) is not dict or usage.keys().isdisjoint(renames):
        return item
    # An amount that already stands under the new name is not written over.
    names = [name if renames.get(name) in usage else renames.get(name, name) for name in usage]
    usage = {name: amount for name, amount in zip(names, usage.values(), strict=True) if name is not None}
    return with_value(item, ("usage",), usage or REMOVE)


def _goals_renamed(row: dict[str, Any], renames: Renames) -> dict[str, Any]:
    for key in _GOALS:
        goal = row.get(key)
        if type(goal) is dict and type(group := goal.get("group")) is str and group in renames:
            row = with_value(row, (key,), REMOVE if renames[group] is None else {**goal, "group": renames[group]})
    return row
