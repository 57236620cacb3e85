"""From a stock list and a sales log to an order, and again a week later, in the real window."""

import pytest
from PySide6.QtCore import QDate, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotwise.bundled.samples import SAMPLES
from lotwise.gui.widgets.labels import Tone
from lotwise.tables.findings import Topic
from tests.exporting.exported import sheets
from tests.gui.driving import User, choose, click, type_over
from tests.gui.importing.test_dialogs import go_on, pick, ready, said
from tests.gui.tables.hands import click_cell, texts, titles, type_cell
from tests.importing.shop import log, saved, stock
from tests.importing.tables import written


@pytest.fixture
def files(tmp_path):
    return saved(tmp_path, stock(Rice=25, Tea=200), "stock.csv", 0), saved(tmp_path, log(-84, -1), "sales.csv", 0)


def order_of(user):
    user.settle()
    names = [item["name"] for item in user.tab.draft.inputs["items"]]
    return {name: units for name, units in zip(names, user.tab.live.answer.output()["order_now"], strict=True) if units}


def drop(user, paths, *answers):
    with user.answering(*answers):
        user.drop(*paths)
    user.wait(lambda: not QApplication.activeModalWidget())
    user.window.activateWindow()
    user.wait(user.window.isActiveWindow)
    user.settle()


def within(user, dialog, button, answer):
    """A dialog that opens from another is met by a timer of its own, as the first one's is still busy."""

    def meet(inner):
        if inner is not dialog:
            answer(inner)

    with user.answering(meet):
        click(button)
    return ready(user, dialog)


def test_two_mondays(user, qtbot, monkeypatch, files, tmp_path):
    def first(dialog):
        assert ready(user, dialog)
        assert dialog.headline.text() == "2 items, with 12 weeks of sales"
        assert list(dialog.form.given) == ["order_cost", "holding_rate", "markup", "review_every"]
        type_over(dialog.form.edits["order_cost"], "1")
        click(dialog.go_button)

    def send(dialog):
        QTest.keyClicks(dialog.name, "Corner Shop")
        click(dialog.buttons[".xlsx"])

    drop(user, files, first)
    page, ordered = user.view("order"), order_of(user)
    assert list(ordered) == ["Rice"]
    user.will_pick(tmp_path / "order.xlsx")
    with user.answering(send):
        click(page.send_button)
    user.wait((tmp_path / "order.xlsx").exists)
    (line,) = (row for row in sheets(tmp_path / "order.xlsx")["North"] if "Rice" in row)
    assert ordered["Rice"] in line
    click(page.mark_button)
    user.wait(lambda: "on_order" in user.tab.draft.inputs["items"][0])
    assert order_of(user) == {}
    user.will_pick(project := tmp_path / "shop.lotwise")
    user.menu("save")
    user.wait(project.exists)
    user.window.close()

    def second(dialog):
        assert ready(user, dialog)
        assert "In stock (2), On order (1)" in dialog.summary.text()
        assert (dialog.form.isHidden(), dialog.mode.isHidden()) == (True, True)
        click(dialog.go_button)

    # The rice came, and a week's was sold. Most of the tea was found spoilt. The new log overlaps the old.
    user = User(qtbot, monkeypatch)
    user.window.open_file(project)
    user.go_to("multi_item")
    before, rice = user.project, 25 + ordered["Rice"] - 60
    user.will_pick(saved(tmp_path, stock(Rice=rice, Tea=3), "s2.csv", 7), saved(tmp_path, log(-11, 6), "l2.csv", 7))
    with user.answering(second):
        click(user.view("order").update_button)
    inputs, again = user.tab.draft.inputs, order_of(user)
    assert [(item["sales"], item.get("on_order", 0)) for item in inputs["items"]] == [([60] * 13, 0), ([12] * 13, 0)]
    assert (inputs["stock_date"], inputs["history_end"]) == ("2025-03-10", "2025-03-09")
    assert (again["Tea"] % 10, again["Tea"] >= 12) == (0, True)
    user.menu("undo")
    assert user.project == before


def test_the_samples_give_a_plan_with_one_click(user):
    drop(user, SAMPLES, go_on(user))
    assert (len(user.project.of_model("multi_item")), user.tab.views.key, bool(order_of(user))) == (1, "order", True)


