"""Tables read into a new scenario or an old one: first the lists, then the sales."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import numpy as np

from lotwise.core.formatting import day, number
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _, ngettext
from lotwise.importing.mapping import Choices
from lotwise.importing.sales.lines import Lines
from lotwise.importing.sales.periods import Periods, days_of_sales
from lotwise.importing.sales.shapes import ACROSS, LIST, LOG
from lotwise.importing.scenarios import Imported
from lotwise.importing.updating.arrivals import with_arrivals
from lotwise.importing.updating.changes import Aside, naming
from lotwise.importing.updating.histories import with_sales
from lotwise.importing.updating.lacking import unfit_items
from lotwise.importing.updating.lists import choices_for, item_grid, read_items
from lotwise.importing.updating.matching import matched
from lotwise.importing.updating.memory import memory_of, ordinal_of, with_memory
from lotwise.importing.updating.merging import Inputs, rows_of, with_items_added, with_list
from lotwise.importing.updating.tables import MODEL_KEY, Table, entry_of, with_sales_read
from lotwise.solvers.multi_item.fields import MOST_ITEMS
from lotwise.storage.files import FileError
from lotwise.storage.project import Scenario
from lotwise.tables.findings import KEEP, Findings, Note, Topic
from lotwise.tables.grid import Grid

Adjust = Callable[[Table, Grid, Choices], Choices]
"""The last word on the columns of a table's items."""


@dataclass(frozen=True)
class Combined:
    """`findings` and `choices` go with `tables`, whose sales are now read. `overall` is about them together.

    The `scenario` is fit for use only once nothing is unsettled.
    """

    scenario: Scenario
    tables: list[Table]
    findings: list[Findings]
    choices: list[Choices | None]
    overall: Findings = field(default_factory=Findings)
    asides: list[Aside] = field(default_factory=list)

    @property
    def settled(self) -> bool:
        return not any(each.unsettled for each in (*self.findings, self.overall))


def combine(
    tables: Sequence[Table],
    into: Scenario | None = None,
    progress: Progress = no_progress,
    *,
    adjust: Adjust | None = None,
    on_order: str = KEEP,
) -> Combined:
    """`on_order` is what to propose for open orders that a new count leaves out. Raises `FileError` past a limit."""
    steps = [portion(progress, 0.75 * at / len(tables), 0.75 * (at + 1) / len(tables)) for at in range(len(tables))]
    work = _Combining(list(map(with_sales_read, tables, steps)), into, adjust)
    if not any(each.unsettled for each in work.findings):
        work.take_lists(portion(progress, 0.75, 0.85))
    if not any(each.unsettled for each in work.findings):
        work.take_sales(portion(progress, 0.85, 1))
        work.take_count(on_order)
        work.look_over()
    return work.finish()


