"""Headers that mean an input, beyond those in its declaration. The surest come first.

Most are those of the standard exports of Odoo, ERPNext, Shopify, WooCommerce, Zoho, QuickBooks, frePPLe, Accurate,
Jurnal and Moka.
"""

import re

_HOLDING = "carrying cost, storage cost, biaya simpan, biaya penyimpanan, ongkos simpan, holding, carrying"
_SELLING_PRICES = (
    "variant price, regular price, sales price, selling price, sales price rate, sale price, retail price, "
    "standard selling rate, harga jual, harga jual satuan"
)
_HEADERS = {
    "name": (
        "scenario, skenario, sku, item, item code, item id, item no, item number, item name, product id, product code, "
        "product, product name, part number, part no, part, article, material, code, id, description, kode barang, "
        "kode produk, kode item, kode, nama barang, nama produk, nama item, nama, barang, produk, variant sku, "
        "internal reference, default code, stock code, sku code, product sku, article number, article no, "
        "material number, no barang, nomor barang, kode sku, product service name, product service, display name, "
        "product variant, product template, title, product title, handle, barcode, particulars"
    ),
    "description": (
        "title, product title, product service name, product service, display name, purchase description, "
        "deskripsi barang, product, item, barang, produk"
    ),
    "selling_price": f"{_SELLING_PRICES}, sell price, list price, retail, rrp, msrp, harga eceran",
    "category": (
        "product category, item category, item group, product group, category name, categories, department, "
        "product type, family, item category code, material group, categ id, kategori, kategori barang, "
        "kategori produk, kelompok barang, grup barang, golongan"
    ),
    "supplier_code": (
        "supplier sku, vendor sku, supplier item code, vendor item no, vendor item number, vendor product code, "
        "supplier product code, supplier part number, supplier part no, vendor part number, kode barang pemasok"
    ),
    "payment_days": (
        "payment terms, payment term, terms, credit days, credit terms, termin, tempo, syarat pembayaran, top"
    ),
    "unit": (
        "base unit of measure, base uom, default unit of measure, stock unit, u m, uom id, unit name, "
        "satuan dasar, satuan utama, sat, kemasan"
    ),
    "supplier": (
        "preferred vendor, preferred supplier, default supplier, main supplier, primary vendor, vendors, "
        "vendors vendor, seller ids partner id, pemasok utama, nama supplier, nama suplier, vendor no, supplier no"
    ),
    "demand": (
        "quantity sold, volume sold, sold, requirement, demand rate, terjual, jumlah kebutuhan, total demand, "
        "sales volume, net items sold, items sold, net quantity sold, total sold, jumlah terjual, volume penjualan, "
        "kuantitas terjual, jumlah pemakaian"
    ),
    "order_cost": "setup cost, set up cost, order fee, reorder cost, biaya setup, ongkos pemesanan",
    "holding_cost": "inventory holding cost, inventory carrying cost, ongkos penyimpanan",
    "holding_rate": ", ".join(f"{name} percent" for name in _HOLDING.split(", "))
    + ", carrying cost rate, tingkat biaya simpan",
    "unit_price": (
        "purchase cost, buy price, cost price, purchase rate, buying price, buying rate, cost per item, vendor price, "
        "vendors price, supplier price, seller ids price, last purchase rate, last purchase price, last cost, "
        "standard cost, standard price, valuation rate, cost of goods, variant cost, basic cost, harga beli satuan, "
        f"harga beli terakhir, harga modal, modal, hpp, harga pokok satuan, price list rate, rate, {_SELLING_PRICES}"
    ),
    "demand_sd": "sd demand, stdev demand, stddev demand, demand variability",
    "min_quantity": "size minimum, minimal quantity, vendors quantity, minimum purchase, minimum beli, min pembelian",
    "max_quantity": "size maximum",
    "pack_size": "size multiple, qty multiple, purchase multiple, isi, isi dus, carton qty, ctn qty, box qty, "
    "qty per carton, qty per case, qty per box, qty per pack, units per carton, units per box, "
    "pcs per carton, pcs per box, "
    "outer qty, rounding value, isi karton, isi per box",
    "lead_time": (
        "delivery lead time, vendor lead time, vendors delivery lead time, purchase lead time, seller ids delay, "
        "lama pengiriman, waktu kirim, lt"
    ),
    "on_hand": (
        "on hand, balance qty, variant inventory qty, qty available, available stock, available, "
        "available for sale, free to use quantity, physical stock, stok tersedia, stok gudang, sisa, saldo, "
        "unrestricted, unrestricted stock, unrestricted use, closing balance, closing balance quantity, "
        "closing quantity"
    ),
    "on_order": "quantity on purchase order, on po, stock on order, to be received",
    "reserved": "quantity on sales order, on so",
    "stock_min": (
        "reorder pt, low stock amount, product min qty, minimum stock level, stock alert, batas minimum stok, "
        "batas minimum, batas stok minimum, stok min, min level, minimum level"
    ),
    "stock_max": "product max qty, maximum stock level, batas maksimum stok, stok maks, max level, maximum level",
    "stock_date": "stock date, as of, as of date, quantity as of date, count date, tanggal stok",
}

# These are searched for in a header's words.
SELLING = re.compile(r"\b(?:variant|regular|sales?|selling|retail) (?:price|rate)|\bharga (?:jual|grosir|eceran)")
BUYING = re.compile(
    r"\b(?:cost|purchase|buy|buying|vendors?|supplier|seller|valuation|standard|beli|pokok|modal|hpp)\b"
)
COUNTING = re.compile(r"\b(?:qty|quantity|units?|pcs|pieces|volume|kuantitas|kts)\b")
SALES = re.compile(r"\b(?:sales|penjualan|revenue|turnover|omzet|omset)\b")

NOT_STOCKED = re.compile(
    r"not (?:stocked|tracked|managed|in stock list)|untracked|non.?stock(?:ed)?|unlimited|infinite|∞"
    r"|tidak (?:distok|dilacak|terbatas)",
    re.IGNORECASE,
)
"""In a cell where a count should be."""


def more_headers(key: str) -> list[str]:
    return _HEADERS[key].split(", ") if key in _HEADERS else []
