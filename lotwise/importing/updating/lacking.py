"""What a plan still needs once the files are read, and what to propose for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import median
from typing import Any

from lotwise.core.checking import is_number
from lotwise.core.errors import InputError
from lotwise.core.fields import Field
from lotwise.core.names import name_key
from lotwise.core.places import explain, join_unit
from lotwise.core.text import _
from lotwise.importing.updating.merging import Inputs, Item, rows_of
from lotwise.importing.updating.tables import MODEL_KEY
from lotwise.solvers import load_model
from lotwise.solvers.answer import check
from lotwise.solvers.model import OWN_PLAN, time_unit_of
from lotwise.solvers.multi_item.aim_fields import MARKUP
from lotwise.solvers.multi_item.fields import ITEMS, REVIEW_EVERY
from lotwise.tables.findings import Note, naming

_FIELDS = {field.key: field for field in (*ITEMS.parts, REVIEW_EVERY)}


@dataclass(frozen=True)
class Lack:
    """`proposed` counts in `unit` of time. Without one that is `needed`, there is no plan."""

    field: Field
    proposed: float | None
    unit: str | None = None
    needed: bool = False


def lacks(inputs: Inputs) -> list[Lack]:
    defaults = own if isinstance(own := inputs.get("defaults"), dict) else {}
    items = [defaults | item for item in rows_of(inputs, "items") if item.get("sales") or item.get("demand")]
    charging = {name_key(str(row.get("name"))) for row in rows_of(inputs, "suppliers") if row.get("order_cost")}
    prices = [item["unit_price"] for item in items if is_number(item.get("unit_price"))]

    def lack(key: str, rows: list[Item] = items) -> bool:
        return any(item.get(key) is None for item in rows)

    uncharged = [item for item in items if name_key(str(item.get("supplier"))) not in charging]
    by_rate = [item for item in items if item.get("holding_cost") is None]
    varying = [item for item in items if item.get("sales") or item.get("demand_sd")]
    counted = any("on_hand" in item for item in items)
    by_money = inputs.get("stock_aim", "service_level") != "service_level"
    unmargined = [item for item in varying if not item.keys() & {"selling_price", "lost_sale_cost", "service_level"}]
    found = (
        (lack("order_cost", uncharged), Lack(_FIELDS["order_cost"], _usual_order_cost(prices), needed=True)),
        (lack("holding_rate", by_rate), Lack(_FIELDS["holding_rate"], 0.2, "year", needed=True)),
        (bool(by_rate) and not prices, Lack(_FIELDS["unit_price"], None, needed=True)),
        (by_money and lack("markup", unmargined), Lack(MARKUP, 0.5)),
        (not by_money and lack("service_level", varying), Lack(_FIELDS["service_level"], 0.95)),
        (lack("lead_time", items if counted else varying), Lack(_FIELDS["lead_time"], 7, "day")),
        (counted and REVIEW_EVERY.key not in inputs, Lack(REVIEW_EVERY, 1, "week")),
    )
    return [each for lacking, each in found if lacking and inputs.get("cost_form") != "coefficients"]


def goes_by_money(inputs: Inputs) -> bool:
    """Whether to propose least cost: for a stock with sales, where the files give no service level."""
    items = rows_of(inputs, "items")
    levelled = "service_level" in (inputs.get("defaults") or {}) or all("service_level" in item for item in items)
    return (
        "stock_aim" not in inputs
        and not levelled
        and any("on_hand" in item for item in items)
        and any(item.get("sales") for item in items)
    )


def has_suppliers(inputs: Inputs) -> bool:
    """Whether the order cost can be that of a supplier's whole order."""
    return all(item.get("supplier") for item in rows_of(inputs, "items") if item.get("order_cost") is None)


def with_given(inputs: Inputs, given: Mapping[str, Any], *, per_supplier: bool = False) -> Inputs:
    """`given` is by key, in each lack's unit."""
    units = {lack.field.key: lack.unit for lack in lacks(inputs)}
    values = {
        key: join_unit(value, units.get(key), time_unit_of(inputs)) for key, value in given.items() if value is not None
    }
    inputs = dict(inputs)
    if (price := values.pop("unit_price", None)) is not None:
        inputs["items"] = [{**item, "unit_price": item.get("unit_price") or price} for item in rows_of(inputs, "items")]
    if REVIEW_EVERY.key in values:
        inputs[REVIEW_EVERY.key] = values.pop(REVIEW_EVERY.key)
    if per_supplier and "order_cost" in values:
        rows = {name_key(str(row.get("name"))): row for row in rows_of(inputs, "suppliers")}
        for name in (item["supplier"] for item in rows_of(inputs, "items") if item.get("supplier")):
            rows.setdefault(name_key(str(name)), {"name": name})
        cost = values.pop("order_cost")
        inputs["suppliers"] = [{**row, "order_cost": row.get("order_cost") or cost} for row in rows.values()]
    defaults = own if isinstance(own := inputs.get("defaults"), dict) else {}
    return inputs | {"defaults": defaults | values} if values else inputs


def with_unfit_set_aside(inputs: Inputs, new: list[Item]) -> tuple[Inputs, list[Note]]:
    """A `new` item with no cost, among others that have one, must not stop their plan."""
    items = rows_of(inputs, "items")
    costless = {
        id(item)
        for item in new
        if not item.keys() & {"unit_price", "holding_cost", "carrying", "set_aside"} and item.get("sales")
    }
    if costless and len(costless) < len(items) and any("unit_price" in item for item in items):
        text = _("Set aside for lack of a cost or a count, which you can enter under Items: {names}.")
        note = Note(naming(text, [item.get("name") for item in new if id(item) in costless]), warns=True)
        inputs = {
            **inputs,
            "items": [item | {"set_aside": _("It has no cost.")} if id(item) in costless else item for item in items],
        }
        return inputs, [note, *unfit_items(inputs, new)]
    return inputs, unfit_items(inputs, new)


def unfit_items(inputs: Inputs, items: list[Item]) -> list[Note]:
    """What stands in the way of planning these, once all that is lacking has been given."""
    model = load_model(MODEL_KEY)
    given = with_given(inputs, {lack.field.key: lack.proposed or 1 for lack in lacks(inputs) if lack.needed})
    names = {str(item.get("name")) for item in items}
    rows = [item for item in given["items"] if str(item.get("name")) in names]
    # Any demand shows the same faults as a forecast, and takes no time.
    rows = [
        {**item, "sales": None, "demand": item.get("demand", int(any(item.get("sales") or ())))}
        if "history_period" in given
        else item
        for item in rows
    ]
    tried = {key: value for key, value in given.items() if key not in (OWN_PLAN, "order_changes")} | {"items": rows}
    try:
        check(model, tried)
    except InputError as error:
        own = [problem for problem in error.problems if problem.place[:1] == ("items",) and problem.place[1:]]
        text = _("To be corrected before there is a plan: {fault}")
        named = [(rows[int(problem.place[1])].get("name"), problem) for problem in own[:5]]
        lines = [f"{name}: {problem.message}" for name, problem in named] + explain(
            model.inputs_field, tried, own[5:], most=0
        )
        return [Note(text.format(fault=" ".join(lines)), warns=True)] if own else []
    return []


def _usual_order_cost(prices: list[float]) -> float:
    """Prices in round thousands are in a currency such as the rupiah."""
    large = prices and median(prices) >= 1000 and sum(price % 10 == 0 for price in prices) > len(prices) / 2
    return 50_000 if large else 20
