import numpy as np

from lotwise.core.description import Axis, Column, Plot, Series, Style, Table
from lotwise.core.fields import Kind
from lotwise.gui.widgets.exhibits import Exhibits
from tests.gui.driving import choose
from tests.gui.tables.hands import shown, titles


def bars(*labels):
    series = Series("Load", range(len(labels)), [1] * len(labels), Style.BARS)
    return Plot("".join(labels), "Load", Axis("", labels=labels), Axis(""), (series,))


def test_a_plot_of_one_bar_and_an_empty_column_are_left_out(qtbot):
    columns = (
        Column("Item", ["Tea", "Rice"], Kind.TEXT),
        Column("Holding cost", np.full(2, np.nan)),
        Column("Remark", ["", None], Kind.TEXT),
        Column("Short", [0, 0]),
        Column("Supplier", ["North", "South"], Kind.TEXT),
    )
    exhibits = shown(qtbot, Exhibits())
    tables = (Table("a", "A", columns[:1]), Table("b", "B", columns, split_by=4))
    exhibits.show_exhibits((bars("Space"), bars("Space", "Cash")), tables)
    assert [plot.key for plot in exhibits.plots] == ["SpaceCash"]
    assert exhibits.plot_chooser.list.isHidden()
    choose(exhibits.table_chooser.list, 1)
    assert titles(exhibits.table_view.view) == ["Item", "Short", "Supplier"]
    assert exhibits.table_view.filter.itemText(1) == "North"
