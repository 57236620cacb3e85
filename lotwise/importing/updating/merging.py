"""A list's columns written over a scenario's items. Whatever the list does not give stays as it was."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from lotwise.core.checking import is_number
from lotwise.core.names import name_key
from lotwise.core.places import value_at, with_units_pinned, with_value
from lotwise.core.text import _, ngettext
from lotwise.editing.book_lines import exact
from lotwise.importing.scenarios import Imported
from lotwise.importing.updating.matching import matched
from lotwise.importing.updating.tables import MODEL_KEY
from lotwise.solvers import load_model
from lotwise.solvers.model import OWN_PLAN, time_unit_of
from lotwise.solvers.multi_item.fields import DEFAULTS
from lotwise.tables.findings import SKIP, Findings, Note, Topic, naming

ADD = "add"
Inputs = dict[str, Any]
Item = dict[str, Any]

COUNTS = ("on_hand", "on_order", "reserved")
_EMPTY_IS_NONE = {"on_order", "reserved"}
_RIVALS = {"holding_cost": "holding_rate", "holding_rate": "holding_cost"}
_OF_A_PLAN = {"on_hand", "demand", "setup", "sales"}
_SHARED = ("order_cost", "holding_rate", "holding_cost", "lead_time", "service_level")


def rows_of(inputs: Mapping[str, Any], key: str) -> list[dict[str, Any]]:
    """A row that is no record is shown as empty, and stays in its place."""
    rows = inputs.get(key)
    return [row if isinstance(row, dict) else {} for row in rows] if isinstance(rows, list) else []


def with_list(
    inputs: Inputs, listed: Imported, *, sold: bool = False, added_to: Collection[int] = ()
) -> tuple[Inputs, list[int]]:
    """And the position of each of the list's rows, or -1. The items of a table of sales are known to be `sold`.

    The stock of the items `added_to` has been counted in another store.
    """
    given, findings = listed.scenarios[0].inputs, listed.findings
    given = with_units_pinned(load_model(MODEL_KEY).inputs_field, given, time_unit_of(given), time_unit_of(inputs))
    rows, items = (
        sound_rows(replace(listed, scenarios=[replace(listed.scenarios[0], inputs=given)])),
        rows_of(inputs, "items"),
    )
    descriptions = {row["name"]: row["description"] for row in rows if "description" in row}
    places = matched(items, [row["name"] for row in rows], descriptions, once=True)
    for row, at in zip(rows, places, strict=True):
        if at is not None:
            counts = {key: items[at][key] for key in COUNTS if at in added_to and is_number(items[at].get(key))}
            sums = {key: exact(units + row.get(key, 0)) for key, units in counts.items()}
            items[at] = _changed(items[at], row | sums, {"set_aside", *(_EMPTY_IS_NONE & listed.item_keys)})
    if dearer := [at for at in places if at is not None and _has_dearer_break(items[at])]:
        for at in dearer:
            items[at] = _without_dearer_breaks(items[at])
        text = _("Price breaks that are dearer than the new price are dropped: {names}.")
        findings.notes.append(Note(naming(text, [items[at].get("name") for at in dearer]), warns=True))
    unknown = [row for row, at in zip(rows, places, strict=True) if at is None]
    new = [_without_dearer_breaks(_changed({"name": row["name"]}, row, set())) for row in unknown]
    if new and not sold and not _adds([row["name"] for row in new], listed, findings):
        new = []
    merged = {**inputs, "items": items, **{key: given[key] for key in ("review_every",) if key in given}}
    if DEFAULTS.key in given:
        merged[DEFAULTS.key] = _changed(
            own if isinstance(own := inputs.get(DEFAULTS.key), dict) else {}, given[DEFAULTS.key], set()
        )
    merged = _with_suppliers(_with_named(with_items_added(merged, new), given), rows_of(given, "suppliers"), new)
    numbers = iter(range(len(items), len(items) + len(new)))
    return merged, [next(numbers, -1) if at is None else at for at in places]


def sound_rows(listed: Imported) -> list[Item]:
    bad, rows = {cell.row for cell in listed.findings.bad_cells}, listed.scenarios[0].inputs["items"]
    return [row for row, number in zip(rows, listed.rows, strict=True) if number not in bad and "name" in row]


def with_supplier_list(inputs: Inputs, given: list[dict[str, Any]], findings: Findings) -> Inputs:
    """A supplier's lead time goes to its items, unless those differ in theirs."""
    items, of_supplier = rows_of(inputs, "items"), defaultdict(list)
    for at, item in enumerate(items):
        of_supplier[name_key(str(item.get("supplier")))].append(at)
    listed = {name_key(str(row.get("name"))) for row in rows_of(inputs, "suppliers")} | of_supplier.keys()
    if others := [row["name"] for row in given if name_key(row["name"]) not in listed]:
        findings.notes.append(
            Note(naming(_("No item comes from these suppliers, so they are left out: {names}."), others))
        )
    given = [row for row in given if name_key(row["name"]) in listed]
    for row in [row for row in given if "lead_time" in row]:
        rows = of_supplier[name_key(row["name"])]
        alike = len({repr(items[at].get("lead_time")) for at in rows}) == 1
        for at in [at for at in rows if alike or items[at].get("lead_time") is None]:
            items[at] = {**items[at], "lead_time": row["lead_time"]}
    terms = [{key: value for key, value in row.items() if key != "lead_time"} for row in given]
    return _with_suppliers({**inputs, "items": items}, terms, [])


