"""Every order of priority side by side."""

import math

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
_SAME = 1e-6


def distinct_runs(result: Result, chosen: Run | None = None) -> dict[str, Run]:
    """By name, with the least-cost plan last. Rankings that give one plan are one, and the `chosen` speaks for it."""
    alike: list[list[Run]] = []
    for run in result.runs:
        for runs in alike:
            if math.isclose(run.plan.total_cost, runs[0].plan.total_cost, rel_tol=_SAME) and np.allclose(
                run.plan.quantities, runs[0].plan.quantities, rtol=_SAME, atol=0
            ):
                runs.insert(0 if run is chosen else len(runs), run)
                break
        else:
            alike.append([run])
    more = _("{ranking}, and {count} more")
    named = {
        more.format(ranking=run_name(run), count=len(rest)) if rest else run_name(run): run for run, *rest in alike
    }
    return named | {run_name(result.least_cost): result.least_cost}


def runs_table(inputs: Inputs, result: Result, chosen: Run, words: Words) -> Table:
    names, runs = zip(*distinct_runs(result, chosen).items(), strict=True)
    scores = np.array([run.plan.scores for run in runs])
    met = goals_met(inputs, scores)
    columns = (
        Column(_("Order of priority"), names, Kind.TEXT),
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
    *runs, least = distinct_runs(result).items()
    columns = (
        *item_columns(inputs.items, np.arange(len(inputs.items.names))),
        Column(_("Yardstick"), result.ideal, Kind.QUANTITY),
        *(Column(name, run.plan.quantities, Kind.QUANTITY) for name, run in (least, *runs)),
    )
    note = _("Each item's order quantity, in units, under every order of priority.")
    return Table("quantities", _("All quantities"), columns, note=note)


def misses_plot(inputs: Inputs, result: Result, chosen: Run) -> Plot | None:
    """Goals count in different units, so each is drawn against its own worst miss. It takes two misses to compare."""
    *every, least = distinct_runs(result, chosen).items()
    shown = every[:_MOST_RUNS]
    shown[-1:] = [pair for pair in every[_MOST_RUNS:] if pair[1] is chosen] or shown[-1:]
    names, runs = zip(*shown, least, strict=True)
    scores = np.array([run.plan.scores for run in runs])
    scores[goals_met(inputs, scores)] = 0
    if np.count_nonzero(scores) < 2:
        return None
    return Plot(
        "scores",
        _("Misses by order of priority"),
        Axis(_("Order of priority"), labels=names),
        Axis(_("Miss (share of the goal's worst)"), Kind.FRACTION),
        tuple(
            Series(inputs.groups[at], np.arange(len(runs)), scores[:, at] / scores[:, at].max(), Style.BARS)
            for at in np.flatnonzero(scores.any(axis=0)).tolist()
        ),
        sideways=True,
    )
