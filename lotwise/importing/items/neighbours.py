"""Match an item list's columns by their headers, their cells and the columns beside them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from lotwise.core.text import _
from lotwise.editing.targets import BREAK_PRICE, BREAK_START, NAME, PRICE_PER, SALES_HISTORY, Target, break_keys
from lotwise.importing.items.break_columns import breaks_across, breaks_down
from lotwise.importing.items.suppliers import same_for_each_supplier
from lotwise.importing.merit import demerit, demerit_as_name, is_selling_price, judged_columns, may_be_money
from lotwise.tables.findings import quoted
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.headers import best_columns, read_header, without_packs
from lotwise.tables.numbers import read_numbers
from lotwise.tables.vocabulary import BUYING

PLACES = "warehouse|warehouse name|location|location name|store|branch|outlet|site|gudang|nama gudang|lokasi|cabang"
EXPIRY = "(?:expiry|expiration|exp)(?: date)?|expires(?: on)?|best before|use by|(?:tanggal |tgl )?k[ae]dalu[aw]+rsa"
LOTS = f"(?:batch|lot|serial|bin|lot serial)(?: no| number| id| code)?|(?:no|nomor) (?:batch|lot|seri)|rak|{EXPIRY}"

_COUNT = "(?:total |net )?(?:qty|quantity|units|pcs|pieces|jumlah|jml|kuantitas|kts|volume)"
_BOUNDS = (
    ("(?:qty |quantity |jumlah )?min(?:imum|imal)?(?: qty| quantity)?", "stock_min", "min_quantity"),
    ("(?:qty |quantity |jumlah )?(?:max|maks)(?:imum|imal)?(?: qty| quantity)?", "stock_max", "max_quantity"),
)
PREFERRED = "(?:is )?(?:preferred|default|primary|main|utama)(?: supplier| vendor)?|(?:pemasok|supplier) utama"
_MONEY_SOLD = "(?:total |net |gross )?(?:sales|penjualan|revenue|turnover|omzet|omset)(?: amount| value| usd| rp| idr)?"
_PLANNED = "demand|forecast|requirement|permintaan|kebutuhan"
_YEAR = re.compile(r"\b(?:19|20)[0-9]{2}\b")

Reading = tuple[str, Mapping[str, int | None]]
"""What to call it, and the column of each input that it concerns."""


@dataclass(frozen=True)
class Doubt:
    """Columns that can be read in several ways. The first is proposed, and `text` says so."""

    text: str
    question: str
    readings: tuple[Reading, ...]


class Matcher:
    """`columns` and `values` are by target key. The last two arguments are those of `Choices`."""

    def __init__(
        self, targets: Sequence[Target], grid: Grid, free: set[int], *, with_sales: bool, updating: bool
    ) -> None:
        self._targets, self._grid, self._free = {target.key: target for target in targets}, grid, set(free)
        self.columns: dict[str, int] = {}
        self.values: dict[str, str] = {}
        self.doubts: list[Doubt] = []
        # What an item sells for must not replace what it costs.
        selling = {at for at in free if updating and is_selling_price(grid.phrases[at])}
        self._free -= selling
        self._find_price_unit()
        self._find_breaks_across()
        self._find_name()
        self._find_breaks_down()
        if not with_sales:
            self._find_latest_year()
        self._match([key for key in self._targets if key not in (NAME, "selling_price")])
        if with_sales:
            self._prefer_the_forecast()
        else:
            self._prefer_units_sold()
        self._find_stock(with_sales or updating)
        self._find_stock_levels()
        self._find_by_the_pack()
        self._find_minimum_value()
        self._free |= selling
        self._find_selling_price()
        self._drop_what_cannot_be()

    def _take(self, key: str, column: int | None) -> None:
        if (held := self.columns.pop(key, None)) is not None:
            self._free.add(held)
        if column is not None:
            self.columns[key] = column
            self._free.discard(column)

    def _doubt(self, text: str, question: str, *readings: Reading) -> None:
        for key, column in sorted(readings[0][1].items(), key=lambda pair: pair[1] is not None):
            self._take(key, column)
        self.doubts.append(Doubt(text, question, readings))

    def _best(self, keys: Sequence[str], headers: Sequence[str] | None = None) -> dict[str, int]:
        targets = [self._targets[key] for key in keys if key not in self.columns]
        return judged_columns(targets, self._grid, self._free, headers)

    def _match(self, keys: Sequence[str], headers: Sequence[str] | None = None) -> None:
        for key, at in self._best(keys, headers).items():
            self._take(key, at)

    def _numbers_headed(self, pattern: str) -> int | None:
        fitting = (at for at in sorted(self._free) if re.fullmatch(pattern, self._grid.phrases[at]))
        return next((at for at in fitting if self._grid.profile(at).is_numbers and not self._is_money(at)), None)

    def _is_money(self, column: int) -> bool:
        return self._grid.profile(column).is_money or read_header(self._grid.headers[column]).says_money

    def _find_breaks_across(self) -> None:
        for number, (start, price) in enumerate(breaks_across(self._grid, sorted(self._free)), 1):
            start_key, price_key = break_keys(number)
            self._take(price_key, price)
            if isinstance(start, int):
                self._take(start_key, start)
            else:
                self.values[start_key] = start

    def _find_name(self) -> None:
        grid, name = self._grid, [self._targets[NAME]]
        headers = [header if at in self._free else "" for at, header in enumerate(grid.headers)]
        best = best_columns(name, headers, lambda _target, at: demerit_as_name(grid, at)).get(NAME)
        coded = best_columns(name, headers, lambda _target, at: demerit_as_name(grid, at, may_repeat=True)).get(NAME)
        if coded is not None and coded != best and grid.profile(coded).distinct < grid.profile(coded).full:
            # An item has several rows in a price list and in a list by warehouse, so only the rows' ids are distinct.
            price = self._best(["unit_price"]).get("unit_price")
            if grid.headed(f"{PLACES}|{LOTS}|{PREFERRED}") is not None or breaks_down(
                grid, sorted(self._free), coded, price
            ):
                best = coded
        # "No." is the code in Business Central, and a running number in a list that is kept by hand.
        if (numbered := grid.headed("no|nr")) in self._free and not grid.profile(numbered or 0).is_numbers:
            is_wordy = best is None or demerit_as_name(grid, best)
            best = numbered if is_wordy and not grid.profile(numbered or 0).distinct < 1 else best
        self._take(NAME, best)

    def _find_price_unit(self) -> None:
        """In SAP it is the number of units that the price is for. In Odoo it is the price itself."""
        at = self._numbers_headed("price unit|price per|price base|price quantity|per|harga per")
        if at is not None and all(
            re.fullmatch("(?:1[0.,]*)?", cell_text(cell)) for cell in set(self._grid.columns[at])
        ):
            self._take(PRICE_PER, at)
            if not self._best(["unit_price"]):
                self._take(PRICE_PER, None)

    def _find_selling_price(self) -> None:
        """Beside a cost, a bare "Price" is what the item sells for."""
        self._match(["selling_price"])
        cost = self.columns.get("unit_price")
        if "selling_price" not in self.columns and cost is not None and BUYING.search(self._grid.phrases[cost]):
            bare = self._grid.headed("(?:unit )?price|harga")
            if bare in self._free and bare is not None and not self._grid.profile(bare).is_words:
                self._take("selling_price", bare)

    def _find_breaks_down(self) -> None:
        price = self._best(["unit_price"]).get("unit_price")
        if NAME in self.columns and break_keys(1)[1] not in self.columns:
            found = breaks_down(self._grid, sorted(self._free), self.columns[NAME], price)
            for key, column in zip((BREAK_START, BREAK_PRICE), found or (), strict=False):
                self._take(key, column)

    def _find_latest_year(self) -> None:
        """Of "Sales 2024" and "Sales 2025", the latest that is over."""
        grid, years = self._grid, dict[int, int]()
        for at in sorted(self._free, key=lambda at: demerit(self._targets["demand"], grid, at) or 0):
            if len(found := _YEAR.findall(grid.phrases[at])) == 1 and not self._is_money(at):
                rest = re.sub(r"\b(?:fy|tahun)\b", "", _YEAR.sub("", grid.phrases[at])).strip()
                if not rest or re.fullmatch(_COUNT, rest) or best_columns([self._targets["demand"]], [rest]):
                    years.setdefault(int(found[0]), at)
        undated = [header if not _YEAR.search(grid.phrases[at]) else "" for at, header in enumerate(grid.headers)]
        if len(years) > 1 and not self._best(["demand"], undated):
            latest = sorted(years, key=lambda year: (year < date.today().year, year), reverse=True)
            text = _("Demand is given for several years. The latest whole one is taken: “{column}”.")
            readings = ((grid.titles[years[year]], {"demand": years[year]}) for year in latest)
            self._doubt(
                text.format(column=grid.titles[years[latest[0]]]),
                _("Which year's demand is to be planned for?"),
                *readings,
            )

    def _prefer_the_forecast(self) -> None:
        """A demand would override it, and a column of past sales is not meant to."""
        if (at := self.columns.get("demand")) is not None and not re.search(_PLANNED, self._grid.phrases[at]):
            title = self._grid.titles[at]
            text = _("Demand is forecast from the sales, not taken from “{column}”.").format(column=title)
            self._doubt(
                text, _("Where does demand come from?"), (_("The sales"), {"demand": None}), (title, {"demand": at})
            )

    def _prefer_units_sold(self) -> None:
        """Beside a quantity, "Sales" is what it was sold for."""
        grid, sales, count = self._grid, self.columns.get("demand"), self._numbers_headed(_COUNT)
        if count is None:
            return
        if sales is None:
            named = (at for at in self._free if may_be_money(grid.phrases[at]) and self._is_money(at))
            takings = [
                grid.headed(_MONEY_SOLD),
                *(at for at in named if not re.search("price|harga", grid.phrases[at])),
            ]
            if set(takings) != {None}:
                text = _("“{column}” is read as the units sold.").format(column=grid.titles[count])
                sold: Reading = (self._targets["demand"].title, {"demand": count})
                self._doubt(text, _what_is(grid.titles[count]), sold, (_("Not used"), {"demand": None}))
        elif may_be_money(grid.phrases[sales]) and (
            not read_header(grid.headers[sales]).unit or self._is_takings(sales, count)
        ):
            text = _("“{sales}” may be money, so demand is taken from “{units}”.")
            readings = ((grid.titles[at], {"demand": at}) for at in (count, sales))
            self._doubt(
                text.format(sales=grid.titles[sales], units=grid.titles[count]),
                _("Which column holds the units sold?"),
                *readings,
            )

    def _is_takings(self, sales: int, count: int) -> bool:
        """It has cents, or it is the quantity at a price near the cost."""
        if (price := self.columns.get("unit_price")) is None or self._grid.profile(sales).has_cents:
            return self._grid.profile(sales).has_cents
        columns = (read_numbers(self._grid.columns[at][:200], ".").values for at in (sales, count, price))
        markups = [sold / units / cost for sold, units, cost in zip(*columns, strict=True) if sold and units and cost]
        return sum(0.9 <= markup <= 4 for markup in markups) > 0.8 * len(markups)

    def _find_stock(self, of_stock: bool) -> None:
        grid, count = self._grid, self._numbers_headed(_COUNT)
        if of_stock and count is not None and not {"on_hand", BREAK_START} & self.columns.keys():
            text = _("“{column}” is read as the stock that you have now.").format(column=grid.titles[count])
            stock: Reading = (self._targets["on_hand"].title, {"on_hand": count})
            self._doubt(text, _what_is(grid.titles[count]), stock, (_("Not used"), {"on_hand": None}))
        if (stock_at := self.columns.get("on_hand")) is None:
            return
        # What is available has lost the reserved units already. Odoo's "qty_available" is all that is on hand.
        if re.match("available|free to use|stok tersedia", grid.phrases[stock_at]):
            self._take("reserved", None)
        # In Odoo's replenishment list, the forecast is one of stock.
        if grid.headed("to order") is not None and self.columns.get("demand") == grid.headed("forecast"):
            self._take("demand", None)

    def _find_stock_levels(self) -> None:
        """Beside the stock, a bare "Min" and "Max" are the levels between which it is kept."""
        grid, levels, bounds = self._grid, dict[str, int | None](), dict[str, int | None]()
        for pattern, level, bound in _BOUNDS if "on_hand" in self.columns else ():
            held = self.columns.get(bound)
            if held is not None and re.fullmatch(pattern, grid.phrases[held]) and grid.headers[held] != bound:
                self._take(bound, None)
            if level in self.columns or (column := self._numbers_headed(pattern)) is None:
                self._match([bound])
                continue
            self._take(level, column)
            self._match([bound])
            if bound not in self.columns:
                levels |= {level: column, bound: None}
                bounds |= {bound: column, level: None}
        if levels:
            text = _("{columns}: read as the levels at which you keep the stock, not as limits on one order.")
            titles = quoted(grid.titles[at] for at in levels.values() if at is not None)
            question = _("{columns}: the levels at which you keep the stock, or limits on one order?")
            self._doubt(
                text.format(columns=titles),
                question.format(columns=titles),
                (_("Stock levels"), levels),
                (_("Order sizes"), bounds),
            )

    def _find_by_the_pack(self) -> None:
        """A price or a minimum by the case can be used where the size of a case is known."""
        content = self.columns.get("pack_size")
        if (
            content is not None
            and self._grid.phrases[content] == "isi"
            and self._grid.headed("satuan beli") is not None
        ):
            self._take("pack_size", None)
            self._take("conversion_factor", self.columns.get("conversion_factor", content))
        if {"pack_size", "conversion_factor"} & self.columns.keys():
            self._match(["unit_price", "min_quantity", "max_quantity"], list(map(without_packs, self._grid.headers)))

    def _find_minimum_value(self) -> None:
        key = "supplier.min_order_value"
        for at in sorted(self._free) if key not in self.columns else ():
            if self._is_money(at) and re.match(
                r"(?:min\w* (?:order|pe\w+)|pesanan min\w*|moq)\b", self._grid.phrases[at]
            ):
                self._take(key, at)

    def _drop_what_cannot_be(self) -> None:
        grid, supplier = self._grid, self.columns.get("supplier")
        for key, at in list(self.columns.items()):
            if key.startswith("supplier."):
                wrong = supplier is None or not (grid.exported or same_for_each_supplier(grid, supplier, at))
            elif key in (SALES_HISTORY, "history_period", "history_end"):
                wrong = not {SALES_HISTORY, "history_period"} <= self.columns.keys()
            elif key == "description":
                wrong = grid.phrases[at] in ("unit name", "nama satuan")
            elif key == "max_quantity":
                # In a price list, it is where the row's price ends.
                wrong = BREAK_START in self.columns and bool(re.fullmatch(_BOUNDS[1][0], grid.phrases[at]))
            elif key in (BREAK_START, BREAK_PRICE):
                wrong = BREAK_START not in self.columns
            else:
                wrong = key == "review_every" and len(set(map(cell_text, grid.columns[at]))) > 1
            if wrong:
                self._take(key, None)
        if NAME not in self.columns or (
            grid.profile(self.columns[NAME]).full < 0.5 and BREAK_START not in self.columns
        ):
            named = (at for at in sorted(self._free) if grid.profile(at).could_be_names)
            self._take(NAME, next(named, self.columns.get(NAME)))
        if NAME not in self.columns and "description" in self.columns:
            self.columns[NAME] = self.columns.pop("description")


def _what_is(title: str) -> str:
    return _("What does “{column}” hold?").format(column=title)
