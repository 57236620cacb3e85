import gettext
from dataclasses import replace
from datetime import date
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QImage, QPalette, QWheelEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotwise.bundled.examples import examples
from lotwise.core import text
from lotwise.core.description import Axis, Band, Plot, Series, Style
from lotwise.core.fields import Kind
from lotwise.gui.plots.marks import PAPER, looks
from lotwise.gui.plots.text import Caption
from lotwise.gui.plots.view import PlotView
from lotwise.gui.widgets import file_dialogs, labels
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import solve

STOCK = Plot(
    "stock",
    "Stock of <b>Tea</b>",
    Axis("Time (weeks)"),
    Axis("Stock (units)", Kind.QUANTITY),
    (
        Series("<b>Tea</b>", [0, 4, 4, 10], [4000, 0, 6000, 0], Style.AREA),
        Series("Optimum", [7], [5000], Style.BEST),
    ),
    bands=(Band("Lead time", 8, 9),),
)
LOADS = Plot(
    "loads",
    "Loads",
    Axis("Resource", labels=("Space", "Budget")),
    Axis("Load", Kind.FRACTION),
    (Series("Plan", [0, 1], [0.5, 1.0], Style.BARS),),
    sideways=True,
)


@pytest.fixture
def view(qtbot):
    view = PlotView()
    qtbot.addWidget(view)
    view.resize(840, 330)
    view.show()
    return view


def captions(view):
    view.grab()
    return [item for item in view.canvas.scene().items() if isinstance(item, Caption) and item.text]


def words(view):
    return {caption.text for caption in captions(view)}


def spot(view, series, x, y):
    chart = view.canvas.chart
    return QPointF(*chart.place(chart.traces[series], x, y)).toPoint()


def colour_at(view, point):
    return view.grab().toImage().pixelColor(point).name()


def hover(view, point):
    QTest.mouseMove(view.canvas.viewport(), point + QPoint(1, 1))
    QTest.mouseMove(view.canvas.viewport(), point)
    return view.canvas.readout.splitlines()


def test_titles_ticks_and_legend_are_plain_text_in_full_numbers(view):
    view.show_plot(STOCK)
    assert words(view) >= {"Time (weeks)", "Stock (units)", "<b>Tea</b>", "Optimum", "Lead time", "6,000", "10"}


def test_ticks_follow_the_language(view):
    text.install("id", gettext.NullTranslations())
    view.show_plot(STOCK)
    assert "6.000" in words(view)


@pytest.mark.parametrize("size", [(840, 330), (420, 260)])
@pytest.mark.parametrize("model", MODEL_KEYS)
def test_no_text_of_a_real_plot_is_clipped_or_covers_anything(view, model, size):
    view.resize(*size)
    for plot in solve(load_model(model), examples(model)[0].inputs).describe("Rp").plots:
        view.show_plot(plot)
        places = [(caption.text, caption.sceneBoundingRect().adjusted(1, 2, -1, -2)) for caption in captions(view)]
        places += [("the data", view.canvas.chart.frame.inside), ("the button", QRectF(view.button.geometry()))]
        for name, place in places:
            assert QRectF(view.rect()).contains(place), (plot.key, name)
        for (one, first), (other, second) in combinations(places, 2):
            assert not first.intersects(second), (plot.key, one, other)
        assert view.canvas.chart.frame.inside.height() > size[1] * 0.4


def test_data_are_drawn_where_their_axes_say(view):
    price = Series("Price", [0, 10], [8e9, 8e9], right=True)
    view.show_plot(replace(STOCK, series=(*STOCK.series, price), right=Axis("Price", Kind.MONEY)))
    traces = view.canvas.chart.traces
    assert colour_at(view, spot(view, 1, 7, 5000)) == traces[1].look.colour.name()
    assert colour_at(view, spot(view, 0, 1, 300)) != colour_at(view, spot(view, 0, 1, 5500))
    label = next(caption for caption in captions(view) if caption.text == "8,000,000,000")
    assert label.sceneBoundingRect().left() > view.canvas.chart.frame.inside.right()
    assert label.sceneBoundingRect().center().y() == pytest.approx(spot(view, 2, 5, 8e9).y(), abs=1)


def test_sideways_bars_run_from_zero_with_the_first_on_top(view):
    view.show_plot(LOADS)
    fill = view.canvas.chart.traces[0].look.fill.name()
    assert spot(view, 0, 0, 0).y() < spot(view, 0, 1, 0).y()
    assert [colour_at(view, spot(view, 0, *at)) == fill for at in ((0, 0.05), (0, 0.7), (1, 0.7))] == [
        True,
        False,
        True,
    ]
    assert hover(view, spot(view, 0, 1, 0.3)) == ["Budget", "Plan: 100%"]


def test_the_readout_follows_a_line_and_snaps_to_a_step_and_a_marker(view):
    view.show_plot(STOCK)
    time, stock = (float(line.split(": ")[1].replace(",", "")) for line in hover(view, spot(view, 0, 2, 100)))
    assert (time, stock) == pytest.approx((2, 2000), rel=0.01)
    assert hover(view, spot(view, 0, 4.03, 100)) == ["Time (weeks): 4", "<b>Tea</b>: 0 → 6,000"]
    assert hover(view, spot(view, 1, 7.05, 5000)) == ["Time (weeks): 7", "<b>Tea</b>: 3,000", "Optimum: 5,000"]
    assert hover(view, QPoint(3, 3)) == []


