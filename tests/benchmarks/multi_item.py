"""Many items: all six runs beside CVXPY, suppliers' terms beside HiGHS, and no terms beside the first release."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import warnings
from itertools import permutations
from pathlib import Path

import cvxpy as cp
import numpy as np

from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL
from tests.benchmarks import catalogue
from tests.benchmarks.measuring import Measurement, peak_megabytes, speed_up, timed
from tests.solvers.multi_item.problems import Plain
from tests.solvers.multi_item.whole_problem import WholeProblem

ROOT = Path(__file__).parents[2]
RELEASE = "1bf558a"
# The gap at which Lotwise stops with 200 items, and so the one that HiGHS is asked for.
GAP = 3e-4
# Prints the least processor time for six runs of 10,000 items, in fractions and then in mixed packs.
TIMING = """
import runpy, sys, time, timeit
from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL
catalogue = runpy.run_path(sys.argv[1])
loose = catalogue["inputs"](10_000)
for raw, repeats in ((loose, 10), (catalogue["in_packs"](loose, [1, 6, 12, 24]), 2)):
    print(min(timeit.repeat(lambda: solve(MODEL, raw).value, timer=time.process_time, number=1, repeat=repeats)))
"""


def measure() -> list[Measurement]:
    return [*with_goals(), *with_terms(), *against_release()]


def with_goals():
    raw, large = catalogue.inputs(10_000), catalogue.inputs(100_000)
    ours, answer = timed(lambda: solve(MODEL, raw))
    peer, figures = timed(lambda: peer_runs(raw), repeats=1)
    in_units = catalogue.in_packs(raw, [1])
    packed, whole = timed(lambda: solve(MODEL, in_units), repeats=2)
    mixed = solve(MODEL, catalogue.in_packs(catalogue.inputs(2000), [1, 6, 12, 24, 50]))
    return [
        speed_up("Many items: 10,000 items, 6 runs, against CVXPY", ours, peer, at_least=20),
        Measurement("Many items: largest difference from CVXPY", difference(answer, figures), "%", at_most=0.1),
        growth("Many items: 100,000 items against 10,000", raw, large, rounds=7),
        Measurement("Many items: memory for 100,000", peak_megabytes(lambda: solve(MODEL, large)), "MB", at_most=1000),
        Measurement("Many items: whole units against fractions", packed / ours, "x", f"{packed:.2f} s"),
        Measurement(
            "Many items: cost of whole units",
            1e6 * whole.result.least_cost.above_fractional,
            "per million",
            at_most=1000,
        ),
        Measurement(
            "Many items: stated gap, 2,000 items in mixed packs", stated_gap(mixed), "per million", at_most=200
        ),
    ]


def with_terms():
    raw, large = catalogue.with_terms(10_000, 200), catalogue.with_terms(100_000, 2000)
    seconds, answer = timed(lambda: solve(MODEL, raw))
    shops = [catalogue.with_terms(200, 4, seed) for seed in range(8)]
    ours, plans = timed(lambda: [solve(MODEL, shop).result.least_cost.plan for shop in shops])
    peer, costs = timed(lambda: [WholeProblem(shop).least(GAP) for shop in shops], repeats=2)
    above = max(plan.cost_with_safety_stock / cost - 1 for plan, cost in zip(plans, costs, strict=True))
    return [
        Measurement("Suppliers' terms: 10,000 items from 200 suppliers", seconds, "s", at_most=2),
        Measurement("Suppliers' terms: stated gap for those", stated_gap(answer), "per million", at_most=200),
        growth("Suppliers' terms: 100,000 items against 10,000", raw, large, rounds=2),
        Measurement(
            "Suppliers' terms: memory for 100,000", peak_megabytes(lambda: solve(MODEL, large)), "MB", at_most=1000
        ),
        speed_up("Suppliers' terms: eight shops of 200 items, against HiGHS", ours, peer, at_least=10),
        Measurement("Suppliers' terms: most that one costs above HiGHS", 1e6 * above, "per million", at_most=500),
    ]


def against_release():
    """Each version in processes of its own, taken in turns. Without the release's commit there is nothing to time."""
    archive = subprocess.run(["git", "archive", RELEASE, "lotwise"], cwd=ROOT, capture_output=True, check=False)
    if archive.returncode:
        return []
    with tempfile.TemporaryDirectory() as released, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(released, filter="data")
        before, now = np.min([[seconds_in(folder) for folder in (released, ROOT)] for _round in range(4)], axis=0)
    # A tenth is the noise between two timings of the same code.
    return [
        Measurement(
            f"Many items: no terms, {kind}, against release {RELEASE}", ours / old, "x", f"{ours:.2f} s", at_most=1.1
        )
        for kind, ours, old in zip(("fractions", "packs"), now, before, strict=True)
    ]


