"""Tables read into a new scenario or an old one: the lists, the sales, the count, and then the order book."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from lotwise.core.formatting import day, number
from lotwise.core.names import name_key
from lotwise.core.periods import DAYS_IN, Periods
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _, ngettext
from lotwise.importing.kinds import MOVEMENTS, ORDERS, PRICES, SALES, STOCK, SUPPLIERS
from lotwise.importing.mapping import Choices
from lotwise.importing.orders.book import update_book
from lotwise.importing.orders.changes import Change
from lotwise.importing.orders.deliveries import ARRIVED
from lotwise.importing.orders.reading import OrderList, orders_in_stock_list, read_orders
from lotwise.importing.sales.lines import Lines
from lotwise.importing.sales.log_columns import is_cost
from lotwise.importing.sales.periods import months_apart
from lotwise.importing.sales.shapes import ACROSS, LIST, LOG
from lotwise.importing.scenarios import Imported
from lotwise.importing.supplier_list import read_suppliers
from lotwise.importing.updating import counts, logs, typed
from lotwise.importing.updating.changes import Aside
from lotwise.importing.updating.histories import with_sales
from lotwise.importing.updating.lacking import with_unfit_set_aside
from lotwise.importing.updating.lists import choices_for, item_grid, read_items
from lotwise.importing.updating.matching import matched
from lotwise.importing.updating.memory import memory_of, ordinal_of, with_memory
from lotwise.importing.updating.merging import (
    ADD,
    COUNTS,
    Inputs,
    rows_of,
    sound_rows,
    with_items_added,
    with_list,
    with_supplier_list,
)
from lotwise.importing.updating.strays import without_strays
from lotwise.importing.updating.tables import MODEL_KEY, Table, entry_of, with_sales_read
from lotwise.solvers.model import time_unit_of
from lotwise.solvers.multi_item.fields import MOST_ITEMS
from lotwise.storage.files import FileError
from lotwise.storage.project import Scenario
from lotwise.tables.findings import KEEP, SKIP, Findings, Note, Topic, naming
from lotwise.tables.grid import Grid

Adjust = Callable[[Table, Grid, Choices], Choices]
"""The last word on the columns of a table's items."""

_ONE_COUNT_DAYS, _LATE_SALES_DAYS = 2, 14
_LOGS_REMEMBERED = 60


@dataclass(frozen=True)
class Combined:
    """`findings` and `choices` go with `tables`, whose sales are now read. `overall` is about them together.

    The `scenario` is fit for use only once nothing is unsettled. `booked` is what changes in the order book.
    """

    scenario: Scenario
    tables: list[Table]
    findings: list[Findings]
    choices: list[Choices | None]
    overall: Findings = field(default_factory=Findings)
    asides: list[Aside] = field(default_factory=list)
    booked: list[Change] = field(default_factory=list)

    @property
    def settled(self) -> bool:
        return not any(each.unsettled for each in (*self.findings, self.overall))

    @property
    def kinds(self) -> list[str]:
        return list(map(kind_of, self.tables, self.choices))


def kind_of(table: Table, choices: Choices | None = None) -> str:
    if table.kind or not (table.is_sales or table.shape == LIST):
        return table.kind or table.shape
    if table.is_sales:
        return MOVEMENTS if table.sales and table.sales.lines.of_movements else SALES
    return PRICES if choices and choices.updating and not {"on_hand", "demand"} & choices.columns.keys() else STOCK


def combine(
    tables: Sequence[Table],
    into: Scenario | None = None,
    progress: Progress = no_progress,
    *,
    adjust: Adjust | None = None,
    on_order: str = ARRIVED,
    whole: bool = False,
) -> Combined:
    """`on_order` is what to propose for open orders that a new count leaves out. Raises `FileError` past a limit.

    A list that is the `whole` of a plan must give the demand and the costs too.
    """
    steps = [portion(progress, 0.75 * at / len(tables), 0.75 * (at + 1) / len(tables)) for at in range(len(tables))]
    work = _Combining(list(map(with_sales_read, tables, steps)), into, adjust, whole)
    if not any(each.unsettled for each in work.findings):
        work.take_lists(portion(progress, 0 if whole else 0.75, 0.85))
    if not any(each.unsettled for each in work.findings):
        work.take_sales(portion(progress, 0.85, 1))
        work.take_count()
        work.take_orders(on_order)
        work.look_over()
    return work.finish()


