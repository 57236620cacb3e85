"""Of each goal: whether it is met, by how much it is missed, and whether any plan could meet it."""

from typing import NamedTuple

import numpy as np

from lotwise.buying.presenting.wording import named
from lotwise.core.description import Column, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number
from lotwise.core.text import _, ngettext
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.plans import Plan
from lotwise.solvers.multi_item.presenting.wording import amount_of
from lotwise.solvers.multi_item.result import Result, shown_plan

_CLOSE_ENOUGH = 1e-7
"""A miss by less than this share of its target is the search's rounding."""


class Verdict(NamedTuple):
    met: bool
    sentence: str


def in_use(inputs: Inputs) -> np.ndarray:
    """Which goals have any item or limit."""
    return _sums(inputs, np.ones(len(inputs.items.names)), np.ones(len(inputs.resources.names))) > 0


def goals_met(inputs: Inputs, scores: np.ndarray) -> np.ndarray:
    """For one plan's scores, or a row for each of several plans. A goal that asks nothing is not met."""
    return in_use(inputs) & (scores <= _noise(inputs))


def verdicts(inputs: Inputs, result: Result, words: Words) -> dict[str, Verdict]:
    """By goal, for the plan that is shown."""
    inputs, run = shown_plan(inputs, result)
    used, met, noise, found = in_use(inputs), goals_met(inputs, run.plan.scores), _noise(inputs), {}
    for at, goal in enumerate(inputs.groups):
        if not used[at]:
            sentence = _("No item or limit belongs to this goal yet.")
        elif met[at]:
            sentence = _("Met.")
        else:
            missed = _("Missed: {misses}.").format(misses=_misses(inputs, run.plan, at, words))
            sentence = f"{missed} {_prospect(inputs, result, run.plan, at, noise[at], words)}"
        found[goal] = Verdict(bool(met[at]), sentence)
    return found


def own_verdicts(inputs: Inputs, plan: Plan, words: Words) -> tuple[str, ...]:
    """Each goal's score under the planner's own plan."""
    met, missed = goals_met(inputs, plan.scores), _("“{goal}” is missed, with a score of {score}: {misses}.")
    return tuple(
        _("“{goal}” is met.").format(goal=inputs.groups[at])
        if met[at]
        else missed.format(
            goal=inputs.groups[at], score=number(plan.scores[at]), misses=_misses(inputs, plan, at, words)
        )
        for at in np.flatnonzero(in_use(inputs)).tolist()
    )


def goals_sentence(inputs: Inputs, plan: Plan) -> str:
    count, met = int(in_use(inputs).sum()), int(goals_met(inputs, plan.scores).sum())
    if not count:
        return ""
    if count == 1:
        return _("The plan meets your goal.") if met else _("The plan misses your goal.")
    if met == count:
        return _("The plan meets each of your {count} goals.").format(count=count)
    sentence = _("The plan meets {met} of your {count} goals.") if met else _("The plan meets none of your goals.")
    return sentence.format(met=met, count=count)


def goals_table(inputs: Inputs, result: Result, words: Words) -> Table:
    found, order = verdicts(inputs, result, words), result.chosen(inputs.chosen_run).order
    goals = order or inputs.groups
    columns = (
        *([Column(_("Rank"), range(1, len(goals) + 1), Kind.COUNT)] if order else []),
        Column(_("Goal"), goals, Kind.TEXT),
        Column(_("Outcome"), [found[goal].sentence for goal in goals], Kind.TEXT),
    )
    return Table("goals", _("Goals"), columns)


def _noise(inputs: Inputs) -> np.ndarray:
    return _CLOSE_ENOUGH * _sums(inputs, np.nan_to_num(inputs.targets), inputs.catalogue.limits)


def _sums(inputs: Inputs, of_items: np.ndarray, of_limits: np.ndarray) -> np.ndarray:
    """A value of each item and limit, weighted and added up for each goal."""
    limits = inputs.resources
    sides = (inputs.over, of_items), (inputs.under, of_items), (limits.over, of_limits), (limits.under, of_limits)
    bins = len(inputs.groups) + 1
    return np.sum([np.bincount(goals.group + 1, goals.weight * values, bins)[1:] for goals, values in sides], axis=0)


def _misses(inputs: Inputs, plan: Plan, goal: int, words: Words) -> str:
    resources, limits, phrases = inputs.resources, inputs.catalogue.limits, []
    for goals, gaps, wording in (
        (resources.over, plan.loads - limits, _("{resource} is {amount} over")),
        (resources.under, limits - plan.loads, _("{resource} is {amount} under")),
    ):
        for row in np.flatnonzero((goals.group == goal) & (gaps > _CLOSE_ENOUGH * limits)).tolist():
            amount = amount_of(inputs, row, gaps[row], words)
            phrases.append(wording.format(resource=resources.names[row], amount=amount))
    above = inputs.policy.item_costs(plan.quantities) - inputs.targets
    for goals, gaps, is_over in ((inputs.over, above, True), (inputs.under, -above, False)):
        at = np.flatnonzero((goals.group == goal) & (gaps > _CLOSE_ENOUGH * inputs.targets))
        if at.size:
            over = ngettext("{item} costs {amount} too much", "{count} items cost {amount} too much", len(at))
            under = ngettext("{item} costs {amount} too little", "{count} items cost {amount} too little", len(at))
            phrases.append(
                (over if is_over else under).format(
                    item=named(inputs.items, at[0]),
                    count=number(len(at)),
                    amount=words.money_rate(float(gaps[at].sum())),
                )
            )
    return "; ".join(phrases)


def _prospect(inputs: Inputs, result: Result, plan: Plan, goal: int, noise: float, words: Words) -> str:
    """No plan does better by a goal than the runs that rank it first."""
    first = (run for run in result.runs if run.order[0] == inputs.groups[goal])
    best = min(first, key=lambda run: run.plan.scores[goal])
    least = best.plan.scores[goal]
    if least <= noise:
        return _("It would be met if it ranked first.")
    if least - best.gaps[0] <= noise:
        verdict = _("No plan was found that meets it.")
    elif (inputs.items.terms.chosen & inputs.policy.suppliers_used).any():
        verdict = _("No plan can meet it at these suppliers' rhythms.")
    else:
        verdict = _("No plan can meet it.")
    if least >= plan.scores[goal] - noise:
        return verdict
    return f"{verdict} {_('Even ranked first, {misses}.').format(misses=_misses(inputs, best.plan, goal, words))}"
