"""Prices and order sizes that are given by the box, turned into those of the units that are stocked."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from lotwise.core.formatting import typed
from lotwise.core.text import _
from lotwise.core.typing_numbers import tidy
from lotwise.importing.items.rows import Tier
from lotwise.importing.items.suppliers import Item
from lotwise.importing.records import RecordReader
from lotwise.tables.cells import left_empty, not_converted
from lotwise.tables.findings import Note, Topic
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.headers import without_packs

PIECE, PACK = "piece", "pack"
BY_THE_PACK = ("unit_price", "min_quantity", "max_quantity")

_PURCHASE_UNIT = "(?:default )?purchase (?:uom|uo m|unit|unit of measure)|uom po id|satuan beli"
_OF_STOCK = re.compile("valuation|standard|average|avg|pokok|hpp|unit cost|^cost$")


def to_units(
    rows: list[Item], tiers: list[list[Tier]], factors: Sequence[Any], columns: Mapping[str, int], reader: RecordReader
) -> None:
    """`factors` are the units in each row's purchase unit, if a column gives them. `columns` are by input."""
    grid = reader.grid
    if not factors:
        _warn_of_purchase_units(grid, columns, reader)
    if not factors and not any("pack_size" in row for row in rows):
        return
    sizes = [
        size if isinstance(size, int | float) else None for size in factors or (row.get("pack_size") for row in rows)
    ]
    sample = next((at for at, size in enumerate(sizes) if size not in (None, 1)), None)
    for key in BY_THE_PACK if sample is not None else ():
        if key in columns and _is_by_the_pack(key, columns[key], sizes[sample or 0], bool(factors), reader):
            for at, size in enumerate(sizes):
                if size and key in rows[at]:
                    rows[at][key] = _times(rows[at][key], 1 / size if key == "unit_price" else size)
                if size and key == "unit_price" and tiers:
                    tiers[at] = [_in_units(tier, size) for tier in tiers[at]]
                if not size and not factors and key in rows[at]:
                    reader.report(at, "pack_size", left_empty())
    for row, size in zip(rows, sizes if factors else (), strict=False):
        if size:
            own = row.get("pack_size", 1)
            row["pack_size"] = own if own == size else _times(own, size)


def _is_by_the_pack(key: str, column: int, size: Any, has_factors: bool, reader: RecordReader) -> bool:
    grid = reader.grid
    header = grid.headers[column]
    named = without_packs(header) != header
    if not (named or has_factors or (Topic.PACK, key) in reader.findings.answers):
        return False
    proposed = PACK if named or not _OF_STOCK.search(grid.phrases[column]) else PIECE
    text = (
        _("“{column}” is read by the pack, such as one of {size}, and turned into single units.")
        if proposed == PACK
        else _("“{column}” is read by the single unit, not by the pack, such as one of {size}.")
    )
    reader.findings.notes = [note for note in reader.findings.notes if note != not_converted(grid.titles[column])]
    question = _("Is “{column}” by the pack, or by the single unit?").format(column=grid.titles[column])
    note = Note(text.format(column=grid.titles[column], size=typed(size)), Topic.PACK, key, question=question)
    return reader.findings.propose(note, {PACK: _("By the pack"), PIECE: _("By the unit")}, proposed) == PACK


def _in_units(tier: Tier, size: float) -> Tier:
    return tier._replace(start=_times(tier.start, size), price=_times(tier.price, 1 / size))


def _times(value: Any, factor: float) -> Any:
    return tidy(float(f"{value * factor:.14g}")) if isinstance(value, int | float) else value


def _warn_of_purchase_units(grid: Grid, columns: Mapping[str, int], reader: RecordReader) -> None:
    bought, price = grid.headed(_PURCHASE_UNIT), columns.get("unit_price")
    if bought is None or price is None or "unit" not in columns or _OF_STOCK.search(grid.phrases[price]):
        return
    pairs = zip(map(cell_text, grid.columns[bought]), map(cell_text, grid.columns[columns["unit"]]), strict=True)
    if any(one and other and one.casefold() != other.casefold() for one, other in pairs):
        text = _("Some items are bought in another unit than they are stocked in. “{column}” is taken as it stands.")
        reader.findings.notes.append(Note(text.format(column=grid.titles[price]), warns=True))