def test_arrow_keys_walk_the_points(view):
    view.show_plot(STOCK)
    plain, seen = view.grab().toImage(), []
    for key in ("Right", "Right", "End", "Right", "Left", "Home"):
        QTest.keyClick(view.canvas, getattr(Qt.Key, f"Key_{key}"))
        seen.append(view.canvas.accessibleDescription().splitlines()[0].split()[-1])
    assert seen == ["0", "4", "10", "10", "7", "0"]
    assert view.grab().toImage() != plain


def test_dates_read_as_dates(view):
    first = date(2027, 1, 15).toordinal()
    view.show_plot(
        Plot("", "", Axis("Date", Kind.DATE), Axis("Price"), (Series("Price", [first, first + 150], [8, 7]),))
    )
    assert "Mar 2027" in words(view)
    assert hover(view, spot(view, 0, first, 7.5))[0] == "15 Jan 2027"


def test_the_wheel_does_not_zoom(view):
    view.show_plot(STOCK)
    before, at = view.grab().toImage(), QPointF(400, 150)
    none = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(view.canvas.viewport(), QWheelEvent(at, at, QPoint(), QPoint(0, 480), *none))
    assert view.grab().toImage() == before


def test_it_follows_the_palette_while_shown(view):
    view.show_plot(STOCK)
    light = colour_at(view, spot(view, 1, 7, 5000))
    dark = QPalette(QColor("#303030"), QColor("#202020"))
    view.setPalette(dark)
    assert colour_at(view, QPoint(3, 200)) == dark.base().color().name()
    assert QColor(colour_at(view, spot(view, 1, 7, 5000))).lightness() > QColor(light).lightness()


@pytest.mark.parametrize("style", [Style.LINE, Style.POINTS])
def test_series_differ_by_more_than_colour(style):
    plot = replace(STOCK, series=tuple(Series(str(at), [0, 1], [0, at], style) for at in range(6)))
    assert len({(look.dash, look.symbol) for look in looks(plot, PAPER)}) == 6
    assert len({look.colour.name() for look in looks(plot, PAPER)}) == 6


@pytest.mark.parametrize("style", Style)
@pytest.mark.parametrize(
    ("x", "y"),
    [
        ([], []),
        ([3], [0]),
        ([0, 1], [np.nan, None]),
        ([0, 1, 2, 3], [1, np.inf, 1e30, -1e30]),
        ([1, 1], [1e-30, 1e-30]),
    ],
)
def test_awkward_series_draw_and_read(view, style, x, y):
    view.show_plot(replace(STOCK, series=(Series("A", x, y, style),), bands=()))
    assert "Time (weeks)" in words(view)
    assert bool(hover(view, QPoint(400, 150))) == bool(np.isfinite(np.array(y, dtype=float)).any())
    view.grab()


def test_no_plot_leaves_nothing(view):
    view.show_plot(STOCK)
    assert words(view)
    view.show_plot(None)
    assert (view.plot, words(view), view.button.isVisible()) == (None, set(), False)


def choose(view, action):
    at = QPoint(400, 150)
    QApplication.sendEvent(view.canvas.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, at))
    assert view.menu.isVisible()
    QTest.mouseClick(
        view.menu, Qt.MouseButton.LeftButton, pos=view.menu.actionGeometry(view.menu.actions()[action]).center()
    )


def test_the_menu_copies_and_saves_a_light_picture(view, monkeypatch, tmp_path):
    monkeypatch.setattr(
        file_dialogs, "ask_save_path", lambda _parent, _title, name, _filters: tmp_path / f"a{name[-4:]}"
    )
    view.setPalette(QPalette(QColor("#303030"), QColor("#202020")))
    view.show_plot(STOCK)
    for action in range(3):
        choose(view, action)
    for image in (QApplication.clipboard().image(), QImage(str(tmp_path / "a.png"))):
        assert (image.width(), image.pixelColor(2, 2).name()) == (1720, "#ffffff")
        assert len({image.pixel(x, 500) for x in range(image.width())}) > 3
    QApplication.clipboard().clear()
    assert QSvgRenderer(str(tmp_path / "a.svg")).isValid()
    texts = {"".join(node.itertext()) for node in ElementTree.parse(tmp_path / "a.svg").findall(".//{*}text")}
    assert texts >= {"Stock of <b>Tea</b>", "<b>Tea</b>", "6,000"}


def test_the_button_opens_the_menu(view):
    view.show_plot(STOCK)
    QTest.mouseClick(view.button, Qt.MouseButton.LeftButton)
    assert view.menu.isVisible()
    view.menu.close()


def test_a_crowded_legend_counts_what_it_leaves_out(view):
    view.resize(420, 260)
    view.show_plot(replace(STOCK, series=tuple(Series(f"Plan {at}", [0, 1], [0, at]) for at in range(40)), bands=()))
    named = sum(word.startswith("Plan") for word in words(view))
    assert f"and {40 - named} more" in words(view)
    assert view.canvas.chart.frame.inside.height() > 100


def test_a_picture_that_cannot_be_saved_says_why(view, monkeypatch, tmp_path):
    told = []
    monkeypatch.setattr(file_dialogs, "ask_save_path", lambda *_arguments: tmp_path / "gone" / "a.png")
    monkeypatch.setattr(labels, "tell", lambda _parent, message: told.append(message))
    view.show_plot(STOCK)
    choose(view, 1)
    assert told == ["Cannot write a.png: there is no such file or folder."]


def test_a_lone_bar_leaves_a_date_axis_its_range(view):
    first = date(2027, 1, 1).toordinal()
    series = (Series("Lot", [first], [5], Style.BARS), Series("Price", [first, first + 365], [1, 2]))
    view.show_plot(Plot("lots", "Lots", Axis("Date", Kind.DATE), Axis("Units"), series))
    assert "Jul 2027" in words(view)
