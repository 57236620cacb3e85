"""The order book among a scenario's inputs, as typed or saved, and the items' totals that move with it."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from functools import cached_property
from typing import Any

from lotwise.core.checking import is_number
from lotwise.core.names import Names, name_key
from lotwise.core.places import split_unit, value_at
from lotwise.core.typing_numbers import tidy
from lotwise.core.units import Timing
from lotwise.solvers.model import Raw, calendar_of, time_unit_of

BOOK = "order_book"
Row = Mapping[str, Any]


def units(value: Any) -> float:
    """0 for anything but a number above 0."""
    return value if is_number(value) and 0 < value < 1e18 else 0


def exact(amount: float) -> float:
    """Without the dust that sums of decimals leave."""
    return tidy(float(f"{round(amount, 9):.15g}"))


def date_of(value: Any) -> date | None:
    try:
        return date.fromisoformat(value)
    except (TypeError, ValueError):
        return None


def text_of(value: Any) -> str:
    return str(value) if type(value) in (str, int) else ""


def open_units(line: Row) -> float:
    if line.get("closed") is True:
        return 0
    quantity, received = units(line.get("quantity")), units(line.get("received"))
    return exact(max(quantity - received, 0)) if received else quantity


def rows_in(inputs: Raw, key: str) -> list[Row]:
    """A row that is no record reads as an empty one."""
    rows = inputs.get(key)
    return [row if type(row) is dict else {} for row in rows] if isinstance(rows, list) else []


class Book:
    """A working copy. Lines and items go by their rows, and `inputs` gives the result.

    An item's `on_order` is its open lines and an undated rest. A change to a line leaves that rest as it was.
    """

    def __init__(self, inputs: Raw) -> None:
        self._inputs = inputs
        self.lines, self.items = rows_in(inputs, BOOK), rows_in(inputs, "items")
        self.counted_on = date_of(inputs.get("stock_date"))
        self._names = Names([item.get("name") for item in self.items])
        self._changed: dict[int, Row] = {}
        self._undated: dict[int, float] = {}

    def item_of(self, line: Row) -> int | None:
        return self._names.find(text_of(line.get("item")))

    @cached_property
    def rows_by_item(self) -> dict[int | None, list[int]]:
        rows = defaultdict(list)
        for row, line in enumerate(self.lines):
            rows[self.item_of(line)].append(row)
        return rows

    def open_rows(self, item: int) -> list[int]:
        return [row for row in self.rows_by_item.get(item, ()) if open_units(self.lines[row])]

    def dated(self, item: int) -> float:
        return sum(open_units(self.lines[row]) for row in self.rows_by_item.get(item, ()))

    def undated(self, item: int) -> float:
        if item in self._undated:
            return self._undated[item]
        total = units(self.items[item].get("on_order"))
        return exact(max(total - self.dated(item), 0)) if total else 0

    def count_day(self, item: int | None) -> date | None:
        return (None if item is None else date_of(self.items[item].get("counted"))) or self.counted_on

    def term(self, item: int | None, key: str) -> Any:
        """The item's own value, or else the default."""
        own = None if item is None else self.items[item].get(key)
        return value_at(self._inputs, ("defaults", key)) if own is None else own

    def supplier(self, name: str) -> Row:
        rows = rows_in(self._inputs, "suppliers")
        return next((row for row in rows if name_key(text_of(row.get("name"))) == name_key(name)), {})

    def in_days(self, item: int | None, key: str, timing: Timing) -> float | None:
        """A length of time in calendar days, or a rate for each of them."""
        value, unit = split_unit(self.term(item, key))
        if not is_number(value) or not 0 <= value < 1e15:
            return None
        calendar = calendar_of(self._inputs, "day")
        unit = unit or time_unit_of(self._inputs)
        if unit == "week":
            return float(value * 7 if timing is Timing.SPAN else value / 7)
        stretch = 365 / calendar.days_per_year
        return calendar.convert(value, unit, timing) * (stretch if timing is Timing.SPAN else 1 / stretch)

    def due(self, line: Row) -> date | None:
        due, ordered = date_of(line.get("due")), date_of(line.get("ordered"))
        if due or not ordered:
            return due
        lead = self.in_days(self.item_of(line), "lead_time", Timing.SPAN) or 0
        return date.fromordinal(min(ordered.toordinal() - int(-round(lead, 6) // 1), date.max.toordinal()))

    def set_undated(self, item: int, amount: float) -> None:
        self._undated[item] = exact(max(amount, 0))

    def keep_total(self, item: int) -> None:
        """Whatever became of its lines so far, its `on_order` stays as it is."""
        self._undated.pop(item, None)

    def add(self, **cells: Any) -> int:
        row, item = len(self.lines), self._hold(cells)
        self.rows_by_item[item].append(row)
        self.lines.append({})
        self._write(row, cells)
        return row

    def change(self, row: int, **cells: Any) -> None:
        """None empties a cell."""
        self._hold(self.lines[row])
        self._write(row, cells)

    def receive(self, row: int, amount: float, on: date | None, *, counted: bool) -> None:
        """What the last count has not `counted` is stock until the next."""
        line = self.lines[row]
        self.change(row, received=exact(units(line.get("received")) + amount), received_on=on)
        if not counted:
            self.change(row, arrived=exact(units(line.get("arrived")) + amount))

    def inputs(self) -> dict[str, Any]:
        inputs = dict(self._inputs)
        if self._changed:
            given = inputs.get(BOOK)
            lines = list(given) if isinstance(given, list) else []
            lines += [None] * (len(self.lines) - len(lines))
            inputs[BOOK] = [self._changed.get(row, line) for row, line in enumerate(lines)]
        totals = {item: exact(rest + self.dated(item)) for item, rest in self._undated.items()}
        if totals := {item: total for item, total in totals.items() if total != self.items[item].get("on_order", 0)}:
            rows = enumerate(inputs["items"])
            inputs["items"] = [{**row, "on_order": totals[at]} if at in totals else row for at, row in rows]
        return inputs

    def _hold(self, line: Row) -> int | None:
        if (item := self.item_of(line)) is not None:
            self._undated[item] = self.undated(item)
        return item

    def _write(self, row: int, cells: Row) -> None:
        merged = {**self.lines[row], **cells}.items()
        line = {key: cell.isoformat() if type(cell) is date else cell for key, cell in merged if cell is not None}
        if line != self.lines[row]:
            self.lines[row] = self._changed[row] = line
