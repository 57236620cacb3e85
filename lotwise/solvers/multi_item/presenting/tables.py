"""The result as tables. Long columns are arrays, or are written as they are read."""

import numpy as np

from lotwise.core.description import Column, Figure, Pick, Table, figure_table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.text import N_, _
from lotwise.solvers.common import breakdown_table
from lotwise.solvers.multi_item.fields import CHOSEN_RUN
from lotwise.solvers.multi_item.inputs.building import Inputs
from lotwise.solvers.multi_item.plans import Plan, breakdown, cycle_times, excess, item_costs
from lotwise.solvers.multi_item.presenting.wording import Sentences, order_sentence, run_name
from lotwise.solvers.multi_item.solver import Result, Run

_ROUND_FROM = 5
"""From this size on, days and reorder points are shown as whole numbers."""
_COST_LABELS = {
    "ordering": N_("Ordering"),
    "holding": N_("Holding"),
    "discounts_missed": N_("Discounts missed"),
    "supplier_orders": N_("Orders to suppliers"),
}


def tables(inputs: Inputs, result: Result, run: Run, words: Words, own: Plan | None, saving: str) -> tuple[Table, ...]:
    found = [_plan_table(inputs, run, words, own)]
    if inputs.groups:
        found += [_runs_table(inputs, result, run, words), _grid_table(inputs, result)]
    if any(inputs.suppliers):
        found.append(_suppliers_table(inputs, run.plan, words))
    if inputs.resources.names:
        found.append(_resources_table(inputs, result, run, words))
    found.append(_least_cost_table(inputs, result, run, words, saving))
    found.append(breakdown_table(words, breakdown(inputs, run.plan), _COST_LABELS, rate=True))
    return tuple(found)


def _money(words: Words, title: str, amounts: np.ndarray | list[float]) -> Column:
    return Column(words.money_title(title, rate=True), amounts, Kind.MONEY)


def _plan_table(inputs: Inputs, run: Run, words: Words, own: Plan | None) -> Table:
    quantities, packs = run.plan.quantities, inputs.catalogue.packs
    costs = item_costs(inputs, quantities)
    days = cycle_times(inputs, quantities) * words.calendar.count("day")
    days = np.where(days >= _ROUND_FROM, np.round(days), days)
    points = np.where(np.isnan(inputs.lead_times) | ~inputs.ordered, np.nan, inputs.reorder_points)
    # Rounded up, since ordering a little late would miss the service level.
    points = np.where(points >= _ROUND_FROM, np.ceil(np.round(points, 6)), points)
    sentences = Sentences(len(quantities), lambda at: order_sentence(quantities[at], points[at], days[at]))
    has_suppliers = any(inputs.suppliers)
    described = Column(_("Description"), inputs.descriptions, Kind.TEXT, for_supplier=True)
    pack_counts = np.round(quantities / np.where((packs > 0) & (packs != 1), packs, np.nan))
    leading = (
        Column(_("Item"), inputs.names, Kind.TEXT, for_supplier=True),
        *([described] if any(inputs.descriptions) else []),
        Column(_("Order quantity (units)"), quantities, Kind.QUANTITY, for_supplier=True),
        Column(_("What to do"), sentences, Kind.TEXT),
        *([Column(_("Supplier"), inputs.suppliers, Kind.TEXT)] if has_suppliers else []),
    )
    nothing = np.full(len(quantities), np.nan)
    where_given = (
        Column(_("My own quantity (units)"), own.quantities if own else nothing, Kind.QUANTITY),
        Column(_("Packs"), pack_counts, Kind.COUNT, for_supplier=True),
        Column(_("Time between orders (days)"), days, for_supplier=True),
        Column(_("Reorder point (units)"), points, Kind.QUANTITY),
        Column(_("Safety stock (units)"), inputs.safety_stocks if inputs.safety_stock_cost else nothing, Kind.QUANTITY),
        _money(words, _("Cost"), costs),
        _money(words, _("Cost target"), inputs.targets),
        _money(words, _("Above target"), excess(costs, inputs.targets)),
    )
    columns = (*leading, *(column for column in where_given if not np.isnan(column.values).all()))
    note = "" if np.isnan(points).all() else _("Stock counts what is on hand and what is already on order.")
    return Table("plan", _("Order plan"), columns, note=note, split_by=len(leading) - 1 if has_suppliers else None)


