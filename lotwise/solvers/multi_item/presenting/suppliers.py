"""How often to order from each supplier, and what that costs."""

import numpy as np

from lotwise.buying.presenting.columns import filled, money_rate, unless_zero
from lotwise.buying.presenting.wording import Sentences, every
from lotwise.buying.today import TodaysOrder
from lotwise.core.description import Column, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number
from lotwise.core.text import _
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.plans import Plan

_SUPPLIERS_NAMED = 4


def with_own_cycle(inputs: Inputs) -> np.ndarray:
    """The positions of the suppliers whose items are ordered together, by terms of their own."""
    return np.flatnonzero(inputs.policy.suppliers_used & inputs.items.terms.given)


def cycle_text(inputs: Inputs, supplier: int, words: Words) -> str:
    """ "every 3 weeks"; nothing for a supplier that can be ordered from at any time, or is not used."""
    cycle = inputs.policy.supplier_cycles[supplier]
    return every(cycle, words) if cycle and inputs.policy.suppliers_used[supplier] else ""


def cycles_sentence(inputs: Inputs, words: Words) -> str:
    at = with_own_cycle(inputs)
    if not at.size:
        return ""
    if len(at) > _SUPPLIERS_NAMED:
        shortest, longest = (every(pick(inputs.policy.supplier_cycles[at]), words) for pick in (np.min, np.max))
        if shortest == longest:
            sentence = _("Order from each of {count} suppliers {shortest}.")
        else:
            sentence = _("Order from each of {count} suppliers in its own rhythm, from {shortest} to {longest}.")
        return sentence.format(count=number(len(at)), shortest=shortest, longest=longest)
    phrases = [
        _("from {supplier} {every}").format(
            supplier=inputs.items.terms.names[each][:60], every=cycle_text(inputs, each, words)
        )
        for each in at.tolist()
    ]
    return _("Order {rhythms}.").format(rhythms=_(" and ").join(filter(None, (", ".join(phrases[:-1]), phrases[-1]))))


def supplier_totals(inputs: Inputs, order: TodaysOrder, plan: Plan, words: Words) -> Table:
    terms = inputs.items.terms
    # The items with no supplier come after the suppliers, and then the total.
    groups = np.unique(terms.of_item % (len(terms.names) + 1))

    def subtotals(values: np.ndarray, of_suppliers: np.ndarray | float = 0.0) -> np.ndarray:
        sums = np.append(terms.totals(values) + of_suppliers, values[terms.of_item < 0].sum())[groups]
        return np.append(sums, sums.sum())

    def listed(values: np.ndarray) -> np.ndarray:
        return np.append(np.append(values, np.nan)[groups], np.nan)

    named = groups[groups < len(terms.names)].tolist()
    rest = [_("No supplier")] * (len(groups) - len(named)) + [_("Total")]
    rhythms = Sentences(len(groups) + 1, lambda row: cycle_text(inputs, named[row], words) if row < len(named) else "")
    today = terms.totals(order.quantities) > 0
    turns = [order.turn_after_today(at) if today[at] else order.next_turn(at) for at in named] + [None] * len(rest)
    bought = np.nan_to_num(inputs.policy.demand * inputs.items.breaks.average(plan.quantities))
    stock, resources = plan.quantities + inputs.policy.safety_stocks, inputs.resources
    columns = (
        Column(_("Supplier"), [*(terms.names[at] for at in named), *rest], Kind.TEXT),
        *([Column(_("Order"), rhythms, Kind.TEXT)] if inputs.policy.supplier_cycles[named].any() else []),
        *([Column(_("Next turn"), turns, Kind.DATE)] if any(turns) else []),
        Column(_("Items ordered"), subtotals(inputs.policy.ordered), Kind.COUNT),
        *filled(
            Column(
                words.money_title(_("Usual order")),
                unless_zero(listed(terms.totals(bought) * inputs.policy.supplier_cycles)),
                Kind.MONEY,
            ),
            money_rate(words, _("Purchases"), unless_zero(subtotals(bought))),
        ),
        money_rate(
            words, _("Cost"), subtotals(inputs.policy.item_costs(plan.quantities), inputs.policy.supplier_costs)
        ),
        *(
            Column(f"{name} ({unit})" if unit else name, subtotals(usage * stock))
            for name, unit, usage in zip(resources.names, resources.units, inputs.usage, strict=True)
        ),
    )
    note = cycles_sentence(inputs, words)
    return Table("suppliers", _("By supplier"), columns, note=note, marked=frozenset({len(groups)}))
