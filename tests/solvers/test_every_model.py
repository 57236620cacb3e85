"""What holds for any model. A new one gets these tests by being registered."""

import json
import random

import numpy as np
import pytest

from lotwise.bundled.examples import examples
from lotwise.core.description import Style
from lotwise.core.errors import Cancelled, InputError
from lotwise.core.fields import Either, Kind
from lotwise.core.places import value_at, with_value
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import solve

EXAMPLES = [pytest.param(each, id=f"{key}-{at}") for key in MODEL_KEYS for at, each in enumerate(examples(key))]
every_example = pytest.mark.parametrize("example", EXAMPLES)
every_model = pytest.mark.parametrize("model", [load_model(key) for key in MODEL_KEYS], ids=MODEL_KEYS)


def places(raw, place=()):
    """Every place in some inputs; of a list, its first row only."""
    steps = list(raw) if isinstance(raw, dict) else range(min(len(raw), 1)) if isinstance(raw, list) else ()
    for step in steps:
        yield (*place, step)
        yield from places(raw[step], (*place, step))


@every_example
def test_an_example_describes_itself(example):
    answer = solve(load_model(example.model), example.inputs)
    json.dumps(answer.output(), allow_nan=False)
    description = answer.describe("Rp")
    assert "Rp" in description.headline + description.saving
    assert description.plots
    for plot in description.plots:
        assert plot.x.title
        assert plot.y.title
        assert all(len(series.x) == len(series.y) for series in plot.series)
        assert any(np.isfinite(np.asarray(series.y, dtype=float)).any() for series in plot.series)
    assert description.tables
    for table in description.tables:
        assert {len(column.values) for column in table.columns} == {table.row_count}


@every_example
def test_the_optimum_as_own_plan_costs_the_optimum(example, monkeypatch):
    model = load_model(example.model)
    best = solve(model, example.inputs)
    monkeypatch.setattr(type(model), "solve", lambda *_given: pytest.fail("solved again"))
    answer = solve(model, {**example.inputs, "own_plan": json.loads(json.dumps(best.best_plan()))}, last=best)
    assert answer.own.violations == ()
    assert answer.own.value == pytest.approx(best.value, rel=1e-9)
    assert any(series.style is Style.OWN for plot in answer.describe().plots for series in plot.series)


@every_model
def test_no_random_own_plan_is_better(model):
    rng, raw = random.Random(3), examples(model.key)[0].inputs
    best, valid = solve(model, raw), 0

    def moved(value, spread):
        if isinstance(value, list):
            return [moved(each, spread / len(value)) for each in value]
        step = rng.choice([0, rng.uniform(-spread, spread)])
        return max(round(value * (1 + step)), 1) if isinstance(value, int) else value * (1 + step)

    for _plan in range(300):
        plan = {key: moved(value, 0.5) for key, value in best.best_plan().items()}
        if raw.get("shortage_cost") is None:
            plan.pop("stockout_times", None)
        if "quantities" in plan:
            packs = [item.get("pack_size", 1) for item in raw["items"]]
            plan["quantities"] = [round(lot / pack) * pack for lot, pack in zip(plan["quantities"], packs, strict=True)]
        own = solve(model, {**raw, "own_plan": plan}, last=best).own
        if own.value is not None and not own.violations:
            valid += 1
            # Where the measure is a profit, the optimum's centre may fall short of the ideal centre.
            limit = best.output()["ideal"]["centre"] if model.measure == "profit" else best.value
            assert best.shortfall(own.value) >= best.shortfall(limit) - 1e-9 * best.value
    assert valid >= 20


@every_model
def test_an_impossible_own_plan_is_explained_and_leaves_the_optimum(model):
    raw = examples(model.key)[0].inputs
    result = solve(model, {**raw, "own_plan": {model.plan_fields[0].key: "many"}}).output()
    assert result["own_plan"][model.measure] is None
    assert "many" in " ".join(result["own_plan"]["violations"])


@every_model
def test_every_input_has_help(model):
    for field in (*model.inputs_field.parts, *model.plan_fields):
        assert field.help or field.view_only, field.key
        assert all(part.help for part in field.parts if field.kind is Kind.TABLE), field.key


@every_model
def test_switching_form_keeps_the_cost(model):
    raw = examples(model.key)[0].inputs
    answer = solve(model, raw)
    restated = model.equivalents(answer.inputs)
    for either in (entry for section in model.sections for entry in section.entries if isinstance(entry, Either)):
        if any(form.replaces for form in either.forms):
            continue  # a line and a forecast can only share their total
        own_keys = {field.key for field in either.chosen(raw).fields}
        for form in either.forms:
            values = {field.key: restated.get(field.key) for field in form.fields}
            if all(values[field.key] is not None for field in form.fields if field.required):
                switched = {key: value for key, value in raw.items() if key not in own_keys} | values
                switched |= {key: raw[key] for key, value in values.items() if value is None and key in raw}
                assert solve(model, switched).value == pytest.approx(answer.value, rel=1e-6), form.label


@every_model
def test_a_solve_can_be_cancelled(model):
    def cancel(_share):
        raise Cancelled

    with pytest.raises(Cancelled):
        solve(model, examples(model.key)[0].inputs, cancel)


@every_model
def test_a_wrongly_typed_value_is_refused_at_its_place(model):
    raw = dict(examples(model.key)[0].inputs)
    for place in places(raw):
        for wrong in (float("nan"), float("inf"), [[True]], {"x": 1}, 10**400):
            if place[0] == "order_book" and (place[1:] or wrong == [[True]]):  # one bad line never stops the others
                assert any(
                    "order book is left out" in text for text in solve(model, with_value(raw, place, wrong)).warnings()
                )
                continue
            with pytest.raises(InputError) as caught:
                solve(model, with_value(raw, place, wrong))
            assert any(problem.place[:1] == place[:1] for problem in caught.value.problems), (place, wrong)


@every_model
def test_extreme_values_give_a_finite_answer_or_a_reason(model):
    rng, raw = random.Random(1), dict(examples(model.key)[0].inputs)
    numbers = [place for place in places(raw) if type(value_at(raw, place)) in (int, float)]
    solved = 0
    for _round in range(40):
        changed = with_value(raw, rng.choice(numbers), rng.choice([0, 1e-30, 1e-9, 0.5, 3, 1e9, 1e30]))
        try:
            answer = solve(model, changed)
        except InputError:
            continue
        json.dumps(answer.output(), allow_nan=False)
        assert "nan" not in answer.describe().headline.split(), changed
        solved += 1
    assert solved
