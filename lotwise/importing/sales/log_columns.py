"""Which columns of a log hold the date, the item and the quantity, by their headers and their cells.

The patterns know the sales exports of Odoo, ERPNext, Shopify, WooCommerce, Zoho, QuickBooks and frePPLe, and
Indonesian ones. Each is matched against a header's words run together, and an earlier one is surer.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from lotwise.core.text import N_, _
from lotwise.importing.mapping import holds_numbers, sample_of
from lotwise.tables.dates import is_date, month_number
from lotwise.tables.findings import Findings, Note, Topic, quoted
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.headers import read_header, words_of
from lotwise.tables.numbers import read_numbers

ROLES = {"date": N_("Date"), "item": N_("Item"), "quantity": N_("Quantity sold")}
"""The columns that a log must have, and that the user can choose."""

_THING = "(?:item|product|article|material|part|barang|produk|brg|variant|goods)"
_QUANTITY = "(?:qty|quantity|kuantitas|kts|banyak(?:nya)?|pcs|pieces|units)"
_MONEY = "price|cost|amount|value|revenue|rate$|tax|discount|profit|margin|harga|biaya|nilai|omz?set|omzet|diskon|bayar"
_STOCK = "onhand|instock|stock(?!qty)|available|balance|reserved|onorder|stok|saldo|sisa|tersedia|minim|maxim|reorder"
_NOT_SOLD = f"{_MONEY}|{_STOCK}|^min|^max|return|retur|cancel|refunded|pack|to(?:invoice|deliver)|pending|billed|uom$"


def _patterns(*ranked: str) -> tuple[re.Pattern[str], ...]:
    return tuple(map(re.compile, ranked))


_ITEMS = _patterns(
    r"(?!.*(?:parent|induk|name|desc|skuid|fnsku|platform)).*sku.*",
    rf"{_THING}*(?:internalreference|defaultcode|referensiinternal)|(?:{_THING}|stock)(?:code|no|nr|num|number|ref)"
    rf"|(?:kode|kd|no|nomor){_THING}|plu",
    rf"{_THING}id|id{_THING}|code|kode|.*sku.*",
    rf"{_THING}(?:service|variant|jasa)?s?",
    rf"{_THING}(?:service)?(?:full|display)?(?:name|title)|nama{_THING}|{_THING}?(?:barcode|ean|upc)",
    rf"{_THING}?(?:description|desc)|name|nama|deskripsi{_THING}?|uraian",
)
_DESCRIPTIONS = _patterns(
    rf"{_THING}(?:service)?(?:full|display)?(?:name|title)|nama{_THING}",
    rf"{_THING}(?:service|variant|jasa)?s?",
    rf"(?:{_THING}|memo)?(?:description|desc)|deskripsi{_THING}?|uraian",
)
_QUANTITIES = _patterns(
    rf"net(?:{_QUANTITY}|itemssold)(?:sold)?|quantityrefund|stockqty|qtyasperstockuom",
    rf"(?:item|order|ordered|sold|sales|productuom|total)?{_QUANTITY}(?:sold|ordered|terjual|jual)?|itemssold|terjual"
    rf"|(?:jumlah|jml)(?:{_THING}|terjual|unit|item)(?:dibeli|terjual)?",
    rf"{_QUANTITY}(?:delivered|shipped)|(?:delivered|shipped){_QUANTITY}",
    rf"(?!.*(?:{_NOT_SOLD})).*(?:{_QUANTITY}|sold|terjual).*",
    rf"(?!.*(?:{_NOT_SOLD})).*(?:demand|usage|consumption|volume|permintaan|pemakaian|kebutuhan|keluar|issued).*",
    rf"(?!.*(?:{_NOT_SOLD}|total|^no|number|id$|order|person|rep$)).*(?:sales|penjualan|jumlah|jml).*",
    rf"(?!.*(?:{_NOT_SOLD})).*total(?:sales|penjualan).*",
)
_COSTS = _patterns(
    r"(?:unit|purchase|buying)(?:cost|rate)|cost(?:price|perunit|peritem)?|purchaseprice|harga(?:beli|pokok|modal)|hpp",
    r"(?:unit|item|sales|selling|product)?price(?:unit|each)?|itemcost|rate|harga(?:satuan|jual|awal|unit)?",
)
_DOCUMENTS = _patterns(
    r"(?:sales)?(?:order|invoice|receipt|transaction|document|doc|bill)(?:id|no|nr|num|number|ref|reference|name)?"
    r"|(?:no|nomor)(?:faktur|nota|pesanan|invoice|transaksi|bukti|struk)?|faktur|nota",
    "name|number|num|id",
)
_STATES = _patterns(
    r"(?:\w*(?:transaction|trans|txn|entry|movement|move|voucher|document|doc|event|operation|line)(?:type|kind))"
    r"|(?:jenis|tipe)(?:transaksi|mutasi|dokumen)|transaction|movement|transaksi|direction|inout|activity|action",
    r"(?!.*(?:product|item|customer|barang|produk|pelanggan|pay(?!mentstatus)|bayar|tender|card|tax|ship))"
    r".*(?:status|state|type|tipe|jenis).*|kind|reason|event",
)
_CANCELLED = _patterns(
    "(?:cancell?ed|voided|deleted)(?:at|on|date)|(?:is)?(?:void(?:ed)?|cancell?ed|deleted|(?:di)?batal(?:kan)?)(?:flag)?"
)
_RETURNED = _patterns(
    rf"(?:returned|returns?|refunded|retur){_QUANTITY}|(?:{_QUANTITY}|items|jumlah|jml)(?:returned|refunded|retur|dikembalikan)"
    "|returns|returned|retur|(?:is)(?:return|refund)"
)
_INS, _OUTS = (
    _patterns(rf"(?:{_QUANTITY}|stock|stok|barang|jumlah)?(?:{words}){_QUANTITY}?")
    for words in ("in|inwards?|received|receipts?|masuk", "out|outwards?|issued|issues?|keluar")
)
_VARIANTS = _patterns("pricepointname|variation(?:name)?|variant(?:name|title)?|size|(?:nama)?varia(?:n|si)|ukuran")
_LINE_OF = re.compile(r"^(?:(?:order|invoice|move)?lines?(?:ids)?|baris(?:pesanan|order|faktur))(?=.)|(?<=...)items$")
_DAY = re.compile("date|tanggal|tgl|timestamp|createdat")
_TIME = re.compile("month|bulan|bln|year|tahun|thn|day|week|period|time|hari|minggu|waktu")
_OTHER_DAY = re.compile("due|paid|ship|deliver|fulfil|cancel|updat|modif|tempo|kirim|bayar|selesai|print|cetak")
_NO_SALE_DAY = re.compile("expir|bestbefore|kadal|kedal|last|terakhir|valid|effective|berlaku|asof|count|birth|added")
_LIST_ONLY = re.compile(f"{_STOCK}|leadtime|holding|ordercost|annual|moq|waktutunggu|biaya(?:pesan|simpan)")
_CODE = re.compile(r"\b(?:no|nr|number|id|code|nomor|kode|sku)\b")
_SAMPLE = 500


@dataclass(frozen=True)
class LogColumns:
    """By position. `years` goes with a `date` column of bare months, and `states` may cancel a line or reverse it.

    `entries` are those of the states that surely tell what kind of movement a line is.
    """

    date: int | None = None
    item: int | None = None
    quantity: int | None = None
    years: int | None = None
    description: int | None = None
    price: int | None = None
    document: int | None = None
    cancelled: int | None = None
    states: tuple[int, ...] = field(default=())
    entries: tuple[int, ...] = ()
    returned: int | None = None
    incoming: int | None = None
    variant: int | None = None

    @property
    def used(self) -> list[int]:
        single = (self.date, self.item, self.quantity, self.years, self.description, self.price, self.document)
        meanings = (self.cancelled, self.returned, self.incoming, self.variant, *self.states)
        return sorted({at for at in (*single, *meanings) if at is not None})


def log_score(texts: Sequence[str]) -> int:
    """How many of a log's three headers a row has. A title such as "Sales by month" has two, but in one cell."""
    keys = [_key(text) for text in texts]
    dates = {at for at, key in enumerate(keys) if _DAY.search(key) or _TIME.search(key)}
    naming = [dates, *(set(_ranks(patterns, texts)) for patterns in (_ITEMS, _QUANTITIES + _OUTS))]
    return min(sum(map(bool, naming)), len(set().union(*naming))) if sum(map(bool, texts)) > 1 else 0