class _Combining:
    def __init__(self, tables: list[Table], into: Scenario | None, adjust: Adjust | None) -> None:
        self._tables, self._into, self._adjust = tables, into, adjust
        self._before: Inputs = dict(into.inputs) if into else {}
        self._inputs, self._memory = dict(self._before), memory_of(into)
        self._known = len(rows_of(self._before, "items"))
        self.findings = [_copied(table.sales.findings) if table.sales else Findings(table.answers) for table in tables]
        self._choices: list[Choices | None] = [None] * len(tables)
        self._overall, self._asides = Findings(), list[Aside]()
        self._name = tables[0].path.stem
        self._lines = {at: table.sales.lines for at, table in enumerate(tables) if table.sales}
        self._counts: list[tuple[int, Imported, list[int]]] = []
        self._sold: dict[int, float] | None = None
        self._checked = 0
        shapes = {each.get("shape") == LIST for each in self._memory.files} if into else set()
        # Where there is a stock list, it decides which items are planned.
        self._sales_add_items = not any(each.shape == LIST for each in tables) and (
            shapes == {False} or not self._known
        )

    def take_lists(self, progress: Progress) -> None:
        lists = [at for at, table in enumerate(self._tables) if table.shape == LIST]
        if self._sales_add_items:
            lists = [at for at, table in enumerate(self._tables) if table.shape == ACROSS] or [0] * (self._into is None)
        grids = {at: item_grid(self._tables[at]) for at in lists}
        if self._into is None and lists[1:]:
            columns = {at: choices_for(self._tables[at], grids[at], None).columns for at in lists}
            lists.sort(key=lambda at: ("on_hand" not in columns[at], "demand" not in columns[at]))
        for count, at in enumerate(lists):
            self._take_list(
                at,
                grids[at],
                self._into is None and not count,
                portion(progress, count / len(lists), (count + 1) / len(lists)),
            )

    def _take_list(self, at: int, grid: Grid, founds: bool, progress: Progress) -> None:
        table = self._tables[at]
        choices = choices_for(table, grid, None if founds else rows_of(self._inputs, "resources"))
        choices = self._choices[at] = self._adjust(table, grid, choices) if self._adjust else choices
        listed = read_items(table, grid, choices, progress)
        given, old = listed.scenarios[0].inputs, rows_of(self._inputs, "items")
        places: list[int] = []
        if founds:
            self._inputs, self._name = dict(given), table.path.stem
            places = list(range(len(given["items"])))
            self._checked = 0 if table.shape == LOG else len(places)
        elif not listed.findings.unsettled:
            self._inputs, places = with_list(self._inputs, listed, sold=table.shape == ACROSS)
            if lines := _own_histories(given):
                self._lines[at] = lines
            if table.shape == LIST:
                self._note_absent(
                    table, [old[each].get("name") for each in sorted({*range(len(old))} - {*places})], listed
                )
        if "on_hand" in listed.item_keys:
            self._counts.append((at, listed, places))
        for part in ("notes", "gaps", "questions", "bad_cells"):
            own = getattr(self.findings[at], part)
            own += [each for each in getattr(listed.findings, part) if part == "bad_cells" or each not in own]

    def _note_absent(self, table: Table, names: list[Any], listed: Imported) -> None:
        if names:
            text = ngettext(
                "{count} item is not in this file, and stays as it is: {names}.",
                "{count} items are not in this file, and stay as they are: {names}.",
                len(names),
            )
            listed.findings.notes.append(Note(naming(text, names), warns="on_hand" in listed.item_keys))
            self._asides.append((_("Not in {file}").format(file=table.title), names))

    def take_sales(self, progress: Progress) -> None:
        """Oldest first, so that each log can finish the last period of the one before."""
        order = sorted(self._lines, key=lambda at: (self._lines[at].days.max(), self._lines[at].days.min()))
        for count, at in enumerate(order):
            lines, findings = self._lines[at], self.findings[at]
            items = rows_of(self._inputs, "items")
            places = matched(items, lines.names, lines.descriptions, once=self._sales_add_items)
            others = [name for name, place in zip(lines.names, places, strict=True) if place is None]
            if self._sales_add_items:
                self._inputs = with_items_added(self._inputs, [_item_of(name, lines) for name in others])
                numbers = iter(range(len(items), len(items) + len(others)))
                places = [next(numbers) if place is None else place for place in places]
            elif others:
                self._note_others(others, lines, findings)
            self._add_sold(lines, places)
            step = portion(progress, count / len(order), (count + 1) / len(order))
            self._inputs, self._memory = with_sales(
                self._inputs, self._memory, lines, places, self._known, findings, step
            )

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

    def _add_sold(self, lines: Lines, places: list[int | None]) -> None:
        """The sales since the last count, if this log goes on from the last one."""
        before, days = self._memory.last_days, lines.distinct_days
        if lines.period or before is None or days[-1] <= before.last or not self._memory.selling_days:
            return
        counted = ordinal_of(self._before.get("stock_date")) or 0
        first = max(before.last + 1, counted if counted <= days[-1] else 0)
        if days_of_sales(self._memory.selling_days, first, int(days[0]) - 1) <= 1:
            late = lines.days >= first
            self._sold = self._sold or {}
            sums = np.bincount(lines.items[late], lines.amounts[late], len(places)).tolist()
            for place, sold in zip(places, sums, strict=True):
                if place is not None:
                    self._sold[place] = self._sold.get(place, 0) + sold

    def take_count(self, on_order: str) -> None:
        for at, listed, places in self._counts:
            findings, old = self.findings[at], ordinal_of(self._before.get("stock_date")) or 0
            counted = ordinal_of(listed.scenarios[0].inputs.get("stock_date")) or self._day_of_count(self._tables[at])
            if counted < old:
                text = _("This count is of {day}, which is earlier than the one that it replaces.")
                findings.notes.append(Note(text.format(day=day(date.fromordinal(counted))), warns=True))
            stale = ("order_changes", "brought_forward")
            self._inputs = {key: value for key, value in self._inputs.items() if key not in stale}
            self._inputs["stock_date"] = date.fromordinal(counted).isoformat()
            if not any("on_order" in each.item_keys for _at, each, _places in self._counts):
                self._inputs = with_arrivals(self._before, self._inputs, places, self._sold, on_order, findings)

    def _day_of_count(self, table: Table) -> int:
        """The file's own day, unless the sales beside it show that its clock is behind."""
        sold = self._memory.last_days.last if self._memory.last_days else 0
        saved = table.saved_on.toordinal()
        return saved if sold <= saved else max(sold, (ordinal_of(self._inputs.get("history_end")) or 0) + 1)

    def look_over(self) -> None:
        items, notes = rows_of(self._inputs, "items"), self._overall.notes
        if len(items) > MOST_ITEMS:
            message = _("The limit is {most} rows, and there are {count}.")
            raise FileError(message.format(most=number(MOST_ITEMS), count=number(len(items))))
        if any(each.unsettled for each in self.findings):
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
        if self._lines and (typed := [item.get("name") for item in items if item.get("sales") and "demand" in item]):
            text = ngettext(
                "{count} item has a demand of its own, which counts instead of the forecast: {names}.",
                "{count} items have a demand of their own, which counts instead of the forecast: {names}.",
                len(typed),
            )
            notes.append(Note(naming(text, typed, 3)))
        if new := items[max(self._known, self._checked) :]:
            notes += unfit_items(self._inputs, new)

    def finish(self) -> Combined:
        memory = self._memory
        for table, choices in zip(self._tables, self._choices, strict=True):
            memory = memory.with_file(entry_of(table, None if table.shape == LOG else choices))
        scenario = (
            replace(self._into, inputs=self._inputs) if self._into else Scenario(self._name, MODEL_KEY, self._inputs)
        )
        return Combined(
            with_memory(scenario, memory), self._tables, self.findings, self._choices, self._overall, self._asides
        )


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
