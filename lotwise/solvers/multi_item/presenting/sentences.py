"""The result in the planner's words."""

import numpy as np

from lotwise.core.description import Description, Figure
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number, percent
from lotwise.core.text import _, ngettext
from lotwise.solvers.common import NEGLIGIBLE, saving_sentence
from lotwise.solvers.multi_item.catalogue import pack_above
from lotwise.solvers.multi_item.inputs.building import NO_GROUP, Inputs
from lotwise.solvers.multi_item.plans import Plan, item_costs
from lotwise.solvers.multi_item.presenting.plots import plots
from lotwise.solvers.multi_item.presenting.tables import tables
from lotwise.solvers.multi_item.presenting.wording import run_name
from lotwise.solvers.multi_item.search.packing import MOST_SEARCHED
from lotwise.solvers.multi_item.solver import Result, Run

_GAP_WORTH_TELLING = 1e-5
_PRICES_TOLD = 3
# An item is squeezed when it costs this many times what it does in the least-cost plan.
_SQUEEZED, _SQUEEZED_AT_SMALLEST = 2.0, 1.5


def summary(inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
    cheapest, chosen = result.least_cost.plan, result.chosen(inputs.chosen_run)

    def money(key: str, title: str, value: float | None) -> Figure:
        return Figure(key, words.money_title(title, rate=True), value, Kind.MONEY)

    return (
        money("total_cost", _("Least total cost"), cheapest.total_cost),
        Figure(
            "total_quantity", _("Units in one order of every item"), float(cheapest.quantities.sum()), Kind.QUANTITY
        ),
        money("saving", _("Saving"), result.saving),
        money("chosen_cost", _("Cost of the chosen plan"), chosen.plan.total_cost if inputs.groups else None),
        money("price_of_goals", _("Price of the goals"), result.price_of_goals(chosen) if inputs.groups else None),
        *(
            Figure(f"score:{group}", _("Score of {group}").format(group=group), float(score))
            for group, score in zip(inputs.groups, chosen.plan.scores, strict=True)
        ),
    )


def describe(inputs: Inputs, result: Result, words: Words, own: Plan | None) -> Description:
    run = result.chosen(inputs.chosen_run)
    saving = _saving(result, run, words)
    price = (_price_of_goals(inputs, result, run, words),) if run.order else ()
    return Description(
        _headline(inputs, result, run, words),
        saving,
        notes=(*price, *_price_sentences(inputs, result, words), *_stock_notes(inputs, run, words)),
        plots=plots(inputs, result, run, words, own),
        tables=tables(inputs, result, run, words, own, saving),
    )


def _headline(inputs: Inputs, result: Result, run: Run, words: Words) -> str:
    count = int(inputs.ordered.sum())
    if not count:
        return _("No item has any demand, so there is nothing to order.")
    if not run.order:
        sentence = ngettext(
            "The least-cost plan for {count} item: ordering and holding cost {cost}.",
            "The least-cost plan for {count} items: ordering and holding cost {cost}.",
            count,
        )
    elif not run.plan.scores.any():
        sentence = _("This plan meets every goal: ordering and holding cost {cost}.")
    elif run is result.runs[0] and len(result.runs) > 1:
        sentence = _("The best compromise ranks the goals {order}: ordering and holding cost {cost}.")
    else:
        sentence = _("This plan ranks the goals {order}: ordering and holding cost {cost}.")
    return sentence.format(count=number(count), order=run_name(run), cost=words.money_rate(run.plan.total_cost))


def _saving(result: Result, run: Run, words: Words) -> str:
    """A run claims no saving, so beside one the sentence names the plan that does."""
    rule = _("shrinking every textbook quantity alike") if result.prices else _("the textbook quantities")
    cost, baseline = result.least_cost.plan.total_cost, result.baseline.total_cost
    if not run.order:
        return saving_sentence(words, cost, baseline, rule, rate=True)
    if result.saving <= NEGLIGIBLE * baseline:
        return _("For least cost, the simple rule is already best here: {rule}.").format(rule=rule)
    sentence = _("With no goals, the least-cost plan saves {amount} ({share}) against {rule}.")
    return sentence.format(amount=words.money_rate(result.saving), share=percent(result.saving / baseline), rule=rule)


def _price_of_goals(inputs: Inputs, result: Result, run: Run, words: Words) -> str:
    price, before = result.price_of_goals(run), result.least_cost.plan.scores
    helped = [inputs.groups[at] for at in np.flatnonzero(run.plan.scores < before * (1 - 1000 * NEGLIGIBLE))]
    if not price:
        return _("The goals add nothing to the cost of the least-cost plan.")
    if helped:
        sentence = _("The goals add {price} ({share}) to the least cost, and that buys better scores for {groups}.")
    else:
        sentence = _("The goals add {price} ({share}) to the least cost.")
    share = percent(price / result.least_cost.plan.total_cost)
    return sentence.format(price=words.money_rate(price), share=share, groups=", ".join(helped))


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
        notes.append(sentence.format(share=percent(abs(round(run.above_fractional, 9)))))
    elif (np.round(run.plan.quantities, 6) % 1).any():
        notes.append(_("The quantities are not rounded. “Whole units”, or a pack size for each item, rounds them."))
    if cost := inputs.safety_stock_cost:
        notes.append(_("Holding the safety stock costs another {cost}.").format(cost=words.money_rate(cost)))
    return notes


def warnings(inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
    run = result.chosen(inputs.chosen_run)
    found = (
        _squeeze(inputs, result, run, words),
        _unproven_goals(inputs, run),
        _unproven_cost(inputs, result, words),
        _no_safety_stock(inputs),
        *_idle_limits(inputs, run),
    )
    return tuple(warning for warning in found if warning)


def _squeeze(inputs: Inputs, result: Result, run: Run, words: Words) -> str:
    """About the chosen run or, failing that, the dearest of the others that does it."""
    smallest = pack_above(inputs.smallest, inputs.catalogue.packs) * (1 + NEGLIGIBLE)
    cheapest = result.least_cost.plan.quantities
    normal = item_costs(inputs, cheapest)
    dearest = max(result.runs, key=lambda other: other.plan.total_cost)
    for suspect in (run, dearest):
        costs = item_costs(inputs, suspect.plan.quantities)
        quantities = suspect.plan.quantities
        too_dear = np.where(quantities <= smallest, _SQUEEZED_AT_SMALLEST, _SQUEEZED) * normal
        squeezed = np.flatnonzero((quantities < cheapest) & (costs > too_dear))
        if squeezed.size:
            extra = (costs - normal)[squeezed]
            return ngettext(
                "Ranking the goals {order} squeezes {item} towards its minimum, which adds {cost}. "
                "Raise its smallest order to prevent that.",
                "Ranking the goals {order} squeezes {count} items, such as {item}, towards their minimum, "
                "which adds {cost}. Raise their smallest orders to prevent that.",
                len(squeezed),
            ).format(
                order=run_name(suspect),
                item=inputs.names[squeezed[extra.argmax()]],
                count=number(len(squeezed)),
                cost=words.money_rate(float(extra.sum())),
            )
    return ""


def _unproven_goals(inputs: Inputs, run: Run) -> str:
    if not run.order or np.all(inputs.under.group == NO_GROUP):
        return ""
    scores = dict(zip(inputs.groups, run.plan.scores, strict=True))
    levels = [(_("the score of {group}").format(group=group), scores[group]) for group in run.order]
    for (name, value), gap in zip([*levels, (_("the cost"), run.plan.total_cost)], run.gaps, strict=True):
        if gap > _GAP_WORTH_TELLING * value:
            message = _(
                "The search stopped at its limit. This is the best plan found, and {figure} is proven to be "
                "within {gap} of the least possible."
            )
            return message.format(figure=name, gap=number(gap))
    return ""


def _unproven_cost(inputs: Inputs, result: Result, words: Words) -> str:
    run = result.least_cost
    if inputs.ordered.sum() > MOST_SEARCHED or run.gaps[0] <= _GAP_WORTH_TELLING * run.plan.total_cost:
        return ""
    message = _("The search for whole packs stopped at its limit. The least cost is proven to within {gap}.")
    return message.format(gap=words.money_rate(run.gaps[0]))


def _no_safety_stock(inputs: Inputs) -> str:
    lacking = np.flatnonzero(inputs.lacks_safety_data & inputs.ordered)
    if not lacking.size:
        return ""
    return ngettext(
        "{item} has a demand deviation but no safety stock. That needs a lead time and a service level too.",
        "{count} items, such as {item}, have a demand deviation but no safety stock. "
        "That needs a lead time and a service level too.",
        len(lacking),
    ).format(item=inputs.names[lacking[0]], count=number(len(lacking)))


def _idle_limits(inputs: Inputs, run: Run) -> list[str]:
    resources = inputs.resources
    passed = (run.plan.loads > inputs.catalogue.limits) & (resources.over.group == NO_GROUP)
    message = _("The plan goes over the limit of {resource}, which is not a hard limit and has no goal against that.")
    return [message.format(resource=resources.names[row]) for row in np.flatnonzero(passed)]