def is_log(grid: Grid, *, cut_short: bool = False) -> bool:
    """A stock list may have a date and a quantity too, but it has one row for each item and other headers.

    The first lines of a long file, which is `cut_short`, may all be of one day.
    """
    found = log_columns(grid, {}, Findings())
    if grid.exported or found.date is None or found.item is None or _NO_SALE_DAY.search(_key(grid.headers[found.date])):
        return False
    # A supplier's price list says from which day each price holds.
    if found.date == grid.headed("start date|date start") and grid.headed("vendor|supplier") is not None:
        return False
    names = [cell_text(cell) for cell in sample_of(grid.columns[found.item][:_SAMPLE])]
    named = _ranks(_QUANTITIES + _OUTS * (found.incoming is not None), grid.headers)
    if not named and found.price is not None:
        return False
    listed = any(
        _LIST_ONLY.search(_key(header))
        for at, header in enumerate(grid.headers)
        if at != found.item and at not in named
    )
    if any(read_header(grid.headers[at]).unit == "year" for at in named):
        return False
    several_days = cut_short or len(set(grid.columns[found.date]) - {""}) > 1
    if len(set(names)) < 0.8 * len(names) and several_days:
        return bool(named) or not listed
    # With nothing else in it, a table of dates, items and quantities can be nothing but a log.
    sells = len(grid.filled) == 3 or re.search(
        "sold|sale|jual|invoice|receipt|customer|faktur|nota|pelanggan", "|".join(map(_key, grid.headers))
    )
    planned = found.quantity is not None and re.search("demand|usage|permintaan", _key(grid.headers[found.quantity]))
    return bool(named) and not listed and not planned and (several_days or bool(sells))


