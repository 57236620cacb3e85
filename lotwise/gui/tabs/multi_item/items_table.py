"""The table of items, a few columns at a time."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from lotwise.core.description import Column
from lotwise.core.errors import Place
from lotwise.core.fields import Field, Kind
from lotwise.core.places import value_at
from lotwise.core.text import N_, _
from lotwise.editing.columns import InputColumn
from lotwise.editing.many_items import ItemsSheet
from lotwise.editing.orders import with_lines
from lotwise.gui.tabs.multi_item.answer_table import AnswerTable
from lotwise.gui.tabs.multi_item.item_commands import ItemCommands
from lotwise.gui.tabs.multi_item.pages import Page
from lotwise.gui.tabs.multi_item.typed_cells import TypedCells
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.solvers.answer import Answer
from lotwise.solvers.multi_item.fields import COST_FORM, DEFAULTS, FORM_COLUMNS, RESOURCES
from lotwise.solvers.multi_item.item_fields import DISCOUNT, PRICE_BREAKS, SALES
from lotwise.solvers.multi_item.result import todays_order

PLAN_TABLE = "plan"
"""The key of the answer's table that is a set of columns here."""
_MAIN, _ALL = "main", "all"
# Each set's title and its keys. The item's name leads them all.
_SETS: dict[str, tuple[str, Sequence[str]]] = {
    _MAIN: (
        N_("Stock, demand and costs"),
        (
            "on_hand",
            "on_order",
            "demand",
            "order_cost",
            "holding_cost",
            "holding_rate",
            "unit_price",
            "carrying",
            "setup",
        ),
    ),
    PLAN_TABLE: (N_("Order plan"), ()),
    "sizes": (
        N_("Supplier and order sizes"),
        ("description", "supplier", "supplier_code", "unit", "pack_size", "min_quantity", "max_quantity", "shelf_life"),
    ),
    "timing": (N_("Lead time and safety stock"), ("lead_time", "service_level", "lead_time_sd", "demand_sd")),
    "stock": (N_("Stock"), ("on_hand", "on_order", "reserved", "stock_min", "stock_max")),
    "selling": (N_("Selling price and category"), ("selling_price", "lost_sale_cost", "category")),
    "life": (N_("New, ended and put off"), ("ended", "put_off", "replaces", "sells_like", "counted", "set_aside")),
    "usage": (N_("Use of limits"), ("usage",)),
    "goals": (N_("Cost targets and goals"), ("cost_target", "over", "under")),
    _ALL: (N_("All columns"), ()),
}
_BESIDE = (SALES.key, PRICE_BREAKS.key, DISCOUNT.key)
_CLASS = Field(
    "class",
    N_("Class"),
    Kind.TEXT,
    N_("A items make the first 80% of what you buy in a year, B the next 15%, C the rest."),
)
_LOT = Field("lot", N_("Order size"), Kind.QUANTITY, N_("How much the plan orders at a time."))


