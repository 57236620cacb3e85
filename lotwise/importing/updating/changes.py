"""What an update will change, to be read before it is applied."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from lotwise.core.checking import is_number
from lotwise.core.description import Column, Table
from lotwise.core.fields import Field, Kind
from lotwise.core.formatting import day, number, time_label, typed
from lotwise.core.places import split_unit
from lotwise.core.text import _, ngettext
from lotwise.importing.updating.memory import ordinal_of
from lotwise.solvers.multi_item.fields import ITEMS, SUPPLIERS
from lotwise.tables.findings import naming

Change = tuple[Any, Field, Any, Any]
"""A row's name, the input, and its value before and after."""

Aside = tuple[str, Sequence[Any]]
"""Why some items are set aside, and their names."""

_MOST_SHOWN = 5000


def changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Change]:
    """Of the items and suppliers that were there, and not of their sales."""
    return [change for table in (ITEMS, SUPPLIERS) for change in _changes(table, before, after)]


def summary(before: Mapping[str, Any], after: Mapping[str, Any], found: Sequence[Change]) -> list[str]:
    lines = []
    counts = Counter(_(field.label) for _name, field, _old, _new in found)
    if counts:
        listed = ", ".join(f"{label} ({number(count)})" for label, count in counts.most_common())
        lines.append(_("What changes, and for how many: {inputs}.").format(inputs=listed))
    old = before.get(ITEMS.key)
    if new := [item.get("name") for item in after[ITEMS.key][len(old) if isinstance(old, list) else 0 :]]:
        lines.append(
            naming(ngettext("{count} item is new: {names}.", "{count} items are new: {names}.", len(new)), new)
        )
    for key, first, again in (
        ("history_end", _("Sales run up to {day}."), _("Sales will run up to {day}, instead of {old}.")),
        ("stock_date", _("The stock counts as of {day}."), _("The stock will count as of {day}, instead of {old}.")),
    ):
        was, now = (ordinal_of(each.get(key)) for each in (before, after))
        if now and now != was:
            words = {"day": day(date.fromordinal(now)), "old": day(date.fromordinal(was or now))}
            lines.append((again if was else first).format(**words))
    if any(before.get(key) and key not in after for key in ("order_changes", "brought_forward")):
        lines.append(_("Your changes to the last order are cleared, as they belong to the old count."))
    return lines


def change_table(found: Sequence[Change]) -> Table:
    shown = found[:_MOST_SHOWN]
    columns = (
        Column(_("Item"), [str(name) for name, *_rest in shown], Kind.TEXT),
        Column(_("What changes"), [_(field.label) for _name, field, *_rest in shown], Kind.TEXT),
        Column(_("Before"), [_spelt(field, old) for _name, field, old, _new in shown], Kind.TEXT),
        Column(_("After"), [_spelt(field, new) for _name, field, _old, new in shown], Kind.TEXT),
    )
    more = _("The first {shown} of {count} rows are shown.").format(shown=number(len(shown)), count=number(len(found)))
    return Table("changes", _("Changes"), columns, note=more if len(found) > len(shown) else "")


def aside_table(asides: Sequence[Aside]) -> Table:
    names = [str(name) for _why, names in asides for name in names]
    reasons = [why for why, names in asides for _name in names]
    return Table(
        "unmatched", _("Not matched"), (Column(_("Item"), names, Kind.TEXT), Column(_("Why"), reasons, Kind.TEXT))
    )


def _changes(table: Field, before: Mapping[str, Any], after: Mapping[str, Any]) -> Iterator[Change]:
    fields = {field.key: field for field in table.parts if field.key != "sales"}
    olds = before.get(table.key)
    for old, new in zip(olds if isinstance(olds, list) else (), after.get(table.key) or (), strict=False):
        for key in {**old, **new} if isinstance(old, dict) and old is not new else ():
            if key in fields and old.get(key, fields[key].default) != new.get(key, fields[key].default):
                yield new.get("name"), fields[key], old.get(key), new.get(key)


def _spelt(field: Field, raw: Any) -> str:
    value, unit = split_unit(raw)
    if isinstance(value, dict):
        return ", ".join(f"{key}: {_spelt(field, each)}" for key, each in value.items())
    if isinstance(value, list):
        return ("; " if value and isinstance(value[0], list) else ": ").join(_spelt(field, each) for each in value)
    text = typed(value, field.kind, grouped=True) if is_number(value) else "" if value is None else str(value)
    return f"{text} {time_label(field.timing, unit)}" if unit and field.timing else text
