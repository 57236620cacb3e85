"""The table of items, a few columns at a time."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton

from lotwise.core.errors import Place
from lotwise.core.text import N_, _
from lotwise.gui.document import Draft
from lotwise.gui.tables.input_table import InputTable
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers.multi_item.fields import COST_FORM, FORM_COLUMNS
from lotwise.storage.editing.columns import InputColumn
from lotwise.storage.editing.many_items import ItemsSheet

_ALL = "all"
# Each set's title and its keys. The item's name leads them all.
_SETS: dict[str, tuple[str, Sequence[str]]] = {
    "costs": (N_("Demand and costs"), [key for keys in FORM_COLUMNS.values() for key in keys]),
    "sizes": (N_("Supplier and order sizes"), ("description", "supplier", "min_quantity", "max_quantity", "pack_size")),
    "usage": (N_("Resource use per unit"), ("usage",)),
    "goals": (N_("Cost targets and goals"), ("cost_target", "over", "under")),
    "timing": (N_("Lead time and safety stock"), ("lead_time", "demand_sd", "service_level")),
    _ALL: (N_("All columns"), ()),
}


class ItemsTable(InputTable):
    """Shows one set of columns at a time."""

    def __init__(self, draft: Draft) -> None:
        self.items, self.column_sets, self.hidden_hint = ItemsSheet(), Choice(), Text(tone=Tone.QUIET)
        super().__init__(draft, self.items.place, self.items.field, sheet=self.items)
        self.whole_units_button = QPushButton(_("Whole units"))
        help_text = _("Order only whole units: gives a pack size of 1 to every item that has none.")
        introduce(self.whole_units_button, _("Whole units"), help_text)
        introduce(self.column_sets, _("Columns"), _("Which of the items' columns to show. All of them always count."))
        self.column_sets.let_shrink(20)
        top = QHBoxLayout()
        top.addWidget(QLabel(_("Columns")))
        top.addWidget(self.column_sets, 1)
        top.addWidget(self.whole_units_button)
        self.box.insertLayout(0, top)
        self.box.insertWidget(1, self.hidden_hint)
        self.setTabOrder(self.column_sets, self.whole_units_button)
        self.setTabOrder(self.whole_units_button, self.view)
        self.column_sets.activated.connect(self.refresh)
        self.whole_units_button.clicked.connect(self._use_whole_units)

    def shown_columns(self) -> list[InputColumn]:
        name, *columns = self.items.columns(self.draft.inputs)
        chosen = self.column_sets.currentData() or next(iter(_SETS))
        self.column_sets.offer([(key, self._set_title(key)) for key in _SETS], chosen)
        form = self.draft.inputs.get(COST_FORM.key) or COST_FORM.default
        unused = {key for each, keys in FORM_COLUMNS.items() if each != form for key in keys} - self.items.keys
        wanted = [column for column in columns if chosen == _ALL or column.path[0] in _SETS[chosen][1]]
        if chosen not in (_ALL, "sizes") and "description" in self.items.keys:
            wanted[:0] = [column for column in columns if column.path[0] == "description"]
        self._tell_of_hidden(chosen)
        return [name, *(column for column in wanted if column.path[0] not in unused)]

    def reveal(self, path: Place) -> None:
        if not any(column.concerns(path) for column in self.cells.columns):
            # An unknown column is in no set.
            holder = next((key for key, (_title, keys) in _SETS.items() if path[0] in keys), _ALL)
            self.column_sets.setCurrentIndex(list(_SETS).index(holder))
            self.refresh()

    def _tell_of_hidden(self, chosen: str) -> None:
        """Whoever types over the example must know that its other columns still count."""
        others = [
            _(title)
            for key, (title, keys) in _SETS.items()
            if chosen not in (key, _ALL) and self.items.keys.intersection(keys) - {"description"}
        ]
        hint = _("Other columns hold values that count too: {columns}.").format(columns="; ".join(others))
        self.hidden_hint.say(hint if others else "")

    def _set_title(self, key: str) -> str:
        title, keys = _SETS[key]
        empty = keys and self.items.keys.isdisjoint(keys)
        return _("{columns} (none yet)").format(columns=_(title)) if empty else _(title)

    def _use_whole_units(self) -> None:
        if inputs := self.items.in_whole_units(self.draft.inputs):
            self.draft.set_inputs(_("order whole units"), inputs)
        else:
            self.notice.say(_("Every item has a pack size already."))
