"""What the words in a file's cells mean, in English and Indonesian. Each pattern is matched in small letters."""

import re
from enum import Enum, auto

from lotwise.core.typing_numbers import YES_OR_NO


class Entry(Enum):
    """What a line of a log is. Where a text fits several, the first holds."""

    VOID = auto()
    RETURN = auto()
    OTHER = auto()  # stock came or went, and no customer had a part in it
    SALE = auto()


_ENTRIES = {
    Entry.VOID: r"^(?:wc )?(?:cancell?ed|cancel|cancellation|void(?:ed)?|draft|quotation(?: sent)?|quote"
    r"|estimate|failed"
    r"|trash|deleted|declined|refunded|returned|(?:di)?batal(?:kan)?|pembatalan|draf|penawaran|gagal|dikembalikan"
    r"|(?:sale|sales|order|invoice|transaction) (?:void(?:ed)?|cancell?ed)|void(?:ed)? sale)$",
    Entry.OTHER: r"purchas|pembelian|\bbeli\b|supplier|vendor|pemasok|transfer|mutasi|pindah|adj(?:ust|mt)|penyesuaian"
    r"|(?<!sales )(?<!sale )receipt|receiv|penerimaan|\bgrn?\b|\bpo\b|restock|stock ?(?:take|count|entry|in$)|opname"
    r"|reconcil|\bcount\b|scrap|write ?off|wast|damage|shrink|loss|rusak|hilang|opening|saldo awal|output|^bill$"
    r"|^in(?:bound|ward)?$|masuk|inventory",
    Entry.RETURN: r"^(?:sales? |customer )?(?:returns?|refunds?|credit (?:note|memo))(?: receipt)?$"
    r"|^(?:retur|pengembalian)(?: penjualan| jual| dana| barang)?$",
    Entry.SALE: r"\bsales?\b|sold|invoice|delivery|shipment|dispatch|issue|consum|^out(?:bound|ward)?$|\bpos\b|jual"
    r"|faktur|pengiriman|keluar|pemakaian",
}
_ENTRY_PATTERNS = {entry: re.compile(_ENTRIES[entry]) for entry in Entry}

ENDED = re.compile(
    r"inactive|in active|not active|discontinu\w*|disabled|archived|obsolete|delisted|retired|blocked|ended|eol"
    r"|end of life|phase[d ]*out|run ?out|do not (?:re)?order|no (?:re)?order|non ?aktif|tidak aktif|dihentikan"
    r"|diarsipkan|tidak dijual(?: lagi)?"
)
ACTIVE = re.compile(
    "active|aktif|enabled|current|live|normal|can be purchased|purchase ok|purchasable|is purchase item"
)
UNSELLABLE = re.compile(
    r"reject|scrap|quarantin|return|damage|defect|expired|blocked|write ?off|waste|\brma\b|\bqc\b|inspection|repair"
    r"|unsellable|rusak|retur|karantina|afkir|kadaluarsa|kedaluwarsa|\bbs\b"
)
PAID_AT_ONCE = re.compile(r"cod|cbd|cash|immediate|prepa|advance|on receipt|on delivery|tunai|kontan|di muka")


def said(text: str) -> str:
    return " ".join(re.sub(r"[_\-.]", " ", text[:100].casefold()).split())


def entry_of(text: str) -> Entry | None:
    words = said(text)
    return next((entry for entry, pattern in _ENTRY_PATTERNS.items() if pattern.search(words)), None)


def is_yes(text: str) -> bool | None:
    """None for anything but a yes or a no."""
    return YES_OR_NO.get(text.casefold())
