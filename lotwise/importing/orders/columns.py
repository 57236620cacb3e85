"""Tell a list of purchase orders from other tables, and find its columns.

Each pattern is matched against a header's words run together, and an earlier one is surer. They know the exports of
SAP, Dynamics, NetSuite, Odoo, ERPNext, Zoho, Xero, QuickBooks, Tally, Accurate and a dozen smaller systems.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from lotwise.core.text import N_
from lotwise.tables.dates import is_date
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.headers import read_header
from lotwise.tables.profiles import sample_of

ROLES = {
    "item": N_("Item"),
    "description": N_("Description"),
    "quantity": N_("Quantity ordered"),
    "received": N_("Received"),
    "outstanding": N_("Still to come"),
    "number": N_("Order number"),
    "ordered": N_("Ordered on"),
    "due": N_("Due"),
    "status": N_("Status"),
    "supplier": N_("Supplier"),
    "price": N_("Unit price"),
}
"""The columns that the user can choose."""

_THING = "(?:stockitem|item|product|article|material|part|barang|produk|brg|variant|goods)"
_QTY = "(?:qty|quantity|kuantitas|kts|jumlah|jml|units|pcs)"
_NO = "(?:no|nr|num|number|id|ref|reference|code)"
_PO = "(?:po|purchaseorder|purchorder|pesananpembelian|orderpembelian)"
_WHO = "(?:supplier|vendor|vend|pemasok|suplier)"
_DATE = "(?:date|tanggal|tgl)"
_GOT = "(?:received|receive|recd|rcvd|rec|recv|diterima|terima|fulfilledreceived)"
_LEFT = "(?:outstanding|os|remaining|pending|open|sisa|belumditerima|toreceive|tobereceived|unreceived|tocome)"

_PATTERNS = {
    "number": (
        rf"{_PO}{_NO}?|(?:no|nomor){_PO}|purchasingdoc(?:ument)?|purchid|purchase{_NO}",
        rf"(?:order|document|doc){_NO}|(?:no|nomor)(?:pesanan|order|dokumen|bukti)",
        "order|document|reference|ref|num|number|nomor|pesanan",
    ),
    "received": (
        rf"{_QTY}?(?:sudah|total)?{_GOT}{_QTY}?(?:todate)?",
        rf"{_QTY}(?:delivered|terproses)|(?:delivered|delivrd){_QTY}|delivered",
    ),
    "outstanding": (
        rf"{_QTY}?(?!open$){_LEFT}{_QTY}?|still(?:tobedelivered|tocome){_QTY}?|remainpurchphysical|sisapesanan",
        rf"balance{_QTY}|{_QTY}(?:balance|due)|open|backordered|backorder{_QTY}|remaininventphysical|deliverremainder",
    ),
    "quantity": (
        rf"(?:order|ordered|purch|orderedpurchase|purchase|{_PO}){_QTY}|{_QTY}(?:dipesan|pesan|pesanan|order|po)",
        rf"{_QTY}?(?:ordered|onorder|dipesan)|onorder{_QTY}|incoming{_QTY}?",
        rf"(?:product|item|line)?(?!jumlah$){_QTY}",
        rf"jumlah(?:barang)?|total{_QTY}|totalsinglesordered|quantityinsku|invqty",
    ),
    "due": (
        rf"confirmed(?:dlv|delivery{_DATE}?|receipt{_DATE})",
        rf"(?:expected|estimated|est|planned)?arrival{_DATE}?|eta{_DATE}?|expected(?:receipt)?(?:{_DATE}|on)?"
        rf"|{_DATE}expected|{_DATE}?(?:perkiraan|estimasi)(?:tiba|datang)|{_DATE}(?:tiba|datang)|duedatereceiveby",
        rf"promised(?:receipt|delivery)?{_DATE}?|(?:expected|estimated|est|planned)delivery{_DATE}?|receiveby",
        rf"(?:delivery|deliv|requestedreceipt|requesteddelivery|required|scheduled?|planned){_DATE}|docduedate"
        rf"|{_DATE}(?:required|planned|kirim|pengiriman)|(?:required|reqd|needed|need)by{_DATE}?|delivery",
        rf"due(?:{_DATE}|on)?|{_DATE}due|receiptdate|enddate|shipdate|{_DATE}?jatuhtempo",
    ),
    "ordered": (
        rf"(?:order|ordering|ordered|{_PO}|confirmation){_DATE}|{_DATE}(?:ordered|order|pesan|pesanan|{_PO})|orderedon",
        rf"(?:document|doc|transaction|issue|start)?{_DATE}|created(?:on|at|{_DATE})",
    ),
    "item": (
        rf"(?:{_THING}|stock)?sku|{_THING}(?:code|no|nr|num|number|ref)|stockcode|(?:kode|kd|no|nomor){_THING}"
        rf"|{_THING}?internalreference|material",
        rf"{_THING}id|code|kode",
        rf"{_THING}(?:service|variant)?",
        "no",
        rf"{_THING}name|(?:nama|nameof){_THING}|particulars",
        rf"{_THING}?(?:description|desc)|dscription|shorttext|deskripsi|uraian",
    ),
    "description": (
        rf"{_THING}name|(?:nama|nameof){_THING}",
        rf"{_THING}?(?:description|desc)|dscription|shorttext|deskripsi|uraian|{_THING}",
    ),
    "supplier": (
        rf"(?:buyfrom)?{_WHO}name|(?:nameof|nama){_WHO}|cardname",
        rf"{_WHO}(?:supplyingplant)?",
        rf"(?:buyfrom)?{_WHO}(?:{_NO}|account)|kode{_WHO}|cardcode",
        "partner|contact(?:name)?|ledger|accountname|sourcename|party(?:name)?",
        "name|company",
    ),
    "status": (rf"(?:{_PO}|purch|order|doc|document)?(?:line)?(?:status|state)|status(?:{_PO}|pesanan)",),
    "price": (
        r"(?:direct)?unit(?:cost|price|amount)|net(?:order)?price|purch(?:ase)?price|harga(?:satuan|beli)",
        r"(?:item)?(?:price|cost|rate)|harga",
    ),
    "stock_quantity": ("quantityinsku|invqty|totalsinglesordered|quantitybase|stockqty|qtyinstockuom",),
    "stock_outstanding": ("outstandingqtybase|remaininventphysical|openinvqty",),
    "factor": ("qtyperunitofmeasure|(?:uom)?conversionfactor|numpermsr",),
    "price_per": ("priceunit",),
    "unit": ("(?:order|purch|purchase)?(?:unit|uom|unitofmeasure)(?:code)?|satuan",),
    "cancelled_quantity": (rf"{_QTY}cancell?ed|cancell?ed{_QTY}",),
    "billed": ("quantitybilled",),
    "cancelled": ("cancell?ed|deletionindicator|deleted|batal",),
    "unreleased": ("releaseindicator",),
    "kind": ("(?:purchasing)?(?:document|doc|line|order)?type",),
}
_RANKED = {role: tuple(map(re.compile, patterns)) for role, patterns in _PATTERNS.items()}
_NUMERIC = {"quantity", "received", "outstanding", "price", "stock_quantity", "stock_outstanding", "factor"}
_NUMERIC |= {"price_per", "cancelled_quantity", "billed"}
_SEVERAL = ("due", "status", "kind")
_LINE_OF = re.compile(r"^(?:orderlines?|barispesanan)(?=.)")
_SELLING = re.compile(
    "customer|client|pelanggan|pembeli$|sold|terjual|penjualan|sales(?!tax)|billingname|lineitem|^invoice(?:no|num|date)"
)
_STOCK_LIST = re.compile(
    "onhand|instock(?!uom)|^(?:current|closing|opening)?stock(?:level|quantity)?$|stok|available|tersedia|reorder"
    "|leadtime|waktutunggu|demand|permintaan|holding"
)
_BUYING_STATUS = re.compile("placed|receiv|diterima|purchase|quotation|rfq")


@dataclass(frozen=True)
class OrderColumns:
    """By role, the best first. Only due dates, statuses and kinds of line may have more than one."""

    found: Mapping[str, Sequence[int]]

    def of(self, role: str) -> int | None:
        return next(iter(self.every(role)), None)

    def every(self, role: str) -> Sequence[int]:
        return self.found.get(role, ())


def order_score(texts: Sequence[str]) -> int:
    """How many of a row's texts could head a list of orders."""
    return sum(bool(_ranks(text)) for text in texts)


