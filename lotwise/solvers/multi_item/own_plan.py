"""What the planner orders today, judged by the same model."""

import numpy as np

from lotwise.buying.presenting.wording import named
from lotwise.core.checking import MOST_PROBLEMS
from lotwise.core.errors import InputError, Problem
from lotwise.core.formatting import number, typed
from lotwise.core.rounding import NEGLIGIBLE, pack_above, pack_below
from lotwise.core.text import _, ngettext
from lotwise.solvers.model import Evaluation
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.plans import Plan, judged
from lotwise.solvers.multi_item.presenting.output import plan_output
from lotwise.solvers.multi_item.presenting.wording import amount_of
from lotwise.solvers.multi_item.solver import with_best_cycles

_ITEMS_NAMED = 5


def evaluate(inputs: Inputs, given: tuple[float, ...]) -> Evaluation:
    if len(given) != len(inputs.items.names):
        message = _("Enter one quantity for each item. Items: {items}; quantities: {given}.")
        raise InputError.at(
            "quantities", message.format(items=number(len(inputs.items.names)), given=number(len(given)))
        )
    quantities = np.array(given, dtype=float)
    if missing := np.flatnonzero(inputs.policy.ordered & (quantities == 0))[:MOST_PROBLEMS].tolist():
        message = _("{item} has demand, so its order quantity must be above 0.")
        raise InputError(Problem(("quantities", at), message.format(item=inputs.items.names[at])) for at in missing)
    inputs = at_own_cycles(inputs, quantities)
    plan = judged(inputs, quantities)
    violations = (*_broken_limits(inputs, plan), *_broken_bounds(inputs, quantities))
    return Evaluation(plan.total_cost, violations, output=plan_output(inputs, plan), on_top=plan.safety_stock_cost)


def at_own_cycles(inputs: Inputs, quantities: np.ndarray) -> Inputs:
    """At the least-cost cycles, shortened where these quantities would not last that long and the terms allow it."""
    inputs = with_best_cycles(inputs)
    short = inputs.policy.ordered & (quantities < inputs.smallest * (1 - NEGLIGIBLE))
    short &= inputs.items.terms.by_item(inputs.items.terms.chosen, False)
    cycles = inputs.policy.supplier_cycles.copy()
    np.minimum.at(cycles, inputs.items.terms.of_item[short], quantities[short] / inputs.policy.demand[short])
    for at in np.flatnonzero(cycles < inputs.policy.supplier_cycles).tolist():
        allowed = inputs.policy.cycle_choices[at]
        cycles[at] = allowed[allowed <= cycles[at] * (1 + NEGLIGIBLE)].max(initial=allowed[0])
    return inputs.with_cycles(cycles)


def _broken_limits(inputs: Inputs, plan: Plan) -> list[str]:
    limits = inputs.catalogue.limits
    return [
        _("{resource}: the plan needs {excess} more than the limit of {limit}.").format(
            resource=inputs.resources.names[row],
            excess=amount_of(inputs, row, plan.loads[row] - limits[row]),
            limit=amount_of(inputs, row, limits[row]),
        )
        for row in np.flatnonzero(inputs.resources.hard & (plan.loads > limits)).tolist()
    ]


def _broken_bounds(inputs: Inputs, quantities: np.ndarray) -> list[str]:
    packs, least, most = inputs.catalogue.packs, inputs.items.min_quantities, inputs.items.max_quantities
    runs_out = (quantities >= least) & (quantities < inputs.smallest * (1 - NEGLIGIBLE))
    spoils = (quantities <= most) & (quantities > inputs.largest * (1 + NEGLIGIBLE))
    checks = (
        (quantities < least, least, _("{item}: {quantity} is below the smallest order, {bound}.")),
        (quantities > most, most, _("{item}: {quantity} is above the largest order, {bound}.")),
        (
            runs_out,
            np.ceil(inputs.smallest * 100) / 100,
            _("{item}: {quantity} does not last until the next chance to order. That takes {bound}."),
        ),
        (
            spoils,
            np.floor(inputs.largest * 100) / 100,
            _("{item}: {quantity} outlasts the shelf life, which allows {bound}."),
        ),
        (
            pack_above(quantities, packs) > pack_below(quantities, packs),
            packs,
            _("{item}: {quantity} is not a whole number of packs of {bound}."),
        ),
    )
    sentences = []
    for broken, bounds, message in checks:
        rows = np.flatnonzero(broken & inputs.policy.ordered)
        for at in rows[:_ITEMS_NAMED]:
            sentences.append(
                message.format(item=named(inputs.items, at), quantity=typed(quantities[at]), bound=typed(bounds[at]))
            )
        if (more := len(rows) - _ITEMS_NAMED) > 0:
            others = ngettext("The same goes for {count} more item.", "The same goes for {count} more items.", more)
            sentences.append(others.format(count=number(more)))
    if unused := np.flatnonzero(~inputs.policy.ordered & (quantities > 0)).tolist():
        message = ngettext(
            "{item} has no demand, so its quantity should be 0.",
            "{count} items with no demand, such as {item}, should have a quantity of 0.",
            len(unused),
        )
        sentences.append(message.format(item=inputs.items.names[unused[0]], count=number(len(unused))))
    return sentences