class _Count(NamedTuple):
    """The table at this position counted the items `rows`, on the day that it `states`, if it does."""

    at: int
    listed: Imported
    rows: set[int]
    states: int | None


class _Combining:
    def __init__(self, tables: list[Table], into: Scenario | None, adjust: Adjust | None, whole: bool) -> None:
        self._tables, self._into, self._adjust, self._whole = tables, into, adjust, whole
        self._before: Inputs = dict(into.inputs) if into else {}
        self._memory = self._memory_before = memory_of(into)
        self._typed = typed.typed_cells(self._before, self._memory.filed)
        self._inputs = typed.untyped(self._before, self._typed)
        self._known = len(rows_of(self._before, "items"))
        self.findings = [_copied(table.sales.findings) if table.sales else Findings(table.answers) for table in tables]
        self._choices: list[Choices | None] = [None] * len(tables)
        self._overall, self._asides, self._booked = Findings(), list[Aside](), list[Change]()
        self._name = tables[0].path.stem
        self._lines = {at: table.sales.lines for at, table in enumerate(tables) if table.sales}
        self._counts, self._logs = list[_Count](), list[Lines]()
        self._checked = 0
        shapes = {each.get("shape") for each in self._memory.files} if into else set()
        # Where there is a stock list, it decides which items are planned.
        self._sales_add_items = not self._of(LIST) and ((bool(shapes) and LIST not in shapes) or not self._known)

    def _of(self, shape: str) -> list[int]:
        """By the files' names, so that the order in which they were given does not matter."""
        return sorted(
            (at for at, table in enumerate(self._tables) if table.shape == shape), key=lambda at: self._tables[at].title
        )

    def take_lists(self, progress: Progress) -> None:
        lists = self._of(LIST)
        if self._sales_add_items:
            oldest = sorted(self._of(LOG), key=lambda at: self._lines[at].days.min())
            lists = self._of(ACROSS) or oldest[: self._into is None]
        if not lists and self._into is None:
            self.findings[0].gaps.append(Note(_("This file adds to a list of items. Give the stock list with it.")))
        grids = {at: item_grid(self._tables[at]) for at in lists}
        if lists[1:]:
            columns = {at: choices_for(self._tables[at], grids[at], None).columns for at in lists}
            lists.sort(
                key=lambda at: (
                    "on_hand" not in columns[at],
                    "demand" not in columns[at],
                    -len(grids[at].rows),
                    -len(columns[at]),
                )
            )
        for count, at in enumerate(lists):
            step = portion(progress, count / len(lists), (count + 1) / len(lists))
            self._take_list(at, grids[at], self._into is None and not count, step)
        for at in self._of(SUPPLIERS):
            rows = read_suppliers(self._tables[at].grid, time_unit_of(self._inputs), self.findings[at])
            self._inputs = with_supplier_list(self._inputs, rows, self.findings[at])

    def _take_list(self, at: int, grid: Grid, founds: bool, progress: Progress) -> None:
        table, items = self._tables[at], rows_of(self._inputs, "items")
        choices = choices_for(table, grid, None if founds else rows_of(self._inputs, "resources"), whole=self._whole)
        choices = self._choices[at] = self._adjust(table, grid, choices) if self._adjust else choices
        priced = items if "on_hand" not in choices.columns else ()
        present = {name_key(str(item.get("name"))): str(item.get("supplier")) for item in priced}
        today = max(table.saved_on.toordinal(), ordinal_of(self._inputs.get("stock_date")) or 0)
        listed = read_items(table, grid, replace(choices, today=date.fromordinal(today), present=present), progress)
        given = listed.scenarios[0].inputs
        if founds:
            self._inputs, self._name = dict(given), table.path.stem
            self._checked = 0 if table.shape == LOG else len(given["items"])
            if "on_hand" in listed.item_keys:
                rows = {row for row, item in enumerate(given["items"]) if "on_hand" in item}
                self._counts.append(_Count(at, listed, rows, ordinal_of(given.get("stock_date"))))
        elif not listed.findings.unsettled:
            self._merge(at, listed)
            if lines := _own_histories(given):
                self._lines[at] = lines
        for part in ("notes", "gaps", "questions", "bad_cells"):
            own = getattr(self.findings[at], part)
            own += [each for each in getattr(listed.findings, part) if part == "bad_cells" or each not in own]

    def _merge(self, at: int, listed: Imported) -> None:
        table, old = self._tables[at], rows_of(self._inputs, "items")
        states, added_to = ordinal_of(listed.scenarios[0].inputs.get("stock_date")), set[int]()
        if "on_hand" in listed.item_keys:
            if self._is_superseded(table, states, listed.findings):
                listed = _without_counts(listed)
            elif self._counts and self._is_another_store(listed, states):
                added_to = set().union(*(each.rows for each in self._counts))
        self._inputs, places = with_list(self._inputs, listed, sold=table.shape == ACROSS, added_to=added_to)
        if "on_hand" in listed.item_keys:
            rows = {place for place, row in zip(places, sound_rows(listed), strict=True) if "on_hand" in row} - {-1}
            self._counts.append(_Count(at, listed, rows, states))
        if table.shape == LIST and (absent := sorted({*range(len(old))} - {*places})):
            names = [old[each].get("name") for each in absent]
            self._asides.append((_("Not in {file}").format(file=table.title), names))
            text = ngettext(
                "{count} item is not in this file, and stays as it is: {names}.",
                "{count} items are not in this file, and stay as they are: {names}.",
                len(names),
            )
            listed.findings.notes += [Note(naming(text, names))] * ("on_hand" not in listed.item_keys)

    def _is_superseded(self, table: Table, states: int | None, findings: Findings) -> bool:
        """By a newer list of this update, or by the count that the scenario has, unless the user says otherwise."""
        if states and any(each.states and each.states - states > _ONE_COUNT_DAYS for each in self._counts):
            return True
        had = ordinal_of(self._before.get("stock_date")) or 0
        sold = max((int(lines.days.max()) + 1 for lines in self._lines.values()), default=0)
        counted = states or max(sold, had if table.saved_on == date.today() else table.saved_on.toordinal())
        if counted >= had:
            return False
        text = _("This count is of {day}, which is earlier than the one of {other} that you have.")
        note = Note(
            text.format(day=day(date.fromordinal(counted)), other=day(date.fromordinal(had))), Topic.OLDER_COUNT
        )
        return (
            findings.ask(note, {KEEP: _("Keep the newer count"), typed.TAKE: _("Take the older count")}) != typed.TAKE
        )

    def _is_another_store(self, listed: Imported, states: int | None) -> bool:
        """Not so a later count, or a copy."""
        first = self._counts[0]
        if states and first.states and states - first.states > _ONE_COUNT_DAYS:
            return False
        ours = {name_key(row["name"]): row.get("on_hand") for row in sound_rows(listed)}
        for other in self._counts:
            theirs = {name_key(row["name"]): row.get("on_hand") for row in sound_rows(other.listed)}
            if (both := ours.keys() & theirs.keys()) and all(ours[name] == theirs[name] for name in both):
                return False
        title = self._tables[first.at].title
        question = _("It counts items that {file} counts too.").format(file=title)
        note = Note(f"{question} {_('The two are added up.')}", Topic.SAME_KIND, question=question)
        options = {ADD: _("Add them up"), SKIP: _("This one replaces it")}
        return bool(both) and listed.findings.propose(note, options, ADD) == ADD

    def take_sales(self, progress: Progress) -> None:
        """Oldest first, so that each log can finish the last period of the one before."""
        stated = max((each.states or 0 for each in self._counts), default=0)
        for at, lines in self._lines.items():
            known = max(self._tables[at].saved_on.toordinal(), ordinal_of(self._before.get("stock_date")) or 0)
            self._lines[at] = logs.up_to_the_count(lines, stated or known, self.findings[at])
        order = sorted(
            self._lines, key=lambda at: (self._lines[at].days.min(), self._lines[at].days.max(), self._tables[at].title)
        )
        groups: list[tuple[int, Lines]] = []
        for at in order:
            if groups and (both := logs.together(groups[-1][1], self._lines[at])):
                text = (
                    _("It repeats {file}, and those sales count once.")
                    if both[1]
                    else _("Its sales are added to those of {file}.")
                )
                self.findings[at].notes.append(
                    Note(text.format(file=self._tables[groups[-1][0]].title), warns=not both[1])
                )
                groups[-1] = groups[-1][0], both[0]
            else:
                groups.append((at, self._lines[at]))
        for count, (at, lines) in enumerate(groups):
            self._take_log(at, lines, portion(progress, count / len(groups), (count + 1) / len(groups)))

    def _take_log(self, at: int, lines: Lines, progress: Progress) -> None:
        items, findings, table = rows_of(self._inputs, "items"), self.findings[at], self._tables[at]
        places = matched(items, lines.names, lines.descriptions, once=self._sales_add_items)
        others = [name for name, place in zip(lines.names, places, strict=True) if place is None]
        if self._sales_add_items:
            typed_once = any(
                each and each.gives("unit_price") and "unit_price" not in each.columns for each in self._choices
            )
            price = {"unit_price": items[0]["unit_price"]} if typed_once and items and "unit_price" in items[0] else {}
            self._inputs = with_items_added(self._inputs, [_item_of(name, lines) | price for name in others])
            numbers = iter(range(len(items), len(items) + len(others)))
            places = [next(numbers) if place is None else place for place in places]
        elif others:
            self._note_others(others, lines, findings)
        if table.sales and table.sales.price_column is not None and not self._sales_add_items:
            self._take_selling_prices(lines, places, table.grid.headers[table.sales.price_column])
        if (
            not lines.period
            and not months_apart(lines.distinct_days)
            and len(others) < len(places) + self._sales_add_items
        ):
            names = [str(item.get("name")) for item in rows_of(self._inputs, "items")]
            # Lines of other items still show which days the log covers.
            rows = np.array([len(names) if place is None else place for place in places], dtype=np.int32)
            lines, places = replace(lines, names=[*names, ""], items=rows[lines.items]), [*range(len(names)), None]
            self._logs.append(lines)
            mark = logs.digest(lines.names, lines)
            if mark in self._memory.read and any(item.get("sales") for item in items):
                findings.notes.append(Note(_("These sales have been read before, so nothing is added.")))
                return
            self._memory = replace(self._memory, read=(*self._memory.read, mark)[-_LOGS_REMEMBERED:])
            self._inputs, self._memory, lines = without_strays(self._inputs, self._memory, lines, findings)
            self._logs[-1] = self._logs[-1].only(self._logs[-1].days >= lines.days.min() - 1)
        self._inputs, self._memory = with_sales(
            self._inputs, self._memory, lines, places, self._known, findings, progress
        )

    def _take_selling_prices(self, lines: Lines, places: list[int | None], header: str) -> None:
        """Only where an item has none, since a week's log may show an offer."""
        items = rows_of(self._inputs, "items")
        for name, place in zip(lines.names, places, strict=True) if not is_cost(header) else ():
            if place is not None and name in lines.prices and "selling_price" not in items[place]:
                items[place] = {**items[place], "selling_price": lines.prices[name]}
        self._inputs = {**self._inputs, "items": items}

    def _note_others(self, names: list[str], lines: Lines, findings: Findings) -> None:
        text = ngettext(
            "{count} code has sales but is not among the items, and is left out: {names}.",
            "{count} codes have sales but are not among the items, and are left out: {names}.",
            len(names),
        )
        if len(names) == len(lines.names):
            text = _("None of the codes that were sold is among the items: {names}. Check the column that names them.")
            findings.gaps.append(Note(naming(text, names), Topic.SALES_COLUMN, "item"))
        else:
            findings.notes.append(Note(naming(text, names), warns=True))
        self._asides.append((_("Sold, but not among the items"), names))

    def take_count(self) -> None:
        if not self._counts:
            return
        stated, first = max(each.states or 0 for each in self._counts), self._counts[0]
        table, rows = self._tables[first.at], set[int]().union(*(each.rows for each in self._counts))
        if self._into is None and table.grid.exported:
            return
        counted = date.fromordinal(stated or self._day_of_count(table)).isoformat()
        stale = (
            ("order_changes", "brought_forward", "order_numbers")
            if counted != self._before.get("stock_date") or not stated
            else ()
        )
        self._inputs = {key: value for key, value in self._inputs.items() if key not in stale} | {"stock_date": counted}
        if self._into is None:
            self._inputs.setdefault("unmet_demand", "lost")
        self._inputs = counts.with_uncounted_marked(self._before, self._inputs, rows, self.findings[first.at])
        self._inputs = counts.with_empty_shelves(self._before, self._inputs, rows)

    def _day_of_count(self, table: Table) -> int:
        """The file's own day, unless the sales beside it show that its clock is behind."""
        sold = self._memory.last_days.last if self._memory.last_days else 0
        saved = table.saved_on.toordinal()
        if table.saved_on == date.today():
            saved = max(saved, ordinal_of(self._before.get("stock_date")) or 0)
        return saved if sold <= saved else max(sold, (ordinal_of(self._inputs.get("history_end")) or 0) + 1)

    def take_orders(self, proposed: str) -> None:
        tables, lists = self._of(ORDERS), list[OrderList]()
        for at in tables:
            self.findings[at].notes += self._tables[at].grid.notes
            found = read_orders(self._tables[at].grid, self.findings[at], self._tables[at].roles)
            lists += [found] * all(found.lines != each.lines for each in lists)
        with_totals = [each for each in self._counts if "on_order" in each.listed.item_keys]
        for count in (
            with_totals if not tables and all(each.get("shape") != ORDERS for each in self._memory.files) else ()
        ):
            columns = (self._choices[count.at] or Choices()).columns
            if "name" in columns:
                dated = orders_in_stock_list(
                    self._tables[count.at].grid, columns["name"], columns["on_order"], self.findings[count.at]
                )
                lists += [dated] if dated else []
        if not (lists or (self._counts and self._into)) or any(self.findings[at].unsettled for at in tables):
            return
        days = [ordinal_of(each.get("stock_date")) or 0 for each in (self._before, self._inputs)]
        sold = counts.sold_between(days[0], days[1], self._logs, self._memory_before, self._memory)
        at = tables[0] if tables else self._counts[0].at
        update = update_book(
            self._before,
            self._inputs,
            self.findings[at],
            lists=lists,
            listed_on=self._tables[at].saved_on,
            counted=set[int]().union(*(each.rows for each in self._counts)),
            totals=set[int]().union(*(each.rows for each in with_totals)),
            sold=sold.units if sold else None,
            unseen_days=sold.unseen_days if sold else 0,
            proposed=proposed,
        )
        self._inputs, self._booked = update.inputs, update.changes

    def look_over(self) -> None:
        self._inputs, filed = typed.retyped(self._before, self._inputs, self._typed, self.findings[0])
        self._memory = replace(self._memory, filed=filed if self._counts or self._lines or self._into else {})
        items, notes = rows_of(self._inputs, "items"), self._overall.notes
        if len(items) > MOST_ITEMS:
            message = _("The limit is {most} rows, and there are {count}.")
            raise FileError(message.format(most=number(MOST_ITEMS), count=number(len(items))))
        if self._whole or any(each.unsettled for each in self.findings):
            return
        if not any(item.get(key) is not None for item in items for key in ("sales", "demand", "setup")):
            self._overall.gaps.append(
                Note(_("Nothing tells how much is sold. Add a file of sales, or a column of demand."))
            )
            return
        if self._lines and (unsold := [item.get("name") for item in items if not item.get("sales")]):
            text = ngettext("{count} item has no sales: {names}.", "{count} items have no sales: {names}.", len(unsold))
            notes.append(Note(naming(text, unsold)))
            self._asides.append((_("No sales"), unsold))
        if self._lines and (own := [item.get("name") for item in items if item.get("sales") and "demand" in item]):
            text = ngettext(
                "{count} item has a demand of its own, which counts instead of the forecast: {names}.",
                "{count} items have a demand of their own, which counts instead of the forecast: {names}.",
                len(own),
            )
            notes.append(Note(naming(text, own, 3)))
        if new := items[max(self._known, self._checked) :]:
            self._inputs, unfit = with_unfit_set_aside(self._inputs, new)
            notes += unfit
        counted, end = (ordinal_of(self._inputs.get(key)) or 0 for key in ("stock_date", "history_end"))
        sold = max(end, self._memory.last_days.last if self._memory.last_days else 0)
        if (
            end
            and self._counts
            and counted - sold > DAYS_IN.get(self._inputs.get("history_period", ""), 0) + _LATE_SALES_DAYS
        ):
            text = _("The sales end on {end}, long before the count of {date}. Update them too.")
            notes.append(
                Note(text.format(end=day(date.fromordinal(sold)), date=day(date.fromordinal(counted))), warns=True)
            )

    def finish(self) -> Combined:
        memory = self._memory
        for at in sorted(range(len(self._tables)), key=lambda at: self._tables[at].title):
            table = self._tables[at]
            memory = memory.with_file(entry_of(table, None if table.shape == LOG else self._choices[at]))
        scenario = (
            replace(self._into, inputs=self._inputs) if self._into else Scenario(self._name, MODEL_KEY, self._inputs)
        )
        found = self._tables, self.findings, self._choices, self._overall, self._asides, self._booked
        return Combined(with_memory(scenario, memory), *found)


