"""Warnings: numbers that are unlikely to be meant, terms that conflict, and plans that may surprise."""

import numpy as np

from lotwise.buying.presenting import cautions
from lotwise.buying.presenting.wording import Sentences, about, every, named, some_named
from lotwise.buying.top_ups import shortfalls
from lotwise.core.description import Concerning
from lotwise.core.formatting import Words, number
from lotwise.core.rounding import NEGLIGIBLE, pack_above, pack_below
from lotwise.core.text import _, ngettext
from lotwise.solvers import sense
from lotwise.solvers.multi_item.inputs import NO_GROUP, Inputs
from lotwise.solvers.multi_item.presenting.wording import run_name
from lotwise.solvers.multi_item.result import Result, Run, todays_order
from lotwise.solvers.multi_item.search.packing import MOST_SEARCHED

_GAP_WORTH_TELLING, _GAP_WITH_BREAKS = 1e-5, 1e-2
# An item is squeezed when it costs this many times what it does in the least-cost plan.
_SQUEEZED, _SQUEEZED_AT_SMALLEST = 2.0, 1.5


@np.errstate(all="ignore")
def warnings(inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
    ordering = _short_orders(inputs, result, words), _slow_movers(inputs, result, words)
    shown = result.shown(inputs)
    inputs, run, policy = shown.inputs, shown.run, shown.inputs.policy
    found = (
        _squeeze(inputs, result, run, words),
        _unproven_goals(inputs, run),
        _unproven_cost(inputs, result, words),
        _no_safety_stock(inputs),
        *_idle_limits(inputs, run),
        *_unlikely_numbers(inputs, run, words),
        *_item_conflicts(inputs, words),
        _out_of_reach(inputs, words),
        _unused_terms(inputs),
        _no_sales(inputs),
        *ordering,
        *cautions.of_the_book(policy),
        *cautions.of_the_items(policy),
        *cautions.of_the_rhythms(policy, words),
        cautions.of_the_aim(shown.expected, words) if policy.aim and policy.aim.target else "",
        cautions.broken_packs(shown.today) if inputs.items.stock.order_changes else "",
    )
    return tuple(warning for warning in found if warning)


def _unlikely_numbers(inputs: Inputs, run: Run, words: Words) -> tuple[str, ...]:
    names, quantities = Sentences(len(inputs.items.names), lambda at: named(inputs.items, at)), run.plan.quantities
    forced = quantities <= pack_above(inputs.items.min_quantities, inputs.catalogue.packs) * (1 + NEGLIGIBLE)
    # A forecast has no unit to get wrong; `_slow_movers` speaks of those.
    lasts = np.where(np.isnan(inputs.policy.outlook.typed) & forced, np.nan, inputs.policy.cycle_times(quantities))
    used = np.where(inputs.policy.ordered, 1.0, np.nan)
    return (
        *sense.long_orders(words, lasts, names, forced),
        *sense.long_lead_times(words, inputs.items.lead_times * used, names),
        *sense.odd_holding(words, inputs.items.holding_costs / inputs.items.unit_prices * used, names),
    )


def _slow_movers(inputs: Inputs, result: Result, words: Words) -> str:
    """Forecast items of which the smallest order lasts for years, unless their stock keeps them out of the order."""
    if inputs.policy.outlook.history is None:
        return ""
    lasts = inputs.policy.cycle_times(pack_above(inputs.items.min_quantities, inputs.catalogue.packs))
    bought = ~inputs.items.stock.counted | (todays_order(inputs, result).quantities > 0)
    slow = lasts * words.calendar.count("year") > sense.LONGEST_ORDER_YEARS
    at = np.flatnonzero(slow & bought & np.isnan(inputs.policy.outlook.typed))
    if not at.size:
        return ""
    message = _(
        "{items}: sales are so slow that the smallest order lasts over {years} years. "
        "Check the smallest order and the pack size, or enter a demand of 0 to stop ordering."
    )
    return about(inputs.items, at, message.replace("{years}", str(sense.LONGEST_ORDER_YEARS)))


def _item_conflicts(inputs: Inputs, words: Words) -> list[str]:
    if not inputs.policy.limits.conflict.any():
        return []
    needed, packs = np.nan_to_num(inputs.policy.demand) * inputs.policy.cycles, inputs.catalogue.packs
    too_small = pack_below(inputs.items.max_quantities, packs) < needed * (1 - NEGLIGIBLE)
    lasts, found = inputs.policy.cycle_times(inputs.smallest + inputs.policy.safety_stocks), []
    if (at := np.flatnonzero(inputs.policy.limits.conflict & too_small)).size:
        message = _("{item}: ordered {every}, it needs {needed}, but its largest order is {most}. It will run short.")
        first, most = at[0], number(inputs.items.max_quantities[at[0]])
        facts = {"every": every(inputs.policy.cycles[first], words), "needed": number(needed[first]), "most": most}
        found.append(_likewise(inputs, at, message.format(item=named(inputs.items, first), **facts)))
    if (at := np.flatnonzero(inputs.policy.limits.conflict & (lasts > inputs.items.shelf_lives))).size:
        message = _(
            "{item} keeps for {life} days, but its smallest possible order, with any safety stock, lasts {days}. "
            "The plan orders that, and some may spoil."
        )
        life, days = (
            number(round(each[at[0]] * words.calendar.count("day"), 1)) for each in (inputs.items.shelf_lives, lasts)
        )
        found.append(_likewise(inputs, at, message.format(item=named(inputs.items, at[0]), life=life, days=days)))
    return found


def _likewise(inputs: Inputs, at: np.ndarray, of_the_first: str) -> str:
    others = _("The same goes for: {names}.").format(names=some_named(inputs.items, at[1:]))
    return Concerning(f"{of_the_first} {others}" if at[1:].size else of_the_first, at.tolist())


def _of_suppliers(inputs: Inputs, at: np.ndarray, message: str, **facts: str) -> str:
    """`message` for the first, and the next few by name."""
    first, *others = (inputs.items.terms.names[each][:60] for each in at[:4].tolist())
    more = _("The same goes for: {names}.").format(names="; ".join(others + ["…"] * (len(at) > 4)))
    return Concerning(
        " ".join([message.format(supplier=first, **facts), *([more] if others else [])]), at.tolist(), "suppliers"
    )


def _out_of_reach(inputs: Inputs, words: Words) -> str:
    cycles, least = inputs.policy.supplier_cycles, inputs.items.terms.min_values
    at = np.flatnonzero(inputs.policy.suppliers_used & (inputs.policy.spending * cycles < least * (1 - NEGLIGIBLE)))
    if not at.size:
        return ""
    message = _(
        "{supplier}: ordered {every}, your demand comes to {value}, below its minimum order of {least}. "
        "Orders will be topped up with stock that you do not need yet."
    )
    value, rhythm = words.money(inputs.policy.spending[at[0]] * cycles[at[0]]), every(cycles[at[0]], words)
    return _of_suppliers(inputs, at, message, every=rhythm, value=value, least=words.money(least[at[0]]))


def _unused_terms(inputs: Inputs) -> str:
    at = np.flatnonzero(inputs.items.terms.given & (inputs.items.terms.totals(np.ones(len(inputs.items.names))) == 0))
    message = _("No item names {supplier} as its supplier, so its terms are not used. Check the spelling.")
    return _of_suppliers(inputs, at, message) if at.size else ""


def _short_orders(inputs: Inputs, result: Result, words: Words) -> str:
    if not (inputs.items.terms.min_values.any() and inputs.items.stock.counted.any()):
        return ""
    lacking = shortfalls(inputs.policy, todays_order(inputs, result).values)
    at = np.flatnonzero(lacking)
    message = _("Today's order from {supplier} is {amount} short of its minimum value.")
    return _of_suppliers(inputs, at, message, amount=words.money(lacking[at[0]])) if at.size else ""


def _no_sales(inputs: Inputs) -> str:
    at = np.flatnonzero(np.isnan(inputs.policy.outlook.rates) & ~inputs.policy.ordered & inputs.items.bought)
    if inputs.policy.outlook.history is None or not at.size:
        return ""
    message = _("Not ordered, for lack of sales: {items}. Enter a demand for a new item, or 0 for one that has ended.")
    return about(inputs.items, at, message)


def squeezed_items(inputs: Inputs, result: Result, run: Run) -> tuple[np.ndarray, np.ndarray]:
    """The items that a run orders in far smaller lots than pays, and what that adds to the cost of each."""
    smallest = pack_above(inputs.smallest, inputs.catalogue.packs) * (1 + NEGLIGIBLE)
    cheapest, quantities = result.least_cost.plan.quantities, run.plan.quantities
    normal, costs = inputs.policy.item_costs(cheapest), inputs.policy.item_costs(quantities)
    too_dear = np.where(quantities <= smallest, _SQUEEZED_AT_SMALLEST, _SQUEEZED) * normal
    squeezed = np.flatnonzero((quantities < cheapest) & (costs > too_dear))
    return squeezed, (costs - normal)[squeezed]


def _squeeze(inputs: Inputs, result: Result, run: Run, words: Words) -> str:
    """About the chosen run or, failing that, the dearest of the others that does it."""
    for suspect in (run, max(result.runs, key=lambda other: other.plan.total_cost)):
        squeezed, extra = squeezed_items(inputs, result, suspect)
        if squeezed.size:
            told = ngettext(
                "Ranking the goals {order} squeezes {item} towards its minimum, which adds {cost}. "
                "Raise its smallest order to prevent that.",
                "Ranking the goals {order} squeezes {count} items, such as {item}, towards their minimum, "
                "which adds {cost}. Raise their smallest orders to prevent that.",
                len(squeezed),
            ).format(
                order=run_name(suspect),
                item=named(inputs.items, squeezed[extra.argmax()]),
                count=number(len(squeezed)),
                cost=words.money_rate(float(extra.sum())),
            )
            return Concerning(told, squeezed.tolist())
    return ""


def _unproven_goals(inputs: Inputs, run: Run) -> str:
    if not run.order or (np.all(inputs.under.group == NO_GROUP) and not inputs.items.breaks.given.any()):
        return ""
    scores = dict(zip(inputs.groups, run.plan.scores, strict=True))
    levels = [(_("the miss of {goal}").format(goal=group), scores[group]) for group in run.order]
    for (name, value), gap in zip([*levels, (_("the cost"), run.plan.total_cost)], run.gaps, strict=True):
        if gap > (_GAP_WITH_BREAKS if inputs.items.breaks.given.any() else _GAP_WORTH_TELLING) * value:
            message = _(
                "The search stopped at its limit. This is the best plan found, and {figure} is proven to be "
                "within {gap} of the least possible."
            )
            return message.format(figure=name, gap=number(gap))
    return ""


def _unproven_cost(inputs: Inputs, result: Result, words: Words) -> str:
    run = result.least_cost
    if inputs.policy.ordered.sum() > MOST_SEARCHED or run.gaps[0] <= _GAP_WORTH_TELLING * run.plan.total_cost:
        return ""
    message = _("The search for whole packs stopped at its limit. The least cost is proven to within {gap}.")
    return message.format(gap=words.money_rate(run.gaps[0]))


def _no_safety_stock(inputs: Inputs) -> str:
    lacking = np.flatnonzero(
        inputs.policy.lacks_safety_data & inputs.policy.ordered & (inputs.policy.safety_stocks == 0)
    )
    if not lacking.size:
        return ""
    message = ngettext(
        "{item} has varying demand but no safety stock. That needs a lead time and a service level too.",
        "{count} items, such as {item}, have varying demand but no safety stock. "
        "That needs a lead time and a service level too.",
        len(lacking),
    )
    return Concerning(
        message.format(item=named(inputs.items, lacking[0]), count=number(len(lacking))), lacking.tolist()
    )


def _idle_limits(inputs: Inputs, run: Run) -> list[str]:
    resources = inputs.resources
    passed = (run.plan.loads > inputs.catalogue.limits) & (resources.over.group == NO_GROUP)
    message = _("The plan goes over the limit of {resource}, which is not a hard limit and has no goal against that.")
    return [message.format(resource=resources.names[row]) for row in np.flatnonzero(passed)]
