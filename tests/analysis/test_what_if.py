import numpy as np
import pytest

from lotwise.analysis.sweep import sweep
from lotwise.analysis.tornado import tornado
from lotwise.analysis.what_if import Fate, WhatIf
from lotwise.bundled.examples import examples
from lotwise.core.errors import Cancelled
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import solve
from tests.analysis.studied import GEARS, PALLETS, SHOP, column, gears_cost, lines


def swept(raw, key, start, end, model=PALLETS):
    study = WhatIf(model, raw)
    return sweep(study, next(each for each in study.variables if each.key == key), start, end)


def least_cost(**changes):
    return gears_cost(np.arange(1, 200)[:, None], np.arange(1, 300), **changes).min()


def test_a_sweep_agrees_with_brute_force_for_the_new_plan_and_the_kept_one():
    found = swept(GEARS, ("setup_cost",), 500, 4500)
    table = found.tables[0]
    setups = column(table, "Set-up cost")
    best = np.array([least_cost(setup_cost=each) for each in setups])
    kept = np.array([gears_cost(14, 45, setup_cost=each) for each in setups])
    assert column(table, "Total cost") == pytest.approx(best)
    assert column(table, "Keeping today's plan") == pytest.approx(kept)
    assert column(table, "Loss") == pytest.approx(kept - best)
    assert [setups[row] for row in table.marked] == [2000]
    assert found.headline == (
        f"Set-up cost from 500 to 4,500 per lot raises the cost from {best[0]:,.0f} to {best[-1]:,.0f} a year."
    )
    loss, worst = max(zip(kept - best, setups, strict=True))
    assert f"at most {loss:,.2f} a year against planning again, at {worst:,.0f} per lot" in found.saving
    plots = {plot.key: plot for plot in found.plots}
    assert plots["sweep"].series[0].y == pytest.approx(best)
    assert list(plots["sweep_lot_size"].series[0].y) == column(table, "Lot size")


def test_the_users_own_plan_is_the_one_kept():
    found = swept({**GEARS, "own_plan": {"pallets": 2, "pallet_size": 50}}, ("demand",), 800, 1200)
    demands = column(found.tables[0], "Demand")
    kept = [gears_cost(2, 50, demand=each) for each in demands]
    assert column(found.tables[0], "Keeping your own plan") == pytest.approx(kept)


def test_an_impossible_own_plan_gives_way_to_the_optimum():
    found = swept({**GEARS, "own_plan": {"pallets": 0}}, ("demand",), 800, 1200)
    assert "cannot be carried out" in found.notes[0]
    assert column(found.tables[0], "Keeping today's plan")[10] == pytest.approx(gears_cost(14, 45))


def test_invalid_points_are_shown_as_such():
    found = swept(GEARS, ("demand",), 500, 2500)
    table, cost = found.tables[0], found.plots[0]
    invalid = [demand >= 2000 for demand in column(table, "Demand")]
    assert [cell == "No answer" for cell in column(table, "Loss")] == invalid
    assert ["must be faster than demand" in reason for reason in column(table, "Reason")] == invalid
    assert np.isnan(cost.series[0].y).tolist() == invalid
    assert [(band.name, band.start, band.end) for band in cost.bands] == [("No answer", 1950, 2500)]
    assert found.warnings[0].startswith("At 2,000 to 2,500 there is no answer. At 2,000: Production rate:")
    assert found.headline.startswith("Demand from 500 to 1,900 units per year raises")


def test_a_range_with_no_valid_point_says_so():
    found = swept(GEARS, ("demand",), 3000, 4000)
    assert (found.headline, found.plots) == ("Demand from 3,000 to 4,000 units per year gives no answer.", ())


def test_a_plan_that_breaks_a_limit_claims_no_gain():
    found = swept({**GEARS, "max_pallet_size": 50}, ("max_pallet_size",), 40, 50)
    assert column(found.tables[0], "Loss") == ["Breaks a limit"] * 5 + [0] * 6
    assert found.warnings[0].startswith("At 40 to 44, keeping today's plan breaks a limit. At 44: A pallet of 45")


def test_a_full_store_cannot_shrink_under_todays_plan():
    found = swept(SHOP, ("resources", "Space", "limit"), 200, 400, load_model("multi_item"))
    losses = column(found.tables[0], "Loss")
    assert losses[:11] == ["Breaks a limit"] * 10 + [0]
    assert min(losses[11:]) > 0
    assert "lowers the cost" in found.headline


