"""Every printed figure is reproduced, or is one of the known misprints."""

import numpy as np
import pytest

import lotwise
from lotwise.bundled.examples import examples, is_from_a_paper
from lotwise.papers import in_papers_terms
from lotwise.solvers import MODEL_KEYS


def tables(model, at=0):
    example = [each for each in examples(model) if is_from_a_paper(each)][at]
    told = in_papers_terms(lotwise.solve(example))
    return told, [{column.title: column.values for column in table.columns} for table in told.tables]


@pytest.mark.parametrize("model", MODEL_KEYS)
def test_every_model_has_an_example_with_whole_tables(model):
    assert all(len({len(column.values) for column in table.columns}) == 1 for table in tables(model)[0].tables)


@pytest.mark.parametrize(("model", "misprinted"), [(1, []), (2, range(21, 30)), (3, []), (4, range(11, 31))])
def test_rising_demand_gives_the_printed_costs_and_schedules(model, misprinted):
    _told, (costs, *schedules) = tables("demand_trend")
    apart = np.abs(costs[f"Model {model}"] - costs[f"Model {model}, printed"]) > 1.5e-4
    assert costs["m"][apart].tolist() == list(misprinted)
    for symbol in ("tᵢ/H", "sᵢ/H"):
        assert schedules[model - 1][symbol] == pytest.approx(schedules[model - 1][f"{symbol}, printed"], abs=1.5e-4)


@pytest.mark.parametrize(("example", "right_n", "right_q"), [(0, [2], [0, 1, 2]), (1, [2, 3], [0, 1, 3])])
def test_a_falling_price_gives_the_printed_n_and_q(example, right_n, right_q):
    told, (rules,) = tables("falling_price", example)
    assert np.round(rules["n"][:2]).tolist() == rules["n, printed"][:2]
    assert np.flatnonzero(np.abs(rules["n"] - rules["n, printed"]) < 0.005).tolist() == [0, *right_n]
    assert np.flatnonzero(np.abs(rules["Q"] - rules["Q, printed"]) < 1).tolist() == right_q
    slope = told.plots[0].series[0]
    assert np.interp(0, slope.y, slope.x) == pytest.approx(rules["n"][0], abs=0.5)


def test_many_items_gives_the_ideal_and_the_distances_of_the_printed_runs():
    _told, (solutions, distances) = tables("multi_item")
    assert solutions["Ideal solution, printed"].tolist() == [
        75.19,
        33.08,
        12.2,
        20.66,
        54,
        43.81,
        34.11,
        34.13,
        22.01,
        13.07,
        22.17,
        9.71,
    ]
    assert distances["D₁ of the printed q"] == pytest.approx([5.5, 10.85, 37.64, 35.74, 3.78, 10.71])
    assert distances["Total cost"] == pytest.approx([824_322.2] * 6, abs=0.1)
