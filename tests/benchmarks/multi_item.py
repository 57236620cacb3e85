"""A catalogue with three resources and all six runs, beside CVXPY with Clarabel solving level by level."""

import warnings
from itertools import permutations

import cvxpy as cp
import numpy as np

from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL
from tests.benchmarks import catalogue
from tests.benchmarks.measuring import Measurement, peak_megabytes, speed_up, timed
from tests.solvers.multi_item.problems import Plain

# The slack that the peer needs on each higher level's score, as a share of the total cost.
SLACK = 1e-7


def measure() -> list[Measurement]:
    raw, large = catalogue.inputs(10_000), catalogue.inputs(100_000)
    ours, answer = timed(lambda: solve(MODEL, raw))
    peer, figures = timed(lambda: peer_runs(raw), repeats=1)
    ten_small, ten_times = growth(raw, large)
    in_units = {**raw, "items": [{**item, "pack_size": 1} for item in raw["items"]]}
    packed, whole = timed(lambda: solve(MODEL, in_units), repeats=2)
    return [
        speed_up("Many items: 10,000 items, 6 runs, against CVXPY", ours, peer, at_least=20),
        Measurement("Many items: largest difference from CVXPY", difference(answer, figures), "%", at_most=0.1),
        Measurement(
            "Many items: 100,000 items against 10,000",
            10 * ten_times / ten_small,
            "x",
            f"{ten_times:.2f} s",
            at_most=15,
        ),
        Measurement("Many items: memory for 100,000", peak_megabytes(lambda: solve(MODEL, large)), "MB", at_most=1000),
        Measurement("Many items: whole units against fractions", packed / ours, "x", f"{packed:.2f} s"),
        Measurement(
            "Many items: cost of whole units",
            1e6 * whole.result.least_cost.above_fractional,
            "per million",
            at_most=1000,
        ),
    ]


def growth(small, large):
    """The times of ten small solves and of one large one, taken in turns so that a busy machine slows both alike."""
    works = (lambda: [solve(MODEL, small).value for _repeat in range(10)], lambda: solve(MODEL, large).value)
    return np.min([[timed(work, repeats=1)[0] for work in works] for _round in range(7)], axis=0).tolist()


def difference(answer, figures):
    """Over every run's scores and cost, in percent of its cost."""
    runs = {tuple(run["order"]): run for run in answer.output()["runs"]}
    ours = np.array(
        [[*(runs[order]["scores"][group] for group in order), runs[order]["total_cost"]] for order in figures]
    )
    return 100 * float((np.abs(ours - np.array(list(figures.values()))) / ours[:, -1:]).max())


def peer_runs(raw):
    """Each order's scores and cost. Quantities are scaled by the textbook lots, and orders share common prefixes."""
    plain = Plain(raw)
    count, lots = len(plain.items), np.sqrt(plain.setup / plain.carrying)
    half_costs = plain.carrying * lots
    share = cp.Variable(count)
    loads = (plain.usage * lots[:, None] / plain.limits).T @ share
    unit = half_costs.mean()

    def costs(at):
        return cp.multiply(half_costs[at] / unit, share[at] + cp.inv_pos(share[at]))

    def score(group):
        weights = plain.weights("over", group)
        at = np.flatnonzero(weights[:count])
        of_items = weights[at] @ cp.pos(costs(at) - plain.targets[at] / unit) if at.size else 0
        return of_items + (weights[count:] * plain.limits / unit) @ cp.pos(loads - 1)

    def least(objective, kept):
        problem = cp.Problem(cp.Minimize(objective), [share >= plain.lower / lots, loads[plain.hard] <= 1, *kept])
        with warnings.catch_warnings(action="ignore"):
            return problem.solve(solver=cp.CLARABEL)

    scores, optima, figures = {group: score(group) for group in raw["groups"]}, {}, {}
    for order in permutations(scores):
        kept = []
        for depth, group in enumerate(order, 1):
            if order[:depth] not in optima:
                optima[order[:depth]] = least(scores[group], kept)
            kept.append(scores[group] <= optima[order[:depth]] + SLACK * 2 * count)
        least(cp.sum(costs(np.arange(count))), kept)
        figures[order] = plain.figures(share.value * lots, order)
    return figures