def log_columns(grid: Grid, chosen: Mapping[str, int | None], findings: Findings) -> LogColumns:
    """The user's `chosen` columns by role, and a guess at the rest. A role that stays open is a gap."""
    free = [at for at in grid.filled if at not in chosen.values()]

    def take(role: str, guess: Callable[[], int | None]) -> int | None:
        found = guess() if chosen.get(role) is None else chosen[role]
        free[:] = [at for at in free if at != found]
        return found

    def named(patterns: Sequence[re.Pattern[str]], fits: Callable[[Any], bool] = bool) -> Callable[[], int | None]:
        return lambda: next((at for at in _ranked(patterns, grid, free) if fits(grid.columns[at])), None)

    dated = take("date", lambda: _date_column(grid, free, findings))
    years = take("years", lambda: None if dated is None else _year_column(grid, dated))
    item = take("item", lambda: _item_column(grid, free))
    ins, outs = (_ranked(patterns, grid, range(len(grid.headers))) for patterns in (_INS, _OUTS))
    card = bool(ins and outs and outs[0] in free and holds_numbers(grid.columns[outs[0]]))
    quantity = take("quantity", lambda: outs[0] if card else _quantity_column(grid, free, item is not None, findings))
    net = quantity is not None and _key(grid.headers[quantity]).startswith(("net", "quantityrefund"))
    by_name = item is not None and _ranks(_ITEMS, grid.headers).get(item, 0) > 2
    return LogColumns(
        dated,
        item,
        quantity,
        years,
        description=take("description", named(_DESCRIPTIONS, lambda cells: not holds_numbers(cells))),
        price=take("price", named(_COSTS, holds_numbers)),
        document=take("document", named(_DOCUMENTS)),
        cancelled=next(iter(_ranks(_CANCELLED, grid.headers)), None),
        states=tuple(_ranked(_STATES, grid, free)),
        entries=tuple(_ranked(_STATES[:1], grid, free)),
        returned=None if net else take("returned", named(_RETURNED)),
        incoming=ins[0] if card and quantity == outs[0] else None,
        variant=take("variant", named(_VARIANTS)) if by_name else None,
    )