def seconds_in(folder):
    command, variables = [sys.executable, "-c", TIMING, catalogue.__file__], {**os.environ, "PYTHONPATH": str(folder)}
    return list(map(float, subprocess.check_output(command, cwd=folder, env=variables).split()))


def growth(name, small, large, rounds):
    """From ten small solves and one large one, taken in turns so that a busy machine slows both alike."""
    works = (lambda: [solve(MODEL, small).value for _repeat in range(10)], lambda: solve(MODEL, large).value)
    ten_small, one_large = np.min([[timed(work, repeats=1)[0] for work in works] for _round in range(rounds)], axis=0)
    return Measurement(name, float(10 * one_large / ten_small), "x", f"{one_large:.2f} s", at_most=15)


def stated_gap(answer):
    cheapest = answer.result.least_cost
    return 1e6 * cheapest.gaps[0] / cheapest.plan.total_cost


def difference(answer, figures):
    """Over every run's scores and cost, in percent of its cost."""
    runs = {tuple(run["order"]): run for run in answer.output()["runs"]}
    ours = np.array(
        [[*(runs[order]["scores"][group] for group in order), runs[order]["total_cost"]] for order in figures]
    )
    return 100 * float((np.abs(ours - np.array(list(figures.values()))) / ours[:, -1:]).max())


def peer_runs(raw):
    """Each order's scores and cost, from CVXPY with Clarabel.

    As in Lotwise, each level hands ranges down and orders share common prefixes. Quantities are shares of the textbook
    lots, and loads shares of the limits.
    """
    plain = Plain(raw)
    count, lots = len(plain.items), np.sqrt(plain.setup / plain.carrying)
    half_costs, usage = plain.carrying * lots, (plain.usage * lots[:, None] / plain.limits).T
    unit = half_costs.mean()

    def least(weights, targets, lower, upper, ceiling):
        free = np.flatnonzero(upper > lower * (1 + 1e-9))
        share, scored = cp.Variable(len(free)), np.flatnonzero(weights[free])
        loads, at = usage @ lower + usage[:, free] @ (share - lower[free]), free[scored]
        score = (weights[count:] * plain.limits / unit) @ cp.pos(loads - 1)
        if at.size:
            costs = cp.multiply(half_costs[at] / unit, share[scored] + cp.inv_pos(share[scored]))
            score += weights[at] @ (cp.pos(costs - targets[at] / unit) if targets.any() else costs)
        limited = np.isfinite(ceiling)
        kept = [share >= lower[free], share <= upper[free], loads[limited] <= ceiling[limited]]
        with warnings.catch_warnings(action="ignore"):
            cp.Problem(cp.Minimize(score), kept).solve(solver=cp.CLARABEL)
        shares = lower.copy()
        shares[free] = np.clip(share.value, lower[free], upper[free])
        return shares

    def narrowed(group, lower, upper, ceiling):
        """No goal of the group may be missed by more than in its best plan."""
        weights = plain.weights("over", group)
        shares = least(weights, plain.targets, lower, upper, ceiling)
        ratio = np.maximum(plain.targets / half_costs, shares + 1 / shares) / 2
        reach, loads = np.where(weights[:count] > 0, ratio + np.sqrt(ratio**2 - 1), np.inf), usage @ shares
        ceiling = np.where(weights[count:] > 0, 1, ceiling)
        return np.maximum(lower, 1 / reach), upper, np.maximum(ceiling, loads * (1 + 1e-8))

    # No goal here asks for more, so no order passes its textbook lot.
    lower = plain.lower / lots
    ranges, figures = {(): (lower, np.maximum(lower, 1), np.where(plain.hard, 1, np.inf))}, {}
    every_cost = np.append(np.ones(count), np.zeros(len(plain.limits)))
    for order in permutations(raw["groups"]):
        for depth, group in enumerate(order, 1):
            if order[:depth] not in ranges:
                ranges[order[:depth]] = narrowed(group, *ranges[order[: depth - 1]])
        figures[order] = plain.figures(least(every_cost, np.zeros(count), *ranges[order]) * lots, order)
    return figures
