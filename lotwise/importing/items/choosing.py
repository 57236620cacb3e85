"""Which of an item list's rows count: not a group's heading, an expired lot, a scrap store or a rival's price."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from datetime import date
from itertools import accumulate

from lotwise.core.names import name_key
from lotwise.core.text import _
from lotwise.editing.targets import NAME
from lotwise.importing.items.break_columns import continued
from lotwise.importing.items.neighbours import EXPIRY, PLACES, PREFERRED
from lotwise.importing.mapping import Choices
from lotwise.importing.words import UNSELLABLE, is_yes, said
from lotwise.tables.dates import read_dates
from lotwise.tables.findings import KEEP, SKIP, Findings, Note, Topic, naming, some_rows
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.numbers import read_numbers

OTHER_STORES = "*"
"""The subject of the answer for the stores that no answer names."""

_UNTIL = (
    "(?:price )?(?:end date|date end|valid (?:to|until|upto|up to|till)|ending date|effective (?:to"
    "|until))|berlaku (?:sampai|hingga)"
)
_FROM = (
    "(?:price )?(?:start date|date start|valid from|starting date|effective (?:from|date))"
    "|price date|berlaku (?:mulai|dari)|tanggal berlaku"
)
_OF_A_STORE = ("on_hand", "on_order", "reserved")
_MOST_ASKED, _MOST_IN_A_GROUP = 8, 2000


def counting_rows(grid: Grid, choices: Choices, findings: Findings) -> Grid:
    if NAME not in choices.columns or grid.exported:
        return grid
    stated = _dates(grid, choices.columns.get("stock_date"))
    today = max(filter(None, stated), default=choices.today or date.today())
    if "on_hand" in choices.columns:
        return _sellable(_without_headings(grid, choices), choices, today, findings)
    if "unit_price" in choices.columns:
        return _from_one_supplier(_current(grid, choices, today), choices)
    return grid


def _texts(grid: Grid, column: int) -> list[str]:
    return list(map(cell_text, grid.columns[column]))


def _dates(grid: Grid, column: int | None) -> list[date | None]:
    """Where the order of day and month is open, neither is guessed."""
    if column is None:
        return []
    cells = list(set(grid.columns[column]))
    found = dict(zip(cells, read_dates(cells, grid.date_order).values, strict=True))
    return [found[cell] for cell in grid.columns[column]]


def _without(grid: Grid, positions: Collection[int], text: str) -> Grid:
    if not 0 < len(positions) < len(grid.rows):
        return grid
    note = Note(text.format(rows=some_rows([grid.rows[at] for at in sorted(positions)])))
    return replace(grid, notes=[*grid.notes, note]).without(set(positions))


def _without_headings(grid: Grid, choices: Choices) -> Grid:
    """A group's row has its name, and the sum of the rows below it in a column that is not used."""
    used = [grid.columns[at] for key, at in choices.columns.items() if key != NAME]
    bare = [at for at, cell in enumerate(grid.columns[choices.columns["on_hand"]]) if cell == ""]
    bare, headings = [at for at in bare if not any(cell_text(cells[at]) for cells in used)], set()
    for column in choices.unused(grid) if bare else ():
        values = read_numbers(grid.columns[column], grid.decimal_mark or ".").values
        for at in bare:
            sums = accumulate(value or 0 for value in values[at + 1 : at + _MOST_IN_A_GROUP])
            if (total := values[at]) and any(abs(each - total) < 0.01 for each in sums):
                headings.add(at)
    return _without(grid, headings, _("These rows head a group of items, and are left out: {rows}."))


