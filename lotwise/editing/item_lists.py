"""The lists inside one item, its sales and its price breaks, as tables of their own."""

from contextlib import suppress
from datetime import date

from lotwise.core.fields import Field
from lotwise.core.formatting import day
from lotwise.core.periods import DAYS_IN, period_bounds
from lotwise.core.places import value_at
from lotwise.editing.sheet import Sheet
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.fields import HISTORY_END, HISTORY_PERIOD, ITEMS


class ItemListSheet(Sheet):
    def __init__(self, field: Field) -> None:
        super().__init__((ITEMS.key, 0, field.key), field)

    def turn_to(self, row: int) -> None:
        self.place = (ITEMS.key, row, self.field.key)


def period_ends(inputs: Raw, count: int) -> list[str]:
    """A name for each of the last `count` periods of sales: its last day, or its month."""
    period, bounds = str(inputs.get(HISTORY_PERIOD.key)), None
    with suppress(TypeError, ValueError):
        end = date.fromisoformat(value_at(inputs, (HISTORY_END.key,)))
        bounds = period_bounds(period, end, count) if period in DAYS_IN else None
    if bounds is None:
        return [str(at + 1) for at in range(count)]
    ends = [day(date.fromordinal(each)) for each in bounds[1:].tolist()]
    return [text.partition(" ")[2] for text in ends] if period == "month" else ends
