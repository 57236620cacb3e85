"""Goals as a planner ranks them. In the file each is a priority group, to which items and limits refer."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context
from typing import Any, NamedTuple

from lotwise.core.errors import UserError
from lotwise.core.places import REMOVE, with_value
from lotwise.core.text import _
from lotwise.editing.many_items import GroupsSheet, ItemsSheet, ResourcesSheet
from lotwise.editing.sheet import Change
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.fields import CHOSEN_RUN, GROUPS, ITEMS, MOST_GROUPS, RESOURCES

OVER, UNDER = "over", "under"
# Upwards, so that a target of exactly the least cost can still be met.
_TARGET_DIGITS = Context(prec=5, rounding=ROUND_CEILING)


class Aim(NamedTuple):
    """What a goal asks of one limit, or of some items: not to go over, or under."""

    table: str
    side: str
    rows: list[int]

    @property
    def of_items(self) -> bool:
        return self.table == ITEMS.key


def aims_of(inputs: Raw) -> dict[str, list[Aim]]:
    """By goal. One made in the window has a single aim; a saved project can mix any."""
    aims: dict[str, list[Aim]] = {name: [] for name in GroupsSheet().distinct_names(inputs)}
    for side in (OVER, UNDER):
        for name, rows in _members(ResourcesSheet().rows(inputs), side).items():
            aims.get(name, []).extend(Aim(RESOURCES.key, side, [row]) for row in rows)
        for name, rows in _members(ItemsSheet().rows(inputs), side).items():
            aims.get(name, []).append(Aim(ITEMS.key, side, rows))
    return aims


def _members(rows: list[Any], side: str) -> dict[str, list[int]]:
    members: dict[str, list[int]] = {}
    for at, row in enumerate(rows):
        if type(row) is dict and type(goal := row.get(side)) is dict and type(name := goal.get("group")) is str:
            members.setdefault(name, []).append(at)
    return members


def ranking(inputs: Raw, shown: Sequence[str] = ()) -> list[str]:
    """The goals, most important first: as the user ranked them, else as in the plan that is `shown`."""
    names = GroupsSheet().distinct_names(inputs)
    for order in (inputs.get(CHOSEN_RUN.key), list(shown)):
        if isinstance(order, list) and len(order) == len(names) and all(name in order for name in names):
            return list(order)
    return list(names)


def with_ranking(inputs: Raw, order: Sequence[str]) -> Raw:
    return with_value(inputs, (CHOSEN_RUN.key,), list(order) or REMOVE)


def with_limit_goal(inputs: Raw, row: int, side: str, limit: float) -> Raw:
    """A last-ranked goal for a limit. One that may never be exceeded could not give way, so it ceases to be hard."""
    resource = ResourcesSheet().rows(inputs)[row]
    after, name = _with_group(inputs, resource["name"])
    resource = {**resource, "limit": limit, side: {"group": name}, **({"hard": False} if side == OVER else {})}
    return _tidied(inputs, with_value(after, (RESOURCES.key, row), resource))


def with_items_goal(inputs: Raw, name: str, rows: Sequence[int], targets: Sequence[float]) -> Raw:
    """A last-ranked goal for the cost of some items. An item has one such goal, so it leaves any other."""
    after, name = _with_group(inputs, name)
    after = with_targets(after, rows, targets)
    items = list(after[ITEMS.key])
    for row in rows:
        items[row] = {**items[row], OVER: {"group": name}}
    return _tidied(inputs, {**after, ITEMS.key: items})


def with_targets(inputs: Raw, rows: Sequence[int], targets: Sequence[float]) -> Raw:
    items = list(ItemsSheet().rows(inputs))
    for row, target in zip(rows, targets, strict=True):
        items[row] = {**items[row], "cost_target": float(_TARGET_DIGITS.create_decimal(f"{target:.12g}"))}
    return {**inputs, ITEMS.key: items}


def renamed(inputs: Raw, old: str, new: str) -> Raw:
    sheet = GroupsSheet()
    return sheet.changed(inputs, [Change(sheet.name_column, [sheet.names(inputs).index(old)], [new or None])])


def without_goal(inputs: Raw, name: str) -> Raw:
    """The cost targets and the budget that served only this goal go with it."""
    aims, sheet = aims_of(inputs)[name], GroupsSheet()
    after = sheet.without_rows(inputs, [at for at, each in enumerate(sheet.names(inputs)) if each == name])
    items, budgets = list(ItemsSheet().rows(after)), []
    for aim in aims:
        for at in aim.rows:
            row = after[aim.table][at]
            if row.get(OVER) or row.get(UNDER):
                continue
            if aim.of_items:
                items[at] = {key: value for key, value in row.items() if key != "cost_target"}
            elif row.get("counts") == "value" and row.get("hard") is False:
                budgets.append(at)
    after = {**after, ITEMS.key: items}
    return ResourcesSheet().without_rows(after, budgets) if budgets else after


def goals_left(inputs: Raw, table: str, side: str, rows: Sequence[int]) -> list[str]:
    """The goals that these rows would leave for a new one."""
    return list(_members([inputs[table][row] for row in rows], side))


def _with_group(inputs: Raw, wanted: str) -> tuple[Raw, str]:
    order = ranking(inputs)
    name = next(name for name in (wanted, *(f"{wanted} {at}" for at in range(2, MOST_GROUPS + 3))) if name not in order)
    return with_ranking({**inputs, GROUPS.key: [*GroupsSheet().rows(inputs), name]}, [*order, name]), name


def _tidied(before: Raw, after: Raw) -> Raw:
    """Without the goals that a new one has emptied. The new one takes the rank of the first of those."""
    old, new, order = aims_of(before), aims_of(after), ranking(after)
    emptied = [name for name in order if old.get(name) and not new[name]]
    if emptied:
        added = order.pop()
        order.insert(order.index(emptied[0]), added)
        after = with_ranking(after, order)
        for name in emptied:
            after = without_goal(after, name)
        if added.rpartition(" ")[0] in emptied:
            after = renamed(after, added, added.rpartition(" ")[0])
    if len(GroupsSheet().rows(after)) > MOST_GROUPS:
        raise UserError(_("Up to {most} goals can be ranked. Remove one first.").format(most=MOST_GROUPS))
    return after