def _sellable(grid: Grid, choices: Choices, today: date, findings: Findings) -> Grid:
    """The other rows stay with no stock, so that an item which has none that counts is still listed."""
    expiries = _dates(grid, grid.headed(EXPIRY))
    expired = {at for at, day in enumerate(expiries) if day and day.year > 1970 and day < today}
    notes, others = list(grid.notes), set[int]()
    if expired:
        text = _("Stock that expired before the count is not counted: rows {rows}.")
        notes.append(Note(text.format(rows=some_rows([grid.rows[at] for at in sorted(expired)])), warns=True))
    if (place := grid.headed(PLACES)) is not None:
        stores, names = _texts(grid, place), _texts(grid, choices.columns[NAME])
        distinct = sorted(set(stores) - {""})
        asked = 1 < len(distinct) <= _MOST_ASKED and len(set(names)) < len(names)
        skipped = {store for store in distinct if not _counts(store, asked, findings)}
        others = {at for at, store in enumerate(stores) if store in skipped}
    columns = list(grid.columns)
    for key in _OF_A_STORE if expired or others else ():
        if (column := choices.columns.get(key)) is not None:
            gone = others | expired if key == "on_hand" else others
            columns[column] = ["0" if at in gone else cell for at, cell in enumerate(columns[column])]
    return replace(grid, columns=columns, notes=notes) if expired or others else grid


def _counts(store: str, asked: bool, findings: Findings) -> bool:
    usual = findings.answers.get((Topic.STORES, OTHER_STORES))
    proposed = usual or (SKIP if UNSELLABLE.search(said(store)) else KEEP)
    if not asked and proposed == KEEP:
        return findings.answers.get((Topic.STORES, name_key(store)), KEEP) == KEEP
    text = _("The stock in “{store}” is counted.") if proposed == KEEP else _("The stock in “{store}” is left out.")
    question = _("Can the stock in “{store}” be sold?").format(store=store[:60])
    note = Note(text.format(store=store[:60]), Topic.STORES, name_key(store), question=question)
    return findings.propose(note, {KEEP: _("Count it"), SKIP: _("Leave it out")}, proposed) == KEEP


def _current(grid: Grid, choices: Choices, today: date) -> Grid:
    """Of prices that differ only in the day from which they hold, the latest that has begun."""
    ends, starts = (_dates(grid, grid.headed(pattern)) for pattern in (_UNTIL, _FROM))
    gone = {at for at, day in enumerate(ends) if day and day.year > 1970 and day < today}
    keys = (NAME, "supplier", "price_breaks.quantity", "min_quantity")
    terms = [_texts(grid, choices.columns[key]) for key in keys if key in choices.columns] if starts else []
    versions = defaultdict(list)
    for at, start in enumerate(starts):
        if at not in gone:
            versions[tuple(column[at] for column in terms)].append((start or date.min, at))
    for rows in versions.values():
        holds = max((start for start, _at in rows if start <= today), default=min(rows)[0])
        gone |= {at for start, at in rows if start != holds}
    return _without(grid, gone, _("These prices have ended or not begun, and are left out: rows {rows}."))


def _from_one_supplier(grid: Grid, choices: Choices) -> Grid:
    """The preferred one, else the present one, else the first."""
    if "supplier" not in choices.columns or len(set(grid.columns[choices.columns[NAME]])) == len(grid.rows):
        return grid
    names, suppliers = continued(_texts(grid, choices.columns[NAME])), _texts(grid, choices.columns["supplier"])
    marks = grid.headed(PREFERRED)
    preferred = [bool(is_yes(text)) for text in _texts(grid, marks)] if marks is not None else [False] * len(names)
    offers: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for at, name in enumerate(names):
        suppliers[at] = suppliers[at] or (suppliers[at - 1] if at and names[at - 1] == name else "")
        if name and suppliers[at]:
            offers[name_key(name)][name_key(suppliers[at])].append(at)
    gone, rivalled = set[int](), []
    for item, rows in offers.items():
        if len(rows) > 1:
            present = name_key(choices.present.get(item, ""))
            taken = max(rows, key=lambda each: (any(preferred[at] for at in rows[each]), each == present))
            gone |= {at for supplier, own in rows.items() if supplier != taken for at in own}
            rivalled.append(names[rows[taken][0]])
    if not gone:
        return grid
    text = _("Several suppliers offer {names}. The preferred one is taken, else your present one, else the first.")
    columns = [names if at == choices.columns[NAME] else cells for at, cells in enumerate(grid.columns)]
    return replace(grid, columns=columns, notes=[*grid.notes, Note(naming(text, rivalled), warns=True)]).without(gone)
