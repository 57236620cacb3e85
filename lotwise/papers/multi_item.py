"""Goal programming: a run for each order of priority, the ideal solution, and each run's distance D₁ from it."""

from itertools import permutations

import numpy as np

from lotwise.core.description import Column, Description, Table
from lotwise.core.errors import UserError
from lotwise.core.fields import Kind
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.papers.printed import printed, with_printed
from lotwise.solvers.answer import Answer
from lotwise.solvers.multi_item.plans import judged
from lotwise.solvers.multi_item.presenting.wording import run_name


def describe(answer: Answer) -> Description:
    result, inputs = answer.result, answer.result.shown(answer.inputs).inputs
    if not inputs.groups:
        raise UserError(_("The paper is about ranked goals. Add a goal first."))
    # The paper numbers its runs by the priority that each group gets.
    orders = [
        tuple(sorted(inputs.groups, key=dict(zip(inputs.groups, ranks, strict=True)).__getitem__))
        for ranks in permutations(range(len(inputs.groups)))
    ]
    runs, paper = [result.chosen(order) for order in orders], printed("multi_item")
    policy, names = inputs.policy, [_("Run {number}").format(number=at + 1) for at in range(len(runs))]
    is_example = len(runs) == 6 and [policy.carrying.tolist(), policy.setup.tolist()] == [
        paper["carrying"],
        paper["setups"],
    ]
    theirs = np.array(paper["quantities"]) if is_example else None
    ideal = (
        None
        if theirs is None
        else theirs[np.argmin([policy.item_costs(row) for row in theirs], axis=0), np.arange(theirs.shape[1])]
    )
    solutions = [
        Column(_("Item"), inputs.items.names, Kind.TEXT),
        *with_printed(_("Ideal solution"), result.ideal, ideal, 2),
    ]
    for at, (name, run) in enumerate(zip(names, runs, strict=True)):
        solutions += with_printed(name, run.plan.quantities, None if theirs is None else theirs[at], 2)
    distances = [
        Column(_("Run"), names, Kind.TEXT),
        Column(_("Order of priority"), list(map(run_name, runs)), Kind.TEXT),
        *with_printed(_("Distance D₁"), [run.distance for run in runs], paper["distances"] if is_example else None, 2),
    ]
    notes, totals = ["", ""], None
    if theirs is not None:
        distances.append(Column(_("D₁ of the printed q"), np.abs(theirs - ideal).sum(axis=1), decimals=2))
        totals = [judged(inputs, row).total_cost for row in theirs]
        notes = [
            _(
                "Table 2. Every goal can be met at once, "
                "so no printed run is optimal; each overfills the warehouse. "
                "Item 7's target is the 48,000 of its equation, not the 40,888 of Table 1."
            ),
            _("Table 3. But for the first, the printed distances do not follow from the printed quantities."),
        ]
    distances += with_printed(_("Total cost"), [run.plan.total_cost for run in runs], totals, 2)
    best = result.runs[0]
    headline = _("The best compromise is {order}, at a distance D₁ of {distance} from the ideal solution.")
    return Description(
        headline.format(order=run_name(best), distance=number(best.distance, 2)),
        tables=(
            Table("paper_solutions", _("Solutions"), tuple(solutions), note=notes[0]),
            Table("paper_distances", _("Distances"), tuple(distances), note=notes[1]),
        ),
    )
