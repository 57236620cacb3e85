"""What the supplier accepts as one order, counted in packs."""

import math
from dataclasses import dataclass

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.fields import Section, all_fields
from lotwise.core.formatting import typed
from lotwise.core.text import _
from lotwise.solvers.schedules.fields import TERMS_SECTION, weekdays_of

_WHOLE = 1e-12  # 0.3 is three packs of 0.1, though the division falls just short


@dataclass(frozen=True)
class Terms:
    """An order has `fewest` to `most` packs. Monday is weekday 0. Without any term `given`, a pack is one unit."""

    pack: float = 1.0
    fewest: float = 1.0
    most: float = math.inf
    weekdays: tuple[int, ...] = ()
    given: bool = False

    def packs_for(self, units: np.ndarray | float) -> np.ndarray:
        return np.ceil(np.asarray(units) / self.pack * (1 - _WHOLE))

    def orders_for(self, packs: np.ndarray) -> np.ndarray:
        """The fewest orders that hold a delivery."""
        return np.maximum(np.ceil(packs / self.most), 1)

    def raised(self, packs: np.ndarray) -> np.ndarray:
        """The smallest delivery of at least so many packs that can be made up of orders."""
        return np.maximum(packs, self.orders_for(packs) * self.fewest)

    def split(self, times: np.ndarray, packs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Deliveries as orders of about one size each: their times and their units."""
        counts = self.orders_for(packs).astype(int)
        size, spare = np.divmod(packs, counts)
        within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        return np.repeat(times, counts), (np.repeat(size, counts) + (within < np.repeat(spare, counts))) * self.pack


def build_terms(values: Values, section: Section = TERMS_SECTION) -> Terms:
    if not any(values.get(field.key) for field in all_fields((section,))):
        return Terms()
    pack, least, largest = values["pack_size"] or 1.0, values["min_quantity"] or 0, values["max_quantity"]
    days = weekdays_of(values["delivery_days"])
    if days and values["start_date"] is None:
        raise InputError.at("start_date", _("Enter a start date: the delivery days need one."))
    fewest = max(float(Terms(pack).packs_for(least)), 1.0)
    most = float(np.floor(largest / pack * (1 + _WHOLE))) if largest else math.inf
    if fewest > most:
        raise _conflict(pack, least, largest)
    return Terms(pack, fewest, most, days, given=True)


def _conflict(pack: float, least: float, largest: float) -> InputError:
    if least > largest:
        key, message = "min_quantity", _("The smallest order, {least}, is above the largest order, {largest}.")
    elif pack > largest:
        key, message = "pack_size", _("One pack of {pack} is above the largest order, {largest}.")
    else:
        key = "pack_size"
        message = _("No whole packs of {pack} lie between the smallest order, {least}, and the largest, {largest}.")
    return InputError.at(key, message.format(pack=typed(pack), least=typed(least), largest=typed(largest)))
