import pytest

from lotwise.core.text import _
from lotwise.editing.targets import targets_of
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.tables.headers import match_headers, read_header


def meaning(header, model="multi_item"):
    return list(match_headers(targets_of(load_model(model)), [header]))


@pytest.mark.parametrize(
    ("header", "key", "unit"),
    [
        ("sku", "name", None),
        ("Annual_Demand_Units", "demand", "year"),
        ("Demand per month", "demand", "month"),
        ("PERMINTAAN (unit/minggu)", "demand", "week"),
        ("avgDailyDemand", "demand", "day"),
        ("Demand (kg)", "demand", None),
        ("Biaya Pesan (Rp)", "order_cost", None),
        ("Holding cost/unit/yr", "holding_cost", "year"),
        ("Holding_Cost_Percent", "holding_rate", None),
        ("Biaya simpan (% per bulan)", "holding_rate", "month"),
        ("Unit_Cost_EUR", "unit_price", None),
        ("Std_Dev_Daily_Demand", "demand_sd", "day"),
        ("Service level %", "service_level", None),
        ("Lead time (working days)", "lead_time", "day"),
        ("over.weight", "over.weight", None),
        ("MOQ", "min_quantity", None),
    ],
)
def test_a_header_names_an_input_and_its_unit(header, key, unit):
    assert (meaning(header), read_header(header).unit) == ([key], unit)


@pytest.mark.parametrize(
    "header",
    [
        "Weight",
        "Annual ordering cost",
        "Order cost (per year)",
        "Demand (000)",
        "Demand per quarter",
        "Total cost",
        "Actual",
        "Pesanan",
    ],
)
def test_a_header_that_would_mislead_is_left_over(header):
    assert meaning(header) == []


@pytest.mark.parametrize("model", MODEL_KEYS)
def test_every_input_answers_to_its_key_and_its_label(model):
    targets = targets_of(load_model(model))
    for headers in ([each.key for each in targets], [_(each.title).upper() for each in targets]):
        assert match_headers(targets, headers) == {each.key: at for at, each in enumerate(targets)}


def test_one_lead_time_fills_all_four():
    assert sorted(meaning("Lead time (days)", "two_warehouse")) == [f"lead_time.{at}" for at in range(1, 5)]
    assert meaning("Lead time 3", "two_warehouse") == ["lead_time.3"]