def test_later_files_that_are_dropped_update_unless_a_new_scenario_is_chosen(user, files, tmp_path):
    def anew(dialog):
        ready(user, dialog)
        assert dialog.go_button.text() == "Update"
        assert pick(user, dialog, dialog.mode, "Make a new")
        click(dialog.go_button)

    drop(user, files, go_on(user))
    drop(user, [written(tmp_path, "SKU,Price\nRice,6\nSaffron,90\n")], go_on(user))
    assert [item["unit_price"] for item in user.tab.draft.inputs["items"]] == [6, 5]
    drop(user, files, anew)
    assert [each.name for each in user.project.of_model("multi_item")] == ["stock", "stock 2"]


def test_a_stock_list_alone_asks_for_its_sales(user, files):
    def add(dialog):
        assert not ready(user, dialog)
        assert "Add a file of sales" in said(dialog, Tone.ERROR)
        user.will_pick(files[1])
        click(dialog.add_button)
        assert ready(user, dialog)
        type_over(dialog.form.edits["markup"], "-5")
        assert (dialog.go_button.isEnabled(), "Markup" in dialog.form.fault.text()) == (False, True)
        type_over(dialog.form.edits["markup"], "90")
        choose(dialog.form.order_cost_per, 1)
        QTest.keyClick(dialog.form.edits["markup"], Qt.Key.Key_Return)

    user.go_to("multi_item")
    drop(user, files[:1], add)
    assert user.tab.draft.inputs["defaults"] == {"order_cost": 20, "holding_rate": 0.2, "markup": 0.9}
    assert (user.tab.draft.inputs["stock_aim"], user.tab.draft.inputs["unmet_demand"]) == ("least_cost", "lost")


def test_columns_are_chosen_once_and_remembered(user, tmp_path):
    def choose_sales(dialog):
        ready(user, dialog)
        pick(user, dialog, dialog.columns["item"], "What")
        assert pick(user, dialog, dialog.columns["quantity"], "Out")
        click(dialog.go_button)

    def choose_stock(dialog):
        ready(user, dialog)
        click(dialog.form.more.button)
        assert pick(user, dialog, dialog.form.rows["on_hand"].column, "Shelf")
        click(dialog.go_button)

    def correct(dialog):
        assert not ready(user, dialog)
        pick(user, dialog, dialog.files.rows[1][1], "Sales")
        assert within(user, dialog, dialog.files.rows[1][2], choose_sales)
        assert within(user, dialog, dialog.files.rows[0][2], choose_stock)
        click(dialog.go_button)

    def odd(count, first, last):
        sales = log(first, last).replace("Date,SKU,Qty", "When,What,Out,Till").replace("0\n", "0,4\n")
        return written(tmp_path, stock(Rice=count, Tea=9).replace("On hand", "Shelf"), "a.csv"), written(
            tmp_path, sales
        )

    drop(user, odd(25, -84, -1), correct)
    drop(user, odd(7, 0, 6), go_on(user))
    rice = user.tab.draft.inputs["items"][0]
    assert (rice["on_hand"], rice["sales"]) == (7, [60] * 13)


def test_a_question_is_answered_and_bad_rows_are_listed(user, files, tmp_path):
    def answer(dialog):
        assert not ready(user, dialog)
        assert pick(user, dialog, *dialog.remarks.choices.values(), "1 Feb")
        assert "1 row has a bad cell" in said(dialog, Tone.WARNING)
        assert [dialog.pages.tabText(at) for at in (1, 2)] == ["Not matched (2)", "Bad cells (1)"]
        click(dialog.go_button)

    sales = "Date,SKU,Qty\n01/02/2025,Rice,3\n02/02/2025,<b>Oil</b>,1\n02/02/2025,Rice,some\n03/02/2025,Rice,4\n"
    drop(user, [files[0], written(tmp_path, sales)], answer)
    assert user.tab.draft.inputs["items"][0]["sales"] == [3, 0, 4]


