"""A goal as a sentence that is true of the inputs as they stand."""

from typing import Any

from lotwise.analysis.plan_facts import PlanFacts
from lotwise.core.checking import is_number
from lotwise.core.formatting import Words, number, percent, typed
from lotwise.core.places import value_at
from lotwise.core.text import _, ngettext
from lotwise.editing.goals import OVER, Aim
from lotwise.solvers.model import Raw

_NAMED = 3


def goal_sentence(inputs: Raw, name: str, aims: list[Aim], facts: PlanFacts | None, words: Words) -> str:
    """`facts` are None while the inputs have no answer."""
    sentence = _aims_sentence(inputs, aims, facts, words) if aims else _("No item or limit belongs to this goal")
    # The answer calls a goal by its name, so that must be seen.
    return sentence if name.casefold() in sentence.casefold() or name == _("All items") else f"{name[:60]}: {sentence}"


def _aims_sentence(inputs: Raw, aims: list[Aim], facts: PlanFacts | None, words: Words) -> str:
    phrases = [_items_phrase(inputs, aim, facts) if aim.of_items else _limit_phrase(inputs, aim, words) for aim in aims]
    sentence = _("Keep {aims}").format(aims=_(", and ").join(phrases))
    weights = [inputs[aim.table][row][aim.side].get("weight") or 1 for aim in aims for row in aim.rows]
    return sentence if weights.count(weights[0]) == len(weights) else _("{goal} (weighted)").format(goal=sentence)


def subject(inputs: Raw, aim: Aim, facts: PlanFacts | None) -> str:
    """ "Budget", or "the 8 items of class A"."""
    rows, count = aim.rows, len(aim.rows)
    if facts and aim.of_items and count > 1:
        abc_class, supplier = str(facts.classes[rows[0]]), facts.supplier_of(rows[0])
        if rows == facts.ordered:
            return _("all {count} items").format(count=number(count))
        if abc_class and rows == facts.of_class(abc_class):
            return class_subject(abc_class, count)
        if supplier and rows == facts.of_supplier(supplier, ordered=True):
            return supplier_subject(supplier, count)
    names = [_name(inputs[aim.table][row]) for row in rows[:_NAMED]]
    if count > _NAMED:
        return _("{count} items, such as {item},").format(count=number(count), item=names[0])
    return _(" and ").join(filter(None, ("; ".join(names[:-1]), names[-1])))


def margin_of(inputs: Raw, aim: Aim, facts: PlanFacts) -> float | None:
    items = inputs[aim.table]
    targets = [items[row].get("cost_target") for row in aim.rows]
    return facts.margin(aim.rows, targets) if set(map(type, targets)) <= {int, float} else None


def class_subject(name: str, count: int) -> str:
    phrase = ngettext("the {count} item of class {name}", "the {count} items of class {name}", count)
    return phrase.format(count=number(count), name=name)


def supplier_subject(name: str, count: int) -> str:
    phrase = ngettext("the {count} item from {name}", "the {count} items from {name}", count)
    return phrase.format(count=number(count), name=name)


def _name(row: dict[str, Any]) -> str:
    return str(row.get("description") or row.get("name") or "?")[:60]


def _limit_phrase(inputs: Raw, aim: Aim, words: Words) -> str:
    resource = inputs[aim.table][aim.rows[0]]
    limit, unit = resource.get("limit"), value_at(resource, ("unit",))
    amount = typed(float(f"{limit:.8g}"), grouped=True) if is_number(limit) else "?"
    if unit:
        amount = f"{amount} {unit}"
    elif resource.get("counts") == "value" and is_number(limit) and words.currency:
        amount = words.money(limit)
    phrase = _("{subject} under {limit}") if aim.side == OVER else _("{subject} at {limit} or more")
    return phrase.format(subject=_name(resource), limit=amount)


def _items_phrase(inputs: Raw, aim: Aim, facts: PlanFacts | None) -> str:
    count, margin = len(aim.rows), margin_of(inputs, aim, facts) if facts else None
    if aim.side != OVER:
        phrase = ngettext("{subject} at its cost target or above", "{subject} at their cost targets or above", count)
    elif margin is None:
        phrase = ngettext("{subject} under its cost target", "{subject} under their cost targets", count)
    else:
        phrase = ngettext(
            "{subject} within {margin} of its least cost", "{subject} within {margin} of their least cost", count
        )
    return phrase.format(subject=subject(inputs, aim, facts), margin=percent(margin or 0))
