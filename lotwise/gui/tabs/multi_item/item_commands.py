"""What can be said of some items, from their lines in today's order or in the table of items."""

from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from lotwise.core.checking import refusal
from lotwise.core.errors import UserError
from lotwise.core.names import Names
from lotwise.core.text import _
from lotwise.core.units import Calendar
from lotwise.editing.book_lines import date_of, rows_in, text_of
from lotwise.editing.orders import with_items_changed
from lotwise.gui.document import Draft
from lotwise.gui.tables.grid import Grid
from lotwise.gui.widgets.asking import Asking, DayEdit, NameEdit
from lotwise.gui.widgets.number_edit import NumberEdit
from lotwise.solvers.multi_item.calendar_fields import EVENTS


class ItemCommands:
    """Adds its `actions` to the table's menu. `chosen` gives the items' rows."""

    def __init__(self, view: Grid, draft: Draft, chosen: Callable[[], list[int]]) -> None:
        self._parent: QWidget = view
        self._draft, self._chosen = draft, chosen
        commands: dict[str, Callable[[list[int]], object]] = {
            _("Put off until…"): self._put_off,
            _("Never order again"): lambda rows: self._set(_("end an item"), rows, ended=True),
            _("Add a promotion…"): self._promote,
            _("It replaces…"): partial(self._link, "replaces", _("Replaces")),
            _("It sells like…"): partial(self._link, "sells_like", _("Sells like")),
        }
        self.actions: list[QAction] = [
            view.add_command(label, partial(self._run, run)) for label, run in commands.items()
        ]

    @property
    def _today(self) -> date:
        return min(date_of(self._draft.inputs.get("stock_date")) or date.today(), date(9000, 1, 1))

    def _run(self, command: Callable[[list[int]], object], _checked: bool = False) -> None:
        count = len(rows_in(self._draft.inputs, "items"))
        if rows := [row for row in self._chosen() if row < count]:
            command(rows)

    def _names(self) -> list[str]:
        return [text_of(item.get("name")) for item in rows_in(self._draft.inputs, "items")]

    def _set(self, label: str, rows: list[int], **cells: Any) -> None:
        self._draft.set_inputs(label, with_items_changed(self._draft.inputs, rows, **cells))

    def _put_off(self, rows: list[int]) -> None:
        asking = Asking(self._parent, _("Put off"), _("It stays out of your orders until this day."))
        until = asking.add(_("Put off until"), DayEdit(self._today + timedelta(28)))
        if chosen := asking.run(lambda: until.day):
            self._set(_("put off an item"), rows, put_off=chosen.isoformat())

    def _link(self, key: str, title: str, rows: list[int]) -> None:
        names, asking = self._names(), Asking(self._parent, title)
        edit = asking.add(title, NameEdit(names, text_of(self._draft.inputs["items"][rows[0]].get(key))))

        def other() -> dict[str, str | None]:
            at = Names(names).find(edit.text()) if edit.text().strip() else -1
            if at is None or at in rows:
                raise UserError(_("Enter the name or code of another item."))
            return {key: names[at] if at >= 0 else None}

        if cells := asking.run(other):
            self._set(_("change {input}").format(input=title), rows, **cells)

    def _promote(self, rows: list[int]) -> None:
        inputs, names, fields = self._draft.inputs, self._names(), {part.key: part for part in EVENTS.parts}
        events, asking = rows_in(inputs, EVENTS.key), Asking(self._parent, _("Promotion"), _(EVENTS.help))
        name = asking.add(_(fields["name"].label), NameEdit(sorted({text_of(each.get("name")) for each in events})))
        start, end = (
            asking.add(_(fields[key].label), DayEdit(self._today + timedelta(days)))
            for key, days in (("start", 14), ("end", 20))
        )
        factor = asking.add(_(fields["factor"].label), NumberEdit())
        factor.setPlaceholderText(_("As in the past"))

        def event() -> dict[str, Any]:
            if end.day < start.day:
                raise UserError(_("The last day must not lie before the first."))
            if fault := refusal(fields["factor"], factor.value(), Calendar()):
                raise UserError(fault)
            cells = {
                "name": name.text().strip() or None,
                "start": str(start.day),
                "end": str(end.day),
                "factor": factor.value(),
            }
            return {key: cell for key, cell in cells.items() if cell is not None} | {
                "items": [names[row] for row in rows]
            }

        if added := asking.run(event):
            self._draft.set_inputs(_("add a promotion"), {**inputs, EVENTS.key: [*events, added]})
