"""The result in the planner's words: what to do, one line of why, and the notes that unfold."""

import numpy as np

from lotwise.buying.presenting.breaks import break_sentences, breaks_note
from lotwise.buying.presenting.item_view import what_to_do
from lotwise.buying.presenting.orders import order_headline, order_notes
from lotwise.buying.presenting.wording import label
from lotwise.core.description import Description, Risk
from lotwise.core.formatting import Words, number, percent
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import _
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.plans import Plan
from lotwise.solvers.multi_item.presenting.goals import goals_sentence, in_use, verdicts
from lotwise.solvers.multi_item.presenting.plots import plots
from lotwise.solvers.multi_item.presenting.suppliers import cycles_sentence, with_own_cycle
from lotwise.solvers.multi_item.presenting.tables import tables
from lotwise.solvers.multi_item.result import Result, Run, shown_plan, todays_order

_PRICES_TOLD = 3
_SHARE_WORTH_TELLING = 1e-4


def describe(inputs: Inputs, result: Result, words: Words, own: Plan | None) -> Description:
    planned, run = shown_plan(inputs, result)
    plan = _plan_sentence(planned, run.plan, words)
    headline, notes = plan, []
    if inputs.items.stock.counted.any():
        order = todays_order(inputs, result)
        headline, notes = order_headline(order, words), [*order_notes(order, words), plan]
    why = saving = _saving(planned, result, words)
    if inputs.items.stock.counted.any() and not in_use(inputs).any():
        # No buyer orders each item on its own, so that saving is a detail.
        why, notes = "", [*notes, saving]
    if in_use(inputs).any():
        notes += (missed := _missed_goals(inputs, result, words))
        goals = goals_sentence(planned, run.plan)
        if run.order:
            why = f"{goals} {_price_of_goals(result, run, words)}"
            why = Risk(why) if missed else why
        if result.price_of_goals(run):
            saving = _("Without the goals: {saving}").format(saving=saving) if result.saving else ""
        notes.append(saving if run.order else goals)
    notes += (*_break_notes(planned, run, words), *_price_sentences(planned, result, words))
    return Description(
        headline,
        why,
        notes=tuple(filter(None, (*notes, *_stock_notes(planned, run, words)))),
        plots=plots(inputs, result, run, words, own),
        tables=tables(inputs, result, run, words, own, saving),
    )


def _plan_sentence(inputs: Inputs, plan: Plan, words: Words) -> str:
    at = np.flatnonzero(inputs.policy.ordered)
    if not at.size:
        return _("No item has any demand, so there is nothing to order.")
    if len(at) == 1:
        action = f"{label(inputs.items, at[0])}: {what_to_do(inputs.policy, plan.quantities, words)[at[0]]}."
    else:
        listed = _("Order your {count} items in the quantities of the order plan.").format(count=number(len(at)))
        action = cycles_sentence(inputs, words) or listed
    if plan.costs.get("discounts_missed"):
        cost = _("Ordering, holding and missed discounts cost {cost}.")
    else:
        cost = _("Ordering and holding cost {cost}.")
    return f"{action} {cost.format(cost=words.money_rate(plan.total_cost))}"


def _saving(inputs: Inputs, result: Result, words: Words) -> str:
    """What the least-cost plan saves against the simple rule, or that the rule is as good or better."""
    if not inputs.policy.ordered.any():
        return ""
    advantage, baseline = result.advantage, result.baseline.cost_with_safety_stock
    together = inputs.items.terms.order_costs[with_own_cycle(inputs)].any()
    discounts = inputs.items.breaks.tiers(result.least_cost.plan.quantities).any()
    full = any(result.prices.values())
    if abs(advantage) <= NEGLIGIBLE * baseline:
        return _("No other quantities cost less.")
    if advantage < 0:
        sentence = _("Ordering each item on its own, whenever it is due, would cost {amount} ({share}) less.")
        share = percent(-advantage / (baseline - advantage))
        return Risk(sentence.format(amount=words.money_rate(-advantage), share=share))
    if together and (discounts or full):
        sentence = _("The plan saves {amount} ({share}) against ordering each item on its own.")
    elif together:
        sentence = _("Ordering together saves {amount} ({share}).")
    elif full:
        sentence = _("Saves {amount} ({share}) against cutting every order by the same share to fit the limits.")
    elif discounts:
        sentence = _("Saves {amount} ({share}) against ordering with no regard to the price breaks.")
    else:
        sentence = _("Saves {amount} ({share}) against the standard formula for each item, rounded to fit.")
    # Where both plans hold the same safety stock, it is no part of what could be saved.
    whole = baseline if inputs.policy.has_terms else result.baseline.total_cost
    return sentence.format(amount=words.money_rate(advantage), share=percent(advantage / whole))


def _price_of_goals(result: Result, run: Run, words: Words) -> str:
    if not (price := result.price_of_goals(run)):
        return _("It costs no more than the least-cost plan.")
    sentence = _("It costs {price} ({share}) more than the least-cost plan.")
    return sentence.format(price=words.money_rate(price), share=percent(price / result.least_cost.plan.total_cost))


def _missed_goals(inputs: Inputs, result: Result, words: Words) -> list[str]:
    found = verdicts(inputs, result, words)
    ranked = result.chosen(inputs.chosen_run).order or inputs.groups
    used = dict(zip(inputs.groups, in_use(inputs), strict=True))
    wording = _("Goal “{goal}”. {verdict}")
    missed = (goal for goal in ranked if used[goal] and not found[goal].met)
    return [Risk(wording.format(goal=goal, verdict=found[goal].sentence)) for goal in missed]


def _break_notes(inputs: Inputs, run: Run, words: Words) -> list[str]:
    at = np.flatnonzero(inputs.items.breaks.given & inputs.policy.ordered)
    if len(at) != 1:
        return [breaks_note(inputs.policy, run.plan.quantities, words)]
    return [
        f"{label(inputs.items, at[0])}: {' '.join(break_sentences(inputs.policy, run.plan.quantities, at[0], words))}"
    ]


def _price_sentences(inputs: Inputs, result: Result, words: Words) -> list[str]:
    resources, limits = inputs.resources, inputs.catalogue.limits
    dearest = sorted(result.prices, key=lambda row: -result.prices[row] * limits[row])[:_PRICES_TOLD]
    if inputs.groups:
        sentence = _("{resource}: one more {unit} would save {amount} in the least-cost plan.")
    else:
        sentence = _("{resource} is full. One more {unit} would save {amount}.")
    return [
        sentence.format(
            resource=resources.names[row],
            unit=resources.units[row] or _("unit of it"),
            amount=words.money_rate(result.unit_savings[row]),
        )
        for row in dearest
        if result.prices[row]
    ]


def _stock_notes(inputs: Inputs, run: Run, words: Words) -> list[str]:
    notes = []
    if inputs.catalogue.packs.any():
        if run.above_fractional >= 0:
            sentence = _("Whole packs cost {share} more than fractional quantities would.")
        else:
            sentence = _("Whole packs cost {share} less than fractional quantities, but meet the goals less closely.")
        if (run.above_fractional if not run.order else abs(run.above_fractional)) >= _SHARE_WORTH_TELLING:
            notes.append(sentence.format(share=percent(abs(run.above_fractional))))
    elif (np.round(run.plan.quantities, 6) % 1).any():
        notes.append(_("The quantities are not rounded. “Whole units”, or a pack size for each item, rounds them."))
    if cost := inputs.policy.safety_stock_cost:
        notes.append(_("Holding the safety stock costs another {cost}.").format(cost=words.money_rate(cost)))
    return notes
