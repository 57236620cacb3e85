"""A goal that ruins the plan: the plan without it, and the nearest target that costs little."""

import math
from dataclasses import dataclass, replace

import numpy as np

from lotwise.core.formatting import Words, percent
from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.editing.goals import OVER, aims_of, with_ranking, with_targets
from lotwise.solvers.answer import Answer, solve
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.presenting.cautions import squeezed_items
from lotwise.solvers.multi_item.presenting.goals import goals_met

_RUINOUS, _LITTLE = 3.0, 1.05
_LEAST_EASING, _MOST_EASING, _HALVINGS = 0.001, 4.0, 7


@dataclass(frozen=True)
class CostlyGoal:
    """`answer` leaves out the `goals`. With its targets eased by `easing`, the first of them costs `eased_cost`."""

    goals: tuple[str, ...]
    answer: Answer
    cost: float
    missed: bool
    easing: float | None = None
    eased_cost: float = math.nan

    def sentence(self, words: Words) -> str:
        told = _("This plan leaves out “{goal}”, which would raise the cost from {low} to {high}.")
        if self.missed:
            told += " " + _("It would still be missed.")
        if self.easing:
            told += " " + _("Eased by {share}, it can be kept for {eased}.")
        return told.format(
            goal="”, “".join(self.goals),
            low=words.money(_cost(self.answer)),
            high=words.money_rate(self.cost),
            share=percent(self.easing or 0),
            eased=words.money_rate(self.eased_cost) if self.easing else "",
        )


def costly_goal(answer: Answer, progress: Progress) -> CostlyGoal | None:
    """None unless the plan squeezes items and costs several times the least. The lowest goal to blame gives way."""
    if not _is_ruinous(answer):
        return None
    shown = answer.result.shown(answer.inputs)
    order, raw = shown.run.order, with_ranking(answer.raw, shown.run.order)

    def solved(inputs: Raw) -> Answer:
        return solve(answer.model, inputs, lambda _share: progress(1), answer)

    for goals in [*((goal,) for goal in reversed(order)), *(order[at:] for at in range(len(order) - 2, -1, -1))]:
        if not _is_ruinous(without := solved(_left_out(raw, goals))):
            break
    met = goals_met(shown.inputs, shown.run.plan.scores)[shown.inputs.groups.index(goals[0])]
    found = CostlyGoal(goals, without, _cost(answer), not met and len(goals) == 1)
    low, high = _LEAST_EASING, _MOST_EASING
    for _halving in range(_HALVINGS if len(goals) == 1 else 0):
        easing = float(f"{math.sqrt(low * high):.2g}")
        if (cost := _cost(solved(eased(raw, goals[0], easing)))) <= _LITTLE * _cost(without):
            found, high = replace(found, easing=easing, eased_cost=cost), easing
        else:
            low = easing
    return found


def eased(inputs: Raw, goal: str, share: float) -> Raw:
    for aim in aims_of(inputs)[goal]:
        factor, rows = 1 + share if aim.side == OVER else 1 / (1 + share), list(inputs[aim.table])
        if aim.of_items:
            inputs = with_targets(inputs, aim.rows, [rows[at]["cost_target"] * factor for at in aim.rows])
        else:
            rows[aim.rows[0]] = {**rows[aim.rows[0]], "limit": float(f"{rows[aim.rows[0]]['limit'] * factor:.5g}")}
            inputs = {**inputs, aim.table: rows}
    return inputs


def _left_out(inputs: Raw, goals: tuple[str, ...]) -> Raw:
    """Every row stays, so that the answer still fits the window's tables."""
    aims = aims_of(inputs)
    for aim in (aim for goal in goals for aim in aims[goal]):
        rows = list(inputs[aim.table])
        for at in aim.rows:
            rows[at] = {key: value for key, value in rows[at].items() if key != aim.side}
        inputs = {**inputs, aim.table: rows}
    return inputs


def _cost(answer: Answer) -> float:
    return float(answer.result.shown(answer.inputs).run.plan.total_cost)


@np.errstate(all="ignore")
def _is_ruinous(answer: Answer) -> bool:
    shown, least = answer.result.shown(answer.inputs), answer.result.least_cost.plan.total_cost
    return _cost(answer) > _RUINOUS * least and squeezed_items(shown.inputs, answer.result, shown.run)[0].size > 0
