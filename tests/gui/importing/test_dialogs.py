"""Importing and fitting, from the real window."""

import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from lotwise.gui.importing import reading_dialog
from lotwise.gui.widgets.labels import Tone
from tests.gui.driving import choose, click, type_over
from tests.importing import saving
from tests.importing.tables import ITEMS, written

LIST = "Stock list\nSKU;Permintaan;Harga;Volume;Wait\n00123;1.250;10;5;14\n<b>Tea</b>;800;25;2;7\n"
SALES = "Month,Sales\n" + "".join(f"{2024 + at // 12}-{at % 12 + 1},{100 + 80 * (at % 12 > 8)}\n" for at in range(24))


def ready(user, dialog):
    user.wait(lambda: not dialog.busy)
    return dialog.go_button.isEnabled()


def pick(user, dialog, choice, text):
    choose(choice, choice.findText(text, Qt.MatchFlag.MatchStartsWith))
    return ready(user, dialog)


def said(dialog, tone):
    return dialog.remarks.texts[tone].text()


def go_on(user):
    def answer(dialog):
        assert ready(user, dialog)
        click(dialog.go_button)

    return answer


def test_an_item_list_is_completed_in_the_preview_and_undone_in_one_step(user, tmp_path):
    def complete(dialog):
        assert not ready(user, dialog)
        assert (dialog.width() <= 1280, dialog.height() <= 690, dialog.file_bar.rows.currentData()) == (True, True, 2)
        assert (dialog.status.text(), said(dialog, Tone.ERROR)) == (
            "2 items, as a new scenario. Still needed: Order cost.",
            "",
        )
        assert dialog.form.understood.text() == "Item (“SKU”), Demand per year (“Permintaan”), Unit price (“Harga”)"
        rows = dialog.form.rows
        type_over(rows["order_cost"].value, "50")
        type_over(rows["holding_rate"].value, "20%")
        assert not ready(user, dialog)
        assert pick(user, dialog, *dialog.remarks.choices.values(), "1250")
        click(dialog.form.more.button)
        pick(user, dialog, rows["lead_time"].column, "Wait")
        pick(user, dialog, rows["lead_time"].unit, "days")
        assert said(dialog, Tone.QUIET) == "Not used: “Volume”."
        click(dialog.form.limits.button)
        type_over(limit := dialog.form.resources["Volume"][2], "400")
        assert ready(user, dialog)
        QTest.keyClick(limit, Qt.Key.Key_Return)

    tab, before = user.go_to("multi_item"), user.project
    with user.answering(complete):
        user.window.open_file(written(tmp_path, LIST, "Stock.csv"))
    assert (tab.draft.scenario.name, tab.draft.inputs["resources"]) == ("Stock", [{"name": "Volume", "limit": 400}])
    assert tab.draft.inputs["items"][0] == {
        "name": "00123",
        "demand": 1250,
        "unit_price": 10,
        "lead_time": {"value": 14, "unit": "day"},
        "usage": {"Volume": 5},
    }
    assert tab.draft.inputs["defaults"] == {"order_cost": 50, "holding_rate": 0.2}
    history = user.window.document.history
    assert (history.count(), history.undoText()) == (1, "import Stock.csv")
    history.undo()
    assert user.project == before


def test_the_few_questions_of_a_stock_list_and_its_bad_rows(user, tmp_path):
    def answer(dialog):
        assert not ready(user, dialog)
        form = dialog.form
        assert [key for key, row in form.rows.items() if row.column.isVisible()] == ["order_cost", "holding_rate"]
        type_over(form.rows["order_cost"].value, "40")
        assert ready(user, dialog)
        assert (form.order_cost_per.currentText(), form.rows["lead_time"].unit.currentText()) == (
            "Per supplier order",
            "days",
        )
        assert pick(user, dialog, *form.doubts, "Order sizes")
        assert pick(user, dialog, *dialog.remarks.choices.values(), "weeks")
        click(form.limits.button)
        type_over(form.resources["Budget"][2], "9000")
        assert (ready(user, dialog), dialog.skip_box.text()) == (True, "Leave out 1 row with bad cells")
        QTest.keyClick(dialog.skip_box, Qt.Key.Key_Space)
        assert (ready(user, dialog), dialog.go_button.text(), dialog.bad_view.table.row_count) == (True, "Import", 1)
        click(dialog.go_button)

    table = "SKU,Vendor,Stock,Min,Demand,Cost,Lead time\nA,Orrin,9,20,500,4,2\nB,Orrin,9,20,x,4,2\nC,,9,5,90,4,1\n"
    tab = user.go_to("multi_item")
    with user.answering(answer):
        tab.import_table(written(tmp_path, table))
    inputs = tab.draft.inputs
    assert [(item["name"], item["min_quantity"], item.get("order_cost")) for item in inputs["items"]] == [
        ("A", 20, None),
        ("C", 5, 40),
    ]
    assert inputs["items"][0]["lead_time"] == {"value": 2, "unit": "week"}
    assert inputs["suppliers"] == [{"name": "Orrin", "order_cost": 40}]
    assert inputs["resources"] == [{"name": "Budget", "limit": 9000, "counts": "value"}]
    user.settle()
    assert tab.live.problems == ()


