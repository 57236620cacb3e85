"""Beside the table: one item's sales and forecast, its price breaks and cost curve, or what holds for all items."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from lotwise.buying.presenting.item_view import cost_curve, item_sentences, sales_plot
from lotwise.core.description import Plot
from lotwise.core.errors import Place, Problem
from lotwise.core.fields import Field
from lotwise.core.formatting import Words, number
from lotwise.core.places import value_at
from lotwise.core.text import _, ngettext
from lotwise.editing.item_lists import ItemListSheet, period_ends
from lotwise.editing.many_items import ItemsSheet, item_title
from lotwise.gui.document import Draft
from lotwise.gui.form.groups import Stack, scrolling, standard_editor
from lotwise.gui.form.rows import ChoiceRow
from lotwise.gui.tables.input_table import InputTable
from lotwise.gui.tabs.multi_item.drawers import Drawers
from lotwise.gui.tabs.multi_item.pages import Page
from lotwise.gui.tabs.multi_item.typed_cells import TypedCells
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers.multi_item.fields import COST_FORM, DEFAULTS, ITEMS, REVIEW_EVERY
from lotwise.solvers.multi_item.item_fields import DISCOUNT, PRICE_BREAKS, SALES

if TYPE_CHECKING:
    from lotwise.gui.plots.view import PlotView

_LIST_HEIGHT = 150


class _ItemList(InputTable):
    """A list inside the item that it is turned to."""

    def __init__(self, draft: Draft, field: Field) -> None:
        self._list = ItemListSheet(field)
        if field is SALES:
            self._list.row_names = lambda: period_ends(draft.inputs, len(self._list.rows(draft.inputs)))
        super().__init__(draft, self._list.place, field, sheet=self._list)
        self.setMaximumHeight(_LIST_HEIGHT + 40)
        self.view.setSortingEnabled(False)
        if field is SALES:
            self.typed = TypedCells(
                self, draft, lambda row, _column: (int(self._list.place[1]), SALES.key, len(self.cells.records) - row)
            )

    def turn_to(self, row: int) -> None:
        if row != self._list.place[1]:
            self.view.commit()
            self._list.turn_to(row)
            self.show_problems(())
            self.refresh()


class _Defaults(Stack):
    """An item's own value comes first, so each input says how many items have one, and can take those away."""

    def __init__(self, draft: Draft) -> None:
        self._draft, self._sheet = draft, ItemsSheet()
        self.buttons = {part.key: QPushButton() for part in DEFAULTS.parts}
        widgets: list[QWidget] = [Text(_(DEFAULTS.help), Tone.QUIET)]
        for part in DEFAULTS.parts:
            widgets += [standard_editor(draft, (DEFAULTS.key, part.key), part), self.buttons[part.key]]
            self.buttons[part.key].clicked.connect(partial(self._use_for_all, part))
        super().__init__([*widgets, standard_editor(draft, (REVIEW_EVERY.key,), REVIEW_EVERY)])

    def refresh(self) -> None:
        inputs = self._draft.inputs
        for key, button in self.buttons.items():
            count = len(self._sheet.with_own(inputs, key)) if value_at(inputs, (DEFAULTS.key, key)) is not None else 0
            text = ngettext(
                "Use it also for the {count} item with its own",
                "Use it also for the {count} items with their own",
                count,
            )
            button.setText(text.format(count=number(count)))
            button.setVisible(count > 0)

    def _use_for_all(self, part: Field, _checked: bool = False) -> None:
        label = _("use one {input} for all items").format(input=_(part.label).lower())
        self._draft.set_inputs(label, self._sheet.without_own(self._draft.inputs, part.key))


