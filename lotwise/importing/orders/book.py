"""Bring the order book up to date with a new count, with a list of open orders, or with both."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date

from lotwise.buying.book import STALE_AFTER_DAYS
from lotwise.core.formatting import number
from lotwise.core.text import _, ngettext
from lotwise.core.units import Timing
from lotwise.editing.book_lines import Book, date_of, exact, open_units, text_of, units
from lotwise.importing.orders.changes import BookUpdate, Change
from lotwise.importing.orders.deliveries import ARRIVED, CLEAR, Inflow
from lotwise.importing.orders.listing import Listing
from lotwise.importing.orders.reading import OrderList
from lotwise.solvers.model import Raw
from lotwise.tables.findings import KEEP, Findings, Note, Topic, naming


def update_book(
    before: Raw,
    inputs: Raw,
    findings: Findings,
    *,
    lists: Sequence[OrderList] = (),
    listed_on: date | None = None,
    counted: Collection[int] = (),
    totals: Collection[int] = (),
    sold: Mapping[int, float] | None = None,
    unseen_days: float = 0,
    proposed: str = ARRIVED,
) -> BookUpdate:
    """`inputs` are `before` with the new count and sales in them, and its items in the same rows.

    `counted` are the rows of that count, `totals` those whose `on_order` it gave, and `sold` their sales since the
    last count, where known. `proposed` is what to do with the orders that no list speaks of, unless the user answers.
    """
    old, book, changes = Book(before), Book(inputs), list[Change]()
    listing = Listing(book, changes)
    if lists:
        listing.take([line for each in lists for line in each.lines], findings)
    totals, period = set(totals), inputs.get("history_period")
    for item, added in listing.added.items():
        if item is not None:
            book.set_undated(item, book.undated(item) - added)
    inflows = {
        item: Inflow.of(old, book, item, None if sold is None else sold.get(item, 0), period, unseen_days)
        for item in sorted(set(counted))
        if item < len(old.items) and (item in old.rows_by_item or old.undated(item))
    }
    work = _Updating(old, book, listing, changes, totals, listed=bool(lists))
    for item, inflow in inflows.items():
        work.settle_known(item, inflow)
    work.settle_uncounted(inflows, listed_on, findings)
    work.infer(inflows, proposed, findings)
    for item in totals:
        work.keep_total(item)
    return BookUpdate(book.inputs(), changes)


class _Updating:
    def __init__(
        self, old: Book, book: Book, listing: Listing, changes: list[Change], totals: set[int], *, listed: bool
    ) -> None:
        self._old, self._book, self._listing, self._changes = old, book, listing, changes
        self._totals, self._listed = totals, listed

    def settle_known(self, item: int, inflow: Inflow) -> None:
        """The receipts that the buyer entered or the list shows are in the new count, and are not inferred again."""
        book, rows = self._book, self._book.rows_by_item.get(item, ())
        for row in rows:
            line = book.lines[row]
            if (arrived := units(line.get("arrived"))) and _is_counted(
                arrived, date_of(line.get("received_on")), inflow
            ):
                inflow.explain(arrived)
                book.change(row, arrived=None)
            if row in self._listing.delivered:
                inflow.explain(self._listing.delivered[row])
                book.change(row, received_on=inflow.day_of(book.due(line)))
            elif row >= len(self._old.lines) and (ordered := date_of(line.get("ordered"))) and inflow.since:
                inflow.explain(units(line.get("received")) if ordered >= inflow.since else 0)
        for row in rows:
            line = book.lines[row]
            came = inflow.take(self._listing.gone[row], due=True) if row in self._listing.gone else 0
            if came and line.get("closed"):
                book.receive(row, came, inflow.day_of(book.due(line)), counted=True)

    def settle_uncounted(self, inflows: Collection[int], listed_on: date | None, findings: Findings) -> None:
        """A list that is newer than the count shows deliveries that the count lacks."""
        book, any_came = self._book, False
        for row, amount in {**self._listing.gone, **self._listing.delivered}.items():
            line = book.lines[row]
            item, due = book.item_of(line), book.due(line)
            since = book.count_day(item)
            if item is None or item in inflows or not (listed_on and since and since < listed_on):
                continue
            if row in self._listing.delivered:
                book.change(row, arrived=exact(units(line.get("arrived")) + amount), received_on=listed_on)
            elif line.get("closed") and due and since <= due <= listed_on:
                book.receive(row, amount, due, counted=False)
            else:
                continue
            any_came = True
        if any_came:
            text = _(
                "The list is newer than the stock count. What has come since is taken as stock until the next count."
            )
            findings.notes.append(Note(text, warns=True))

    def infer(self, inflows: Mapping[int, Inflow], proposed: str, findings: Findings) -> None:
        waiting = {item: rows for item, inflow in inflows.items() if (rows := self._waiting(item, inflow))}
        if not waiting:
            return
        answer = self._asked(list(waiting), proposed, findings)
        if answer == KEEP:
            return
        count = len(self._changes)
        for item, rows in waiting.items():
            for row in rows:
                self._deliver(item, row, inflows[item], everything=answer == CLEAR)
        if answer == ARRIVED:
            text = (
                _("What has arrived is worked out from the change in stock and the sales since the last count.")
                if all(inflows[item].measured for item in waiting)
                else _("Where the sales since the last count are not known, deliveries are guessed from the stock.")
            )
            found = len(self._changes) - count
            told = ngettext("{count} delivery was found.", "{count} deliveries were found.", found)
            findings.notes.append(Note(f"{text} {told.format(count=number(found))}"))

    def _waiting(self, item: int, inflow: Inflow) -> list[int | None]:
        """The lines that may have come, the oldest first. None is the undated part."""
        book = self._book

        def could_come(row: int) -> bool:
            line = book.lines[row]
            ordered, lead = date_of(line.get("ordered")), book.in_days(item, "lead_time", Timing.SPAN)
            # The count is the morning's, so an order of that day is in it only if the goods are fetched at once.
            too_soon = ordered and inflow.until and (ordered > inflow.until or (ordered == inflow.until and lead))
            return not (self._listed and line.get("listed")) and not (too_soon and inflow.since != inflow.until)

        def age(row: int) -> tuple[bool, date, date]:
            line = book.lines[row]
            due, lead = book.due(line), book.in_days(item, "lead_time", Timing.SPAN) or 0
            # One that was given up long ago must not swallow the deliveries of the others.
            stale = bool(due and inflow.since and (inflow.since - due).days > max(STALE_AFTER_DAYS, lead))
            return stale, date_of(line.get("ordered")) or due or date.min, due or date.min

        rows: list[int | None] = [*sorted(filter(could_come, book.open_rows(item)), key=age)]
        if item in self._totals:
            # The undated part is the oldest, and has come as far as the new total no longer has room for it.
            old, total = self._old.undated(item), units(book.items[item].get("on_order"))
            dated = self._old.dated(item)
            inflow.explain(max(old - (total - dated if total >= dated and total != old else total), 0))
            return rows
        return [None, *rows] if book.undated(item) else rows

    def _deliver(self, item: int, row: int | None, inflow: Inflow, *, everything: bool) -> None:
        book = self._book
        if row is None:
            left, lead = book.undated(item), book.in_days(item, "lead_time", Timing.SPAN) or 0
            is_due = bool(inflow.since and inflow.until and (inflow.until - inflow.since).days >= max(round(lead), 1))
            if came := left if everything else inflow.take(left, due=is_due):
                book.set_undated(item, left - came)
                self._changes.append(Change(text_of(book.items[item].get("name")), "", came, _("Delivered")))
            return
        line = book.lines[row]
        left, due = open_units(line), book.due(line)
        if came := left if everything else inflow.take(left, due=bool(due and inflow.until and due <= inflow.until)):
            book.receive(row, came, inflow.day_of(due), counted=True)
            self._changes.append(Change.to(line, came, _("Delivered") if came == left else _("Delivered in part")))

    def _asked(self, items: list[int], proposed: str, findings: Findings) -> str:
        text = ngettext(
            "No list says what has been delivered, and {count} item has an order open: {names}.",
            "No list says what has been delivered, and {count} items have orders open: {names}.",
            len(items),
        )
        question = naming(text, [self._book.items[item].get("name") for item in items], 3)
        options = {
            ARRIVED: _("Take off what has arrived"),
            KEEP: _("All are still to come"),
            CLEAR: _("All have arrived"),
        }
        return findings.propose(Note(question, Topic.ON_ORDER, question=question), options, proposed)

    def keep_total(self, item: int) -> None:
        """The total stands as the file gave it, less the receipts entered since that file's count."""
        book = self._book
        book.keep_total(item)
        if arrived := sum(units(book.lines[row].get("arrived")) for row in book.rows_by_item.get(item, ())):
            book.set_undated(item, book.undated(item) - arrived)


def _is_counted(arrived: float, received_on: date | None, inflow: Inflow) -> bool:
    """A receipt of the count's own day may have come before it or after. The stock tells."""
    if not (received_on and inflow.until) or received_on < inflow.until:
        return True
    if received_on > inflow.until and not inflow.measured:
        return False
    return inflow.left + (0 if inflow.measured else inflow.guessed or 0) >= arrived / 2
