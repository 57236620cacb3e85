"""What a line's status, and the kind of line that it is, say about goods to come."""

import re
from collections.abc import Collection
from enum import IntEnum


class State(IntEnum):
    """Where columns disagree, the later one holds."""

    OPEN = 0
    RECEIVED = 1
    CLOSED = 2  # with no word on whether the rest has come
    NOT_PLACED = 3
    CANCELLED = 4
    NO_PURCHASE = 5


_STATES = {
    State.CANCELLED: "cancel|batal|delet|void|reject|refus|ditolak|stopped|^lost$|^returned$|^[456]0$",
    State.NOT_PLACED: "dra+ft?|quotation|^rfq|propos|(?:pending|awaiting|waiting|for|to|not|un).*approv(?:al|e|ed)$"
    "|^validated$|^planned$|^konsep$|^diajukan$|persetujuan|^10$",
    State.OPEN: "partial|sebagian|belum|to ?receive|(?:pending|awaiting|waiting).*(?:recei|deliver|ack)|standby"
    "|not ?(?:yet ?)?(?:received|delivered)|menunggu|open|backorder|hold|^o$|^2[05]$|placed|ordered|authori[sz]ed"
    "|approved|confirmed|active|aktif|issued|sent|released|purchase|^pending$|transit|shipped|dikirim|dipesan|submitted"
    "|overdue|^late$|on order|outstanding|terbuka",
    State.RECEIVED: "received|delivered|complete|bill|invoiced|diterima|terproses|selesai|^30$",
    State.CLOSED: "closed|^c$|^done$|locked|tutup",
}
_PATTERNS = {state: re.compile(pattern) for state, pattern in _STATES.items()}
# A word that one system uses in a sense of its own, and other words by which to know that system.
_DIALECTS = (
    ("approved", State.NOT_PLACED, {"validated", "products received", "all products received", "refused", "ordered"}),
    ("completed", State.OPEN, {"proposed"}),
    ("pending", State.NOT_PLACED, {"placed", "lost"}),
    ("submitted", State.NOT_PLACED, {"authorised", "billed", "deleted"}),
)
_NO_PURCHASE = re.compile(
    r"return|retur|credit|quote|blanket|invoice|transfer|^ub$|account|fixed asset|charge|resource|comment|service"
)


def states_of(texts: Collection[str]) -> dict[str, State | None]:
    """For the different texts of one column. None for one that is not known."""
    said = {text: " ".join(text.casefold().replace("_", " ").split()) for text in texts if text}
    known = {
        text: next((state for state, pattern in _PATTERNS.items() if pattern.search(words)), None)
        for text, words in said.items()
    }
    # frePPLe writes its statuses in small letters, and Xero in capitals.
    spelt = {"proposed"} if {"confirmed", "approved"} & known.keys() else {"billed"} if "SUBMITTED" in known else set()
    for word, state, marks in _DIALECTS:
        if marks & {*said.values(), *spelt}:
            known |= {text: state for text, words in said.items() if words == word}
    return known


def is_purchase(kind: str) -> bool:
    """Not so a return, a transfer between the buyer's own stores, or a line for freight."""
    return not _NO_PURCHASE.search(kind.casefold())