def item_column(grid: Grid, free: Iterable[int]) -> int | None:
    """For a table whose rows are items, whatever their header."""
    free = list(free)
    worded = (at for at in free if not holds_numbers(grid.columns[at]))
    return next(iter(_ranked(_ITEMS, grid, free)), next(worded, None))


def is_cost(header: str) -> bool:
    """Any other price in a log is what customers paid."""
    return bool(_COSTS[0].fullmatch(_key(header)))


def is_money(grid: Grid, at: int) -> bool:
    return grid.profile(at).is_money or read_header(grid.headers[at]).says_money


def numeric_columns(grid: Grid, free: Iterable[int]) -> list[int]:
    """Without the columns of codes, unless there is no other."""
    numeric = [at for at in free if holds_numbers(grid.columns[at])]
    return [at for at in numeric if not _CODE.search(" ".join(words_of(grid.headers[at])))] or numeric


@lru_cache(maxsize=4096)
def _key(header: str) -> str:
    """Odoo and ERPNext name the table of lines in each header: "Order Lines/Quantity", "Quantity (Items)"."""
    return _LINE_OF.sub("", "".join(words_of(header)))


def _ranks(patterns: Sequence[re.Pattern[str]], headers: Sequence[str]) -> dict[int, int]:
    found = (
        (at, next((rank for rank, each in enumerate(patterns) if each.fullmatch(_key(header))), None))
        for at, header in enumerate(headers)
        if header
    )
    return {at: rank for at, rank in found if rank is not None}


def _ranked(patterns: Sequence[re.Pattern[str]], grid: Grid, free: Sequence[int]) -> list[int]:
    ranks = _ranks(patterns, grid.headers)
    return sorted((at for at in free if at in ranks), key=ranks.__getitem__)


def _mostly(cells: Sequence[Any], fits: Callable[[Any], Any]) -> bool:
    sample = sample_of(cells)[:60]
    return sum(map(bool, map(fits, sample))) > len(sample) / 2


def _date_column(grid: Grid, free: list[int], findings: Findings) -> int | None:
    """Any five-digit number could be a spreadsheet's date, so numbers need a header that says so."""

    def rank(at: int) -> tuple[bool, int] | None:
        key, cells = _key(grid.headers[at]), grid.columns[at]
        is_rate = re.search(r"\bper\b", grid.phrases[at]) and holds_numbers(cells)
        dated = not is_rate and _mostly(cells, is_date)
        signs = (
            dated and _DAY.search(key),
            dated and not holds_numbers(cells),
            _year_column(grid, at) is not None,
            dated and _TIME.search(key) and not _ranks(_QUANTITIES, [key]) and not re.search(_MONEY, key),
            dated and at == free[0] and not _ranks(_ITEMS + _DOCUMENTS, [key]),
        )
        other = bool(_OTHER_DAY.search(key) or _NO_SALE_DAY.search(key))
        return next(((other, order) for order, sign in enumerate(signs) if sign), None)

    ranks = {at: found for at in free if (found := rank(at))}
    best = [at for at in ranks if ranks[at] == min(ranks.values())]
    if len(best) > 1:
        text = _("The dates are taken from “{column}”, not from {others}.")
        others = quoted(grid.titles[at] for at in best[1:])
        findings.notes.append(Note(text.format(column=grid.titles[best[0]], others=others), Topic.DATE_COLUMN))
    if not best:
        findings.gaps.append(Note(_("No column holds dates such as 2027-03-31 or Mar 2027."), Topic.DATE_COLUMN))
    return best[0] if best else None


