"""An item list's rows as the inputs of a scenario."""

import re
from dataclasses import dataclass
from typing import Any

from lotwise.core.checking import is_number
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _
from lotwise.editing.book_lines import exact
from lotwise.editing.targets import BREAK_PRICE, BREAK_START, NAME, PRICE_PER, SALES_HISTORY, Target
from lotwise.importing.items.break_columns import names_a_break
from lotwise.importing.items.neighbours import LOTS, PLACES
from lotwise.importing.items.packs import to_units
from lotwise.importing.items.rows import ItemRows, Tier, by_breaks, by_place, set_prices
from lotwise.importing.items.standing import ended_rows, set_aside
from lotwise.importing.items.suppliers import Item, supplier_rows
from lotwise.importing.mapping import Choices
from lotwise.importing.records import RecordReader
from lotwise.solvers.model import time_unit_of
from lotwise.solvers.multi_item.fields import DEFAULTS, MOST_SUPPLIERS, SUPPLIERS
from lotwise.tables.cells import left_empty
from lotwise.tables.dates import read_dates
from lotwise.tables.findings import Note, Topic, some_rows
from lotwise.tables.grid import cell_text
from lotwise.tables.sales_cell import from_cell

_AS_OF = re.compile(r"\b(?:as (?:of|at|on)|per (?:tanggal|tgl\.?))\s*:?\s*(.{6,20})$", re.IGNORECASE)


