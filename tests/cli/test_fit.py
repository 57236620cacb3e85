import json

import pytest

from lotwise.cli import main
from tests.importing.tables import written

SEASONAL = "Month,Sales\n" + "".join(
    f"{2024 + at // 12}-{at % 12 + 1},{100 + 80 * (at % 12 > 8)}\n" for at in range(24)
)
PRICES = "Date,Cost per Mb,Cost per chip\n01/02/2026,9,100\n01/03/2026,8,90\n01/04/2026,7,81\n"


@pytest.fixture
def run(capsys, tmp_path):
    def run(table, model, *flags):
        status = main(["fit", str(written(tmp_path, table)), "--model", model, *flags])
        out, err = capsys.readouterr()
        return status, json.loads(out) if out else None, err

    return run


def test_a_line_for_the_months_that_follow(run):
    status, fitted, err = run(
        "Bulan;Penjualan\nJan 2026;105\nFeb 2026;115\nMaret 2026;125\n", "demand_trend", "--horizon", "6"
    )
    assert fitted["inputs"] == {"time_unit": "month", "horizon": 6, "demand_start": 130, "demand_end": 190}
    assert (status, fitted["r_squared"], fitted["start_date"], err) == (0, 1, "2026-04-01", "")


def test_a_season_is_pointed_out_and_fitted(run):
    status, line, err = run(SEASONAL, "demand_trend")
    assert (status, line["r_squared"] < 0.5, "--seasonal" in err) == (0, True, True)
    curve = run(SEASONAL, "demand_trend", "--seasonal")[1]
    assert [rate for _time, rate in curve["inputs"]["demand_points"][::2]] == pytest.approx([100] * 9 + [180] * 3)


def test_each_doubt_names_its_flag_until_all_are_settled(run):
    status, _fitted, err = run(PRICES, "falling_price")
    assert (status, "“Cost per Mb”, “Cost per chip”. (--column NAME)" in err) == (2, True)
    status, _fitted, err = run(PRICES, "falling_price", "--column", "cost per chip")
    assert (status, "“01/02/2026” can be 1 Feb 2026 or 2 Jan 2026. (--date-order" in err) == (2, True)
    fitted = run(PRICES, "falling_price", "--column", "cost per chip", "--date-order", "dmy")[1]
    assert fitted["inputs"] == {"time_unit": "month", "horizon": 12, "initial_price": 81, "price_drop": 0.1}


@pytest.mark.parametrize(
    ("table", "flags", "words"),
    [
        (SEASONAL.replace("2024-3,100", "2024-3,n/a"), (), "Row 4, column “Sales”"),
        (SEASONAL.replace("2024-3,100", "2024-3,1e300"), (), "Row 4, column “Sales”"),
        (SEASONAL, ("--horizon", "0"), "horizon"),
        (SEASONAL, ("--recent", "2"), "at least 3"),
        (SEASONAL, ("--recent", "0"), "--recent"),
        ("SKU,Sales\nA,1\nB,2\nC,3\n", (), "--date-column"),
    ],
)
def test_a_refusal_is_one_line(run, table, flags, words):
    status, fitted, err = run(table, "demand_trend", *flags)
    assert (status, fitted, err.count("\n"), words in err) == (2, None, 1, True)