def _without_counts(listed: Imported) -> Imported:
    """An old list's prices and terms are no newer than its count."""
    scenario = replace(listed.scenarios[0], inputs={"items": []})
    return replace(listed, scenarios=[scenario], rows=(), item_keys=listed.item_keys - set(COUNTS))


def _copied(findings: Findings) -> Findings:
    return Findings(findings.answers, [*findings.notes], [*findings.gaps], [*findings.questions], [*findings.bad_cells])


def _item_of(name: str, lines: Lines) -> dict[str, Any]:
    item = {"name": name, "description": lines.descriptions.get(name), "unit_price": lines.prices.get(name)}
    return {key: value for key, value in item.items() if value is not None}


def _own_histories(given: Any) -> Lines | None:
    """Those in a table that Lotwise exported."""
    unit, end = given.get("history_period"), ordinal_of(given.get("history_end"))
    items = [
        item for item in given["items"] if isinstance(item.get("sales"), list) and item["sales"] and "name" in item
    ]
    if not (items and end and unit in ("day", "week", "month")):
        return None
    periods, counts = Periods(unit, end + 1), [len(item["sales"]) for item in items]
    last = int(periods.of(end))
    starts = np.array([periods.first_day(last - back) for back in range(max(counts) - 1, -1, -1)])
    days, amounts = (
        np.concatenate([starts[-count:] for count in counts]),
        [sold for item in items for sold in item["sales"]],
    )
    return Lines(
        [item["name"] for item in items], np.repeat(np.arange(len(items)), counts), days, np.array(amounts, float), unit
    )
