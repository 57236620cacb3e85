"""Bring the order book into line with a list of open orders."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import Any

from lotwise.core.formatting import day, number
from lotwise.core.names import Names, name_key
from lotwise.core.text import _, ngettext
from lotwise.editing.book_lines import Book, Row, date_of, exact, open_units, text_of, units
from lotwise.importing.orders.changes import Change
from lotwise.importing.orders.reading import ListedLine
from lotwise.importing.orders.statuses import State
from lotwise.importing.updating.matching import matched
from lotwise.tables.findings import Findings, Note, quoted

_KEYED_IN = timedelta(days=3)  # how much earlier the other system may date an order that Lotwise wrote
_ROUNDED = 0.25  # how far its quantity may have been changed on the way there
_MOST_COMPARED = 200


class Listing:
    """Changes `book`. By row, `delivered` is what the list newly shows as received, and `gone` what it dropped.

    `added` is, by item, what it has that the book had not.
    """

    def __init__(self, book: Book, changes: list[Change]) -> None:
        self._book, self._changes = book, changes
        self.delivered: dict[int, float] = {}
        self.gone: dict[int, float] = {}
        self.added: dict[int | None, float] = defaultdict(float)
        self._suppliers = Names(list({text_of(item.get("supplier")): 0 for item in book.items}))
        self._strangers: list[str] = []
        self._other_units: list[str] = []
        self._cancelled: list[str] = []

    def take(self, lines: Sequence[ListedLine], findings: Findings) -> None:
        book, names = self._book, list(dict.fromkeys(line.item for line in lines))
        descriptions = {line.item: line.description for line in lines if line.description}
        places = dict(zip(names, matched(book.items, names, descriptions, once=False), strict=True))
        groups: dict[int | str, tuple[list[int], list[ListedLine]]] = defaultdict(lambda: ([], []))
        for row, held in enumerate(book.lines):
            item = book.item_of(held)
            groups[name_key(text_of(held.get("item"))) if item is None else item][0].append(row)
        for line in lines:
            item = places[line.item]
            groups[name_key(line.item) if item is None else item][1].append(line)
        new = []
        for rows, listed in groups.values():
            pairs = self._paired(rows, listed)
            for at, row in pairs.items():
                self._update(row, listed[at])
            for row in sorted({*rows} - {*pairs.values()}):
                if book.lines[row].get("listed") is True:
                    self._drop(row)
            new += [line for at, line in enumerate(listed) if at not in pairs and line.outstanding]
        positions = {id(line): at for at, line in enumerate(lines)}
        for line in sorted(new, key=lambda line: positions[id(line)]):
            self._add(line, places[line.item])
        self._tell(findings)

    def _paired(self, rows: list[int], listed: list[ListedLine]) -> dict[int, int]:
        """The row of each listed line of one item that the book has: by its number, or else by its likeness."""
        held, pairs = self._book.lines, dict[int, int]()

        def pair(keys_of: Callable[[Row], list[Any]], key: Callable[[ListedLine], Any]) -> None:
            taken, free = set(pairs.values()), defaultdict(list)
            for row in sorted(rows, key=lambda row: (bool(open_units(held[row])), -row)):
                for each in () if row in taken else keys_of(held[row]):
                    free[each].append(row)
            for at, line in enumerate(listed):
                waiting = [] if at in pairs else free[key(line)]
                while waiting and waiting[-1] in taken:
                    waiting.pop()
                if waiting:
                    pairs[at] = waiting.pop()
                    taken.add(pairs[at])

        pair(
            lambda line: [(each, line.get("due")) for each in _numbers(line)],
            lambda line: (name_key(line.number), line.due and line.due.isoformat()),
        )
        pair(_numbers, lambda line: name_key(line.number))
        taken = set(pairs.values())
        own = [row for row in rows if row not in taken and _awaits_listing(held[row])][-_MOST_COMPARED:]
        others = [at for at, line in enumerate(listed) if at not in pairs and not line.unread] if own else []
        gaps = ((_gap(held[row], listed[at]), row, at) for at in others for row in own)
        for _size, row, at in sorted(each for each in gaps if each[0] <= _ROUNDED):
            if at not in pairs and row not in taken:
                pairs[at] = row
                taken.add(row)
        return pairs

    def _update(self, row: int, line: ListedLine) -> None:
        book, held = self._book, self._book.lines[row]
        if line.unread or (line.state is State.NOT_PLACED and not held.get("listed")):
            return
        if held.get("closed") is True and held.get("listed") is not False:
            # The buyer closed it here, and the other system has not been told.
            self._cancelled += [line.item] if line.outstanding else []
            return
        was_open, had = open_units(held), units(held.get("received"))
        if line.quantity is None:
            quantity = max(units(held.get("quantity")), line.outstanding)
            received = quantity - line.outstanding if line.state <= State.RECEIVED else had
        else:
            received = max(line.quantity - line.outstanding, 0) if line.outstanding else line.received
            quantity = line.quantity or units(held.get("quantity"))
        # A receipt entered here since the count may not have reached the other system.
        received = exact(max(received, had) if units(held.get("arrived")) else received)
        due, old_due = line.due, date_of(held.get("due"))
        if not due or (old_due and book.counted_on and due < min(book.counted_on, old_due)):
            due = old_due
        renumbered = line.number and name_key(line.number) != name_key(text_of(held.get("number")))
        book.change(
            row,
            quantity=quantity,
            received=received or None,
            received_on=held.get("received_on") if received else None,
            closed=True if not line.outstanding and received < quantity else None,
            due=due,
            ordered=held.get("ordered") or line.ordered,
            price=line.price or held.get("price"),
            listed=bool(line.outstanding),
            listed_as=line.number if renumbered else held.get("listed_as"),
        )
        now_open = open_units(book.lines[row])
        if received > had:
            self.delivered[row] = exact(received - had)
            self._changes.append(Change.to(held, self.delivered[row], _("Received")))
        elif now_open < was_open and line.state in (State.OPEN, State.CLOSED):
            self.gone[row] = exact(was_open - now_open)
        if not now_open and (rest := exact(was_open - max(received - had, 0))) > 0:
            self._changes.append(Change.to(held, rest, _("Closed")))
        elif now_open and now_open != exact(was_open - max(received - had, 0)):
            self._changes.append(Change.to(held, now_open, _("Still to come, by the list")))
        if now_open and due and due != old_due:
            self._changes.append(Change.to(held, now_open, _("Now due on {date}").format(date=day(due))))
        if renumbered and "listed_as" not in held:
            self._changes.append(Change.to(held, quantity, _("Listed as {number}").format(number=line.number)))

    def _drop(self, row: int) -> None:
        held = self._book.lines[row]
        if left := open_units(held):
            self.gone[row] = left
            self._changes.append(Change.to(held, left, _("Closed: no longer listed")))
        self._book.change(row, listed=False, closed=True if left else held.get("closed"))

    def _add(self, line: ListedLine, item: int | None) -> None:
        book, quantity = self._book, line.quantity or line.outstanding
        own: Row = {} if item is None else book.items[item]
        if item is None:
            self._strangers.append(line.item)
        elif line.unit and (unit := text_of(own.get("unit"))) and _unit_key(unit) != _unit_key(line.unit):
            self._other_units.append(line.item)
        # A list may give the supplier's account where the items have its name.
        known = line.supplier and self._suppliers.find(line.supplier) is not None
        coded = not known and any(map(str.isdigit, line.supplier)) and " " not in line.supplier
        row = book.add(
            item=own.get("name", line.item),
            quantity=quantity,
            received=exact(quantity - line.outstanding) or None,
            number=line.number or None,
            supplier=(text_of(own.get("supplier")) if coded else "") or line.supplier or None,
            ordered=line.ordered,
            due=line.due,
            price=line.price,
            listed=True,
        )
        self.added[item] += line.outstanding
        what = _("New, due on {date}").format(date=day(line.due)) if line.due else _("New")
        self._changes.append(Change.to(book.lines[row], line.outstanding, what))

    def _tell(self, findings: Findings) -> None:
        for listed, text in (
            (
                self._strangers,
                ngettext(
                    "{count} code is on order but is not among the items: {names}.",
                    "{count} codes are on order but are not among the items: {names}.",
                    len(set(self._strangers)),
                ),
            ),
            (self._other_units, _("Ordered in another unit than the stock's, and not converted: {names}.")),
            (self._cancelled, _("Cancelled here but still open in the list, and left cancelled: {names}.")),
        ):
            if names := list(dict.fromkeys(listed)):
                shown = quoted(names[:8]) + ("…" if names[8:] else "")
                findings.notes.append(Note(text.format(count=number(len(names)), names=shown), warns=True))


def _numbers(line: Row) -> list[str]:
    """Those under which a list may have it. Where lists have no numbers, only the last one's lines can be meant."""
    numbers = [name_key(text) for key in ("listed_as", "number") if (text := text_of(line.get(key)))]
    return [*numbers, ""] if line.get("listed") is True and not numbers else numbers


