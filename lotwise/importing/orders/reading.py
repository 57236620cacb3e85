"""Read the lines of a list of purchase orders. A bad line is named, and never stops the others."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from lotwise.core.fields import Field, Kind
from lotwise.core.formatting import number
from lotwise.core.text import N_, _, ngettext
from lotwise.core.typing_numbers import YES_OR_NO
from lotwise.editing.book_lines import exact
from lotwise.importing.orders.columns import ROLES, OrderColumns, order_columns
from lotwise.importing.orders.statuses import State, is_purchase, states_of
from lotwise.tables.cells import CellReader, not_a_date
from lotwise.tables.findings import BadCell, Findings, Note, Topic, quoted, some_rows
from lotwise.tables.grid import Grid, cell_text, shown_rows

_MOST_NAMED = 10
_AMOUNT = Field("quantity", "", Kind.NUMBER, optional=True, least=-1e15, most=1e15)
_PRICE = replace(_AMOUNT, kind=Kind.MONEY)
_OF_THE_ORDER = ("number", "supplier", "status", "ordered", "due")
_LEFT_OUT = {
    State.NOT_PLACED: N_("not yet placed"),
    State.CANCELLED: N_("cancelled"),
    State.NO_PURCHASE: N_("no purchase of goods"),
    State.RECEIVED: N_("received or closed"),
    State.CLOSED: N_("received or closed"),
}


@dataclass(frozen=True)
class ListedLine:
    """In the units of the stock. `quantity` is None where the list tells only what is `outstanding`.

    An `unread` line could not be understood, so the book keeps what it has.
    """

    item: str
    outstanding: float
    quantity: float | None = None
    received: float = 0
    number: str = ""
    ordered: date | None = None
    due: date | None = None
    supplier: str = ""
    price: float | None = None
    description: str = ""
    unit: str = ""
    state: State = State.OPEN
    unread: bool = False


@dataclass(frozen=True)
class OrderList:
    """`roles` are the columns that were read."""

    lines: Sequence[ListedLine] = ()
    roles: Mapping[str, int | None] = field(default_factory=dict)


def read_orders(grid: Grid, findings: Findings, chosen: Mapping[str, int | None] | None = None) -> OrderList:
    columns = order_columns(grid, chosen)
    roles = {role: columns.of(role) for role in ROLES}
    if roles["item"] is None:
        text = _(
            "This list of purchase orders names no items. Export the orders with their lines, a row for each item."
        )
        findings.gaps.append(Note(text, Topic.SALES_COLUMN, "item"))
    elif roles["quantity"] is None and roles["outstanding"] is None:
        text = _("No column says how much was ordered, or how much is still to come.")
        findings.gaps.append(Note(text, Topic.SALES_COLUMN, "quantity"))
    else:
        reader = _Reader(shown_rows(grid, findings), columns, findings)
        lines = reader.lines()
        reader.tell(lines)
        return OrderList(lines, roles)
    return OrderList((), roles)


def orders_in_stock_list(grid: Grid, item_column: int, on_order_column: int, findings: Findings) -> OrderList | None:
    """Where a stock list says when its units on order will come."""
    found = order_columns(grid, {"item": item_column, "outstanding": on_order_column})
    if found.of("due") is None:
        return None
    columns = OrderColumns({role: found.every(role) for role in ("item", "outstanding", "due")})
    reader = _Reader(grid, columns, findings)
    lines = [line for line in reader.lines() if line.due and line.outstanding]
    reader.name_faults()
    return OrderList(lines, {role: columns.of(role) for role in ROLES})


class _Reader:
    def __init__(self, grid: Grid, columns: OrderColumns, findings: Findings) -> None:
        self._grid, self._columns, self._findings = grid, columns, findings
        self._count = len(grid.rows)
        rows = {bad.row: bad for bad in grid.bad_rows}
        self._unread = {at: rows[row] for at, row in enumerate(grid.rows) if row in rows}
        self._passed_over: list[tuple[int, BadCell]] = []
        self._unknown: set[str] = set()
        self._heads = list(range(self._count))
        if (at := columns.of("number")) is not None:
            for row, cell in enumerate(grid.columns[at]):
                self._heads[row] = row if cell_text(cell) or not row else self._heads[row - 1]

    def lines(self) -> list[ListedLine]:
        texts = {role: self._texts(role) for role in ("item", "number", "supplier", "description", "unit")}
        amounts = ("quantity", "received", "outstanding", "cancelled_quantity", "billed")
        scales = ("stock_quantity", "stock_outstanding", "factor", "price", "price_per")
        numbers = {role: self._numbers(role, needed=role in amounts) for role in (*amounts, *scales)}
        ordered, dues, states = self._dates("ordered"), self._dates("due"), self._states()
        lines = []
        for at in range(self._count):
            said: dict[str, Any] = {role: column[at] for role, column in texts.items()}
            given = {role: column[at] for role, column in numbers.items()}
            if not said["item"]:
                # A row for the order as a whole, or a comment.
                self._unread.pop(at, None)
                if (given["quantity"] or given["outstanding"]) and states[at] is State.OPEN:
                    self._unread[at] = self._fault(at, "item", _("The cell is empty, and a value is needed."))
                continue
            # Some systems fill in the day of the order where nobody has entered a delivery date.
            due = None if dues[at] == ordered[at] else dues[at]
            line = ListedLine(**said, outstanding=0, ordered=ordered[at], due=due, state=states[at])
            lines.append(self._with_amounts(at, line, given))
        return lines

    def _with_amounts(self, at: int, line: ListedLine, given: Mapping[str, float | None]) -> ListedLine:
        quantity, left = given["quantity"], given["outstanding"]
        if quantity is None and left is None and self._columns.of("quantity") is not None:
            self._unread.setdefault(at, self._fault(at, "quantity", _("The cell is empty, and a value is needed.")))
        if at in self._unread:
            if line.state is State.OPEN:
                return replace(line, unread=True)
            del self._unread[at]
            return line
        if (quantity if quantity is not None else left or 0) < 0:
            return replace(line, state=State.NO_PURCHASE)
        factor = _factor(given)
        received = max(given["received"] or 0, given["billed"] or 0, 0)
        if quantity is None:
            quantity = None if given["received"] is None else received + (left or 0)
        else:
            quantity = max(quantity - abs(given["cancelled_quantity"] or 0), 0)
            if left is None:
                # Some reports leave the cell empty once nothing is left.
                blank = self._columns.of("outstanding") is not None and self._columns.of("received") is None
                left = 0 if blank else quantity - received
            elif given["received"] is None:
                received = max(quantity - left, 0)
        left, state = max(left or 0, 0), line.state
        if state is State.RECEIVED:
            received = received or quantity or left
        price = given["price"] / (given["price_per"] or 1) / factor if given["price"] else 0
        return replace(
            line,
            outstanding=exact(left * factor) if state is State.OPEN else 0,
            quantity=None if quantity is None else exact(max(quantity, left) * factor),
            received=exact(received * factor),
            price=float(f"{price:.10g}") if price > 0 else None,
            unit=line.unit if factor == 1 else "",
            state=State.RECEIVED if state is State.OPEN and not left else state,
        )

    def _cells(self, role: str, at: int) -> Sequence[Any]:
        """What concerns the whole order may stand on its first line only."""
        cells = self._grid.columns[at]
        if role not in _OF_THE_ORDER:
            return cells
        return [cell if cell_text(cell) else cells[head] for cell, head in zip(cells, self._heads, strict=True)]

    def _texts(self, role: str, at: int | None = None) -> list[str]:
        at = self._columns.of(role) if at is None else at
        return [""] * self._count if at is None else [cell_text(cell)[:200] for cell in self._cells(role, at)]

    def _reader(self, role: str, at: int) -> CellReader:
        return CellReader(self._cells(role, at), self._grid.titles[at], role, self._findings, grid=self._grid)

    def _numbers(self, role: str, *, needed: bool) -> list[float | None]:
        if (column := self._columns.of(role)) is None:
            return [None] * self._count
        read = self._reader(role, column).numbers(_PRICE if role == "price" else _AMOUNT)
        for at, reason in read.faults.items():
            if needed:
                self._unread.setdefault(at, self._fault(at, role, reason))
            else:
                self._passed_over.append((at, self._fault(at, role, reason)))
        return [None if at in read.faults else value for at, value in enumerate(read.values)]

    def _dates(self, role: str) -> list[date | None]:
        """Each line's from the best column that has one. A year such as 1900 stands for no date."""
        dates: list[date | None] = [None] * self._count
        faults: dict[int, BadCell] = {}
        for column in self._columns.every(role):
            reader = self._reader(role, column)
            if all(old or not cell_text(cell) for old, cell in zip(dates, reader.cells, strict=True)):
                continue
            read = reader.dates()
            dates = [
                old or (new if new and new.year > 1970 else None) for old, new in zip(dates, read.values, strict=True)
            ]
            for at in read.bad:
                faults.setdefault(at, BadCell(self._grid.rows[at], reader.title, not_a_date(reader.cells[at])))
        self._passed_over += [(at, fault) for at, fault in faults.items() if not dates[at]]
        return dates

    def _states(self) -> list[State]:
        said = []
        for column in self._columns.every("status"):
            texts = self._texts("status", column)
            known = states_of(set(texts))
            self._unknown |= {text for text, state in known.items() if state is None}
            said.append([known.get(text) or State.OPEN for text in texts])
        for column in self._columns.every("kind"):
            said.append(
                [State.OPEN if is_purchase(text) else State.NO_PURCHASE for text in self._texts("kind", column)]
            )
        flags = (text.casefold() for text in self._texts("cancelled"))
        said.append([State.CANCELLED if YES_OR_NO.get(text, text in ("l", "s")) else State.OPEN for text in flags])
        said.append([State.NOT_PLACED if text == "X" else State.OPEN for text in self._texts("unreleased")])
        return list(map(max, zip(*said, strict=True)))

    def _fault(self, at: int, role: str, reason: str) -> BadCell:
        column = self._columns.of(role)
        return BadCell(self._grid.rows[at], "" if column is None else self._grid.titles[column], reason)

    def name_faults(self) -> None:
        passed_over = [fault for at, fault in self._passed_over if at not in self._unread]
        for faults, each, rest in (
            (self._unread.values(), _("{fault} The line is left out."), _("More lines are left out, in rows {rows}.")),
            (passed_over, _("{fault} The line is read without it."), _("More cells are unread, in rows {rows}.")),
        ):
            in_order = sorted(faults, key=lambda fault: fault.row)
            texts = [each.format(fault=fault) for fault in in_order[:_MOST_NAMED]]
            if others := [fault.row for fault in in_order[_MOST_NAMED:]]:
                texts.append(rest.format(rows=some_rows(others)))
            self._findings.notes += [Note(text, warns=True) for text in texts]

    def tell(self, lines: Sequence[ListedLine]) -> None:
        notes, count = self._findings.notes, sum(line.outstanding > 0 for line in lines)
        text = ngettext(
            "This is a list of purchase orders, with {count} open line.",
            "This is a list of purchase orders, with {count} open lines.",
            count,
        )
        notes.append(Note(text.format(count=number(count))))
        if others := Counter(_(_LEFT_OUT[line.state]) for line in lines if line.state):
            listed = ", ".join(f"{label} ({number(count)})" for label, count in others.most_common())
            notes.append(Note(_("Lines that do not count as on order: {kinds}.").format(kinds=listed)))
        if self._unknown:
            text = _("Lotwise does not know the status {statuses}, and takes such lines to be open.")
            notes.append(Note(text.format(statuses=quoted(sorted(self._unknown)[:5])), warns=True))
        self.name_faults()


def _factor(given: Mapping[str, float | None]) -> float:
    """Units of the stock in each unit that was ordered."""
    for whole, part in (("stock_quantity", "quantity"), ("stock_outstanding", "outstanding")):
        if (stocked := given[whole] or 0) > 0 and (ordered := given[part] or 0) > 0:
            return stocked / ordered
    return max(given["factor"] or 0, 0) or 1