def is_order_list(grid: Grid) -> bool:
    """Sales and stock lists name items, dates and even suppliers too, so it takes several signs of buying."""
    keys = list(map(key_of, grid.headers))
    ranks = {role: min(each) for role, each in _by_role(grid).items()}
    named, expected = ranks.get("number") == 0, ranks.get("due", 9) <= 1
    received, outstanding = ranks.get("received") == 0, "outstanding" in ranks
    supplied = ranks.get("supplier", 9) <= 3
    signs = 2 * (named + expected + received + (ranks.get("outstanding") == 0)) + supplied
    signs += (ranks.get("number", 0) > 0) + (ranks.get("due", 0) > 1) + (ranks.get("outstanding") == 1)
    signs += (ranks.get("quantity", 9) <= 1 or "number" not in ranks) and ("due" in ranks or outstanding)
    if "status" in ranks:
        states = (cell for at in order_columns(grid).every("status") for cell in sample_of(grid.columns[at]))
        buying = any(_BUYING_STATUS.search(cell_text(cell).casefold()) for cell in states)
        signs += buying or named or "ordered" not in ranks
    of_prices = not (named or received or outstanding or "quantity" in ranks)
    if grid.exported or of_prices or not (named or expected or received or outstanding or supplied):
        return False
    if any(_SELLING.search(key) or _STOCK_LIST.search(key) for key in keys):
        return named and (received or (supplied and outstanding and "due" in ranks)) and signs >= 6
    return signs >= 3