class ItemsTable(AnswerTable):
    """Shows one set of columns at a time, and of the main set those that apply."""

    def __init__(self, page: Page) -> None:
        self.items, self.column_sets = ItemsSheet(), Choice()
        self._showing: tuple[int, str] | None = None
        self._kept: set[str] = set()
        self._form: Any = None
        super().__init__(page, self.items)
        introduce(self.column_sets, _("Columns"), _("Which of the items' columns to show. All of them always count."))
        self.typed = TypedCells(self, page.draft, lambda row, column: (row, str(column.path[0]), 0))
        self.order_action = self.view.add_command(_("Add to today's order"), lambda: page.when_fresh(self._order_today))
        self.commands = ItemCommands(self.view, page.draft, lambda: self.view.chosen()[0])
        self.column_sets.activated.connect(self._show_set)
        self.whole_units_button = self.add_tool(
            _("Whole units"),
            _("Order only whole units: gives a pack size of 1 to every item that has none."),
            self._use_whole_units,
        )

    def shown_columns(self) -> list[InputColumn]:
        name, *columns = map(self._with_fallback, self.items.columns(self.draft.inputs))
        chosen = self._offer_sets()
        if chosen != _ALL:
            keys: list[str | int] = [*(self.items.keys & {"description"}), *_SETS[chosen][1]]
            kept = self._applying(chosen)
            columns = sorted(
                (each for each in columns if each.path[0] in kept), key=lambda each: keys.index(each.path[0])
            )
        if chosen == PLAN_TABLE:
            return [name, *columns, *self._plan_columns()]
        lot = self.result_column(_LOT, lambda facts, row: facts.plan.quantities.item(row) or None)
        priced = "unit_price" in self._kept.intersection(self.items.keys) or chosen == _ALL
        abc_class = self.result_column(_CLASS, lambda facts, row: str(facts.classes[row]))
        return [name, *columns, *([lot] if chosen in (_MAIN, _ALL) else []), *([abc_class] if priced else [])]

    def reveal(self, path: Place) -> None:
        if path and path[0] not in _BESIDE and not any(column.concerns(path) for column in self.cells.columns):
            # An unknown column is in no set.
            holder = next((key for key, (_title, keys) in _SETS.items() if path[0] in keys), _ALL)
            self.column_sets.setCurrentIndex(max(self.column_sets.findData(holder), 0))
            self._showing, self._kept = (self.draft.scenario.identity, holder), {str(path[0])}
            self.refresh()

    def redraw(self) -> None:
        if self.column_sets.currentData() == PLAN_TABLE and not self.view.editing:
            self.refresh()
        super().redraw()
        facts = self.facts()
        self.whole_units_button.setVisible(bool(facts and facts.has_fractions))

    def _plan_columns(self) -> list[InputColumn]:
        """They alone come and go with the answer."""
        description = self._page.live.description if self.facts() else None
        table = next((each for each in description.tables if each.key == PLAN_TABLE), None) if description else None

        def column(at: int, found: Column) -> InputColumn:
            field = Field(f"plan {at}", found.title, found.kind, table.note if table else "")
            return self.result_column(field, lambda _facts, row: found.values[row] if row < len(found.values) else None)

        named = (_("Item"), _("Description"))
        return [column(at, each) for at, each in enumerate(table.columns if table else ()) if each.title not in named]

    def _show_set(self) -> None:
        self.view.commit()
        self._showing = None
        self.refresh()

    def _offer_sets(self) -> str:
        inputs, filled = self.draft.inputs, self._filled()
        titles = {
            key: _(title)
            if not keys or filled.intersection(keys)
            else _("{columns} (none yet)").format(columns=_(title))
            for key, (title, keys) in _SETS.items()
            if key != "usage" or "usage" in filled or inputs.get(RESOURCES.key)
        }
        self.column_sets.offer(titles.items(), self.column_sets.currentData())
        return self.column_sets.currentData()

    def _filled(self) -> set[str]:
        defaults = self.draft.inputs.get(DEFAULTS.key)
        return self.items.keys.union(defaults if isinstance(defaults, dict) else ())

    def _applying(self, chosen: str) -> set[str]:
        """No column leaves while its set is shown, or the cursor would land in another."""
        filled, form = self._filled(), self.draft.inputs.get(COST_FORM.key) or COST_FORM.default
        idle = {key for each, keys in FORM_COLUMNS.items() if each != form for key in keys}
        if chosen == _MAIN:
            starting = form == COST_FORM.default and "demand" not in filled
            idle |= {"on_order"} if starting or "on_hand" in filled else {"on_hand", "on_order"}
            for one, other in (("holding_cost", "holding_rate"), ("holding_rate", "holding_cost")):
                idle |= {other} if one in filled else set()
        showing = self.draft.scenario.identity, chosen
        if showing != self._showing or form != self._form:
            self._showing, self._kept = showing, set()
        self._form = form
        self._kept |= {*_SETS[chosen][1], *(filled & {"description"})} - (idle - filled)
        return self._kept

    def _with_fallback(self, column: InputColumn) -> InputColumn:
        key = column.path[0]
        if key == "demand" and "sales" in self.items.keys:
            return replace(column, fallback=self.known(lambda facts, row: facts.forecast(row)))
        if (default := value_at(self.draft.inputs, (DEFAULTS.key, key))) is None:
            return column

        def inherited(row: int) -> Any:
            own_holding = key == "holding_rate" and value_at(self.cells.records[row], ("holding_cost",)) is not None
            return None if own_holding else default

        return replace(column, fallback=inherited)

    def _order_today(self, answer: Answer) -> None:
        order = todays_order(answer.inputs, answer.result)
        counted = order.policy.items.stock.counted
        if rows := [row for row in self.view.chosen()[0] if row < len(counted) and counted[row]]:
            self.draft.set_inputs(_("change today's order"), with_lines(self.draft.inputs, order, rows))

    def _use_whole_units(self) -> None:
        if inputs := self.items.in_whole_units(self.draft.inputs):
            self.draft.set_inputs(_("order whole units"), inputs)
