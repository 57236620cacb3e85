"""Items that stay in the list and are not planned: ended ones, and those that lack a cost or a count."""

from collections.abc import Sequence

from lotwise.core.text import _
from lotwise.editing.targets import NAME
from lotwise.importing.items.suppliers import Item
from lotwise.importing.mapping import Choices
from lotwise.importing.records import RecordReader
from lotwise.importing.words import ACTIVE, ENDED, is_yes, said
from lotwise.tables.findings import Note, naming
from lotwise.tables.grid import Grid, cell_text

_STATUS = "(?:item |product |stock |purchase )?(?:status|state|lifecycle)|status (?:barang|produk)"


def ended_rows(grid: Grid, choices: Choices) -> list[bool] | None:
    """None where no column says."""
    found = []
    for at in choices.unused(grid):
        header, cells = grid.phrases[at].removeprefix("is ").removeprefix("purchasing "), grid.columns[at]
        says_ended, says_active = ENDED.fullmatch(header), ACTIVE.fullmatch(header)
        if says_ended or says_active or at == grid.headed(_STATUS):
            texts = {cell: cell_text(cell) for cell in set(cells)}
            sign = bool(says_ended) if says_ended or says_active else "no flag"
            ended = {cell: bool(ENDED.fullmatch(said(text))) or is_yes(text) is sign for cell, text in texts.items()}
            found.append([ended[cell] for cell in cells])
    return list(map(any, zip(*found, strict=True))) if found else None


def set_aside(items: Sequence[Item], firsts: Sequence[int], choices: Choices, reader: RecordReader) -> None:
    """An empty cost sets an item aside only in a stock list. In a list made for planning it is a slip."""
    of_stock = "on_hand" in choices.columns or choices.with_sales
    lacks_costs = "unit_price" in choices.columns and "unit_price" not in reader.complete and not reader.grid.exported
    if not (lacks_costs or reader.not_stocked):
        return
    names = []
    for item, at in zip(items, firsts, strict=True):
        needs_price = not (item.keys() & {"unit_price", "holding_cost", "carrying"} or item.get("demand") == 0)
        if at in reader.not_stocked and "on_hand" not in item:
            item["set_aside"] = _("The stock list does not count it.")
        elif lacks_costs and needs_price and (of_stock or at in reader.free) and not item.get("ended"):
            item["set_aside"] = _("It has no cost.")
        else:
            continue
        names.append(item.get(NAME))
    if names and not choices.updating:
        text = _("Set aside for lack of a cost or a count, which you can enter under Items: {names}.")
        reader.findings.notes.append(Note(naming(text, names), warns=True))