def order_columns(grid: Grid, chosen: Mapping[str, int | None] | None = None) -> OrderColumns:
    """`chosen` are the user's, with None for no column."""
    chosen = {role: at for role, at in (chosen or {}).items() if role in ROLES}
    keys, found = list(map(key_of, grid.headers)), {role: [] if at is None else [at] for role, at in chosen.items()}
    taken, filled = set(chosen.values()), grid.filled
    for role in _PATTERNS:
        if role in chosen:
            continue
        ranked = sorted((_ranks(grid.headers[at])[role], at) for at in filled if role in _ranks(grid.headers[at]))
        fitting = [at for _rank, at in ranked if at not in taken and _fits(role, grid, at, keys)]
        found[role] = fitting if role in _SEVERAL else fitting[:1]
        taken.update(found[role])
    # Two systems give the quantity in stock units a name that is the plain quantity elsewhere.
    for mark, name in (("orderreference", "totalquantity"), ("purchqty", "qtyordered")):
        if mark in keys and name in keys and keys.index(name) not in taken:
            found["stock_quantity"] = [keys.index(name)]
    # Zoho's lines are received by billing them. Elsewhere a bill may come before the goods.
    if "quantityordered" not in keys:
        found["billed"] = []
    return OrderColumns(found)


def key_of(header: str) -> str:
    return _LINE_OF.sub("", "".join(read_header(header).words))


@lru_cache(maxsize=4096)
def _ranks(text: str) -> dict[str, int]:
    """What stands in brackets is passed over, unless it says that the column holds money."""
    header, keys = read_header(text), [key_of(text)]
    ranks: dict[str, int] = {}
    for role, patterns in _RANKED.items():
        money = header.says_money or not {"value", "val", "amount", "percent"}.isdisjoint(header.aside)
        tried = keys if money and role != "price" else [*keys, "".join(header.main)]
        fitting = (rank for rank, pattern in enumerate(patterns) if any(map(pattern.fullmatch, tried)))
        if (rank := next(fitting, None)) is not None:
            ranks[role] = rank
    return ranks


def _by_role(grid: Grid) -> dict[str, list[int]]:
    """An empty column counts here: a header tells what kind of list it is."""
    ranks: dict[str, list[int]] = {}
    for at, header in enumerate(grid.headers):
        for role, rank in _ranks(header).items():
            if role not in _NUMERIC or not grid.profile(at).is_words:
                ranks.setdefault(role, []).append(rank)
    return ranks


def _fits(role: str, grid: Grid, at: int, keys: Sequence[str]) -> bool:
    profile = grid.profile(at)
    if role in ("due", "ordered"):
        return any(map(is_date, sample_of(grid.columns[at])))
    if role in _NUMERIC:
        return not profile.is_words and (role == "price" or not profile.is_money)
    if role in ("item", "description") and keys[at] in ("item", "no"):
        return not _numbers_the_lines(grid, at, keys)
    return role != "description" or profile.is_words


def _numbers_the_lines(grid: Grid, at: int, keys: Sequence[str]) -> bool:
    """ "Item" does in SAP, and "No." in a list that is kept by hand."""
    if keys[at] == "item":
        return any(key.startswith("purchasingdoc") for key in keys)
    texts = [cell_text(cell).rstrip(".") for cell in sample_of(grid.columns[at])]
    return texts == [str(count) for count in range(1, len(texts) + 1)]
