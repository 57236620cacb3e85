"""What one click can mend in the goals.

A goal "within 5% of their least cost" is stored as cost targets, which stay put when prices or demand move. So the
scenario remembers each such margin beside its inputs.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from lotwise.analysis.plan_facts import PlanFacts
from lotwise.core.formatting import percent
from lotwise.core.places import with_value
from lotwise.core.text import _
from lotwise.editing.goal_sentences import margin_of
from lotwise.editing.goals import OVER, Aim, aims_of, with_targets
from lotwise.editing.many_items import GroupsSheet
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.fields import RESOURCES
from lotwise.storage.project import Scenario

_MARGINS = "goal_margins"


class Remedy(NamedTuple):
    sentence: str
    command: str
    edit: Callable[[Raw], Raw]


def with_goals(scenario: Scenario, inputs: Raw, facts: PlanFacts | None, changed: Collection[str] = ()) -> Scenario:
    """The scenario with these inputs, and with the margins of its new and `changed` goals remembered."""
    aims, before = aims_of(inputs), GroupsSheet().distinct_names(scenario.inputs)
    margins = {name: margin for name, margin in _margins(scenario).items() if name in aims and name not in changed}
    for name in aims:
        aim = _cost_aim(aims[name])
        wanted = name in margins or name in changed or name not in before
        if facts and aim and wanted and (margin := margin_of(inputs, aim, facts)) is not None:
            margins[name] = margin
    extra = {key: value for key, value in scenario.extra.items() if key != _MARGINS}
    return replace(scenario, inputs=inputs, extra=extra | ({_MARGINS: margins} if margins else {}))


def remedies(scenario: Scenario, aims: dict[str, list[Aim]], facts: PlanFacts) -> Iterator[Remedy]:
    """`facts` must be of this very scenario."""
    for row in facts.limits_for_shorter_cycles():
        sentence = _("Ordering more often would keep {limit} under its limit. For that it must come before every goal.")
        edit = partial(with_value, place=(RESOURCES.key, row, "hard"), value=True)
        yield Remedy(sentence.format(limit=facts.inputs.resources.names[row]), _("Never exceed it"), edit)
    for name, margin in _margins(scenario).items():
        aim = _cost_aim(aims.get(name, []))
        if aim and facts.least_costs[aim.rows].any() and margin_of(scenario.inputs, aim, facts) != margin:
            sentence = _("The cost targets of “{goal}” no longer lie {margin} above the least costs.")
            edit = partial(with_targets, rows=aim.rows, targets=facts.targets_at(aim.rows, margin))
            yield Remedy(sentence.format(goal=name, margin=percent(margin)), _("Renew the targets"), edit)


def _margins(scenario: Scenario) -> dict[str, float]:
    margins = scenario.extra.get(_MARGINS)
    pairs = margins.items() if isinstance(margins, dict) else ()
    return {name: margin for name, margin in pairs if type(margin) in (int, float) and 0 <= margin <= 100}


def _cost_aim(aims: list[Aim]) -> Aim | None:
    return next((aim for aim in aims if aim.of_items and aim.side == OVER), None)