def _awaits_listing(line: Row) -> bool:
    """The other system may have it under a number of its own, or under none."""
    if line.get("listed") is False or "listed_as" in line:
        return False
    return bool(open_units(line) or units(line.get("arrived")))


def _gap(held: Row, line: ListedLine) -> float:
    """How unlike two lines of one item are, as a share of the quantity. 1 where they cannot be one order."""
    ordered = date_of(held.get("ordered"))
    earlier = ordered and line.ordered and line.ordered + _KEYED_IN < ordered
    # A finished line may be any of the past, unless its date says otherwise.
    past = not line.outstanding and not (ordered and line.ordered and line.ordered >= ordered)
    numbered_apart = held.get("listed") and line.number and held.get("number")
    if earlier or past or numbered_apart or (ordered and line.due and line.due < ordered):
        return 1
    quantity = units(held.get("quantity"))
    pairs = ((quantity, line.quantity or line.outstanding), (open_units(held), line.outstanding))
    gap = min(abs(ours - theirs) / max(ours, theirs) if ours and theirs else 1 for ours, theirs in pairs)
    # A list of what is outstanding shows less once a part has come.
    return min(gap, _ROUNDED) if line.quantity is None and line.outstanding < quantity else gap


def _unit_key(unit: str) -> str:
    key = name_key(unit).rstrip(".s")
    return "" if key in ("pc", "pce", "piece", "ea", "each", "unit", "no", "buah", "bh", "st") else key