def _runs_table(inputs: Inputs, result: Result, chosen: Run, words: Words) -> Table:
    runs = (*result.runs, result.least_cost)
    scores = np.array([run.plan.scores for run in runs])
    columns = [
        Column(_("Rank"), [*range(1, len(runs)), None], Kind.COUNT),
        Column(_("Order of priority"), [run_name(run) for run in runs], Kind.TEXT),
        Column(_("Distance (units)"), np.array([run.distance for run in runs]), Kind.QUANTITY),
        _money(words, _("Total cost"), [run.plan.total_cost for run in runs]),
        _money(words, _("Price of the goals"), [result.price_of_goals(run) for run in runs]),
        *(Column(_("Score of {group}").format(group=group), scores[:, at]) for at, group in enumerate(inputs.groups)),
    ]
    if inputs.catalogue.packs.any():
        shares = np.round([run.above_fractional for run in runs], 9)
        columns.append(Column(_("Added by whole packs"), shares, Kind.FRACTION))
    note = _(
        "A score adds up a group's misses, so 0 is best. The distance is from the ideal, "
        "which takes each item's cheapest quantity in any run and would cost {cost}."
    ).format(cost=words.money_rate(float(item_costs(inputs, result.ideal).sum())))
    return Table(
        "runs",
        _("Orders of priority"),
        tuple(columns),
        note=note,
        marked=frozenset(at for at, run in enumerate(runs) if run is chosen),
        pick=Pick(CHOSEN_RUN.key, [list(run.order) for run in runs]),
    )


def _grid_table(inputs: Inputs, result: Result) -> Table:
    columns = (
        Column(_("Item"), inputs.names, Kind.TEXT),
        Column(_("Ideal"), result.ideal, Kind.QUANTITY),
        *(Column(run_name(run), run.plan.quantities, Kind.QUANTITY) for run in (result.least_cost, *result.runs)),
    )
    return Table(
        "quantities", _("All quantities"), columns, note=_("Each item's order quantity, in units, in every run.")
    )


def _suppliers_table(inputs: Inputs, plan: Plan, words: Words) -> Table:
    positions = {supplier: at for at, supplier in enumerate(dict.fromkeys(inputs.suppliers))}
    of_item = np.array([positions[supplier] for supplier in inputs.suppliers])

    def subtotals(values: np.ndarray) -> np.ndarray:
        return np.append(np.bincount(of_item, values), values.sum())

    stock = plan.quantities + inputs.safety_stocks
    columns = (
        Column(_("Supplier"), [*(supplier or _("No supplier") for supplier in positions), _("Total")], Kind.TEXT),
        Column(_("Items ordered"), subtotals(inputs.ordered), Kind.COUNT),
        Column(_("Order quantity (units)"), subtotals(plan.quantities), Kind.QUANTITY),
        _money(words, _("Cost"), subtotals(item_costs(inputs, plan.quantities))),
        *(
            Column(f"{name} ({unit})" if unit else name, subtotals(usage * stock))
            for name, unit, usage in zip(
                inputs.resources.names, inputs.resources.units, inputs.catalogue.usage, strict=True
            )
        ),
    )
    return Table("suppliers", _("By supplier"), columns, marked=frozenset({len(positions)}))


def _resources_table(inputs: Inputs, result: Result, run: Run, words: Words) -> Table:
    resources, catalogue = inputs.resources, inputs.catalogue

    def mixed(amounts: np.ndarray) -> list[Figure]:
        # Each resource has its own unit, so each cell chooses its own decimals.
        return [Figure(name, name, float(amount)) for name, amount in zip(resources.names, amounts, strict=True)]

    prices = [result.unit_savings.get(row, 0.0) if hard else np.nan for row, hard in enumerate(resources.hard)]
    columns = (
        Column(_("Resource"), resources.names, Kind.TEXT),
        *([Column(_("Unit"), resources.units, Kind.TEXT)] if any(resources.units) else []),
        Column(_("Load"), mixed(run.plan.loads)),
        *([Column(_("Of which safety stock"), mixed(catalogue.reserved))] if catalogue.reserved.any() else []),
        Column(_("Limit"), mixed(catalogue.limits)),
        Column(_("Share used"), run.plan.loads / catalogue.limits, Kind.FRACTION),
        Column(_("Never exceed"), resources.hard.tolist(), Kind.FLAG),
        _money(words, _("One more unit saves"), prices),
    )
    note = _("The saving is that of the least-cost plan, with fractional quantities.")
    return Table("resources", _("Resources"), columns, note=note)


def _least_cost_table(inputs: Inputs, result: Result, run: Run, words: Words, saving: str) -> Table:
    cheapest = result.least_cost
    amounts = {
        "baseline": (_("Textbook quantities, shrunk to fit"), result.baseline.total_cost, True),
        "total_cost": (_("Least-cost plan"), cheapest.plan.total_cost, True),
        "saving": (_("Saving"), result.saving, True),
        "fractional": (
            _("Least cost with fractional quantities"),
            cheapest.fractional.total_cost,
            inputs.catalogue.packs.any(),
        ),
        "chosen_cost": (_("Cost of the chosen plan"), run.plan.total_cost, run.order),
        "price_of_goals": (_("Price of the goals"), result.price_of_goals(run), run.order),
        "safety_stock_cost": (
            _("Safety stock, on top of any plan"),
            inputs.safety_stock_cost,
            inputs.safety_stock_cost,
        ),
    }
    figures = [Figure(key, label, amount, Kind.MONEY) for key, (label, amount, shown) in amounts.items() if shown]
    table = figure_table("least_cost", _("Least cost"), _("Figure"), words.money_title(_("Cost"), rate=True), figures)
    return Table(table.key, table.title, table.columns, note=saving, marked=frozenset({1}))
