"""Every order of priority side by side."""

import numpy as np

from lotwise.buying.presenting.columns import item_columns, money_rate
from lotwise.core.description import Axis, Column, Pick, Plot, Series, Style, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.text import _
from lotwise.solvers.multi_item.fields import CHOSEN_RUN
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.presenting.goals import goals_met, in_use
from lotwise.solvers.multi_item.presenting.wording import run_name
from lotwise.solvers.multi_item.result import Result, Run

_MOST_RUNS = 6


def runs_table(inputs: Inputs, result: Result, chosen: Run, words: Words) -> Table:
    runs = (*result.runs, result.least_cost)
    scores = np.array([run.plan.scores for run in runs])
    met = goals_met(inputs, scores)
    columns = (
        Column(_("Order of priority"), [run_name(run) for run in runs], Kind.TEXT),
        Column(_("Goals met"), met.sum(axis=1), Kind.COUNT),
        money_rate(words, _("Total cost"), [run.plan.total_cost for run in runs]),
        money_rate(words, _("Added by the goals"), [result.price_of_goals(run) for run in runs]),
        *(
            Column(_("{goal} missed by").format(goal=inputs.groups[at]), np.where(met, 0.0, scores)[:, at])
            for at in np.flatnonzero(in_use(inputs)).tolist()
        ),
        Column(_("Units from the yardstick"), np.array([run.distance for run in runs]), Kind.QUANTITY),
    )
    note = _(
        "A goal's misses are added up, times their weights. The rankings nearest to "
        "the yardstick come first. It is no plan: it takes each item's quantity from the ranking that suits it best."
    )
    return Table(
        "runs",
        _("Orders of priority"),
        columns,
        note=note,
        marked=frozenset(at for at, run in enumerate(runs) if run is chosen),
        pick=Pick(CHOSEN_RUN.key, [list(run.order) for run in runs]),
    )


def quantities_table(inputs: Inputs, result: Result) -> Table:
    columns = (
        *item_columns(inputs.items, np.arange(len(inputs.items.names))),
        Column(_("Yardstick"), result.ideal, Kind.QUANTITY),
        *(Column(run_name(run), run.plan.quantities, Kind.QUANTITY) for run in (result.least_cost, *result.runs)),
    )
    note = _("Each item's order quantity, in units, under every order of priority.")
    return Table("quantities", _("All quantities"), columns, note=note)


def misses_plot(inputs: Inputs, result: Result, chosen: Run) -> Plot | None:
    """Goals count in different units, so each is drawn against its own worst miss. It takes two misses to compare."""
    runs = list(result.runs[:_MOST_RUNS])
    if chosen.order and not any(run is chosen for run in runs):
        runs[-1] = chosen
    runs.append(result.least_cost)
    scores = np.array([run.plan.scores for run in runs])
    scores[goals_met(inputs, scores)] = 0
    if np.count_nonzero(scores) < 2:
        return None
    return Plot(
        "scores",
        _("Misses by order of priority"),
        Axis(_("Order of priority"), labels=tuple(run_name(run) for run in runs)),
        Axis(_("Miss (share of the goal's worst)"), Kind.FRACTION),
        tuple(
            Series(inputs.groups[at], np.arange(len(runs)), scores[:, at] / scores[:, at].max(), Style.BARS)
            for at in np.flatnonzero(scores.any(axis=0)).tolist()
        ),
        sideways=True,
    )