def test_orders_past_a_shorter_horizon_are_dropped_from_the_kept_plan():
    raw = {"demand": 1000, "order_cost": 20, "holding_rate": 0.2, "initial_price": 9, "price_drop": 0.3, "horizon": 1}
    found = swept(raw, ("horizon",), 0.5, 1, load_model("falling_price"))
    assert column(found.tables[0], "Loss")[0] >= 0
    assert any("adjusted" in note for note in found.notes)


def test_an_input_without_effect_says_so():
    found = swept(GEARS, ("lead_time",), 0, 0.1)
    assert "makes no difference to the cost" in found.headline
    assert found.notes == ("It does change: Reorder point (units).",)


def test_a_narrow_range_keeps_its_rows_apart():
    assert len(lines(swept(GEARS, ("demand",), 1000, 1001).tables[0])) == 21


def test_the_tornado_agrees_with_brute_force():
    found, today = tornado(WhatIf(PALLETS, GEARS)), least_cost()
    labels = {PALLETS.inputs_field.part(key).label: key for key in GEARS}
    table = found.tables[0]
    keys = [labels[label] for label in column(table, "Input")]
    assert sorted(keys) == sorted(GEARS)
    changes = []
    for side, factor in (("20% lower", 0.8), ("20% higher", 1.2)):
        best = np.array([least_cost(**{key: GEARS[key] * factor}) for key in keys])
        kept = np.array([gears_cost(14, 45, **{key: GEARS[key] * factor}) for key in keys])
        assert column(table, f"Change in the cost, {side}") == pytest.approx(best - today)
        assert column(table, f"Loss by keeping the plan, {side}") == pytest.approx(kept - best, abs=1e-6)
        changes.append(abs(best - today))
    sizes = np.max(changes, axis=0).tolist()
    assert sizes == sorted(sizes, reverse=True)
    assert found.headline == f"Demand matters most: a change of 20% moves the cost by up to {sizes[0]:,.0f} a year."
    assert found.plots[0].x.labels == tuple(column(table, "Input"))
    assert found.notes == ("Not varied, since they are zero: Lead time.",)


def test_the_tornado_names_an_invalid_side():
    found = tornado(WhatIf(PALLETS, {**GEARS, "production_rate": 1100}))
    assert found.warnings == ("There is no answer with: Demand 20% higher; Production rate 20% lower.",)
    row = lines(found.tables[0])["Demand"]
    assert row[1] == "No answer"
    assert row[-1].startswith("At 1,200: Production rate: Production must be faster")


def test_progress_rises_and_cancels():
    shares = []

    def watch(share):
        shares.append(share)
        if share > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        tornado(WhatIf(PALLETS, GEARS), watch)
    assert shares == sorted(shares)
    assert shares[-1] < 0.6


@pytest.mark.parametrize("key", MODEL_KEYS)
def test_at_todays_value_keeping_the_plan_loses_nothing(key):
    model = load_model(key)
    for scenario in examples(key):
        raw = {name: value for name, value in scenario.inputs.items() if name != "own_plan"}
        study = WhatIf(model, raw)
        (point,) = study.points([(study.variables[0], study.variables[0].today)])
        assert (point.fate, point.loss) == (Fate.HOLDS, 0)
        assert point.outcome.value == pytest.approx(solve(model, raw).compared_figures()[0].value)


@pytest.mark.parametrize("key", MODEL_KEYS)
def test_every_model_is_ranked_and_swept(key):
    study = WhatIf(load_model(key), SHOP if key == "multi_item" else examples(key)[0].inputs, "Rp")
    ranking = tornado(study)
    at, label = next(each for each in enumerate(ranking.plots[0].x.labels) if each[1] != "Horizon")
    top = next(each for each in study.variables if each.label == label)
    assert ranking.headline.startswith(f"{'Apart from the time planned, ' * at}{label} matters most")
    assert "Horizon" not in ranking.saving
    found = sweep(study, top, top.moved(-0.2), top.moved(0.2))
    ends = found.plots[0].series[0].y[[0, -1]] - study.value
    assert ends == pytest.approx([series.y[at] for series in ranking.plots[0].series], nan_ok=True)
    assert len(found.plots) > 3
