"""The two-warehouse search against SciPy's differential evolution, run for each number of transfers."""

import numpy as np
from scipy.optimize import differential_evolution

from lotwise.solvers.answer import solve
from lotwise.solvers.two_warehouse import MODEL
from tests.benchmarks.measuring import Measurement, peak_megabytes, speed_up, timed
from tests.solvers.two_warehouse.reference import BASE, Reference

COUNTS = range(51)
LONGEST_DELAY = 2


def evolve(reference, score):
    """The least score, and its number of transfers. The distance has its closed form, as in Lotwise."""

    def least(transfers):
        return differential_evolution(
            lambda plans: score(*reference.worst_and_centre(transfers, *plans)),
            [(1e-3 * reference.full, reference.full), (0, LONGEST_DELAY)],
            tol=1e-6,
            atol=1e-6,
            seed=transfers,
            polish=False,
            vectorized=True,
            updating="deferred",
        ).fun

    scores = [least(transfers) for transfers in COUNTS]
    return min(scores), int(np.argmin(scores))


def peer():
    reference = Reference(BASE, lead_points=41)
    ideal = [-evolve(reference, score)[0] for score in (lambda worst, _centre: -worst, lambda _worst, centre: -centre)]
    return ideal, *evolve(reference, lambda worst, centre: reference.criterion(worst, centre, ideal))


def measure():
    ours, answer = timed(lambda: solve(MODEL, BASE))
    theirs, (ideal, criterion, transfers) = timed(peer, repeats=1)
    result = answer.output()
    np.testing.assert_allclose(ideal, list(result["ideal"].values()), rtol=1e-5)
    np.testing.assert_allclose([criterion, transfers], [result["criterion"], result["transfers"]], atol=1e-5)
    fewer, more = (timed(lambda most=most: solve(MODEL, {**BASE, "max_transfers": most}))[0] for most in (50, 500))
    memory = peak_megabytes(lambda: solve(MODEL, {**BASE, "max_transfers": 500}))
    return [
        speed_up("Two warehouses, 0 to 50 transfers", ours, theirs, at_least=30),
        Measurement("Two warehouses, ten times the transfers", more / fewer, "x as long", at_most=15),
        Measurement("Two warehouses, peak memory for 500 transfers", memory, "MB", at_most=1000),
    ]