def test_an_order_cost_can_be_for_each_line(user, tmp_path):
    def answer(dialog):
        assert ready(user, dialog)
        assert pick(user, dialog, dialog.form.order_cost_per, "Per line")
        click(dialog.go_button)

    tab = user.go_to("multi_item")
    with user.answering(answer):
        tab.import_table(written(tmp_path, "SKU,Vendor,Demand,Order cost,Holding cost\nA,Orrin,9,5,1\nB,Orrin,7,5,1\n"))
    assert [item["order_cost"] for item in tab.draft.inputs["items"]] == [5, 5]
    assert tab.draft.inputs["suppliers"] == [{"name": "Orrin"}]


def test_sheet_and_header_row_can_be_changed_and_cancel_changes_nothing(user, tmp_path):
    def wander(dialog):
        assert ready(user, dialog)
        assert not pick(user, dialog, dialog.file_bar.sheets, "Sheet")
        assert "no rows under the header" in said(dialog, Tone.ERROR)
        assert pick(user, dialog, dialog.file_bar.sheets, "Data")
        assert not pick(user, dialog, dialog.file_bar.rows, "2:")
        assert pick(user, dialog, dialog.file_bar.rows, "1:")
        assert dialog.result_view.table.row_count == len(ITEMS) - 1
        QTest.keyClick(dialog, Qt.Key.Key_Escape)

    user.will_pick(saving.xlsx(cover=True)(ITEMS, tmp_path))
    with user.answering(wander):
        user.go_to("multi_item").import_table()
    assert not user.window.document.modified


def test_a_batch_shows_its_bad_cells_and_keeps_their_rows(user, tmp_path):
    def accept(dialog):
        assert ready(user, dialog)
        assert (dialog.pages.currentWidget(), dialog.go_button.text()) == (dialog.bad_view, "Import anyway")
        assert [column.values[0] for column in dialog.bad_view.table.columns] == [
            3,
            "Demand",
            "“lots” is not a number.",
        ]
        click(dialog.go_button)

    table = "Product,Demand,Production,Setup cost,Freight,Holding cost\nA,100,500,20,3,2\nB,lots,500,20,3,2\n"
    with user.answering(accept):
        user.go_to("pallet_production").import_table(written(tmp_path, table))
    assert [each.inputs["demand"] for each in user.project.of_model("pallet_production")] == [100, "lots"]


@pytest.mark.parametrize(("model", "previews"), [("pallet_production", 1), ("multi_item", 0)])
def test_a_file_that_cannot_be_read_says_why(user, tmp_path, model, previews):
    user.go_to(model)
    with user.answering(*[lambda _dialog: None] * previews, "OK") as texts:
        user.tab.import_table(written(tmp_path, "PK\x03\x04", "broken.xlsx"))
    assert "It is damaged" in texts[0]


def test_cancel_stops_a_long_reading(user, tmp_path, monkeypatch):
    started, stopped = threading.Event(), threading.Event()

    def endless(_path, _encoding, progress):
        started.set()
        try:
            while not stopped.wait(0.005):
                progress(0.5)
        finally:
            stopped.set()

    def cancel(dialog):
        user.wait(started.is_set)
        click(dialog.cancel_button)

    monkeypatch.setattr(reading_dialog.ReadingDialog, "reader", staticmethod(endless))
    tab = user.go_to("pallet_production")
    with user.answering(cancel):
        tab.import_table(tmp_path / "long.csv")
    assert stopped.wait(5)


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_a_saved_template_imports_to_the_same_answer(user, tmp_path, suffix):
    tab = user.go_to("two_warehouse")
    headline = user.settle()
    user.will_pick(tmp_path / f"template{suffix}")
    tab.save_template()
    with user.answering(go_on(user)):
        tab.import_table()
    assert (user.window.document.modified, user.settle()) == (True, headline)


def test_a_season_is_offered_and_applied_as_one_step(user, tmp_path):
    def take_curve(dialog):
        assert (ready(user, dialog), dialog.shape.currentText()) == (True, "A seasonal curve")
        assert pick(user, dialog, dialog.shape, "A straight")
        assert "seasonal curve" in said(dialog, Tone.WARNING)
        assert len(dialog.plot.plot.series[0].x) == 24
        assert pick(user, dialog, dialog.shape, "A seasonal")
        assert (said(dialog, Tone.WARNING), dialog.quality.text()[:10]) == ("", "R² is 1.00")
        assert not pick(user, dialog, dialog.stretch, "The last 12")
        pick(user, dialog, dialog.stretch, "The whole")
        type_over(dialog.horizon, "6")
        go_on(user)(dialog)

    tab = user.go_to("demand_trend")
    user.will_pick(written(tmp_path, SALES))
    with user.answering(take_curve):
        tab.fit_history()
    user.settle()
    assert (len(tab.draft.inputs["forecast"]), tab.live.problems) == (6, ())
    assert user.window.document.history.count() == 1


def test_a_price_fit_asks_for_its_column_and_its_dates(user, tmp_path):
    def answer(dialog):
        assert not ready(user, dialog)
        assert not pick(user, dialog, dialog.values, "Cost per chip")
        assert pick(user, dialog, *dialog.remarks.choices.values(), "1 Feb 2026")
        assert dialog.headline.text().startswith("The price was 81.00 on 1 Apr 2026")
        click(dialog.go_button)

    tab = user.go_to("falling_price")
    user.will_pick(written(tmp_path, "Date,Cost per Mb,Cost per chip\n1/2/26,9,100\n1/3/26,8,90\n1/4/26,7,81\n"))
    with user.answering(answer):
        tab.fit_history()
    assert tab.draft.inputs["price_drop"] == {"value": 0.1, "unit": "month"}