@dataclass(frozen=True)
class ItemReader:
    targets: list[Target]
    choices: Choices
    reader: RecordReader

    def shared(self) -> dict[str, Any]:
        """The inputs that hold for the whole list."""
        inputs: dict[str, Any] = {}
        given = (each for each in self.targets if each.shared and each.key in self.choices.sources)
        for target in sorted(given, key=lambda each: each.key != "time_unit"):
            values = [value for value in self._values(target, time_unit_of(inputs)) if value is not None]
            if values and target.key == "stock_date":
                inputs[target.key] = max(values)
            elif values.count(values[0] if values else None) < len(values):
                text = _("{input} must be the same in every row.").format(input=target.title)
                self.reader.findings.gaps.append(Note(text, Topic.VALUE, target.key))
            elif values:
                inputs = target.written(inputs, values[0])
        if "on_hand" in self.choices.sources and "stock_date" not in inputs and (day := self._date_in_title()):
            inputs["stock_date"] = day
        return inputs

    def defaults(self, unit: str) -> dict[str, Any]:
        values = {target.key: self._values(target, unit)[0] for target in self.targets if self._is_default(target)}
        return {key: value for key, value in values.items() if value is not None}

    def items(self, unit: str, progress: Progress) -> tuple[ItemRows, list[Item]]:
        """The items, and their suppliers where anything is known of them."""
        reader, columns = self.reader, self.choices.columns
        own = [each for each in self.targets if not (each.shared or each.apart or self._is_default(each))]
        rows = reader.records(own, [unit] * len(reader.grid.rows), portion(progress, 0, 0.8))
        apart = {
            each.key: self._values(each, unit, portion(progress, 0.8, 0.8))
            for each in self.targets
            if each.apart and self.choices.gives(each.key)
        }
        self._name(rows)
        self._add_sales(rows, apart.get(SALES_HISTORY, []))
        for row, units in zip(rows, apart.get(PRICE_PER, ()), strict=False):
            if is_number(units) and is_number(row.get("unit_price")):
                row["unit_price"] = exact(row["unit_price"] / units)
        for row, ended in zip(rows, ended_rows(reader.grid, self.choices) or (), strict=False):
            if ended or self.choices.updating:
                row.setdefault("ended", ended)
        tiers = self._tiers(rows, apart)
        place = reader.grid.headed(PLACES)
        lots = [at for at in self.choices.unused(reader.grid) if re.fullmatch(LOTS, reader.grid.phrases[at])]
        to_units(rows, tiers, apart.get("conversion_factor", []), columns, reader)
        if BREAK_START in apart:
            found = by_breaks(rows, tiers, reader)
        elif "on_hand" in columns and (place is not None or lots):
            found = by_place(rows, place, lots, reader)
        else:
            found = ItemRows(rows, range(len(rows)))
        only_breaks = BREAK_START not in apart or BREAK_PRICE in apart
        lone_breaks = BREAK_START in columns and names_a_break(reader.grid.phrases[columns[BREAK_START]])
        for count, (item, at) in enumerate(zip(found.items, found.firsts, strict=True) if tiers else ()):
            if count % 5000 == 0:
                progress(0.8 + 0.2 * count / len(found.items))
            if self.choices.updating:
                item["price_breaks"] = []
            keeps_price = self.choices.updating and (only_breaks or (lone_breaks and len(tiers[at]) == 1))
            set_prices(item, tiers[at], reader, keeps_price=keeps_price, lenient=self.choices.updating)
        set_aside(found.items, found.firsts, self.choices, reader)
        return found, self._suppliers(found, apart)

    def _values(self, target: Target, unit: str, progress: Progress = no_progress) -> list[Any]:
        return self.reader.values(target, [unit] * len(self.reader.grid.rows), progress)

    def _is_default(self, target: Target) -> bool:
        choices = self.choices
        wanted = (choices.as_defaults or choices.with_sales) and not choices.updating
        typed_once = choices.gives(target.key) and target.key not in choices.columns
        return wanted and typed_once and DEFAULTS.part(target.key) is not None

    def _date_in_title(self) -> str | None:
        grid = self.reader.grid
        texts = (cell_text(cell)[-60:] for row in grid.sheet.rows[: grid.header_row][-10:-1] for cell in row[:20])
        days = (read_dates([match[1]], grid.date_order).values[0] for match in map(_AS_OF.search, texts) if match)
        return next((day.isoformat() for day in days if day), None)

    def _name(self, rows: list[Item]) -> None:
        notes = self.reader.findings.notes
        if NAME not in self.choices.sources:
            notes.append(Note(_("No column names the items, so they are numbered.")))
            unnamed = _("Item {number}")
            rows[:] = [{NAME: unnamed.format(number=at), **row} for at, row in enumerate(rows, 1)]
        elif NAME not in self.reader.complete and BREAK_START not in self.choices.sources:
            uncoded = [at for at, row in enumerate(rows) if NAME not in row and "description" in row]
            for at in uncoded:
                rows[at][NAME] = rows[at].pop("description")
            text = _("These rows have no code, so their description names them: {rows}.")
            notes += [Note(text.format(rows=some_rows([self.reader.grid.rows[at] for at in uncoded])))] * bool(uncoded)

    def _add_sales(self, rows: list[Item], cells: list[str | None]) -> None:
        for at, cell in enumerate(cells):
            try:
                rows[at] |= {"sales": from_cell(cell)} if cell else {}
            except ValueError:
                self.reader.report(at, SALES_HISTORY, _("Give the units sold in each period, such as 12; 0; 7."))

    def _tiers(self, rows: list[Item], apart: dict[str, list[Any]]) -> list[list[Tier]]:
        """For each row; or none at all, where the list has no breaks."""
        priced = [key for key in apart if key.startswith("price_breaks.") and key.endswith(".price")]
        pairs = [(apart.get(key.removesuffix("price") + "quantity"), apart[key], key) for key in priced]
        if BREAK_START in apart and BREAK_PRICE not in apart:
            starts = [start or 1 for start in apart[BREAK_START]]
            pairs.append((starts, [row.get("unit_price") for row in rows], "unit_price"))
            for at, row in enumerate(rows):
                if "unit_price" not in row and apart[BREAK_START][at] is not None and at not in self.reader.free:
                    self.reader.report(at, "unit_price", left_empty())
                if isinstance(row.get("unit_price"), int | float):
                    del row["unit_price"]
            self.reader.complete.discard("unit_price")
        tiers: list[list[Tier]] = [[] for _row in rows] if pairs else []
        for quantities, prices, key in pairs:
            for at, (start, price) in enumerate(zip(quantities or [None] * len(rows), prices, strict=True)):
                if price and start is None:
                    self.reader.report(at, key, _("Give the quantity from which this price holds."))
                elif price:
                    tiers[at].append(Tier(start, price, at, key))
        return tiers

    def _suppliers(self, found: ItemRows, apart: dict[str, list[Any]]) -> list[Item]:
        choices, findings = self.choices, self.reader.findings
        terms = {key.removeprefix("supplier."): values for key, values in apart.items() if key.startswith("supplier.")}
        if terms and not choices.gives("supplier"):
            text = _("{input} is needed: choose its column, or give one value for all rows.")
            findings.gaps.append(Note(text.format(input=_(SUPPLIERS.parts[0].label)), Topic.VALUE, "supplier"))
        if not (terms or choices.suppliers or choices.as_defaults or choices.with_sales):
            return []
        bad = {cell.row for cell in findings.bad_cells} if findings.skips_bad_rows else set()
        rows = self.reader.grid.rows
        terms = {key: [None if rows[at] in bad else cells[at] for at in found.firsts] for key, cells in terms.items()}
        suppliers, faults = supplier_rows(found.items, terms, choices.suppliers)
        for at, term, reason in faults:
            self.reader.report(found.firsts[at], f"supplier.{term}", reason)
        return suppliers if terms or len(suppliers) <= MOST_SUPPLIERS else []
