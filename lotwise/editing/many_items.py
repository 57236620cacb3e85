"""The tables of the many-items model, whose rows refer to one another by name and by position."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from operator import is_not
from typing import Any

from lotwise.core.errors import UserError
from lotwise.core.fields import Field, Kind
from lotwise.core.names import name_key
from lotwise.core.places import REMOVE, value_at, with_value
from lotwise.core.text import N_, _
from lotwise.editing.columns import InputColumn, columns_of, unknown_column
from lotwise.editing.sheet import Change, Origins, Sheet
from lotwise.solvers.model import OWN_PLAN, Raw
from lotwise.solvers.multi_item.fields import (
    BROUGHT_FORWARD,
    CHOSEN_RUN,
    GROUPS,
    ITEMS,
    ORDER_CHANGES,
    RESOURCES,
    SUPPLIERS,
)
from lotwise.solvers.multi_item.item_fields import DISCOUNT, MOST_RESOURCES, PRICE_BREAKS, SALES

_GOALS = ("over", "under")
_QUANTITIES = (OWN_PLAN, "quantities")
_MOST_STRAYS = 20
_BY_VALUE = "value"
_FOLLOWS_PRICES = Field(
    "counts",
    N_("Follows the prices"),
    Kind.FLAG,
    N_("A limit on stock counts each item's unit price. For any other limit, enter what one unit takes under Items."),
    default=False,
)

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
        groups, limits = GroupsSheet().distinct_names(inputs), ResourcesSheet()
        budgets = limits.budgets(inputs)
        resources = [name for name in limits.distinct_names(inputs) if name not in budgets]
        usage = [*resources, *sorted(self.used.difference(resources))[:MOST_RESOURCES]]
        strays = sorted(self.keys.difference(part.key for part in self.field.parts))[:_MOST_STRAYS]
        return [
            replace(column, choices=groups) if column.field.key == "group" and column.within else column
            for column in (*columns_of(self.field, {"usage": usage}), *map(unknown_column, strays))
            if column.field not in (SALES, PRICE_BREAKS, DISCOUNT)
        ]

    def filled(self, inputs: Raw) -> set[str]:
        self._survey(self.rows(inputs))
        return self.keys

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
        """The user's own quantities, in their plan and in today's order, stay with their items."""
        if isinstance(changes := before.get(ORDER_CHANGES.key), dict):
            after = with_value(after, (ORDER_CHANGES.key,), self._renamed(changes, before, after, origins) or REMOVE)
        own = value_at(before, _QUANTITIES)
        if not isinstance(own, list) or origins == range(len(self.rows(before))):
            return after
        return with_value(after, _QUANTITIES, [None if at is None or at >= len(own) else own[at] for at in origins])

    def _renamed(self, changes: dict[str, Any], before: Raw, after: Raw, origins: Origins) -> dict[str, Any]:
        old, new, name = self.rows(before), self.rows(after), self.name_column.read
        if origins == range(len(old)):
            gone = edited = list(compress(range(len(old)), map(is_not, old, new)))
        else:
            gone, edited = list(range(len(old))), list(range(len(new)))
        left = {str(name(old[row])) for row in gone}
        pairs = (
            (name(new[row]), str(name(old[at]))) for row in edited if (at := origins[row]) is not None and at < len(old)
        )
        moved = {now: changes[was] for now, was in pairs if type(now) is str and was in changes}
        return {item: quantity for item, quantity in changes.items() if item not in left} | moved

    def titles(self, inputs: Raw) -> list[str]:
        return list(map(item_title, self.rows(inputs)))

    def matching(self, inputs: Raw, text: str, among: Iterable[int] | None = None) -> list[int]:
        """The rows whose name or description holds every word of the text."""
        items = self.rows(inputs)
        rows = [row for row in (range(len(items)) if among is None else among) if type(items[row]) is dict]
        for word in text.casefold().split():
            named = (f"{items[row].get('name') or ''} {items[row].get('description') or ''}" for row in rows)
            rows = [row for row, name in zip(rows, named, strict=True) if word in name.casefold()]
        return rows

    def with_own(self, inputs: Raw, key: str) -> list[int]:
        """The rows that do not take the value for all items."""
        keys = _overriding(key) & self.filled(inputs)
        return [
            at for at, item in enumerate(self.rows(inputs) if keys else ()) if type(item) is dict and keys & item.keys()
        ]

    def without_own(self, inputs: Raw, key: str) -> Raw:
        keys = _overriding(key)
        return _each_row(
            inputs, [ITEMS.key], lambda item: {name: cell for name, cell in item.items() if name not in keys}
        )

    def in_whole_units(self, inputs: Raw) -> Raw | None:
        """A pack size of 1 for each item that has none; None where there is no such item."""
        column = next(column for column in columns_of(ITEMS, {}) if column.path == ("pack_size",))
        rows = [row for row, size in enumerate(column.read_all(self.rows(inputs))) if size is None]
        return self.changed(inputs, [Change(column, rows, [1] * len(rows))]) if rows else None


class _BudgetColumn(InputColumn):
    """What a limit counts, as a tick."""

    def read(self, row: Any) -> Any:
        counts = super().read(row)
        return counts == _BY_VALUE if counts in (_BY_VALUE, "usage") else counts

    def read_all(self, rows: Sequence[Any]) -> Sequence[Any]:
        return [self.read(row) for row in rows]

    def written(self, row: Any, value: Any) -> Any:
        return super().written(row, _BY_VALUE if value is True else value or None)


class ResourcesSheet(_GoalRows):
    def __init__(self) -> None:
        super().__init__(RESOURCES)

    def columns(self, inputs: Raw) -> list[InputColumn]:
        """The unit stands beside the limit that it counts."""
        budget = _BudgetColumn(("counts",), _FOLLOWS_PRICES, _(_FOLLOWS_PRICES.label), _(_FOLLOWS_PRICES.help))
        columns = [budget if column.path == budget.path else column for column in super().columns(inputs)]
        return sorted(columns, key=lambda column: column.path[0] not in ("name", "limit", "unit"))

    def budgets(self, inputs: Raw) -> list[str]:
        """The limits that follow the prices."""
        rows = zip(self.names(inputs), self.rows(inputs), strict=True)
        return [name for name, row in rows if value_at(row, ("counts",)) == _BY_VALUE]

    def has_budget(self, inputs: Raw) -> bool:
        return bool(self.budgets(inputs)) or _("Stock value") in self.names(inputs)

    def with_budget(self, inputs: Raw, limit: float | None) -> Raw:
        rows = self.rows(inputs)
        self.check_size(len(rows) + 1)
        return with_value(inputs, self.place, [*rows, {"name": _("Stock value"), "limit": limit, "counts": _BY_VALUE}])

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


class SuppliersSheet(_NamedRows):
    """Every supplier that an item names has a row. It joins the inputs with the first edit of the table."""

    def __init__(self) -> None:
        super().__init__(SUPPLIERS)
        self._items: Any = None
        self._of_items: list[str] = []

    def rows(self, inputs: Raw) -> list[Any]:
        listed = super().rows(inputs)
        known = {name_key(name) for name in self.name_column.read_all(listed) if type(name) is str}
        others = [{"name": name} for name in self._named_by_items(inputs) if name_key(name) not in known]
        return [*listed, *others[: max(int(self.field.most or 0) - len(listed), 0)]]

    def carried(self, before: Raw, after: Raw, origins: Origins) -> Raw:
        """A new name goes to the items. Deleting a supplier takes only its terms."""
        stored = [name if type(name) is str else "" for name in self.name_column.read_all(super().rows(after))]
        renames = {name_key(old): new for old, new in _renames(self.names(before), stored, origins).items() if new}
        if not renames:
            return after

        def renamed(name: Any) -> Any:
            return renames.get(name_key(name), name) if type(name) is str else name

        if isinstance(forward := after.get(BROUGHT_FORWARD.key), list):
            after = {**after, BROUGHT_FORWARD.key: list(map(renamed, forward))}
        return _each_row(
            after,
            [ITEMS.key],
            lambda item: {**item, "supplier": renamed(item["supplier"])} if "supplier" in item else item,
        )

    def _named_by_items(self, inputs: Raw) -> list[str]:
        if (items := inputs.get(ITEMS.key)) is not self._items:
            cells = (item.get("supplier") for item in ItemsSheet().rows(inputs) if type(item) is dict)
            first: dict[str, str] = {}
            for name in dict.fromkeys(name for name in cells if type(name) is str and name.strip()):
                first.setdefault(name_key(name), name)
            self._items, self._of_items = items, list(first.values())
        return self._of_items


def item_title(item: Any) -> str:
    """Its name, with the description where the name is a code."""
    cells = (item.get("name"), item.get("description")) if type(item) is dict else ()
    return " · ".join([str(cell)[:80] for cell in cells if cell])


def _overriding(default: str) -> set[str]:
    return {default, "holding_cost"} if default == "holding_rate" else {default}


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
