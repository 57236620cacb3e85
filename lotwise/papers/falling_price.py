"""A falling price: the exact number of equal cycles beside the three Taylor rules."""

import math
from typing import Any

import numpy as np

from lotwise.core.description import Axis, Column, Description, Plot, Series, Style, Table
from lotwise.core.errors import UserError
from lotwise.core.fields import Kind
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.papers.printed import printed, with_printed
from lotwise.solvers.answer import Answer
from lotwise.solvers.falling_price.costing import equal_cost
from lotwise.solvers.falling_price.equal_cycles import cost_slope


def describe(answer: Answer) -> Description:
    inputs, result = answer.inputs, answer.result
    if inputs.decline <= 0 or not result.continuous_orders:
        raise UserError(_("The paper needs a price that falls, and demand to order for."))
    given = inputs.demand, inputs.order_cost, inputs.holding_rate, inputs.initial_price, inputs.span
    weekly = math.isclose(inputs.decline, -52 * math.log(0.99))
    paper: dict[str, Any] = next(
        (each for each in printed("falling_price") if weekly and np.allclose(each["inputs"], given)), {}
    )
    counts = np.array([result.equal.orders, *(each or np.nan for each in result.taylor_orders)])
    whole = np.maximum(np.floor(counts + 0.5), 1)
    columns = (
        Column(_("Model"), [_("Exact"), _("One term"), _("Two terms"), _("Three terms")], Kind.TEXT),
        *with_printed("n", counts, paper.get("n"), 3),
        *with_printed("Q", inputs.demand * inputs.span / counts, paper.get("Q"), 1),
        *with_printed("TC", equal_cost(inputs, counts), paper.get("TC"), 2),
        Column(_("TC at the nearest whole n"), equal_cost(inputs, whole), decimals=2),
    )
    note = _(
        "TC is equation 8 at this n, and Q = DT/n. Where a printed figure differs by more than its rounding, it does "
        "not follow from these. Equation 11 prints bT/2 inside the root; it belongs outside."
    )
    root = result.continuous_orders
    near = np.linspace(0.8 * root, 1.25 * root, 120)
    series = (
        Series("dTC/dn", near, [cost_slope(inputs, each) for each in near]),
        Series("n*", [root], [0.0], Style.BEST),
    )
    symbols = zip(("D", "S", "r", "C₀", "T", "b"), (*given, inputs.decline), strict=True)
    return Description(
        _("dTC/dn is 0 at n = {root}. The best whole n is {count}, with TC = {cost}.").format(
            root=number(root, 3), count=number(result.equal.orders), cost=number(result.equal.total_cost, 2)
        ),
        ", ".join(f"{symbol} = {number(value)}" for symbol, value in symbols) + ".",
        plots=(Plot("paper_slope", "dTC/dn", Axis("n"), Axis("dTC/dn"), series),),
        tables=(Table("paper_rules", _("Exact and Taylor solutions"), columns, note=note if paper else ""),),
    )