def _year_column(grid: Grid, months: int) -> int | None:
    """The years that go with a column of bare months."""
    if not (re.search("month|bulan|bln", _key(grid.headers[months])) and _mostly(grid.columns[months], month_number)):
        return None
    return next(
        (at for at in grid.filled if at != months and re.search("year|tahun|thn", _key(grid.headers[at]))), None
    )


def _item_column(grid: Grid, free: list[int]) -> int | None:
    """QuickBooks has no header over the items: each stands alone in a first column, above its lines."""
    ranks = _ranks(_ITEMS, grid.headers)
    ranked = [at for at in _ranked(_ITEMS, grid, free) if not is_money(grid, at)]
    full = [at for at in ranked if _filled_share(grid.columns[at]) > 0.5]
    headed = [at for at in free[:1] if not grid.headers[at] and grid.header_row and not holds_numbers(grid.columns[at])]
    sure = [at for at in full if ranks[at] < len(_ITEMS) - 1]
    return next(iter(sure or headed or full or ranked), None)


def _filled_share(cells: Sequence[Any]) -> float:
    return 1 - cells[:_SAMPLE].count("") / len(cells[:_SAMPLE])


def _quantity_column(grid: Grid, free: list[int], of_items: bool, findings: Findings) -> int | None:
    numeric = [at for at in free if holds_numbers(grid.columns[at])]
    ranks = _ranks(_QUANTITIES, grid.headers)
    vague = [at for at in numeric if ranks.get(at, len(_QUANTITIES)) >= len(_QUANTITIES) - 2]
    money = [at for at in numeric if is_money(grid, at) or (at in vague and _reads_as_money(grid, at, of_items))]
    named = [at for at in numeric if at in ranks and at not in money]
    found = [at for at in named if ranks[at] == min(ranks[each] for each in named)]
    # Beside a line's own quantity, a longer header counts the whole order.
    found = [at for at in found if _key(grid.headers[at]) in ("jumlah", "jml", "qty", "quantity")] or found
    if not found and not any(at in ranks for at in money):
        found = [at for at in numeric_columns(grid, free) if at not in money]
    if len(found) == 1:
        return found[0]
    if found:
        text = _("Several columns could hold the units sold: {columns}.")
    else:
        text = (
            _("{columns} holds money, and no column holds the units sold.") if money else _("No column holds numbers.")
        )
    named_first = sorted(money, key=lambda at: at not in ranks)[:1]
    findings.gaps.append(
        Note(text.format(columns=quoted(grid.titles[at] for at in found or named_first)), Topic.COLUMN)
    )
    return None


def _reads_as_money(grid: Grid, at: int, of_items: bool) -> bool:
    """Its header says so; or it is a multiple of the price beside it; or an item's sales come in cents."""
    if re.search(_MONEY.replace("amount|value|", "") if len(grid.filled) < 3 else _MONEY, _key(grid.headers[at])):
        return True
    values = _numbers(grid, at)
    for price in _ranked(_COSTS, grid, [each for each in grid.filled if each != at]):
        with np.errstate(all="ignore"):
            counts = values / (prices := _numbers(grid, price))
            if np.mean(np.isclose(counts, counts.round()) & (counts >= 1) & (prices != 1)) > 0.8:
                return True
    return of_items and float(np.mean(np.nan_to_num(values) * 4 % 1 > 0)) > 0.5


def _numbers(grid: Grid, at: int) -> np.ndarray:
    return np.array(read_numbers(grid.columns[at][:_SAMPLE], grid.decimal_mark or ".").values, dtype=float)
