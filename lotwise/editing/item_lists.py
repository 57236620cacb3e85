"""The lists inside one item, its sales and its price breaks, as tables of their own."""

from datetime import date, timedelta

from lotwise.core.fields import Field
from lotwise.core.formatting import day
from lotwise.core.places import value_at
from lotwise.editing.sheet import Sheet
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.fields import HISTORY_END, HISTORY_PERIOD, ITEMS

_DAYS = {"day": 1, "week": 7}


class ItemListSheet(Sheet):
    def __init__(self, field: Field) -> None:
        super().__init__((ITEMS.key, 0, field.key), field)

    def turn_to(self, row: int) -> None:
        self.place = (ITEMS.key, row, self.field.key)


def period_ends(inputs: Raw, count: int) -> list[str]:
    """A name for each of the last `count` periods of sales: its last day, or its month."""
    period = inputs.get(HISTORY_PERIOD.key)
    try:
        end = date.fromisoformat(value_at(inputs, (HISTORY_END.key,)))
        if period == "month":
            months = (divmod(12 * end.year + end.month - 1 - back, 12) for back in reversed(range(count)))
            return [day(date(year, month + 1, 1)).partition(" ")[2] for year, month in months]
        return [day(end - timedelta(_DAYS[str(period)] * back)) for back in reversed(range(count))]
    except (TypeError, ValueError, KeyError, OverflowError):
        return [str(at + 1) for at in range(count)]
