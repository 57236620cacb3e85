"""Hand the replay a way to make the plan."""

from dataclasses import replace

import numpy as np

from lotwise.buying.policy import StockPolicy
from lotwise.buying.replay import walking
from lotwise.buying.replay.policies import HardLimits, Planned
from lotwise.core.errors import InputError
from lotwise.core.progress import Progress, no_progress
from lotwise.solvers.multi_item import solver
from lotwise.solvers.multi_item.inputs import Inputs


def replay(inputs: Inputs, progress: Progress = no_progress) -> walking.Replay:
    """Raises `InputError` where there is nothing to replay."""

    def plan_for(policy: StockPolicy, progress: Progress) -> Planned:
        return planned(replace(inputs, policy=policy, settled=False), progress)

    return walking.replay(inputs.policy, plan_for, inputs.simple_rule_cover, progress)


def planned(inputs: Inputs, progress: Progress) -> Planned:
    """Where the hard limits could not have been kept, the smallest orders come nearest."""
    policy, hard = inputs.policy, inputs.resources.hard
    shortest, limits = policy.supplier_cycles, HardLimits(inputs.usage[hard], inputs.capacities[hard])
    if not policy.ordered.any():
        return Planned(policy.demand, policy.demand, shortest, shortest, True, limits)
    try:
        result = solver.solve(inputs, progress)
    except (InputError, ArithmeticError):
        return Planned(np.zeros(len(policy.items)), policy.demand, shortest, shortest, False, limits)
    quantities = result.chosen(inputs.chosen_run).plan.quantities
    return Planned(quantities, policy.demand, result.cycles, shortest, True, limits, result.factor)
