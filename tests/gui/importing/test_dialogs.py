"""Importing and fitting, from the real window."""

import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from lotwise.gui.importing import reading_dialog
from lotwise.gui.widgets.labels import Tone
from tests.gui.driving import choose, click, type_over
from tests.storage.importing import saving
from tests.storage.importing.tables import ITEMS, written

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
        assert "Order cost is needed" in said(dialog, Tone.ERROR)
        rows = dialog.form.rows
        type_over(rows["order_cost"].value, "50")
        type_over(rows["holding_rate"].value, "20%")
        assert not ready(user, dialog)
        assert pick(user, dialog, *dialog.remarks.choices.values(), "1250")
        click(dialog.form.more.button)
        pick(user, dialog, rows["lead_time"].column, "Wait")
        pick(user, dialog, rows["lead_time"].unit, "days")
        assert said(dialog, Tone.QUIET) == "Not used: “Volume”."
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
        "order_cost": 50,
        "holding_rate": 0.2,
        "unit_price": 10,
        "lead_time": {"value": 14, "unit": "day"},
        "usage": {"Volume": 5},
    }
    history = user.window.document.history
    assert (history.count(), history.undoText()) == (1, "import Stock.csv")
    history.undo()
    assert user.project == before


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


def test_a_file_that_cannot_be_read_says_why(user, tmp_path):
    with user.answering(lambda _dialog: None, "OK") as texts:
        user.tab.import_table(written(tmp_path, "PK\x03\x04", "broken.xlsx"))
    assert "It is damaged" in texts[0]


def test_cancel_stops_a_long_reading(user, tmp_path, monkeypatch):
    stopped = threading.Event()

    def endless(_path, _encoding, progress):
        try:
            while not stopped.wait(0.005):
                progress(0.5)
        finally:
            stopped.set()

    monkeypatch.setattr(reading_dialog, "read_sheets", endless)
    with user.answering(lambda dialog: click(dialog.cancel_button)):
        user.tab.import_table(tmp_path / "long.csv")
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
        assert ready(user, dialog)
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
    assert (len(tab.draft.inputs["demand_points"]), tab.live.problems) == (12, ())
    assert user.window.document.history.count() == 1


def test_a_price_fit_asks_for_its_column_and_its_dates(user, tmp_path):
    def answer(dialog):
        assert not ready(user, dialog)
        assert not pick(user, dialog, dialog.values, "Cost per chip")
        assert pick(user, dialog, *dialog.remarks.choices.values(), "1 Feb 2026")
        click(dialog.go_button)

    tab = user.go_to("falling_price")
    user.will_pick(written(tmp_path, "Date,Cost per Mb,Cost per chip\n1/2/26,9,100\n1/3/26,8,90\n1/4/26,7,81\n"))
    with user.answering(answer):
        tab.fit_history()
    assert (tab.draft.inputs["initial_price"], tab.draft.inputs["price_drop"]) == (81, {"value": 0.1, "unit": "month"})
