"""What an update does to the order book, to be read before it is applied."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from lotwise.core.description import Column, Table
from lotwise.core.fields import Kind
from lotwise.core.text import _
from lotwise.editing.book_lines import Row, text_of


class Change(NamedTuple):
    """`what` is translated."""

    item: str
    number: str
    units: float
    what: str

    @classmethod
    def to(cls, line: Row, units: float, what: str) -> "Change":
        return cls(text_of(line.get("item")), text_of(line.get("number")), units, what)


@dataclass(frozen=True)
class BookUpdate:
    inputs: dict[str, Any]
    changes: list[Change]

    def table(self) -> Table:
        columns = (
            Column(_("Item"), [each.item for each in self.changes], Kind.TEXT),
            Column(_("Order number"), [each.number for each in self.changes], Kind.TEXT),
            Column(_("Quantity"), [each.units for each in self.changes], Kind.QUANTITY),
            Column(_("What changes"), [each.what for each in self.changes], Kind.TEXT),
        )
        return Table("order_book", _("On order"), columns).without_empty_columns()