def _has_dearer_break(item: Item) -> bool:
    return "price_breaks" in item and _without_dearer_breaks(item) != item


def _without_dearer_breaks(item: Item) -> Item:
    price, breaks, kept = item.get("unit_price"), item.get("price_breaks"), []
    if not (is_number(price) and isinstance(breaks, list)):
        return item
    for each in breaks:
        own = each[1] if isinstance(each, list) and len(each) == 2 and is_number(each[1]) else price
        if own <= price:  # type: ignore[operator]
            kept.append(each)
            price = own
    return _changed(item, {"price_breaks": kept}, set())


def with_items_added(inputs: Inputs, new: list[Item]) -> Inputs:
    """They take the costs and terms that all the others share. The user's own quantities keep their places."""
    if not new:
        return inputs
    items = rows_of(inputs, "items")
    shared = _common(items, _SHARED)
    filled = [
        row | {key: value for key, value in shared.items() if not {key, _RIVALS.get(key)} & row.keys()} for row in new
    ]
    added: Inputs = {**inputs, "items": [*items, *filled]}
    if isinstance(own := value_at(inputs, (OWN_PLAN, "quantities")), list):
        return dict(with_value(added, (OWN_PLAN, "quantities"), [*own, *[None] * len(new)]))
    return added


def _adds(names: list[str], listed: Imported, findings: Findings) -> bool:
    """A supplier's price list has much that the shop does not sell."""
    proposed = ADD if _OF_A_PLAN & listed.item_keys else SKIP
    question = ngettext("{count} item is new: {names}.", "{count} items are new: {names}.", len(names))
    left_out = ngettext(
        "{count} item is not in the scenario, and is left out: {names}.",
        "{count} items are not in the scenario, and are left out: {names}.",
        len(names),
    )
    if proposed == ADD and (Topic.NEW_ITEMS, "") not in findings.answers:
        return True
    note = Note(naming(left_out, names), Topic.NEW_ITEMS, question=naming(question, names))
    return findings.propose(note, {ADD: _("Add new items"), SKIP: _("Leave new items out")}, proposed) == ADD


def _changed(item: Item, row: Item, emptied: set[str]) -> Item:
    changed = {key: value for key, value in item.items() if key in row or not (key in emptied and value)}
    for key, value in row.items():
        if key in _RIVALS and _RIVALS[key] not in row:
            changed.pop(_RIVALS[key], None)
        if value == [] or (key == "ended" and not value):
            changed.pop(key, None)
        elif key in ("usage", "over", "under") and isinstance(item.get(key), dict):
            changed[key] = item[key] | value
        elif key not in ("name", "sales"):
            changed[key] = value
    if "set_aside" in row and not {"unit_price", "on_hand"} - changed.keys():
        del changed["set_aside"]
    elif "set_aside" in item and "unit_price" not in changed:
        changed["set_aside"] = item["set_aside"]
    return item if changed == item else changed


def _common(rows: list[dict[str, Any]], keys: tuple[str, ...]) -> dict[str, Any]:
    first = rows[0] if rows else {}
    return {key: first[key] for key in keys if key in first and all(row.get(key) == first[key] for row in rows)}


def _with_named(inputs: Inputs, given: Inputs) -> Inputs:
    """Goals and limits that the list names join the others, which stay as they are."""
    groups, limits = own if isinstance(own := inputs.get("groups"), list) else [], rows_of(inputs, "resources")
    names = [row.get("name") for row in limits]
    more = {
        "groups": (groups, [name for name in given.get("groups", ()) if name not in groups]),
        "resources": (limits, [row for row in rows_of(given, "resources") if row["name"] not in names]),
    }
    return inputs | {key: [*old, *new] for key, (old, new) in more.items() if new}


def _with_suppliers(inputs: Inputs, given: list[dict[str, Any]], new: list[Item]) -> Inputs:
    """A new supplier takes the order cost that all the others share."""
    rows = rows_of(inputs, "suppliers")
    if not rows and all(len(row) < 2 for row in given):
        return inputs
    places = {name_key(str(row.get("name"))): at for at, row in enumerate(rows)}
    shared = _common(rows, ("order_cost",))
    for row in [*given, *({"name": item["supplier"]} for item in new if "supplier" in item)]:
        at = places.setdefault(name_key(row["name"]), len(rows))
        rows[at : at + 1] = [_changed(rows[at] if at < len(rows) else {"name": row["name"], **shared}, row, set())]
    return inputs | {"suppliers": rows}