def test_three_mondays_with_a_part_delivery_a_late_one_and_a_cancelled_one(user, tmp_path):
    daily = {"Rice": 10, "Tea": 10, "Salt": 10}

    def monday(day, **counts):
        rows = "".join(f"{name},{name} Ltd,5,10,4,{count}\n" for name, count in counts.items())
        listed = saved(tmp_path, stock().splitlines(True)[0] + rows, f"s{day}.csv", day)
        drop(
            user,
            [listed, saved(tmp_path, log(day - 7 if day else -84, day - 1, daily), f"l{day}.csv", day)],
            go_on(user),
        )

    def on_order():
        user.settle()
        return dict(zip(daily, user.tab.live.answer.output()["on_order"], strict=True))

    def book_at(supplier):
        book = user.view("book")
        view = book.orders.view
        click_cell(view, texts(view, titles(view).index("Supplier")).index(supplier), 0)
        return book

    def mark():
        ordered, before = order_of(user), user.tab.draft.inputs
        click(user.view("order").mark_button)
        user.wait(lambda: user.tab.draft.inputs is not before)
        assert order_of(user) == {}
        return ordered

    def receive_half(dialog):
        dialog.editors["Lines"].item(0, 2).setText("70")
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    def move_on(dialog):
        dialog.editors["Due on"].setDate(QDate(2025, 3, 12))
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    monday(0, Rice=70, Tea=70, Salt=70)
    first = mark()
    assert on_order() == first
    with user.answering(receive_half):
        click(book_at("Rice Ltd").receive_button)
    click(book_at("Salt Ltd").cancel_button)
    assert on_order() == {"Rice": first["Rice"] - 70, "Tea": first["Tea"], "Salt": 0}
    assert list(order_of(user)) in (["Salt"], [])

    monday(7, Rice=80, Tea=10, Salt=10)
    assert on_order() == {"Rice": first["Rice"] - 70, "Tea": first["Tea"], "Salt": 0}
    assert user.tab.live.answer.inputs.items.stock.on_hand.tolist() == [80, 10, 10]
    view = book_at("Tea Ltd").orders.view
    assert texts(view, titles(view).index("Status")) == ["3 days late"] * 2
    with user.answering(move_on):
        click(book_at("Tea Ltd").move_button)
    if "Salt" not in order_of(user):
        click(
            next(each.buttons for each in user.view("order").view.headings.values() if "Salt" in each.name.text())[
                "Bring forward"
            ]
        )
    second = mark()
    assert list(second) == ["Salt"]

    monday(14, Rice=first["Rice"] - 50, Tea=first["Tea"] - 50, Salt=second["Salt"] - 50)
    assert on_order() == dict.fromkeys(daily, 0)
    lines = user.tab.draft.inputs["order_book"]
    assert sorted(line.get("received", 0) for line in lines) == sorted([0, first["Rice"], first["Tea"], second["Salt"]])
    assert len({line["number"] for line in lines}) == 4


def test_a_typed_figure_shows_survives_an_update_and_can_be_handed_back(user, files, tmp_path):
    drop(user, files, go_on(user))
    page = user.view("items")
    click_cell(page.table.view, 0, 0)
    click(page.details.drawers.buttons["sales"])
    type_cell(page.details.sales.view, 11, 0, "45")
    choose(page.table.column_sets, page.table.column_sets.findData("timing"))
    type_cell(page.table.view, 0, "Lead time", "12")
    later = saved(tmp_path, stock(Rice=5, Tea=150), "s2.csv", 7), saved(tmp_path, log(-14, 6), "l2.csv", 7)
    drop(user, later, go_on(user))
    rice, view = user.tab.draft.inputs["items"][0], user.view("items").table.view
    assert (rice["lead_time"]["value"], rice["sales"][-3:], rice["on_hand"]) == (12, [60, 45, 60], 5)
    assert texts(view, titles(view).index("Lead time")) == ["✎ 12", "7"]
    click_cell(view, 0, "Lead time")
    page.table.typed.action.trigger()
    assert user.tab.draft.inputs["items"][0]["lead_time"]["value"] == 7


def test_known_sales_are_not_rewritten_until_the_buyer_says_so(user, files, tmp_path):
    def decide(dialog):
        assert not ready(user, dialog)
        ((note, choice),) = [pair for pair in dialog.remarks.choices.items() if pair[0].topic is Topic.REWRITE]
        assert "known sales figures change" in note.text
        user.qtbot.waitUntil(lambda: choice.visibleRegion().boundingRect() == choice.rect())
        assert pick(user, dialog, choice, "Keep the sales")
        go_on(user)(dialog)

    drop(user, files, go_on(user))
    before = user.tab.draft.inputs["items"][0]["sales"]
    halved = saved(tmp_path, log(-84, 6).replace(",10", ",4"), "l2.csv", 7)
    drop(user, (saved(tmp_path, stock(Rice=5, Tea=150), "s2.csv", 7), halved), decide)
    assert user.tab.draft.inputs["items"][0]["sales"] == [*before, 24]
