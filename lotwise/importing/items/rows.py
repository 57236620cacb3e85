"""Items from rows: an item has several in a price list, and in a list of stock by warehouse."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, NamedTuple

from lotwise.core.formatting import typed
from lotwise.core.names import name_key
from lotwise.core.text import _
from lotwise.core.typing_numbers import tidy
from lotwise.editing.targets import NAME
from lotwise.importing.items.break_columns import continued
from lotwise.importing.items.suppliers import Item
from lotwise.importing.records import RecordReader
from lotwise.solvers.multi_item.item_fields import MOST_BREAKS
from lotwise.tables.findings import Note

_ADDED_UP = ("on_hand", "on_order", "reserved", "stock_min", "stock_max", "demand")


class Tier(NamedTuple):
    """A price from a quantity on, as the row at this position gives it under the input `key`."""

    start: Any
    price: Any
    at: int
    key: str


@dataclass
class ItemRows:
    """`firsts` has the position in the grid of each item's first row. `joined` leads from a later row to the first."""

    items: list[Item]
    firsts: Sequence[int]
    joined: dict[int, int] = field(default_factory=dict)

    def without(self, positions: Iterable[int]) -> "ItemRows":
        """An item goes with any of its rows, since the rest would give a wrong price or sum."""
        gone = {self.joined.get(at, at) for at in positions}
        if not gone:
            return self
        kept = [at for at, first in enumerate(self.firsts) if first not in gone]
        return ItemRows([self.items[at] for at in kept], [self.firsts[at] for at in kept], self.joined)


def _by_name(rows: list[Item], names: Sequence[str], join: Callable[[Item, Item, int], None]) -> ItemRows:
    firsts: dict[str | int, int] = {}
    joined = {}
    for at, name in enumerate(names):
        if (first := firsts.setdefault(name or at, at)) != at:
            joined[at] = first
            join(rows[first], rows[at], at)
    return ItemRows([rows[at] for at in firsts.values()], list(firsts.values()), joined)


def by_place(rows: list[Item], place: int | None, lots: list[int], reader: RecordReader) -> ItemRows:
    """Rows of one item in different places or lots. The same one twice is left for the check of names to find."""
    names, grid = spelt_alike([row.get(NAME, "") for row in rows]), reader.grid
    places = [""] * len(rows) if place is None else grid.columns[place]
    if len(set(names)) == len(names) or (not lots and len(set(zip(names, places, strict=True))) < len(names)):
        return ItemRows(rows, range(len(rows)))
    repeated = {(name, str(row.get("demand"))) for name, row in zip(names, rows, strict=True)}
    # The same demand in every place is the whole item's, written again. So is all but the stock of every lot.
    summed = _ADDED_UP if len(repeated) > len(set(names)) else _ADDED_UP[:-1]
    firsts = {pair: at for at, pair in reversed(list(enumerate(zip(names, places, strict=True))))}

    def join(item: Item, row: Item, at: int) -> None:
        keys = summed if firsts[names[at], places[at]] == at else ("on_hand", "reserved")
        for key, value in row.items():
            item[key] = _sum(item[key], value) if key in keys and key in item else item.get(key, value)

    text = _("Items have a row for each “{column}”. Their quantities are added up, and the rest is the first row's.")
    reader.findings.notes.append(Note(text.format(column=grid.titles[lots[0] if place is None else place])))
    return _by_name(rows, names, join)


def _sum(one: Any, other: Any) -> Any:
    if isinstance(one, dict) and isinstance(other, dict):
        return {**one, "value": _sum(one["value"], other["value"])}
    return tidy(float(one + other)) if {type(one), type(other)} <= {int, float} else one


def by_breaks(rows: list[Item], tiers: list[list[Tier]], reader: RecordReader) -> ItemRows:
    """Gathers each item's `tiers` in those of its first row."""
    names = continued([row.get(NAME, "") for row in rows])
    if not reader.grid.exported:
        names = spelt_alike(names)
    firsts = {name: at for at, name in reversed(list(enumerate(names)))}

    def join(item: Item, row: Item, at: int) -> None:
        tiers[firsts[names[at]]] += tiers[at]
        for key, value in row.items():
            if item.setdefault(key, value) != value and key == "demand":
                reader.report(at, key, _("An earlier row gives this item another value."))

    return _by_name(rows, names, join)


def spelt_alike(names: Sequence[str]) -> list[str]:
    """Each name as it is first spelt."""
    firsts: dict[str, str] = {}
    return [firsts.setdefault(name_key(name), name) for name in names]


def set_prices(
    item: Item, tiers: list[Tier], reader: RecordReader, *, keeps_price: bool, lenient: bool = False
) -> None:
    """With no unit price, the lowest tier gives it and the smallest order, unless the item `keeps_price`.

    A break that is dearer than the price before it is a fault, unless the reading is `lenient`.
    """
    sound = [tier for tier in tiers if type(tier.start) is not str and type(tier.price) is not str and tier.price > 0]
    sound.sort(key=itemgetter(0))
    if sound and not reader.grid.exported and (sound[0].start <= 1 or not ("unit_price" in item or keeps_price)):
        item["unit_price"] = sound[0].price
        if sound[0].start > 1 and type(item.get("min_quantity", 0)) is not str:
            item["min_quantity"] = max(sound[0].start, item.get("min_quantity", 0))
    start, price, breaks = 0, item.get("unit_price"), []
    for tier in sound:
        if tier.start == start > 0 and tier.price != price:
            reader.report(tier.at, tier.key, _("There are two prices from {count} units.").format(count=typed(start)))
        elif isinstance(price, int | float) and tier.price > price and not lenient:
            text = _("A price must not rise with the quantity. Enter at most {before}.")
            reader.report(tier.at, tier.key, text.format(before=typed(price)))
        if tier.price != price or reader.grid.exported:
            breaks.append([tier.start, tier.price])
        start, price = tier.start, tier.price
    if len(breaks) > MOST_BREAKS:
        reader.report(sound[-1].at, sound[-1].key, _("An item can have {most} price breaks.").format(most=MOST_BREAKS))
    if breaks:
        item["price_breaks"] = breaks