class ItemDetails(QWidget):
    """The cost curve goes with the price breaks. Otherwise the plot is of the sales, where there are any."""

    def __init__(self, page: Page) -> None:
        super().__init__()
        self._live, self._draft, self._facts = page.live, page.draft, page.facts
        self._first: list[Place] = []
        self._name = ""
        self._row: int | None = None
        self._drawn: tuple[object, ...] = ()
        self.plot: Plot | None = None
        self.title, self.sentence = Text(scale=1.05), Text()
        self.breaks, self.sales = _ItemList(self._draft, PRICE_BREAKS), _ItemList(self._draft, SALES)
        self.breaks.duplicate_button.hide()
        self.discount = ChoiceRow(self._draft, (ITEMS.key, 0, DISCOUNT.key), DISCOUNT)
        self.defaults = _Defaults(self._draft)
        self._prices = Stack([self.breaks, self.discount])
        contents = {PRICE_BREAKS.key: self._prices, SALES.key: self.sales, DEFAULTS.key: scrolling(self.defaults)}
        self.drawers = Drawers(contents)
        self._item = QWidget()
        self._item_box, self._box = QVBoxLayout(self._item), QVBoxLayout(self)
        for box, widgets in ((self._item_box, (self.sentence,)), (self._box, (self.title, self.drawers, self._item))):
            box.setContentsMargins(0, 0, 0, 0)
            box.setSpacing(4)
            for widget in widgets:
                box.addWidget(widget)
        self._item_box.addStretch()
        self.drawers.changed.connect(self._refresh)

    @cached_property
    def plot_view(self) -> "PlotView":
        from lotwise.gui.plots.view import PlotView

        view = PlotView()
        self._item_box.insertWidget(1, view, 100)
        return view

    def show_item(self, row: int | None) -> None:
        self._row = row
        item = value_at(self._draft.inputs, (ITEMS.key, row)) if row is not None else None
        titles = {DEFAULTS.key: _(DEFAULTS.label)}
        if row is not None and isinstance(item, dict):
            for table in (self.breaks, self.sales):
                table.turn_to(row)
            self.discount.place = (ITEMS.key, row, DISCOUNT.key)
            self.discount.refresh()
            self.discount.setVisible(bool(item.get(PRICE_BREAKS.key) or item.get(DISCOUNT.key)))
            if self._draft.inputs.get(COST_FORM.key) != "coefficients" or item.get(PRICE_BREAKS.key):
                titles[PRICE_BREAKS.key] = _(PRICE_BREAKS.label)
            if item.get(SALES.key) or self.drawers.key == SALES.key:
                titles[SALES.key] = _("Sales")
        self._name = item_title(item)
        self.drawers.offer(titles)
        self._refresh()
        if not self._live.pending:
            self._mark(self._live.problems)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        """The drawer with a new first problem opens."""
        self._mark(problems)
        known, self._first = self._first, [problem.place for problem in problems[:1]]
        for place in self._first if self._first != known else ():
            if place[:1] in ((DEFAULTS.key,), (REVIEW_EVERY.key,)):
                self.drawers.open(DEFAULTS.key)
            elif place[:2] == (ITEMS.key, self._row) and place[2:3] in (
                (SALES.key,),
                (PRICE_BREAKS.key,),
                (DISCOUNT.key,),
            ):
                self.drawers.open(SALES.key if place[2] == SALES.key else PRICE_BREAKS.key)

    def _mark(self, problems: Sequence[Problem]) -> None:
        for editor in (self._prices, self.sales, self.defaults):
            editor.show_problems(problems)

    def _refresh(self) -> None:
        for_all, facts, row = self.drawers.key == DEFAULTS.key, self._facts(), self._row
        self._item.setHidden(for_all)
        self._box.setStretch(1, for_all)
        self.title.setText(_("All items") if for_all else self._name)
        self._box.setStretch(2, not for_all)
        if for_all:
            self.defaults.refresh()
        elif (drawn := (facts, row, self.drawers.key)) != self._drawn:
            self._drawn, sentence, self.plot = drawn, "", None
            if facts and row is not None:
                policy, words = facts.inputs.policy, Words(self._draft.currency, facts.answer.calendar)
                sentence = " ".join(item_sentences(policy, facts.plan.quantities, row, words))
                self.plot = None if self.drawers.key == PRICE_BREAKS.key else sales_plot(policy, row)
                if not self.plot and policy.ordered[row]:
                    self.plot = cost_curve(policy, facts.plan.quantities, row, words)
            self.sentence.say(sentence)
            if self.plot or "plot_view" in vars(self):
                self.plot_view.show_plot(self.plot)
                self.plot_view.setVisible(self.plot is not None)
