"""What has been delivered, as far as two counts and the sales between them tell.

Left alone, a delivery would count twice: on the shelf, and as still to come. Too little would be ordered ever after.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from statistics import fmean

from lotwise.core.checking import is_number
from lotwise.core.units import Timing
from lotwise.editing.book_lines import Book, exact, units

ARRIVED, CLEAR = "arrived", "clear"

_MISCOUNTED = 0.03  # of the units that passed through: breakage, returns and miscounts
_SMALL_PART = 0.1  # of an order
_PERIOD_DAYS = {"day": 1, "week": 7, "month": 365 / 12}
_RECENT_DAYS = 56


@dataclass
class Inflow:
    """What came in between two counts of one item, and is not yet put down to an order.

    Unless it is `measured`, the sales in between are not known: `left` is then only the rise in stock, and `guessed`
    what would usually have been sold. `slack` is the doubt that a few days with no log leave.
    """

    left: float
    measured: bool
    guessed: float | None
    noise: float
    step: float
    since: date | None
    until: date | None
    in_stock: bool
    slack: float = 0.0

    @classmethod
    def of(
        cls, before: Book, after: Book, item: int, sold: float | None, period: object, unseen_days: float = 0
    ) -> "Inflow":
        old, new = (book.items[item].get("on_hand") for book in (before, after))
        since, until = before.count_day(item), after.count_day(item)
        both = is_number(old) and is_number(new)
        rise = float(new - old) if both else 0.0  # type: ignore[operator]
        days = (until - since).days if since and until else None
        rate = _usual_sales(after, item, period)
        guessed = None if rate is None or days is None or not both else rate * days
        noise = _MISCOUNTED * (max(units(old), units(new)) + abs(sold or 0))
        step = units(after.term(item, "pack_size"))
        unseen = (rate or 0) * unseen_days
        left, slack = rise + (sold or 0) + unseen, unseen + 2 * unseen**0.5
        return cls(left, both and sold is not None, guessed, noise, step, since, until, units(new) > 0, slack)

    def explain(self, amount: float) -> None:
        self.left -= amount

    def take(self, ordered: float, *, due: bool) -> float:
        """How much of an order has come. Goods come in whole packs."""
        came = self._measured(ordered) if self.measured else ordered if self._likely(ordered, due) else 0
        self.left -= came
        return came

    def _measured(self, ordered: float) -> float:
        step = self.step or (1 if ordered % 1 == 0 else 0.001)
        came, noise = exact(round(self.left / step) * step), min(self.noise, _SMALL_PART * ordered)
        if step > 1 and came == exact(self.left):
            noise = 0
        noise = max(noise, min(self.slack, ordered / 2))
        return 0 if came <= noise else ordered if came >= ordered - noise else came

    def _likely(self, ordered: float, due: bool) -> bool:
        risen = self.left > min(self.noise, _SMALL_PART * ordered)
        if self.guessed is None:
            return risen or (due and self.in_stock)
        return (risen or (due and self.in_stock)) and self.left + self.guessed >= ordered / 2

    def day_of(self, due: date | None) -> date | None:
        """The day that was expected, if it lies between the counts; else the middle one."""
        if not (self.since and self.until) or self.since >= self.until:
            return self.until
        if due and self.since < due <= self.until:
            return due
        return self.until - timedelta(days=(self.until - self.since).days // 2)


def _usual_sales(book: Book, item: int, period: object) -> float | None:
    """In a day."""
    typed, sales = book.in_days(item, "demand", Timing.RATE), book.items[item].get("sales")
    days = _PERIOD_DAYS.get(str(period))
    if typed is not None or not days or not isinstance(sales, list):
        return typed
    recent = [sold for sold in sales[-round(_RECENT_DAYS / days) :] if is_number(sold)]
    return fmean(recent) / days if recent else None
