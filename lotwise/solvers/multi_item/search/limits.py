"""The hard limits: the plans that they allow, the simple rule under them, and what loosening one is worth."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lotwise.core.errors import InputError, Problem
from lotwise.core.formatting import decimals_for, number
from lotwise.core.rounding import ROUNDING, pack_above
from lotwise.core.text import _
from lotwise.solvers.multi_item.catalogue import Catalogue, costing
from lotwise.solvers.multi_item.inputs import NO_GROUP, Inputs
from lotwise.solvers.multi_item.search.level import Level
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.relaxing import relax

_NUDGE = 1e-9


class Smooth(NamedTuple):
    """The costs, bounds and targets that the search goes by, which may hold for one price of each item only."""

    catalogue: Catalogue
    smallest: np.ndarray
    largest: np.ndarray
    targets: np.ndarray


def allowed(inputs: Inputs, catalogue: Catalogue, at: np.ndarray, smooth: Smooth | None = None) -> Region:
    """The plans for the items `at`, whose `catalogue` this is, that keep their bounds and the hard limits."""
    bounds = smooth or inputs
    lower = pack_above(bounds.smallest[at], catalogue.packs)
    upper = np.minimum(bounds.largest[at], np.maximum(_most_of_use(inputs, catalogue, at, bounds.targets), lower))
    ceiling = np.where(inputs.resources.hard, catalogue.limits, np.inf)
    least = catalogue.loads(lower)
    if short := np.flatnonzero(least > ceiling * (1 + ROUNDING)).tolist():
        raise InputError(_no_room(inputs, row, least[row]) for row in short)
    return Region(catalogue, lower, upper, np.zeros(len(ceiling)), ceiling).within(lower, upper).admitting(lower)


def _most_of_use(inputs: Inputs, catalogue: Catalogue, at: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """A quantity beyond which no goal can gain, to stand in where an item has no largest order."""
    tiers, targets = catalogue.every_tier, np.where(inputs.under.group[at] == NO_GROUP, 0.0, targets[at])
    ends = np.maximum(costing(tiers.carrying, tiers.setup, targets[:, None] - tiers.fixed)[1], tiers.starts)
    most = np.where(np.isfinite(tiers.starts), ends, 0.0).max(axis=1)
    for row in np.flatnonzero(inputs.resources.under.group != NO_GROUP):
        usage = catalogue.usage[row]
        most = np.maximum(most, np.where(usage > 0, catalogue.limits[row] / usage, 0.0))
    return 2 * most + catalogue.packs


def _no_room(inputs: Inputs, row: int, least: float) -> Problem:
    decimals = decimals_for(least) + 1
    enough = np.ceil(least * (1 - ROUNDING) * 10.0**decimals) / 10.0**decimals if least > 1e-6 else least
    shown = number(enough, 0 if enough == round(enough) else decimals) if least > 1e-6 else f"{1.01 * least:.3g}"
    if inputs.catalogue.reserved[row]:
        message = _(
            "Safety stock and the smallest orders need more {name} than this. The least that would do is {least}."
        )
    else:
        message = _("Even the smallest orders need more {name} than this. The least that would do is {least}.")
    return Problem(("resources", row, "limit"), message.format(name=inputs.resources.names[row], least=shown))


def simple_rule(region: Region, pulse: Callable[[], None]) -> np.ndarray:
    """The textbook quantities, shrunk by one common factor until the limits hold, each at its nearest pack."""
    catalogue = region.catalogue
    packs, has_packs = catalogue.packs, catalogue.packs.any()

    def shrunk(factor: float) -> np.ndarray:
        quantities = factor * catalogue.textbook
        if has_packs:
            quantities = np.where(packs > 0, np.round(quantities / packs) * packs, quantities)
        return np.minimum(np.maximum(quantities, region.lower), region.upper)

    fits, too_much = float((region.lower / catalogue.textbook).min(initial=1)) / 2, 1.0
    if region.carries(catalogue.loads(shrunk(too_much))):
        return shrunk(too_much)
    while too_much > fits * (1 + ROUNDING):
        pulse()
        factor = (fits * too_much) ** 0.5
        fits, too_much = (factor, too_much) if region.carries(catalogue.loads(shrunk(factor))) else (fits, factor)
    return shrunk(fits)


def prices(region: Region, plan: np.ndarray, pulse: Callable[[], None]) -> dict[int, float]:
    """For each hard limit that the fractional least-cost `plan` fills, the cost saved per unit more of it.

    Where two limits bind alike their prices are not unique, and more of one alone saves nothing. The price just
    above the limit is the right one in every case.
    """
    level, found = Level.of_cost(region.catalogue), {}
    for row in np.flatnonzero(region.catalogue.loads(plan) >= region.ceiling * (1 - _NUDGE)).tolist():
        ceiling = region.ceiling.copy()
        ceiling[row] *= 1 + _NUDGE
        looser = relax(level, replace(region, ceiling=ceiling), pulse)
        if looser is None:
            raise FloatingPointError
        found[row] = max(float(looser.prices[row]), 0.0)
    return found


def safely_inside(region: Region, plan: np.ndarray) -> np.ndarray:
    """`plan` less a last digit or two, so that no way of adding up its loads passes a hard limit.

    Items at a bound or in packs keep their round quantities, unless nothing else can make the room.
    """
    catalogue = region.catalogue
    if catalogue.tiers is not None:
        breaks = catalogue.tiers.starts[catalogue.tiers.holding(plan)]
        region = replace(region, lower=np.maximum(region.lower, np.minimum(breaks, plan)))
    margin = 4 * np.finfo(float).eps * (1 + len(plan) ** 0.5)
    for row in np.flatnonzero(catalogue.loads(plan) > region.ceiling * (1 - margin)):
        usage, limit = catalogue.usage[row], catalogue.limits[row]
        spare = np.where((catalogue.packs == 0) & (usage > 0), plan - region.lower, 0.0)
        for movable, room in ((np.where(plan < region.upper, spare, 0.0), limit * (1 - margin)), (spare, limit)):
            load = catalogue.loads(plan)[row]
            if load > room and (can_give := usage @ movable) > 0:
                plan = np.maximum(plan - movable * min((load - limit * (1 - margin)) / can_give, 1), region.lower)
    return plan
