"""What a table is, judged as a whole before its columns are mapped."""

import re

from lotwise.core.text import N_
from lotwise.importing.orders.columns import is_order_list, key_of, order_score
from lotwise.importing.sales.shapes import ACROSS, LIST, LOG, sample_grid, shape_of
from lotwise.importing.supplier_list import is_supplier_list, supplier_score
from lotwise.tables.grid import Grid, guess_header
from lotwise.tables.sheets import Sheet

STOCK, SALES, MOVEMENTS, ORDERS, PRICES, SUPPLIERS = "stock", "sales", "movements", "orders", "prices", "suppliers"
KINDS = {
    STOCK: N_("Items and stock"),
    SALES: N_("Sales"),
    MOVEMENTS: N_("Stock movements"),
    ORDERS: N_("Open orders"),
    PRICES: N_("Prices"),
    SUPPLIERS: N_("Suppliers"),
}
SHAPES = {STOCK: LIST, SALES: LOG, MOVEMENTS: LOG, ORDERS: ORDERS, PRICES: LIST, SUPPLIERS: SUPPLIERS}
"""How each kind is read. Sales may also have their periods across."""
OF_SALES = (LOG, ACROSS)

_BUYING = re.compile("supplier|vendor|pemasok|suplier|purchase(?!price|cost|rate)|pembelian|received|diterima|^grn")
_SELLING = re.compile(
    "customer|client|pelanggan|pembeli$|sold|jual|sale|receipt(?:no|number|id)|till|cashier|kasir|lineitem|discount"
    "|billing|channel|outlet|store|demand|usage|issue|keluar|^out|type|tipe|jenis"
)
_SALES_FILE = re.compile("sale|sold|jual|till|pos\\b|demand|usage", re.IGNORECASE)


def judged(sheet: Sheet, header_row: int | None = None) -> tuple[str, int | None]:
    """The shape in which the sheet is read, and the header's row where that is known by then."""
    for shape, score, fits in ((ORDERS, order_score, is_order_list), (SUPPLIERS, supplier_score, is_supplier_list)):
        known, row = guess_header(sheet, score)
        if known >= 2 and (grid := sample_grid(sheet, header_row or row)) and fits(grid):
            return shape, grid.header_row
    return shape_of(sheet, header_row)


def may_be_purchases(grid: Grid, file_name: str) -> bool:
    """A log that names suppliers, and shows nothing of selling, could as well list what was bought."""
    keys = [key_of(header) for header in grid.headers]
    if any(map(_SELLING.search, keys)) or _SALES_FILE.search(f"{file_name} {grid.sheet.name}"):
        return False
    return any(map(_BUYING.search, keys)) or bool(re.search("purchas|pembelian|receipts", file_name, re.IGNORECASE))
