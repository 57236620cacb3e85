"""What becomes of the units on order when a new count of the stock says nothing of them.

Left alone, a delivery would count twice: on the shelf, and as still to come. Too little would be ordered ever after.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from lotwise.core.checking import is_number
from lotwise.core.places import split_unit
from lotwise.core.text import _, ngettext
from lotwise.core.typing_numbers import tidy
from lotwise.core.units import Timing
from lotwise.importing.updating.changes import naming
from lotwise.importing.updating.memory import ordinal_of
from lotwise.importing.updating.merging import Inputs, Item, rows_of
from lotwise.solvers.model import calendar_of, time_unit_of
from lotwise.tables.findings import KEEP, Findings, Note, Topic

ARRIVED, CLEAR = "arrived", "clear"
_NOISE = 0.1  # of an order: breakage and miscounts


def with_arrivals(
    before: Mapping[str, Any],
    inputs: Inputs,
    counted: Sequence[int],
    sold: Mapping[int, float] | None,
    proposed: str,
    findings: Findings,
) -> Inputs:
    """`counted` are the items of the new count, and `sold` their sales since the last one, where a log tells."""
    old, items = rows_of(before, "items"), rows_of(inputs, "items")
    waiting = [at for at in counted if at < len(old) and is_number(units := items[at].get("on_order", 0)) and units > 0]
    if not waiting:
        return inputs
    text = ngettext(
        "The file does not say what is on order, and {count} item has an order open: {names}.",
        "The file does not say what is on order, and {count} items have orders open: {names}.",
        len(waiting),
    )
    question = naming(text, [items[at].get("name") for at in waiting], 3)
    note = Note(question + " " + _("What has arrived since would count twice."), Topic.ON_ORDER, question=question)
    options = {ARRIVED: _("Take off what has arrived"), KEEP: _("All are still to come"), CLEAR: _("All have arrived")}
    answer = findings.propose(note, options, proposed)
    if answer == KEEP:
        return inputs
    first, last = (ordinal_of(each.get("stock_date")) for each in (before, inputs))
    for at in waiting:
        if answer == CLEAR:
            left = 0.0
        elif sold is None:
            due = first is not None and last is not None and last - first >= max(_lead_days(inputs, items[at]), 1)
            left = 0 if due or _rise(old[at], items[at]) > 0 else items[at]["on_order"]
        else:
            left = _still_to_come(inputs, items[at], _rise(old[at], items[at]) + sold.get(at, 0))
        items[at] = {**items[at], "on_order": tidy(float(left))}
    if answer == ARRIVED:
        text = (
            _("An order counts as arrived where the stock has risen, or its lead time has passed.")
            if sold is None
            else _("What has arrived is worked out from the change in stock and the sales since the last count.")
        )
        findings.notes.append(Note(text))
    return {**inputs, "items": items}


def _rise(old: Item, new: Item) -> float:
    counts = old.get("on_hand"), new.get("on_hand")
    return float(new["on_hand"] - old["on_hand"]) if all(map(is_number, counts)) else 0.0


def _still_to_come(inputs: Inputs, item: Item, received: float) -> float:
    """One of two open orders may have come. Goods come in whole packs."""
    ordered, pack = float(item["on_order"]), _own(inputs, item, "pack_size")
    step = pack if is_number(pack) and pack > 0 else 1 if ordered % 1 == 0 else 0.001
    left = ordered - round(received / step) * step
    return ordered if received < _NOISE * ordered else 0 if left <= _NOISE * ordered else round(left, 9)


def _lead_days(inputs: Inputs, item: Item) -> float:
    value, unit = split_unit(_own(inputs, item, "lead_time"))
    days = calendar_of(inputs, "day")
    return round(days.convert(value, unit or time_unit_of(inputs), Timing.SPAN), 1) if is_number(value) else 0


def _own(inputs: Inputs, item: Item, key: str) -> Any:
    defaults = inputs.get("defaults")
    return defaults.get(key) if item.get(key) is None and isinstance(defaults, dict) else item.get(key)
