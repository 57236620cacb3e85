"""Find the columns of a price list: a price for each quantity side by side, or a row for each break."""

import re
from collections.abc import Collection
from itertools import pairwise

from lotwise.importing.merit import is_selling_price
from lotwise.solvers.multi_item.item_fields import MOST_BREAKS
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.headers import words_of
from lotwise.tables.numbers import read_numbers

_ROWS_JUDGED = 5000
_PRICE = "price|cost|harga|rate"
_COUNT = "qty|quantity|units|pcs|jumlah|jml|kuantitas"
_TIER = "break|tier|level|qty break|price break|tingkat|batas harga|tingkat harga"
_NUMBER = r"[0-9]{1,3}(?:[., ][0-9]{3})+|[0-9]+k?"
_FROM = re.compile(
    rf"(?P<before>[^0-9]*?)(?P<number>{_NUMBER})(?P<upto>\s*(?:-|–|to|s/d)\s*(?:{_NUMBER}))?(?P<after>\D*)"
)
_ONWARD = re.compile(r"[+≥>@]|\b(?:from|at|over|above|min|up|more|mulai|dari|atas|qty)\b")
_FILLING = re.compile(
    rf"{_PRICE}|{_COUNT}|unit|each|ea|pc|purchase|beli|satuan|break|from|at|for|over|above|min|and|or|up|more|mulai"
    "|dari|ke|atas|usd|eur|gbp|rp|idr"
)
_NUMBERED = re.compile(r"(?P<before>[a-z ]*?) ?(?P<number>[0-9]{1,2})(?P<after>[a-z ]*)")
_START = re.compile(
    rf"(?:from|min|minimum|minimal|mulai|dari|discount|{_TIER}) (?:order )?(?:{_COUNT})|(?:{_COUNT}) (?:from|break)"
)
_LOOSE_START = re.compile(rf"(?:vendors )?(?:{_COUNT})|moq|from|min|minimum|min order|minimal order|break|price break")
_ROW_PRICE = re.compile(r"(?:break|tier|discounted|discount) (?:unit )?(?:price|cost)|harga diskon")


def breaks_across(grid: Grid, free: Collection[int]) -> list[tuple[int | str, int]]:
    """Each break's quantity and its column of prices. The quantity is a column, or the number in the price's header."""
    return (_in_pairs(grid, free) or _by_headers(grid, free))[: MOST_BREAKS + 1]


def _in_pairs(grid: Grid, free: Collection[int]) -> list[tuple[int | str, int]]:
    """Such as "Qty 1", "Price 1", "Qty 2", "Price 2"."""
    starts: dict[int, int] = {}
    prices: dict[int, int] = {}
    for at in free:
        match = _NUMBERED.fullmatch(grid.phrases[at])
        if match and not is_selling_price(grid.phrases[at]):
            words = f"{match['before']} {match['after']}"
            if re.search(rf"\b(?:{_COUNT}|moq)\b", words) or re.fullmatch(_TIER, words.strip()):
                starts.setdefault(int(match["number"]), at)
            elif re.search(rf"\b(?:{_PRICE})\b", words):
                prices.setdefault(int(match["number"]), at)
    return [(starts[number], prices[number]) for number in sorted(starts.keys() & prices.keys())]


def _by_headers(grid: Grid, free: Collection[int]) -> list[tuple[int | str, int]]:
    """Such as "Price 500+" or "100-499". Where the words leave it open, the prices must fall as a price list's do."""
    found: dict[int, int] = {}
    sure = True
    for at in free:
        match = _FROM.fullmatch(grid.headers[at][:80].casefold())
        rest = f"{match['before']} {match['after']}" if match else ""
        if not match or not all(map(_FILLING.fullmatch, words_of(rest))) or "/" in match["before"]:
            continue
        number = int(re.sub("[., ]", "", match["number"].replace("k", "000")))
        marked, priced = bool(match["upto"] or _ONWARD.search(rest)), bool(re.search(_PRICE, rest))
        is_year = 1990 <= number <= 2100 and (bool(match["upto"]) or not marked) and number != 2000
        if not is_year and grid.profile(at).is_numbers:
            found.setdefault(number + (">" in rest and "=" not in rest), at)
            sure = sure and marked and priced
    starts = sorted(found)
    spaced = len(starts) > 1 and all(later > earlier + 1 for earlier, later in pairwise(starts))
    columns = [found[start] for start in starts]
    if (
        len(starts) == 1
        and "+" in grid.headers[columns[0]]
        and (base := grid.headed(f"(?:unit )?(?:{_PRICE})")) is not None
    ):
        spaced, columns = True, [base, *columns]
    if sure or (spaced and _fall(grid, columns)):
        return [(str(start or 1), found[start]) for start in starts]
    return []


def _fall(grid: Grid, columns: list[int]) -> bool:
    rows = zip(*(read_numbers(grid.columns[at][:200], grid.decimal_mark or ".").values for at in columns), strict=True)
    ladders = [prices for row in rows if len(prices := [price for price in row if price]) > 1]
    falling = [prices for prices in ladders if prices == sorted(prices, reverse=True) and prices[-1] > prices[0] / 5]
    return len(falling) > 0.8 * len(ladders)


def breaks_down(grid: Grid, free: Collection[int], name: int, price: int | None) -> tuple[int, int | None] | None:
    """The column of the quantities from which each row's price holds, and any column of prices that is for breaks."""
    own = next((at for at in free if _ROW_PRICE.fullmatch(grid.phrases[at])), None)
    prices = price if own is None else own
    starts = [at for pattern in (_START, _LOOSE_START) for at in free if pattern.fullmatch(grid.phrases[at])]
    certain = own is not None or (bool(starts) and names_a_break(grid.phrases[starts[0]]))
    if prices is None or not starts or (not certain and grid.profile(name).distinct == 1):
        return None
    # The first rows tell, unless the list is sorted by something else than the item.
    judged = _ROWS_JUDGED if len(set(grid.columns[name][:_ROWS_JUDGED])) < 0.9 * _ROWS_JUDGED else None
    names = continued(list(map(cell_text, grid.columns[name][:judged])))
    items = len(set(names))
    for start in (at for at in starts if grid.profile(at).is_numbers):
        # An item's rows differ in both. Those of a sales log, or of stock in several places, share their price.
        steps = min(len(set(zip(names, grid.columns[at], strict=False))) for at in (start, prices))
        if certain or 2 * (steps - items) > len(names) - items:
            return start, own
    return None


def names_a_break(phrase: str) -> bool:
    """Unlike "min qty", which may be the smallest order."""
    return bool(_START.fullmatch(phrase)) and not phrase.startswith("min")


def continued(names: list[str]) -> list[str]:
    """A row with no name goes on with the item above it."""
    filled = list(names)
    for at in range(1, len(filled)):
        filled[at] = filled[at] or filled[at - 1]
    return filled
