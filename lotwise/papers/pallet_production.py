"""Production on pallets: Q* and k*, and the four candidates of the paper's Table 3.1."""

from lotwise.core.description import Column, Description, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.solvers.answer import Answer


def describe(answer: Answer) -> Description:
    result, demand = answer.result, answer.inputs.demand
    plans = (*result.roundings, result.best)
    columns = (
        Column(_("Plan"), ["TC₁", "TC₂", "TC₃", "TC₄", _("Exact")], Kind.TEXT),
        Column("k", [plan.pallet_size for plan in plans], Kind.COUNT),
        Column("m", [plan.pallets for plan in plans], Kind.COUNT),
        Column("Q = mk", [plan.lot_size for plan in plans], Kind.COUNT),
        Column("TC", [plan.total_cost for plan in plans], decimals=2),
        Column("T = Q/D", [plan.lot_size / demand for plan in plans], decimals=4),
        Column("f = 1/T", [demand / plan.lot_size for plan in plans], decimals=2),
    )
    note = _("The paper takes the least of the first four, which need not be the optimum. It has no numerical example.")
    marked = frozenset({result.roundings.index(result.baseline)})
    return Description(
        f"Q* = {number(result.fractional_lot, 2)}, k* = {number(result.fractional_pallet, 2)}.",
        tables=(Table("paper_candidates", _("Candidates"), columns, note=note, marked=marked),),
    )
