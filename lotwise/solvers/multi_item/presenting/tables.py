"""The result as tables, each only where it applies. A column's place is its rank: a narrow page drops the last."""

from dataclasses import replace

import numpy as np

from lotwise.buying.classes import abc_classes
from lotwise.buying.presenting import item_view
from lotwise.buying.presenting.breaks import breaks_table
from lotwise.buying.presenting.columns import filled, money_rate
from lotwise.buying.presenting.order_tables import order_tables
from lotwise.buying.presenting.wording import in_days
from lotwise.core.description import Column, Figure, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.text import N_, _
from lotwise.solvers.common import breakdown_table
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.plans import Plan, breakdown, excess
from lotwise.solvers.multi_item.presenting.goals import goals_table, in_use
from lotwise.solvers.multi_item.presenting.rankings import quantities_table, runs_table
from lotwise.solvers.multi_item.presenting.suppliers import supplier_totals
from lotwise.solvers.multi_item.result import Result, Run

_COST_LABELS = {
    "ordering": N_("Ordering"),
    "supplier_orders": N_("Orders to suppliers"),
    "holding": N_("Holding"),
    "discounts_missed": N_("Discounts missed"),
    "safety_stock": N_("Holding the safety stock"),
}


def tables(inputs: Inputs, result: Result, run: Run, words: Words, own: Plan | None, saving: str) -> tuple[Table, ...]:
    shown = result.shown(inputs)
    inputs, order = shown.inputs, shown.today
    today = order_tables(order, words) if inputs.items.stock.counted.any() else ()
    found = [*today[:1], _plan_table(inputs, run.plan, words, own), *today[1:]]
    if in_use(inputs).any():
        found.append(goals_table(inputs, result, words))
    if any(inputs.items.suppliers):
        found.append(supplier_totals(inputs, order, run.plan, words))
    if (inputs.items.breaks.given & inputs.policy.ordered).any():
        found.append(breaks_table(inputs.policy, run.plan.quantities, words))
    if inputs.resources.names:
        found.append(_resources_table(inputs, result, run, words))
    if inputs.policy.ordered.any():
        found.append(_costs_table(inputs, result, run, words, saving))
    if inputs.groups:
        found += [runs_table(inputs, result, run, words), quantities_table(inputs, result)]
    return tuple(found)


def _plan_table(inputs: Inputs, plan: Plan, words: Words, own: Plan | None) -> Table:
    quantities, packs, points = plan.quantities, inputs.catalogue.packs, item_view.shown_points(inputs.policy)
    costs, classes, has_suppliers = (
        inputs.policy.item_costs(quantities),
        abc_classes(inputs.policy),
        any(inputs.items.suppliers),
    )
    days = in_days(inputs.policy.cycle_times(quantities), words)
    described = Column(_("Description"), inputs.items.descriptions, Kind.TEXT, for_supplier=True)
    pack_counts = np.round(quantities / np.where((packs > 0) & (packs != 1), packs, np.nan))
    leading = (
        Column(_("Item"), inputs.items.names, Kind.TEXT, for_supplier=True),
        *([described] if any(inputs.items.descriptions) else []),
        Column(_("Order quantity (units)"), quantities, Kind.QUANTITY, for_supplier=True),
        Column(_("What to do"), item_view.what_to_do(inputs.policy, plan.quantities, words), Kind.TEXT),
        *([Column(_("Supplier"), inputs.items.suppliers, Kind.TEXT)] if has_suppliers else []),
    )
    nothing = np.full(len(quantities), np.nan)
    forecast = (inputs.policy.outlook.has_sales & np.isnan(inputs.policy.outlook.typed)).any()
    columns = (
        *leading,
        *([Column(_("Class"), classes.tolist(), Kind.TEXT)] if (classes == "C").any() else []),
        *filled(
            Column(_("My own quantity (units)"), own.quantities if own else nothing, Kind.QUANTITY),
            Column(_("Packs"), pack_counts, Kind.COUNT, for_supplier=True),
            money_rate(words, _("Cost"), costs),
            money_rate(words, _("Cost target"), inputs.targets),
            money_rate(words, _("Above target"), excess(costs, inputs.targets)),
            Column(_("Reorder point (units)"), points, Kind.QUANTITY),
            Column(
                _("Safety stock (units)"),
                inputs.policy.safety_stocks if inputs.policy.safety_stock_cost else nothing,
                Kind.QUANTITY,
            ),
            Column(_("Time between orders (days)"), days, for_supplier=True),
            Column(f"{_('Demand')} ({words.per})", inputs.policy.demand if forecast else nothing, Kind.QUANTITY),
        ),
    )
    note = "" if np.isnan(points).all() else _("Stock counts what is on hand and what is already on order.")
    return Table("plan", _("Order plan"), columns, note=note, split_by=len(leading) - 1 if has_suppliers else None)


def _resources_table(inputs: Inputs, result: Result, run: Run, words: Words) -> Table:
    resources, catalogue = inputs.resources, inputs.catalogue

    def mixed(amounts: np.ndarray) -> list[Figure]:
        # Each resource has its own unit, so each cell chooses its own decimals.
        return [Figure(name, name, float(amount)) for name, amount in zip(resources.names, amounts, strict=True)]

    savings = np.array([result.unit_savings.get(row) or np.nan for row in range(len(resources.names))])
    columns = (
        Column(_("Resource"), resources.names, Kind.TEXT),
        *([Column(_("Unit"), resources.units, Kind.TEXT)] if any(resources.units) else []),
        Column(_("Used"), mixed(run.plan.loads)),
        Column(_("Limit"), mixed(catalogue.limits)),
        Column(_("Share used"), run.plan.loads / catalogue.limits, Kind.FRACTION),
        *([Column(_("Of which safety stock"), mixed(catalogue.reserved))] if catalogue.reserved.any() else []),
        *([] if resources.hard.all() else [Column(_("Never exceed"), resources.hard.tolist(), Kind.FLAG)]),
        *filled(money_rate(words, _("One more unit saves"), savings)),
    )
    note = _("A limit holds one order of every item at once, on top of all safety stock.")
    return Table("resources", _("Limits"), columns, note=note)


def _costs_table(inputs: Inputs, result: Result, run: Run, words: Words, saving: str) -> Table:
    """The plan that is shown, beside the plans that it is measured against."""
    others = {_("Least cost"): result.least_cost.plan} if result.price_of_goals(run) else {}
    others |= {_("Simple rule"): result.baseline} if result.advantage else {}
    parts = [
        breakdown(inputs, plan) | {"safety_stock": plan.safety_stock_cost} for plan in (run.plan, *others.values())
    ]
    causes = [cause for cause in _COST_LABELS if any(each.get(cause) for each in parts)]
    ours, *theirs = ({cause: each.get(cause, 0.0) for cause in causes} for each in parts)
    table = breakdown_table(words, ours, _COST_LABELS, rate=True)
    beside = (
        money_rate(words, title, [*costs.values(), sum(costs.values())])
        for title, costs in zip(others, theirs, strict=True)
    )
    return replace(table, columns=(*table.columns, *beside), note=saving)
